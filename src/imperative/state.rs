//! States, and the value of an expression in one.

use super::syntax::{Binary, Expr, Form, Unary, Value};
use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::proof::{Formula, Region};
use crate::reply::{FinalState, Valuation};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// The values of all variables that one program can touch.
#[derive(Clone)]
pub(crate) struct State {
    names: Rc<Names>,
    values: Vec<Value>,
}

struct Names {
    /// The globals, sorted, and then the names that only blocks bind.
    all: IndexSet<Symbol, FxBuildHasher>,
    globals: usize,
}

/// How a program ends.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    pub state: State,
    pub raised: Option<Symbol>,
}

/// All the ways in which it can.
pub(crate) struct Outcomes {
    pub all: IndexSet<Outcome, FxBuildHasher>,
    pub diverges: bool,
}

impl From<Outcome> for Outcomes {
    fn from(only: Outcome) -> Outcomes {
        Outcomes { all: IndexSet::from_iter([only]), diverges: false }
    }
}

impl From<State> for Outcome {
    fn from(state: State) -> Outcome {
        Outcome { state, raised: None }
    }
}

impl From<Outcome> for FinalState {
    fn from(Outcome { state, raised }: Outcome) -> FinalState {
        FinalState { state: state.valuation(), raised }
    }
}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        self.values == other.values
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // Every search hashes each state that it keeps.
        limits::checkpoint_after(1 + self.values.len());
        self.values.hash(hasher);
    }
}

impl State {
    /// Of two entries for one global, the first counts.
    pub fn new(
        globals: impl IntoIterator<Item = (Symbol, Value)>,
        locals: impl IntoIterator<Item = Symbol>,
    ) -> State {
        let mut entries: Vec<(Symbol, Value)> = globals.into_iter().collect();
        entries.sort_by_key(|(name, _)| name.as_str());
        entries.dedup_by_key(|(name, _)| *name);
        let (mut all, mut values): (IndexSet<_, _>, Vec<_>) = entries.into_iter().unzip();
        let globals = all.len();
        all.extend(locals);
        values.resize(all.len(), Value::ZERO);
        State { names: Rc::new(Names { all, globals }), values }
    }

    /// Its globals, and 0 for each other variable of `expression`.
    pub fn covering(&self, expression: &Expr) -> State {
        let others = expression.variables().map(|(name, _)| (name, Value::ZERO));
        State::new(self.globals().map(|(name, value)| (name, value.clone())).chain(others), [])
    }

    pub fn slot(&self, name: Symbol) -> usize {
        self.names.all.get_index_of(&name).expect("a state has every variable of its program")
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn with_values(&self, values: impl IntoIterator<Item = Value>) -> State {
        let values =
            values.into_iter().chain(std::iter::repeat(Value::ZERO)).take(self.values.len()).collect();
        State { names: self.names.clone(), values }
    }

    /// Takes the values of another state of the same program, without allocating.
    pub fn assign_from(&mut self, other: &State) {
        self.values.clone_from(&other.values);
    }

    pub fn get(&self, name: Symbol) -> &Value {
        &self.values[self.slot(name)]
    }

    pub fn global(&self, name: Symbol) -> Option<&Value> {
        self.names
            .all
            .get_index_of(&name)
            .filter(|slot| *slot < self.names.globals)
            .map(|slot| &self.values[slot])
    }

    /// Returns the old value.
    pub fn set(&mut self, name: Symbol, value: Value) -> Value {
        let slot = self.slot(name);
        std::mem::replace(&mut self.values[slot], value)
    }

    pub fn globals(&self) -> impl ExactSizeIterator<Item = (Symbol, &Value)> {
        self.entries().take(self.names.globals)
    }

    fn entries(&self) -> impl ExactSizeIterator<Item = (Symbol, &Value)> {
        self.names.all.iter().copied().zip(&self.values)
    }

    pub fn value_of(&self, expression: &Expr) -> Result<Value> {
        evaluate(expression, &|name| self.get(name))
    }

    pub fn satisfies(&self, test: &Expr) -> Result<bool> {
        truth(&self.value_of(test)?, test.span())
    }

    /// `[x ↦ 1, y ↦ 2]`
    pub fn formula(&self, limit: usize) -> Formula {
        Formula::mapping(self.globals(), limit, |(name, value), out| value.write(out.name(name).text(" ↦ ")))
    }

    /// With the variables of blocks.
    pub fn with_locals(&self) -> Formula {
        Formula::mapping(self.entries(), limits::PRINTED_CHARACTERS, |(name, value), out| {
            value.write(out.name(name).text(" ↦ "))
        })
    }

    /// As a part of a judgement, which a legend may abbreviate.
    pub fn in_judgement(&self) -> Formula {
        Formula::default().enclose(Region::Foldable("σ"), &self.with_locals()).clone()
    }

    pub fn valuation(&self) -> Valuation {
        let entries = self.globals().inspect(|_| limits::checkpoint());
        Valuation(entries.map(|(name, value)| (name, value.to_string().into())).collect())
    }
}

/// `⟨c, σ⟩`
pub(crate) fn configuration(control: &Formula, state: &Formula) -> Formula {
    let mut out = Formula::of("⟨");
    out.open(Region::Block).append(control).text(",").gap().append(state).close().text("⟩");
    out
}

/// `B⟦b⟧σ = tt`
pub(crate) fn condition(test: &Expr, state: &Formula, truth: bool) -> Formula {
    let mut out = Formula::of("B⟦");
    out.append(&test.formula()).text("⟧").append(state).text(if truth { " = tt" } else { " = ff" });
    out
}

/// Strict in all operands, and undefined where one has the wrong sort.
pub(crate) fn evaluate<'s>(expression: &Expr, lookup: &impl Fn(Symbol) -> &'s Value) -> Result<Value> {
    match expression.form() {
        Form::Literal(value) => Ok(value.clone()),
        Form::Variable(name) => Ok(lookup(*name).clone()),
        Form::Unary(operator, operand) => {
            apply_unary(*operator, &limits::deep(|| evaluate(operand, lookup))?, expression.span())
        }
        Form::Binary(operator, left, right) => limits::deep(|| {
            apply_binary(*operator, &evaluate(left, lookup)?, &evaluate(right, lookup)?, expression.span())
        }),
        _ => unreachable!("only assertions have these, and `logic` evaluates them"),
    }
}

