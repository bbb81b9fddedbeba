//! Finds out that the guard of a loop stays true.
//!
//! That is plain if the body assigns none of the guard's variables. Otherwise an invariant is guessed from the last
//! turn, and the solver is asked whether the body keeps it. For `while (x != 0) do x := x - 1`, once `x` has gone from
//! -1 to -2, the guess is `x != 0 && x <= -2`.

use super::memory::Memory;
use super::reader::Examiner;
use super::runs::{all_commands, deciding_variables, state_for, variables_behind};
use crate::imperative::logic::{self, Ruling};
use crate::imperative::program::Program;
use crate::imperative::syntax::{Binary, Command, Expr, Kind, Value};
use crate::imperative::types::{self, Subject};
use crate::proof::Recorder;
use crate::settings::Language;
use crate::source::{Result, Symbol};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// What the questions to the solver may cost for one work. A question that it settles costs 1.
const SOLVER_BUDGET: usize = 24;
/// A question that it leaves open may have taken a second.
const COST_OF_UNKNOWN: usize = 8;

/// What has been seen of the loops that a search has entered.
#[derive(Default)]
pub(super) struct LoopHistory {
    last_turns: FxHashMap<Command, Turn>,
    budget_spent: usize,
}

struct Turn {
    /// From 1.
    number: usize,
    memory: Memory,
}

/// Whether the guard cannot change, and no exception can end the loop.
fn cannot_be_left(whole: &Program, guard: &Expr) -> bool {
    all_commands(whole).all(|command| match command.kind() {
        Kind::Assign(target, _) => !guard.mentions(*target),
        Kind::Raise(_) => false,
        _ => true,
    })
}

/// The guard, and that each of the variables goes on in the direction that it has just taken.
fn guessed_invariant(guard: &Expr, variables: IndexSet<Symbol>, before: &Memory, now: &Memory) -> Expr {
    let mut invariant = guard.clone();
    for name in variables {
        let value = now.get(&name.into());
        let relation = match value.cmp(before.get(&name.into())) {
            Ordering::Less => Binary::LessEqual,
            Ordering::Equal => Binary::Equal,
            Ordering::Greater => Binary::GreaterEqual,
        };
        invariant = invariant.and(&Expr::variable(name).combine(relation, &Expr::literal(value.clone())));
    }
    invariant
}

impl Examiner<'_> {
    /// Whether no run of the program can get stuck on a value of the wrong sort, as one of `whilet` might.
    pub(super) fn is_well_sorted(&self, program: &Program, memory: &Memory) -> bool {
        if self.language != Language::WhileT {
            return true;
        }
        let subject = Subject::Command(&program.command);
        let names = program.globals().into_iter().map(|(name, _)| name);
        let context = types::infer(subject, names, &state_for(program, memory));
        types::check(subject, &context, &mut Recorder::default()).is_ok()
    }

    /// Whether `command` is a loop that is entered in this state, and never left.
    pub(super) fn guard_stays_true(&mut self, command: &Command, memory: &Memory) -> Result<bool> {
        let Kind::While { test: guard, body, .. } = command.kind() else { return Ok(false) };
        if !memory.satisfies(guard).unwrap_or(false) {
            return Ok(false);
        }
        let number = self.loops.last_turns.get(command).map_or(1, |last| last.number + 1);
        let last = self.loops.last_turns.insert(command.clone(), Turn { number, memory: memory.clone() });
        // Looking at every turn would cost more than the search itself.
        if !number.is_power_of_two() {
            return Ok(false);
        }
        let Some(whole) = self.program(command).filter(|whole| self.is_well_sorted(whole, memory)) else {
            return Ok(false);
        };
        if cannot_be_left(&whole, guard) {
            return Ok(true);
        }
        // To the solver every variable is a number.
        if whole.globals().into_iter().any(|(name, _)| matches!(memory.get(&name.into()), Value::Bool(_))) {
            return Ok(false);
        }
        let Some(last) = last else { return self.is_kept(guard, body) };
        // The variables of the inner tests may be needed, but may also go up and down, and spoil the guess.
        let mut guesses = vec![variables_behind([guard], &whole), deciding_variables(&whole)];
        guesses.dedup();
        for variables in guesses {
            if self.is_kept(&guessed_invariant(guard, variables, &last.memory, memory), body)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_kept(&mut self, invariant: &Expr, body: &Command) -> Result<bool> {
        if self.loops.budget_spent >= SOLVER_BUDGET {
            return Ok(false);
        }
        let ruling = logic::rule_on_invariant(invariant, body, self.host)?;
        self.loops.budget_spent += if matches!(ruling, Ruling::Unknown(_)) { COST_OF_UNKNOWN } else { 1 };
        Ok(matches!(ruling, Ruling::Holds))
    }
}
