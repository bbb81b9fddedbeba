//! The value of an assertion in a state. Unlike an expression of a program, it may have functions and quantifiers.
//!
//! A quantifier has a value if its variable is bounded on both sides, as in `∀k. 0 <= k < n -> …`, or if a small number
//! decides it.

use crate::imperative::evaluation::{apply_binary, apply_unary};
use crate::imperative::state::State;
use crate::imperative::syntax::{
    Binary, Builtin, Callee, Expr, Form, Function, Interval, Quantifier, Unary, Value,
};
use crate::limits::{
    self, Budget,
    integer::{self, Integer},
};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How many calls, and values of quantified variables, a check may take.
const CHECK_EFFORT: u64 = 200_000;
const CHECK_DEPTH: usize = 10_000;
// Beyond these three, a check would spend its time on arithmetic.
const LARGEST_WORDS: usize = 1 << 10;
const LARGEST_WORDS_OF_BASE: usize = 16;
const LARGEST_FACTORIAL_OR_EXPONENT: u32 = 5_000;
/// How far the values that are tried reach, for a variable that lacks a bound.
const WIDTH_OF_GUESSES: u8 = 33;

/// Why there is no value.
#[derive(Clone, PartialEq)]
pub(super) enum Doubt {
    /// This quantifier has too many values to try.
    Quantifier(Span),
    Failure(Diagnostic),
}

impl From<Diagnostic> for Doubt {
    fn from(error: Diagnostic) -> Doubt {
        Doubt::Failure(error)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// The user has asked for the value, and is told of any failure.
    Answer,
    /// The logic is trying a state, and gives up early.
    Check,
}

pub(super) struct Evaluator {
    purpose: Purpose,
    budget: Budget,
    known_calls: FxHashMap<Call, Value>,
    /// How many calls are under way.
    depth: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct Call {
    function: Rc<Function>,
    arguments: Vec<Value>,
}

/// What the names in an assertion, or in the body of a function or quantifier, stand for.
struct Scope<'a> {
    lookup: &'a dyn Fn(Symbol) -> Value,
    /// The function whose body this is.
    function: Option<&'a Rc<Function>>,
    /// The results for shared nodes, by their identity.
    known: FxHashMap<usize, Result<Value, Doubt>>,
}

impl<'a> Scope<'a> {
    fn new(lookup: &'a dyn Fn(Symbol) -> Value, function: Option<&'a Rc<Function>>) -> Scope<'a> {
        Scope { lookup, function, known: FxHashMap::default() }
    }
}

/// The value of an expression that the user has asked for.
pub(crate) fn value_of(expression: &Expr, state: &State, budget: Budget) -> Result<Value> {
    Evaluator::new(Purpose::Answer, budget).in_state(expression, state).map_err(|doubt| match doubt {
        Doubt::Failure(error) => error,
        Doubt::Quantifier(span) => {
            Diagnostic::new(ErrorKind::Stuck, "this quantifier ranges over all integers")
                .label(span, "no small value decides it")
                .help("bound its variable, as in `∀k. 0 <= k < n -> …`, or prove it with `{true} skip {…}`")
        }
    })
}

/// Whether `assertion` holds, if that can be found out quickly.
pub(super) fn holds(assertion: &Expr, state: &State) -> Result<bool, Doubt> {
    Evaluator::checking().holds(assertion, state)
}

impl Evaluator {
    fn new(purpose: Purpose, budget: Budget) -> Evaluator {
        Evaluator { purpose, budget, known_calls: FxHashMap::default(), depth: 0 }
    }

    /// One that gives up early. All its uses share one small budget.
    pub fn checking() -> Evaluator {
        Evaluator::new(Purpose::Check, Budget::new(Some(CHECK_EFFORT)))
    }

    pub fn holds(&mut self, assertion: &Expr, state: &State) -> Result<bool, Doubt> {
        let value = self.in_state(assertion, state)?;
        Ok(value == Value::Bool(true))
    }

    pub fn in_state(&mut self, expression: &Expr, state: &State) -> Result<Value, Doubt> {
        self.value(expression, &mut Scope::new(&|name| state.get(name).clone(), None))
    }

    /// A node that is shared is computed only once.
    fn value(&mut self, node: &Expr, scope: &mut Scope) -> Result<Value, Doubt> {
        let is_shared = node.is_shared() && node.size() > 1;
        if is_shared && let Some(known) = scope.known.get(&node.identity()) {
            return known.clone();
        }
        let mut result = limits::deep(|| self.compute(node, scope));
        if let Ok(value) = &result
            && self.purpose == Purpose::Check
            && words(value) > LARGEST_WORDS
        {
            result = Err(integer::too_large().into());
        }
        if is_shared {
            scope.known.insert(node.identity(), result.clone());
        }
        result
    }

