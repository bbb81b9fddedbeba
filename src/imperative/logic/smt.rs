//! Assertions in SMT-LIB 2, and the solver's answers.
//!
//! Variables are called `v0`, `v1`, … so none of the user's names can clash with a word of SMT-LIB. Each compound
//! term gets a name too, which keeps the script as small and as flat as the assertion's graph.
//!
//! A function that recurs is only declared, and its equation is stated at each call. That is enough for `unsat`
//! to be a proof, but a model may give the function wrong values.

use super::evaluator::{CHECK_EFFORT, Evaluator};
use super::facts::{FACTS, Primitive, Role};
use crate::imperative::state::State;
use crate::imperative::syntax::{
    Binary, Builtin, Callee, Expr, Form, Function, Quantifier, Sort, Unary, Value,
};
use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::source::{Span, Symbol, wording};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How the solver learns what a function that recurs computes.
#[derive(Clone, Copy)]
pub(super) struct Unfolding {
    pub levels: usize,
    /// It gets the lemmas that are held in reserve.
    pub has_reserve: bool,
    /// `!` is defined with `define-fun-rec`, which goes to any depth but may not end.
    pub defines_factorial: bool,
}

pub(super) struct Script {
    /// It says that the assertion is false.
    pub text: String,
    /// No function was left declared, so every model is a counterexample.
    pub is_exact: bool,
}

const FACTORIAL: &str =
    "(define-fun-rec factorial ((n Int)) Int (ite (< n 1) 1 (* n (factorial (- n 1)))))\n";
const LARGEST_INLINED_EXPONENT: usize = 8;
const MOST_EQUATIONS: usize = 2_000;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Constant(Value),
    /// `depth` counts the quantifiers up to the innermost whose variable it may have.
    Named {
        name: Rc<str>,
        depth: usize,
    },
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Declared {
    Primitive(Primitive),
    Function(Rc<Function>),
}

/// What the names of an assertion or a body stand for.
#[derive(Default)]
struct Scope {
    variables: FxHashMap<Symbol, Term>,
    function: Option<Rc<Function>>,
    done: FxHashMap<usize, Term>,
}

/// What is named outside all quantifiers, or under one.
#[derive(Default)]
struct Level {
    names: FxHashMap<String, Term>,
    inlined: FxHashMap<(Rc<Function>, Vec<Term>), Term>,
    /// The definitions, or under a quantifier the `let`s that are still to be closed.
    text: String,
}

struct Writer {
    unfolding: Unfolding,
    levels: Vec<Level>,
    named: usize,
    declared: IndexSet<Declared>,
    /// The calls without bound variables, in the order in which they came up.
    calls: IndexMap<(Declared, Vec<Term>), Term>,
    /// The terms that are another one plus a constant, so that `n - 1 - 1` and `n - 2` are one call's argument.
    offsets: FxHashMap<Term, (Term, Integer)>,
    operators: IndexSet<Binary>,
    evaluator: Evaluator,
}

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Term::Constant(Value::Int(number)) if *number < Integer::ZERO => {
                write!(f, "(- {})", integer::to_decimal(&-number))
            }
            Term::Constant(value) => value.fmt(f),
            Term::Named { name, .. } => f.write_str(name),
        }
    }
}

impl Term {
    fn number(number: impl Into<Integer>) -> Term {
        Term::Constant(Value::Int(number.into()))
    }

    fn depth(&self) -> usize {
        if let Term::Named { depth, .. } = self { *depth } else { 0 }
    }
}

fn sort_name(sort: Sort) -> &'static str {
    if sort == Sort::Int { "Int" } else { "Bool" }
}

/// The script that asks whether `assertion` can be false, for the variables of `state`.
pub(super) fn refutation(assertion: &Expr, state: &State, unfolding: Unfolding) -> Script {
    let (named, declared, calls, offsets, operators) = Default::default();
    let (levels, evaluator) = (vec![Level::default()], Evaluator::checking(CHECK_EFFORT));
    let mut writer = Writer { unfolding, levels, named, declared, calls, offsets, operators, evaluator };
    let mut scope = Scope::default();
    writer.levels[0].text = "(set-option :produce-models true)\n(set-logic ALL)\n".into();
    for (slot, (variable, _)) in state.globals().enumerate() {
        writer.levels[0].text += &format!("(declare-const v{slot} Int)\n");
        scope.variables.insert(variable, Term::Named { name: format!("v{slot}").into(), depth: 0 });
    }
    let claim = writer.term(assertion, &mut scope);
    writer.state_facts();
    let is_exact = writer.declared.iter().all(|declared| writer.is_defined(declared));
    Script { text: format!("{}(assert (not {claim}))\n", writer.levels[0].text), is_exact }
}

