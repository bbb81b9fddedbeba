//! The big-step semantics as a relation: every `σ'` with `⟨c, σ⟩ ⇓ σ'`.
//!
//! A branch that repeats a configuration has no finite derivation of its own, so it is dropped. That is why
//! big steps cannot tell that a program may also run for ever.

use crate::imperative::program::Program;
use crate::imperative::state::{Outcome, Outcomes, State};
use crate::imperative::syntax::{Command, Kind};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

type Set<T> = IndexSet<T, FxBuildHasher>;

struct Search<'a> {
    program: &'a Program,
    budget: &'a mut Budget,
    /// The calls that are being derived.
    active: FxHashMap<(Symbol, State), Approximation>,
}

/// The outcomes of a call that are known so far, and whether the call has asked for them itself.
#[derive(Default)]
struct Approximation {
    outcomes: Set<Outcome>,
    is_recursive: bool,
}

pub(super) fn outcomes(program: &Program, state: State, budget: &mut Budget) -> Result<Outcomes> {
    let all = Search { program, budget, active: FxHashMap::default() }
        .execute(&program.command, Set::from_iter([state]))?;
    Ok(Outcomes { all, diverges: false })
}

/// Moves the outcomes that have raised `exception` out of `outcomes`, and returns their states.
fn take(outcomes: &mut Set<Outcome>, exception: Option<Symbol>) -> Set<State> {
    outcomes.extract_if(.., |outcome| outcome.raised == exception).map(|outcome| outcome.state).collect()
}

impl Search<'_> {
    /// Works on sets of states, so that branches which meet again go on as one.
    fn execute(&mut self, command: &Command, states: Set<State>) -> Result<Set<Outcome>> {
        if states.is_empty() {
            return Ok(Set::default());
        }
        self.budget.spend(states.len() as u64)?;
        limits::deep(|| self.apply_rules(command, states))
    }

    fn apply_rules(&mut self, command: &Command, mut states: Set<State>) -> Result<Set<Outcome>> {
        let mut outcomes = Set::default();
        match command.kind() {
            Kind::Skip => outcomes.extend(states.into_iter().map(Outcome::from)),
            Kind::Raise(exception) => {
                outcomes.extend(states.into_iter().map(|state| Outcome { state, raised: Some(*exception) }))
            }
            Kind::Assign(target, value) => {
                for mut state in states {
                    state.set(*target, state.value_of(value)?);
                    outcomes.insert(state.into());
                }
            }
            Kind::Seq(first, second) | Kind::Try(first, _, second) => {
                let caught =
                    if let Kind::Try(_, exception, _) = command.kind() { Some(*exception) } else { None };
                outcomes = self.execute(first, states)?;
                let going_on = take(&mut outcomes, caught);
                outcomes.extend(self.execute(second, going_on)?);
            }
            Kind::Or(left, right) => {
                outcomes = self.execute(left, states.clone())?;
                outcomes.extend(self.execute(right, states)?);
            }
            Kind::If(test, yes, no) => {
                let [holding, failing] = partition(states, test)?;
                outcomes = self.execute(yes, holding)?;
                outcomes.extend(self.execute(no, failing)?);
            }
            Kind::While { test, body, .. } => {
                let mut seen = states.clone();
                while !states.is_empty() {
                    let [holding, failing] = partition(states, test)?;
                    let mut after_body = self.execute(body, holding)?;
                    states = take(&mut after_body, None);
                    states.retain(|state| seen.insert(state.clone()));
                    limits::admit_states(seen.len())?;
                    outcomes.extend(failing.into_iter().map(Outcome::from).chain(after_body));
                }
            }
            Kind::Block(name, initial, body) => {
                for mut state in states {
                    let outer = state.set(*name, state.value_of(initial)?);
                    for mut outcome in self.execute(body, Set::from_iter([state]))? {
                        outcome.state.set(*name, outer.clone());
                        outcomes.insert(outcome);
                    }
                }
            }
            Kind::Call(procedure) => {
                for state in states {
                    outcomes.extend(self.call(*procedure, state)?);
                }
            }
            Kind::Par(..) | Kind::CallWith { .. } | Kind::Assert(_) => {
                unreachable!("`Program::require` has refused these")
            }
        }
        Ok(outcomes)
    }

    /// A call that meets itself again uses the outcomes found so far, until no new ones turn up.
    fn call(&mut self, procedure: Symbol, state: State) -> Result<Set<Outcome>> {
        let key = (procedure, state);
        if let Some(known) = self.active.get_mut(&key) {
            known.is_recursive = true;
            return Ok(known.outcomes.clone());
        }
        let mut outcomes = Set::default();
        loop {
            self.active.insert(key.clone(), Approximation { outcomes, is_recursive: false });
            outcomes = self.execute(self.program.body(procedure), Set::from_iter([key.1.clone()]))?;
            let assumed = self.active.remove(&key).unwrap_or_default();
            if !assumed.is_recursive || assumed.outcomes.len() == outcomes.len() {
                return Ok(outcomes);
            }
        }
    }
}

/// The states in which `test` holds, and those in which it fails.
fn partition(states: Set<State>, test: &crate::imperative::syntax::Expr) -> Result<[Set<State>; 2]> {
    let mut parts: [Set<State>; 2] = Default::default();
    for state in states {
        parts[usize::from(!state.satisfies(test)?)].insert(state);
    }
    Ok(parts)
}