    fn compute(&mut self, node: &Expr, scope: &mut Scope) -> Result<Value, Doubt> {
        match node.form() {
            Form::Literal(value) => Ok(value.clone()),
            Form::Variable(name) => Ok((scope.lookup)(*name)),
            Form::Unary(operator, operand) => {
                let operand = self.value(operand, scope)?;
                self.give_up_if(*operator == Unary::Factorial && is_too_many_factors(&operand))?;
                Ok(apply_unary(*operator, &operand, node.span())?)
            }
            Form::Binary(operator @ (Binary::And | Binary::Or | Binary::Implies), left, right) => {
                self.connective(*operator, left, right, scope)
            }
            Form::Binary(operator, left, right) => {
                let left = self.value(left, scope)?;
                let right = self.value(right, scope)?;
                self.give_up_if(*operator == Binary::Power && is_large_power(&left, &right))?;
                Ok(apply_binary(*operator, &left, &right, node.span())?)
            }
            Form::Conditional(test, yes, no) => {
                let branch = if self.value(test, scope)? == Value::Bool(true) { yes } else { no };
                self.value(branch, scope)
            }
            Form::Call(callee, arguments) => self.call(callee, arguments, scope),
            Form::Quantified(quantifier, name, body) => {
                self.quantified(*quantifier, *name, body, node.span(), scope).map(Value::Bool)
            }
        }
    }

    /// Keeps a check from starting on a number that would be too large.
    fn give_up_if(&self, is_large: bool) -> Result<()> {
        if is_large && self.purpose == Purpose::Check { Err(integer::too_large()) } else { Ok(()) }
    }

    /// One side may decide `&&`, `||` or `->`, whatever doubt there is about the other.
    fn connective(
        &mut self,
        operator: Binary,
        left: &Expr,
        right: &Expr,
        scope: &mut Scope,
    ) -> Result<Value, Doubt> {
        // That is `true` for `||`, and `false` for `&&` and `->`.
        let deciding_left = Value::Bool(operator == Binary::Or);
        // That is `false` for `&&`, and `true` for `||` and `->`. It is also the result once either side decides.
        let deciding_right = Value::Bool(operator != Binary::And);
        let left = self.value(left, scope);
        if left == Ok(deciding_left) {
            return Ok(deciding_right);
        }
        let right = self.value(right, scope)?;
        match left {
            Err(doubt) if right != deciding_right => Err(doubt),
            _ => Ok(right),
        }
    }

    fn call(&mut self, callee: &Callee, arguments: &[Expr], scope: &mut Scope) -> Result<Value, Doubt> {
        let mut values = Vec::new();
        for argument in arguments {
            values.push(self.value(argument, scope)?);
        }
        let function = match callee {
            Callee::Builtin(builtin) => return Ok(apply_builtin(*builtin, values)),
            Callee::Defined(function) => function,
            Callee::Itself(..) => scope.function.expect("this is in the body of a function"),
        };
        self.result_of(Call { function: function.clone(), arguments: values })
    }

    fn result_of(&mut self, call: Call) -> Result<Value, Doubt> {
        if let Some(known) = self.known_calls.get(&call) {
            return Ok(known.clone());
        }
        self.budget.step()?;
        let deepest = if self.purpose == Purpose::Check { CHECK_DEPTH } else { limits::RULE_DEPTH };
        limits::admit_depth(self.depth, deepest)?;
        self.depth += 1;
        let lookup = |name| call.argument_for(name);
        let result = self.value(&call.function.body, &mut Scope::new(&lookup, Some(&call.function)));
        self.depth -= 1;
        let value = result?;
        self.known_calls.insert(call, value.clone());
        Ok(value)
    }
}

// Quantifiers.
impl Evaluator {
    /// Looks for a number that decides: a witness for `∃`, or a counterexample for `∀`.
    fn quantified(
        &mut self,
        quantifier: Quantifier,
        name: Symbol,
        body: &Expr,
        span: Span,
        scope: &mut Scope,
    ) -> Result<bool, Doubt> {
        let deciding = quantifier == Quantifier::Exists;
        let mut candidates =
            Candidates { variable: name, inner_variables: Vec::new(), interval: Interval::default() };
        self.narrow(&mut candidates, body, deciding, scope);
        let mut has_tried_all = candidates.interval.low.is_some() && candidates.interval.high.is_some();
        let outer = scope.lookup;
        for number in numbers_to_try(candidates.interval) {
            if let Err(error) = self.budget.step() {
                return Err(if self.purpose == Purpose::Check {
                    Doubt::Quantifier(span)
                } else {
                    error.into()
                });
            }
            let lookup = |other| if other == name { Value::Int(number.clone()) } else { outer(other) };
            match self.value(body, &mut Scope::new(&lookup, scope.function)) {
                Ok(truth) if truth == Value::Bool(deciding) => return Ok(deciding),
                Ok(_) => {}
                Err(failure @ Doubt::Failure(_)) if self.purpose == Purpose::Answer => return Err(failure),
                Err(_) => has_tried_all = false,
            }
        }
        if has_tried_all { Ok(!deciding) } else { Err(Doubt::Quantifier(span)) }
    }