impl Writer {
    fn name(&mut self, text: String, sort: Sort, depth: usize) -> Term {
        let (level, named) = (&mut self.levels[depth], &mut self.named);
        let define = |text: &String| {
            *named += 1;
            level.text += &match depth {
                0 => format!("(define-fun e{named} () {} {text})\n", sort_name(sort)),
                _ => format!("(let ((e{named} {text})) "),
            };
            Term::Named { name: format!("e{named}").into(), depth }
        };
        level.names.entry(text).or_insert_with_key(define).clone()
    }

    fn apply(&mut self, function: &str, sort: Sort, arguments: &[&Term]) -> Term {
        let depth = arguments.iter().map(|argument| argument.depth()).max().unwrap_or(0);
        let text = if arguments.is_empty() {
            function.into()
        } else {
            format!("({function} {})", wording::joined(arguments, " "))
        };
        self.name(text, sort, depth)
    }

    fn term(&mut self, node: &Expr, scope: &mut Scope) -> Term {
        if let Some(known) = scope.done.get(&node.identity()) {
            return known.clone();
        }
        let term = limits::deep(|| match node.form() {
            Form::Literal(value) => Term::Constant(value.clone()),
            Form::Variable(name) => scope.variables[name].clone(),
            Form::Quantified(quantifier, name, body) => self.quantified(*quantifier, *name, body, scope),
            Form::Conditional(test, yes, no) => match self.term(test, scope) {
                Term::Constant(truth) => self.term(if truth == Value::Bool(true) { yes } else { no }, scope),
                test => {
                    let (yes, no) = (self.term(yes, scope), self.term(no, scope));
                    self.apply("ite", node.sort(), &[&test, &yes, &no])
                }
            },
            _ => {
                let operands: Vec<Term> = node.operands().map(|operand| self.term(operand, scope)).collect();
                let callee = match node.form() {
                    Form::Call(Callee::Itself(..), _) => scope.function.clone().map(Callee::Defined),
                    Form::Call(callee, _) => Some(callee.clone()),
                    _ => None,
                };
                self.evaluated(node, callee.as_ref(), &operands).unwrap_or_else(|| {
                    match (node.form(), callee) {
                        (Form::Unary(operator, _), _) => self.unary(*operator, &operands[0]),
                        (Form::Binary(operator, ..), _) => self.binary(*operator, &operands[0], &operands[1]),
                        (_, Some(Callee::Builtin(builtin))) => self.builtin(builtin, operands),
                        (_, Some(Callee::Defined(function))) => self.defined(function, operands),
                        _ => unreachable!("`Itself` stands in a function's body"),
                    }
                })
            }
        });
        scope.done.insert(node.identity(), term.clone());
        term
    }

    /// The value of an operation on constants, if that is quickly found.
    fn evaluated(&mut self, node: &Expr, callee: Option<&Callee>, operands: &[Term]) -> Option<Term> {
        let literal = |operand: &Term| {
            if let Term::Constant(value) = operand { Some(Expr::literal(value.clone())) } else { None }
        };
        let literals: Vec<Expr> = operands.iter().map(literal).collect::<Option<_>>()?;
        let closed = match callee {
            Some(callee) => Expr::new(Form::Call(callee.clone(), literals.into()), Span::NOWHERE),
            None => node.with_operands(literals),
        };
        self.evaluator.in_state(&closed, &State::new([], [])).ok().map(Term::Constant)
    }

    fn quantified(&mut self, quantifier: Quantifier, name: Symbol, body: &Expr, scope: &Scope) -> Term {
        let depth = self.levels.len();
        let variable = Term::Named { name: format!("b{depth}").into(), depth };
        let mut inner = Scope {
            variables: scope.variables.clone(),
            function: scope.function.clone(),
            ..Scope::default()
        };
        inner.variables.insert(name, variable.clone());
        self.levels.push(Level::default());
        let body = self.term(body, &mut inner);
        let Level { names, text: lets, .. } = self.levels.pop().expect("it has just been pushed");
        let word = if quantifier == Quantifier::ForAll { "forall" } else { "exists" };
        self.name(
            format!("({word} (({variable} Int)) {lets}{body}{})", ")".repeat(names.len())),
            Sort::Bool,
            depth - 1,
        )
    }

