//! States, `σ`, and the ways in which a run can end.
//!
//! A state has a fixed set of variables: those of the session, and those of the one program that it is made for. So it
//! is a vector of values, and all states of a run share one table of names.

use super::evaluation::{evaluate, truth};
use super::syntax::{Expr, Value};
use crate::limits::{self, PRINTED_CHARACTERS};
use crate::proof::{Formula, Region};
use crate::reply::{FinalState, Valuation};
use crate::source::{Result, Symbol};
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
    global_count: usize,
}

/// `[variable ↦ value]`: the change that one small step makes to a state.
#[derive(Clone)]
pub(crate) struct Update {
    pub variable: Symbol,
    pub value: Value,
}

/// How a program ends: normally, or with an exception that nothing has caught.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Outcome {
    pub state: State,
    pub raised: Option<Symbol>,
}

/// All the ways in which a program can end.
pub(crate) struct Outcomes {
    pub all: IndexSet<Outcome, FxBuildHasher>,
    /// It has been found that it can also run for ever.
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
    /// The locals start as 0. Of two entries for one global, the first counts.
    pub fn new(
        globals: impl IntoIterator<Item = (Symbol, Value)>,
        locals: impl IntoIterator<Item = Symbol>,
    ) -> State {
        let mut entries: Vec<(Symbol, Value)> = globals.into_iter().collect();
        entries.sort_by_key(|(name, _)| name.as_str());
        entries.dedup_by_key(|(name, _)| *name);
        let global_count = entries.len();
        let mut all: IndexSet<_, _> = entries.iter().map(|(name, _)| *name).collect();
        all.extend(locals);
        let mut values: Vec<Value> = entries.into_iter().map(|(_, value)| value).collect();
        values.resize(all.len(), Value::ZERO);
        State { names: Rc::new(Names { all, global_count }), values }
    }

    /// A state with the same globals, and with 0 for each other variable of `expression`.
    pub fn covering(&self, expression: &Expr) -> State {
        let known = self.globals().map(|(name, value)| (name, value.clone()));
        let others = expression.variable_names().map(|name| (name, Value::ZERO));
        State::new(known.chain(others), [])
    }

    /// The position of a variable among [`State::values`].
    #[inline]
    pub fn slot(&self, name: Symbol) -> usize {
        self.names.all.get_index_of(&name).expect("a state has every variable of its program")
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// A state with the same variables. Values that are missing are 0, and those that are left over are dropped.
    pub fn with_values(&self, values: impl IntoIterator<Item = Value>) -> State {
        let padded = values.into_iter().chain(std::iter::repeat(Value::ZERO));
        State { names: self.names.clone(), values: padded.take(self.values.len()).collect() }
    }

    /// Takes the values of another state of the same program, without allocating.
    pub fn assign_from(&mut self, other: &State) {
        self.values.clone_from(&other.values);
    }

    #[inline]
    pub fn get(&self, name: Symbol) -> &Value {
        &self.values[self.slot(name)]
    }

    /// As [`State::get`], for a name that may be a local, or unknown.
    pub fn global(&self, name: Symbol) -> Option<&Value> {
        let slot = self.names.all.get_index_of(&name)?;
        self.values[..self.names.global_count].get(slot)
    }

    /// Returns the old value.
    #[inline]
    pub fn set(&mut self, name: Symbol, value: Value) -> Value {
        let slot = self.slot(name);
        std::mem::replace(&mut self.values[slot], value)
    }

    /// Becomes `σ[target ↦ A(value, σ)]`, and returns the old value of `target`. A block puts that back when it ends.
    #[inline]
    pub fn assign(&mut self, target: Symbol, value: &Expr) -> Result<Value> {
        let value = self.value_of(value)?;
        Ok(self.set(target, value))
    }

    pub fn globals(&self) -> impl ExactSizeIterator<Item = (Symbol, &Value)> {
        self.entries().take(self.names.global_count)
    }

    fn entries(&self) -> impl ExactSizeIterator<Item = (Symbol, &Value)> {
        self.names.all.iter().copied().zip(&self.values)
    }

    /// `A⟦expression⟧σ`
    #[inline]
    pub fn value_of(&self, expression: &Expr) -> Result<Value> {
        evaluate(expression, &|name| self.get(name))
    }

    /// `B⟦test⟧σ`
    #[inline]
    pub fn satisfies(&self, test: &Expr) -> Result<bool> {
        let value = self.value_of(test)?;
        truth(&value, test.span())
    }

    /// The globals, as in `[x ↦ 1, y ↦ 2]`, cut short after `limit` characters.
    pub fn formula(&self, limit: usize) -> Formula {
        Formula::mapping(self.globals(), limit, write_entry)
    }

    /// As [`State::formula`], with the variables of blocks too.
    pub fn with_locals(&self) -> Formula {
        Formula::mapping(self.entries(), PRINTED_CHARACTERS, write_entry)
    }

    /// As a part of a judgement, which a legend may abbreviate.
    pub fn in_judgement(&self) -> Formula {
        let mut out = Formula::default();
        out.enclose(Region::Foldable("σ"), &self.with_locals());
        out
    }

    /// The globals, as a reply carries them.
    pub fn valuation(&self) -> Valuation {
        let entries = self.globals().inspect(|_| limits::checkpoint());
        Valuation(entries.map(|(name, value)| (name, value.to_string().into())).collect())
    }
}

fn write_entry((name, value): (Symbol, &Value), out: &mut Formula) {
    out.name(name).text(" ↦ ");
    value.write(out);
}

/// `⟨c, σ⟩`
pub(crate) fn configuration(control: &Formula, state: &Formula) -> Formula {
    let mut out = Formula::of("⟨");
    out.open(Region::Block).append(control).text(",").gap().append(state).close().text("⟩");
    out
}

/// `B⟦b⟧σ = tt`, or `B⟦b⟧σ = ff`.
pub(crate) fn condition(test: &Expr, state: &Formula, truth: bool) -> Formula {
    let mut out = Formula::of("B⟦");
    out.append(&test.formula()).text("⟧").append(state).text(if truth { " = tt" } else { " = ff" });
    out
}
