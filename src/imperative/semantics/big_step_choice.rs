//! The big-step semantics as a relation, for programs with `or`: every `σ'` with `⟨c, σ⟩ ⇓ σ'`.
//!
//! The rules work on sets of states, so that branches which meet again go on as one. A branch that repeats a
//! configuration has no finite derivation of its own, so it is dropped. That is why big steps cannot tell that a
//! program may also run for ever.

use crate::imperative::program::Program;
use crate::imperative::state::{Outcome, Outcomes, State};
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

type Set<T> = IndexSet<T, FxBuildHasher>;

struct Search<'a> {
    program: &'a Program,
    budget: &'a mut Budget,
    /// The calls that are being derived.
    active_calls: FxHashMap<Call, Approximation>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    procedure: Symbol,
    state: State,
}

/// What is known so far of a call that is being derived.
#[derive(Default)]
struct Approximation {
    outcomes: Set<Outcome>,
    /// The derivation has come to the same call again, and has used these outcomes for it.
    was_used: bool,
}

/// Some states, sorted by a test.
#[derive(Default)]
struct Partition {
    holding: Set<State>,
    failing: Set<State>,
}

pub(super) fn outcomes(program: &Program, state: State, budget: &mut Budget) -> Result<Outcomes> {
    let mut search = Search { program, budget, active_calls: FxHashMap::default() };
    let all = search.execute(&program.command, Set::from_iter([state]))?;
    Ok(Outcomes { all, diverges: false })
}

impl Search<'_> {
    /// All the ways in which `command` can end, from any of `states`.
    fn execute(&mut self, command: &Command, states: Set<State>) -> Result<Set<Outcome>> {
        if states.is_empty() {
            return Ok(Set::default());
        }
        self.budget.spend(states.len() as u64)?;
        limits::deep(|| self.apply_rules(command, states))
    }

    fn apply_rules(&mut self, command: &Command, states: Set<State>) -> Result<Set<Outcome>> {
        match command.kind() {
            // (Skip)
            Kind::Skip => Ok(states.into_iter().map(Outcome::from).collect()),
            // (Raise)
            Kind::Raise(exception) => {
                Ok(states.into_iter().map(|state| Outcome { state, raised: Some(*exception) }).collect())
            }
            Kind::Assign(target, value) => assign(*target, value, states),
            // (Seq), (SeqX)
            Kind::Seq(first, second) => self.one_after_another(first, None, second, states),
            // (Try), (Catch)
            Kind::Try(body, caught, handler) => self.one_after_another(body, Some(*caught), handler, states),
            // (Or1), (Or2)
            Kind::Or(left, right) => {
                let mut outcomes = self.execute(left, states.clone())?;
                outcomes.extend(self.execute(right, states)?);
                Ok(outcomes)
            }
            // (IfTT), (IfFF)
            Kind::If(test, yes, no) => {
                let Partition { holding, failing } = partition(states, test)?;
                let mut outcomes = self.execute(yes, holding)?;
                outcomes.extend(self.execute(no, failing)?);
                Ok(outcomes)
            }
            Kind::While { test, body, .. } => self.while_loop(test, body, states),
            Kind::Block(local, initial, body) => self.block(*local, initial, body, states),
            Kind::Call(procedure) => {
                let mut outcomes = Set::default();
                for state in states {
                    outcomes.extend(self.call(Call { procedure: *procedure, state })?);
                }
                Ok(outcomes)
            }
            Kind::Par(..) | Kind::CallWith { .. } | Kind::Assert(_) => {
                unreachable!("`Program::require` has refused these")
            }
        }
    }

    /// `second` runs where `first` raises `exception`, or if there is none, where `first` ends normally.
    fn one_after_another(
        &mut self,
        first: &Command,
        exception: Option<Symbol>,
        second: &Command,
        states: Set<State>,
    ) -> Result<Set<Outcome>> {
        let mut outcomes = self.execute(first, states)?;
        let going_on = take_states_ending_with(exception, &mut outcomes);
        outcomes.extend(self.execute(second, going_on)?);
        Ok(outcomes)
    }

    /// (WhileFF), (WhileTT), (WhileTTX) The loop turns until no new state comes to its test.
    fn while_loop(&mut self, test: &Expr, body: &Command, mut at_test: Set<State>) -> Result<Set<Outcome>> {
        let mut outcomes = Set::default();
        let mut seen = at_test.clone();
        while !at_test.is_empty() {
            let Partition { holding, failing } = partition(at_test, test)?;
            let mut after_body = self.execute(body, holding)?;
            at_test = take_states_ending_with(None, &mut after_body);
            at_test.retain(|state| seen.insert(state.clone()));
            limits::admit_states(seen.len())?;
            outcomes.extend(failing.into_iter().map(Outcome::from));
            // Those that are left have raised an exception.
            outcomes.extend(after_body);
        }
        Ok(outcomes)
    }

    /// (Block) Each state goes through the body by itself, as each has its own outer value to get back.
    fn block(
        &mut self,
        local: Symbol,
        initial: &Expr,
        body: &Command,
        states: Set<State>,
    ) -> Result<Set<Outcome>> {
        let mut outcomes = Set::default();
        for mut state in states {
            let outer_value = state.assign(local, initial)?;
            for mut outcome in self.execute(body, Set::from_iter([state]))? {
                outcome.state.set(local, outer_value.clone());
                outcomes.insert(outcome);
            }
        }
        Ok(outcomes)
    }

    /// (Call) A call that meets itself again in the same state uses the outcomes found so far. The body is then
    /// derived again, until no new ones turn up.
    fn call(&mut self, call: Call) -> Result<Set<Outcome>> {
        if let Some(known) = self.active_calls.get_mut(&call) {
            known.was_used = true;
            return Ok(known.outcomes.clone());
        }
        let body = self.program.body(call.procedure);
        let mut outcomes = Set::default();
        loop {
            self.active_calls.insert(call.clone(), Approximation { outcomes, was_used: false });
            outcomes = self.execute(body, Set::from_iter([call.state.clone()]))?;
            let assumed = self.active_calls.remove(&call).unwrap_or_default();
            if !assumed.was_used || assumed.outcomes.len() == outcomes.len() {
                return Ok(outcomes);
            }
        }
    }
}

/// (Ass)
fn assign(target: Symbol, value: &Expr, states: Set<State>) -> Result<Set<Outcome>> {
    let mut outcomes = Set::default();
    for mut state in states {
        state.assign(target, value)?;
        outcomes.insert(Outcome::from(state));
    }
    Ok(outcomes)
}

/// Removes the outcomes that have raised `exception`, or if there is none, the normal ones. Returns their states.
fn take_states_ending_with(exception: Option<Symbol>, outcomes: &mut Set<Outcome>) -> Set<State> {
    outcomes.extract_if(.., |outcome| outcome.raised == exception).map(|outcome| outcome.state).collect()
}

fn partition(states: Set<State>, test: &Expr) -> Result<Partition> {
    let mut partition = Partition::default();
    for state in states {
        if state.satisfies(test)? {
            partition.holding.insert(state);
        } else {
            partition.failing.insert(state);
        }
    }
    Ok(partition)
}
