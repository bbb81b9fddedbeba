//! The value of an assertion in a state.
//!
//! A quantifier has one if its variable is bounded on both sides, or if a small value decides it.

use crate::imperative::evaluation;
use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Builtin, Callee, Expr, Form, Function, Quantifier, Unary, Value};
use crate::limits::{
    self, Budget,
    integer::{self, Integer},
};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Why there is no value.
#[derive(Clone, PartialEq)]
pub(super) enum Doubt {
    Quantifier(Span),
    Failure(Diagnostic),
}

impl From<Diagnostic> for Doubt {
    fn from(error: Diagnostic) -> Doubt {
        Doubt::Failure(error)
    }
}

/// Beyond this, a search would spend its time on arithmetic.
const LARGEST_WORDS: usize = 1 << 10;
const LARGEST_FACTORIAL: u32 = 5_000;
/// The calls and the values of quantified variables that checking one state may take.
pub(super) const CHECK_EFFORT: u64 = 200_000;
/// How many values are tried for a variable that lacks a bound.
const GUESSES: u8 = 33;

pub(super) struct Evaluator {
    pub budget: Budget,
    /// It gives up on large numbers.
    is_checking: bool,
    calls: FxHashMap<(Rc<Function>, Vec<Value>), Value>,
    depth: usize,
}

struct Scope<'a> {
    lookup: &'a dyn Fn(Symbol) -> Value,
    /// The one whose body this is.
    function: Option<&'a Rc<Function>>,
    shared: FxHashMap<usize, Result<Value, Doubt>>,
}

impl<'a> Scope<'a> {
    fn new(lookup: &'a dyn Fn(Symbol) -> Value, function: Option<&'a Rc<Function>>) -> Scope<'a> {
        Scope { lookup, function, shared: FxHashMap::default() }
    }
}