fn undefined(need: String, value: &Value, span: Span) -> Diagnostic {
    let shown = wording::shorten(&value.to_string(), 40);
    Diagnostic::new(ErrorKind::Stuck, format!("{need}, but it is given `{shown}`"))
        .label(span, "this has no value")
}

pub(crate) fn truth(value: &Value, test: Span) -> Result<bool> {
    if let Value::Bool(truth) = value {
        Ok(*truth)
    } else {
        Err(undefined("a condition needs a Boolean".into(), value, test))
    }
}

pub(crate) fn apply_unary(operator: Unary, operand: &Value, span: Span) -> Result<Value> {
    match (operator, operand) {
        (Unary::Not, Value::Bool(truth)) => Ok(Value::Bool(!truth)),
        (Unary::Negate, Value::Int(number)) => Ok(Value::Int(-number)),
        (Unary::Factorial, Value::Int(number)) => {
            factorial(number).map(Value::Int).map_err(|error| error.label(span, "here"))
        }
        _ => Err(undefined(
            format!("`{}` needs a value of type `{}`", operator.sign(), operator.sort().name()),
            operand,
            span,
        )),
    }
}

/// 1 below 1.
fn factorial(number: &Integer) -> Result<Integer> {
    fn product(low: u32, high: u32) -> Result<Integer> {
        let middle = low.midpoint(high);
        if low == high {
            Ok(low.into())
        } else {
            integer::multiply(&product(low, middle)?, &product(middle + 1, high)?)
        }
    }
    match u32::try_from(number) {
        _ if *number < Integer::ONE => Ok(Integer::ONE),
        Ok(number @ ..1_000_000) => product(1, number),
        _ => Err(integer::too_large()),
    }
}

pub(crate) fn apply_binary(operator: Binary, left: &Value, right: &Value, span: Span) -> Result<Value> {
    use Value::{Bool, Int};
    let number =
        |result: Result<Integer>| result.map(Int).map_err(|error| error.label(span, "in this operation"));
    match (operator, left, right) {
        (Binary::Add, Int(left), Int(right)) => number(integer::add(left, right)),
        (Binary::Subtract, Int(left), Int(right)) => number(integer::subtract(left, right)),
        (Binary::Multiply, Int(left), Int(right)) => number(integer::multiply(left, right)),
        // Expressions are total.
        (Binary::Divide, Int(left), Int(right)) => Ok(Int(integer::divide(left, right).unwrap_or_default())),
        (Binary::Modulo, Int(left), Int(right)) => {
            Ok(Int(integer::remainder(left, right).unwrap_or_else(|| left.clone())))
        }
        (Binary::Power, Int(left), Int(right)) => number(integer::power(left, right)),
        (Binary::LessEqual, Int(left), Int(right)) => Ok(Bool(left <= right)),
        (Binary::Less, Int(left), Int(right)) => Ok(Bool(left < right)),
        (Binary::Greater, Int(left), Int(right)) => Ok(Bool(left > right)),
        (Binary::GreaterEqual, Int(left), Int(right)) => Ok(Bool(left >= right)),
        (Binary::Equal, Int(left), Int(right)) => Ok(Bool(left == right)),
        (Binary::NotEqual, Int(left), Int(right)) => Ok(Bool(left != right)),
        (Binary::And, Bool(left), Bool(right)) => Ok(Bool(*left && *right)),
        (Binary::Or, Bool(left), Bool(right)) => Ok(Bool(*left || *right)),
        (Binary::Implies, Bool(left), Bool(right)) => Ok(Bool(!*left || *right)),
        (Binary::Iff, Bool(left), Bool(right)) => Ok(Bool(left == right)),
        _ => {
            let wanted = operator.operand_sort();
            let need = format!("`{}` needs values of type `{}`", operator.sign(), wanted.name());
            Err(undefined(need, if left.sort() == wanted { right } else { left }, span))
        }
    }
}