    fn unary(&mut self, operator: Unary, operand: &Term) -> Term {
        match operator {
            Unary::Factorial => self.call(Declared::Primitive(Primitive::Factorial), vec![operand.clone()]),
            _ => self.apply(operator.sign(), operator.sort(), &[operand]),
        }
    }

    fn binary(&mut self, operator: Binary, left: &Term, right: &Term) -> Term {
        self.operators.insert(operator);
        let function = match (operator, right) {
            (Binary::Add, Term::Constant(Value::Int(number))) => return self.plus(left, number.clone()),
            (Binary::Subtract, Term::Constant(Value::Int(number))) => return self.plus(left, -number),
            (Binary::Divide, _) => return self.toward_zero("div", left, right, &Term::number(0)),
            (Binary::Modulo, _) => return self.remainder(left, right),
            (Binary::Power, Term::Constant(Value::Int(exponent)))
                if *exponent <= LARGEST_INLINED_EXPONENT.into() =>
            {
                return match usize::try_from(exponent) {
                    Ok(1) => left.clone(),
                    Ok(factors @ 2..) => self.apply("*", Sort::Int, &vec![left; factors]),
                    _ => Term::number(1),
                };
            }
            (Binary::Power, _) => {
                return self.call(Declared::Primitive(Primitive::Power), vec![left.clone(), right.clone()]);
            }
            (Binary::Equal | Binary::Iff, _) => "=",
            (Binary::NotEqual, _) => "distinct",
            (Binary::And, _) => "and",
            (Binary::Or, _) => "or",
            (Binary::Implies, _) => "=>",
            _ => operator.sign(),
        };
        self.apply(function, operator.result_sort(), &[left, right])
    }

    fn plus(&mut self, term: &Term, number: Integer) -> Term {
        let (base, offset) = self.offsets.get(term).cloned().unwrap_or((term.clone(), Integer::ZERO));
        let offset = offset + number;
        if offset.is_zero() {
            return base;
        }
        let sum = self.apply("+", Sort::Int, &[&base, &Term::number(offset.clone())]);
        self.offsets.insert(sum.clone(), (base, offset));
        sum
    }

    /// SMT-LIB's `div` and `mod` round down, and have no fixed value for a zero divisor.
    fn toward_zero(&mut self, function: &str, a: &Term, b: &Term, by_zero: &Term) -> Term {
        let text = format!(
            "(ite (= {b} 0) {by_zero} (ite (>= {a} 0) ({function} {a} {b}) (- ({function} (- {a}) {b}))))"
        );
        self.name(text, Sort::Int, a.depth().max(b.depth()))
    }

    fn remainder(&mut self, a: &Term, b: &Term) -> Term {
        let term = self.toward_zero("mod", a, b, a);
        let call = (Declared::Primitive(Primitive::Remainder), vec![a.clone(), b.clone()]);
        // The solver knows it, but is slow to see some things if the divisor is a variable.
        self.calls
            .extend((term.depth() == 0 && !matches!(b, Term::Constant(_))).then(|| (call, term.clone())));
        term
    }

    fn builtin(&mut self, builtin: Builtin, arguments: Vec<Term>) -> Term {
        let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
        let text = match builtin {
            Builtin::Gcd => return self.call(Declared::Primitive(Primitive::Gcd), arguments),
            Builtin::Min => format!("(ite (<= {a} {b}) {a} {b})"),
            Builtin::Max => format!("(ite (<= {a} {b}) {b} {a})"),
            Builtin::Abs => format!("(ite (>= {a} 0) {a} (- {a}))"),
            Builtin::Even => format!("(= (mod {a} 2) 0)"),
            Builtin::Odd => format!("(= (mod {a} 2) 1)"),
        };
        self.name(text, Callee::Builtin(builtin).sort(), a.depth().max(b.depth()))
    }