    /// Narrows the candidates by the comparisons that must hold for `part` to have the value `truth`.
    fn narrow(&mut self, candidates: &mut Candidates, part: &Expr, truth: bool, scope: &mut Scope) {
        limits::deep(|| match (part.form(), truth) {
            (Form::Unary(Unary::Not, operand), _) => self.narrow(candidates, operand, !truth, scope),
            (Form::Binary(Binary::And, left, right), true)
            | (Form::Binary(Binary::Or, left, right), false) => {
                self.narrow(candidates, left, truth, scope);
                self.narrow(candidates, right, truth, scope);
            }
            (Form::Binary(Binary::Implies, left, right), false) => {
                self.narrow(candidates, left, true, scope);
                self.narrow(candidates, right, false, scope);
            }
            (Form::Quantified(_, inner, body), _) if *inner != candidates.variable => {
                candidates.inner_variables.push(*inner);
                self.narrow(candidates, body, truth, scope);
                candidates.inner_variables.pop();
            }
            (Form::Binary(comparison, left, right), _) if let Some(negated) = comparison.negated() => {
                let comparison = if truth { *comparison } else { negated };
                self.narrow_by(candidates, left, comparison, right, scope);
                self.narrow_by(candidates, right, comparison.mirrored(), left, scope);
            }
            _ => {}
        });
    }

    /// Uses `left comparison right`, if `left` is the quantified variable and `right` has a value already.
    fn narrow_by(
        &mut self,
        candidates: &mut Candidates,
        left: &Expr,
        comparison: Binary,
        right: &Expr,
        scope: &mut Scope,
    ) {
        if *left.form() == Form::Variable(candidates.variable)
            && !right.variable_names().any(|name| candidates.is_quantified(name))
            && let Ok(Value::Int(bound)) = self.value(right, scope)
        {
            candidates.interval.intersect(comparison.solutions(bound));
        }
    }
}

/// The values of a quantified variable that could decide its quantifier.
struct Candidates {
    variable: Symbol,
    /// Those of the quantifiers between that one and the part in hand.
    inner_variables: Vec<Symbol>,
    interval: Interval,
}

impl Candidates {
    fn is_quantified(&self, name: Symbol) -> bool {
        name == self.variable || self.inner_variables.contains(&name)
    }
}

/// All of an interval that has two ends. Of any other, a few numbers near its one end, or near 0.
fn numbers_to_try(interval: Interval) -> impl Iterator<Item = Integer> {
    let low = match (interval.low, &interval.high) {
        (Some(low), _) => low,
        (None, Some(high)) => high - WIDTH_OF_GUESSES,
        (None, None) => -Integer::from(WIDTH_OF_GUESSES / 2),
    };
    let high = interval.high.unwrap_or(&low + WIDTH_OF_GUESSES);
    std::iter::successors(Some(low), |last| Some(last + 1)).take_while(move |next| *next <= high)
}

impl Call {
    fn argument_for(&self, parameter: Symbol) -> Value {
        let position = self.function.parameters.iter().position(|name| *name == parameter);
        self.arguments[position.expect("a body has no variables but its parameters")].clone()
    }
}

fn words(value: &Value) -> usize {
    match value {
        Value::Int(number) => integer::words(number),
        Value::Bool(_) => 0,
    }
}

fn is_too_many_factors(count: &Value) -> bool {
    *count > Value::Int(LARGEST_FACTORIAL_OR_EXPONENT.into())
}

fn is_large_power(base: &Value, exponent: &Value) -> bool {
    is_too_many_factors(exponent) || words(base) > LARGEST_WORDS_OF_BASE
}

fn apply_builtin(builtin: Builtin, arguments: Vec<Value>) -> Value {
    let mut arguments = arguments.into_iter();
    let mut next_number = || match arguments.next() {
        Some(Value::Int(number)) => number,
        Some(Value::Bool(_)) | None => Integer::ZERO,
    };
    let first = next_number();
    match builtin {
        Builtin::Min => Value::Int(first.min(next_number())),
        Builtin::Max => Value::Int(first.max(next_number())),
        Builtin::Gcd => Value::Int(integer::gcd(&first, &next_number())),
        Builtin::Abs => Value::Int((-&first).max(first)),
        Builtin::Even => Value::Bool(first % 2 == 0),
        Builtin::Odd => Value::Bool(first % 2 != 0),
    }
}