/// The value of an expression that the user has asked for.
pub(crate) fn value_of(expression: &Expr, state: &State, budget: Budget) -> Result<Value> {
    let mut evaluator = Evaluator { budget, is_checking: false, ..Evaluator::checking(0) };
    evaluator.in_state(expression, state).map_err(|doubt| match doubt {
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
    Evaluator::checking(CHECK_EFFORT).holds(assertion, state)
}

impl Evaluator {
    pub fn checking(effort: u64) -> Evaluator {
        Evaluator {
            budget: Budget::new(Some(effort)),
            is_checking: true,
            calls: FxHashMap::default(),
            depth: 0,
        }
    }

    pub fn holds(&mut self, assertion: &Expr, state: &State) -> Result<bool, Doubt> {
        Ok(self.in_state(assertion, state)? == Value::Bool(true))
    }

    pub fn in_state(&mut self, expression: &Expr, state: &State) -> Result<Value, Doubt> {
        self.value(expression, &mut Scope::new(&|name| state.get(name).clone(), None))
    }

    fn value(&mut self, node: &Expr, scope: &mut Scope) -> Result<Value, Doubt> {
        let is_shared = node.is_shared() && node.size() > 1;
        if is_shared && let Some(known) = scope.shared.get(&node.identity()) {
            return known.clone();
        }
        let value = limits::deep(|| self.compute(node, scope)).and_then(|value| match &value {
            Value::Int(number) if self.is_checking && integer::words(number) > LARGEST_WORDS => {
                Err(integer::too_large().into())
            }
            _ => Ok(value),
        });
        scope.shared.extend(is_shared.then(|| (node.identity(), value.clone())));
        value
    }

    fn compute(&mut self, node: &Expr, scope: &mut Scope) -> Result<Value, Doubt> {
        use Value::{Bool, Int};
        let is_large = |value: &Value| *value > Int(LARGEST_FACTORIAL.into());
        Ok(match node.form() {
            Form::Literal(value) => value.clone(),
            Form::Variable(name) => (scope.lookup)(*name),
            Form::Unary(operator, operand) => match self.value(operand, scope)? {
                value if *operator == Unary::Factorial && self.is_checking && is_large(&value) => {
                    return Err(integer::too_large().into());
                }
                value => evaluation::apply_unary(*operator, &value, node.span())?,
            },
            // One side may decide these, whatever doubt there is about the other.
            Form::Binary(operator @ (Binary::And | Binary::Or | Binary::Implies), left, right) => {
                let decisive = Bool(*operator != Binary::And);
                let left = self.value(left, scope);
                if left == Ok(Bool(*operator == Binary::Or)) {
                    return Ok(decisive);
                }
                match self.value(right, scope)? {
                    right if right == decisive => right,
                    right => left.map(|_| right)?,
                }
            }
            Form::Binary(operator, left, right) => {
                match (self.value(left, scope)?, self.value(right, scope)?) {
                    (Int(base), exponent)
                        if *operator == Binary::Power
                            && self.is_checking
                            && (is_large(&exponent) || integer::words(&base) > 16) =>
                    {
                        return Err(integer::too_large().into());
                    }
                    (left, right) => evaluation::apply_binary(*operator, &left, &right, node.span())?,
                }
            }
            Form::Conditional(test, yes, no) => {
                let branch = if self.value(test, scope)? == Bool(true) { yes } else { no };
                self.value(branch, scope)?
            }
            Form::Call(callee, arguments) => {
                let arguments: Result<_, _> = arguments.iter().map(|one| self.value(one, scope)).collect();
                match callee {
                    Callee::Builtin(builtin) => apply_builtin(*builtin, arguments?),
                    Callee::Defined(function) => self.call(function, arguments?)?,
                    Callee::Itself(..) => {
                        self.call(scope.function.expect("this is in its body"), arguments?)?
                    }
                }
            }
            Form::Quantified(quantifier, name, body) => {
                let decisive = *quantifier == Quantifier::Exists;
                Bool(
                    self.finds_instance(*name, body, decisive, scope)
                        .ok_or(Doubt::Quantifier(node.span()))??
                        == decisive,
                )
            }
        })
    }

    fn call(&mut self, function: &Rc<Function>, arguments: Vec<Value>) -> Result<Value, Doubt> {
        let key = (function.clone(), arguments);
        if let Some(known) = self.calls.get(&key) {
            return Ok(known.clone());
        }
        self.budget.step()?;
        limits::admit_depth(self.depth, if self.is_checking { 10_000 } else { limits::RULE_DEPTH })?;
        let argument = |name| {
            key.1[function.parameters.iter().position(|own| *own == name).expect("a body is closed")].clone()
        };
        self.depth += 1;
        let value = self.value(&function.body, &mut Scope::new(&argument, Some(function)));
        self.depth -= 1;
        value.inspect(|value| _ = self.calls.insert(key, value.clone()))
    }

    /// Whether some value of `name` gives `body` the truth value `wanted`. `None` if there are too many to try.
    fn finds_instance(
        &mut self,
        name: Symbol,
        body: &Expr,
        wanted: bool,
        scope: &mut Scope,
    ) -> Option<Result<bool, Doubt>> {
        let mut range = Range { variables: vec![name], low: None, high: None };
        self.narrow(&mut range, body, wanted, scope);
        let mut is_complete = range.low.is_some() && range.high.is_some();
        let low = range
            .low
            .or(range.high.as_ref().map(|high| high - GUESSES))
            .unwrap_or(-Integer::from(GUESSES / 2));
        let high = range.high.unwrap_or(&low + GUESSES);
        let (outer, function) = (scope.lookup, scope.function);
        for number in std::iter::successors(Some(low), |last| Some(last + 1)).take_while(|next| *next <= high)
        {
            match self.budget.step() {
                Err(error) if !self.is_checking => return Some(Err(error.into())),
                spent => spent.ok()?,
            }
            let lookup = |other| if other == name { Value::Int(number.clone()) } else { outer(other) };
            match self.value(body, &mut Scope::new(&lookup, function)) {
                Ok(truth) if truth == Value::Bool(wanted) => return Some(Ok(true)),
                Err(failure @ Doubt::Failure(_)) if !self.is_checking => return Some(Err(failure)),
                outcome => is_complete &= outcome.is_ok(),
            }
        }
        is_complete.then_some(Ok(false))
    }

    /// Narrows `range` by the comparisons that must hold for `part` to have the value `truth`.
    fn narrow(&mut self, range: &mut Range, part: &Expr, truth: bool, scope: &mut Scope) {
        limits::deep(|| match (part.form(), truth) {
            (Form::Unary(Unary::Not, operand), _) => self.narrow(range, operand, !truth, scope),
            (Form::Binary(Binary::And, left, right), true)
            | (Form::Binary(Binary::Or, left, right), false) => {
                [left, right].into_iter().for_each(|side| self.narrow(range, side, truth, scope));
            }
            (Form::Binary(Binary::Implies, left, right), false) => {
                self.narrow(range, left, true, scope);
                self.narrow(range, right, false, scope);
            }
            (Form::Quantified(_, inner, body), _) if *inner != range.variables[0] => {
                range.variables.push(*inner);
                self.narrow(range, body, truth, scope);
                range.variables.pop();
            }
            (Form::Binary(operator, left, right), _) if let Some(negated) = operator.negated() => {
                let operator = if truth { *operator } else { negated };
                for (operator, own, other) in [(operator, left, right), (operator.mirrored(), right, left)] {
                    if *own.form() == Form::Variable(range.variables[0])
                        && !range.variables.iter().any(|name| other.mentions(*name))
                        && let Ok(Value::Int(bound)) = self.value(other, scope)
                    {
                        range.restrict(operator, bound);
                    }
                }
            }
            _ => {}
        });
    }
}

/// The values of a quantified variable that matter.
struct Range {
    /// That variable, and then those of the quantifiers inside.
    variables: Vec<Symbol>,
    low: Option<Integer>,
    high: Option<Integer>,
}

impl Range {
    fn restrict(&mut self, comparison: Binary, bound: Integer) {
        let crate::imperative::syntax::Interval { low, high } = comparison.solutions(bound);
        self.low = self.low.take().max(low);
        self.high = self.high.take().into_iter().chain(high).min();
    }
}

fn apply_builtin(builtin: Builtin, arguments: Vec<Value>) -> Value {
    let number = |value| if let Value::Int(number) = value { number } else { Integer::ZERO };
    let mut arguments = arguments.into_iter().map(number);
    let [first, second] = [(); 2].map(|()| arguments.next().unwrap_or_default());
    match builtin {
        Builtin::Min => Value::Int(first.min(second)),
        Builtin::Max => Value::Int(first.max(second)),
        Builtin::Abs => Value::Int((-&first).max(first)),
        Builtin::Gcd => Value::Int(integer::gcd(&first, &second)),
        Builtin::Even | Builtin::Odd => Value::Bool((first % 2 == 0) == (builtin == Builtin::Even)),
    }
}