    fn defined(&mut self, function: Rc<Function>, arguments: Vec<Term>) -> Term {
        if function.is_recursive() {
            return self.call(Declared::Function(function), arguments);
        }
        let (key, depth) = ((function, arguments), self.levels.len() - 1);
        if let Some(known) = self.levels[depth].inlined.get(&key) {
            return known.clone();
        }
        let term = self.body(&key.0, &key.1);
        self.levels[depth].inlined.insert(key, term.clone());
        term
    }

    fn body(&mut self, function: &Rc<Function>, arguments: &[Term]) -> Term {
        let variables = function.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
        self.term(
            &function.body,
            &mut Scope { variables, function: Some(function.clone()), ..Scope::default() },
        )
    }

    fn is_defined(&self, declared: &Declared) -> bool {
        self.unfolding.defines_factorial && *declared == Declared::Primitive(Primitive::Factorial)
    }

    fn call(&mut self, declared: Declared, arguments: Vec<Term>) -> Term {
        let (number, is_new) = self.declared.insert_full(declared.clone());
        if self.is_defined(&declared) {
            self.levels[0].text.extend(is_new.then_some(FACTORIAL));
            return self.apply("factorial", Sort::Int, &[&arguments[0]]);
        }
        let sort = if let Declared::Function(function) = &declared { function.sort } else { Sort::Int };
        if is_new {
            let parameters = vec!["Int"; arguments.len()].join(" ");
            self.levels[0].text += &format!("(declare-fun f{number} ({parameters}) {})\n", sort_name(sort));
        }
        let term = self.apply(&format!("f{number}"), sort, &Vec::from_iter(&arguments));
        self.calls.extend((term.depth() == 0).then(|| ((declared, arguments), term.clone())));
        term
    }

    fn assert(&mut self, fact: &Term) {
        self.levels[0].text += &format!("(assert {fact})\n");
    }

    /// States the equations level by level, and then the lemmas at the calls that the condition has itself.
    fn state_facts(&mut self) {
        let (original, operators, mut next) = (self.calls.len(), self.operators.clone(), 0);
        for _ in 0..self.unfolding.levels {
            let level = next..self.calls.len().min(original + MOST_EQUATIONS);
            next = level.end;
            level.for_each(|call| self.state(call, &|role| role == Role::Equation));
        }
        let has_reserve = self.unfolding.has_reserve;
        let is_wanted = |role| {
            role == Role::Lemma
                || (role == Role::Reserve && has_reserve)
                || operators.iter().any(|operator| role == Role::LemmaFor(*operator))
        };
        (0..original).for_each(|call| self.state(call, &is_wanted));
    }

    fn state(&mut self, call: usize, is_wanted: &dyn Fn(Role) -> bool) {
        let ((declared, arguments), term) = self.calls.get_index(call).expect("the call has been noted");
        let (arguments, term) = (arguments.clone(), term.clone());
        match declared.clone() {
            Declared::Function(function) if is_wanted(Role::Equation) => {
                let body = self.body(&function, &arguments);
                let equation = self.apply("=", Sort::Bool, &[&term, &body]);
                self.assert(&equation);
            }
            Declared::Function(_) => {}
            Declared::Primitive(primitive) => {
                for fact in FACTS.iter().filter(|fact| fact.about == primitive && is_wanted(fact.role)) {
                    let variables = ["a", "b"].map(Symbol::new).into_iter().zip(arguments.clone()).collect();
                    let fact = self.term(&fact.assertion(), &mut Scope { variables, ..Scope::default() });
                    self.assert(&fact);
                }
            }
        }
    }
}

pub(super) fn request_for_values(state: &State) -> String {
    format!(
        "(get-value ({}))\n",
        wording::joined((0..state.values().len()).map(|slot| format!("v{slot}")), " ")
    )
}

/// Reads `sat ((v0 1) (v1 (- 2)))` as a state like `blank`.
pub(super) fn model(answer: &str, blank: &State) -> Option<State> {
    let mut words = answer
        .strip_prefix("sat")?
        .split(|c: char| c.is_whitespace() || "()".contains(c))
        .filter(|word| !word.is_empty())
        .peekable();
    let value = |slot| {
        words.next().filter(|name| *name == format!("v{slot}"))?;
        let is_negative = words.next_if_eq(&"-").is_some();
        let number =
            integer::parse(words.next().filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?)
                .ok()?;
        Some(Value::Int(if is_negative { -number } else { number }))
    };
    Some(blank.with_values((0..blank.values().len()).map(value).collect::<Option<Vec<_>>>()?))
}
