//! Finds out that the guard of a loop stays true.
//!
//! That is plain if the body assigns none of the guard's variables. Otherwise an invariant is guessed from the last
//! turn, and the solver is asked whether the body keeps it. For `while (x != 0) do x := x - 1`, once `x` has gone from
//! -1 to -2, the guess is `x != 0 && x <= -2`.

use super::dependencies::{deciding_variables, variables_behind};
use super::memory::Memory;
use super::reader::Reader;
use crate::host::Host;
use crate::imperative::logic::{self, Ruling};
use crate::imperative::program::Program;
use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Command, Expr, Kind, Sort};
use crate::imperative::types::{self, Subject};
use crate::proof::Recorder;
use crate::settings::Language;
use crate::source::{Result, Symbol};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// What the questions to the solver may cost for one piece of work.
const SOLVER_BUDGET: usize = 24;
const COST_OF_ANSWER: usize = 1;
/// A question that the solver leaves open may have taken a second.
const COST_OF_UNKNOWN: usize = 8;

/// Is told of each turn of each loop that a search goes through.
pub(super) struct LoopWatcher<'a> {
    reader: Reader<'a>,
    host: &'a dyn Host,
    last_turns: FxHashMap<Command, Turn>,
    budget_spent: usize,
}

struct Turn {
    /// The first turn has the number 1.
    number: usize,
    memory: Memory,
}

impl<'a> LoopWatcher<'a> {
    pub fn new(reader: Reader<'a>, host: &'a dyn Host) -> LoopWatcher<'a> {
        LoopWatcher { reader, host, last_turns: FxHashMap::default(), budget_spent: 0 }
    }

    /// Whether `command` is a loop that is entered in this state, and can be shown never to be left.
    pub fn is_endless_loop(&mut self, command: &Command, memory: &Memory) -> Result<bool> {
        let Kind::While { test: guard, body, .. } = command.kind() else { return Ok(false) };
        if !memory.satisfies(guard).unwrap_or(false) {
            return Ok(false);
        }
        let number = self.last_turns.get(command).map_or(1, |last| last.number + 1);
        let last_turn = self.last_turns.insert(command.clone(), Turn { number, memory: memory.clone() });
        // Looking at every turn would cost more than the search itself.
        if !number.is_power_of_two() {
            return Ok(false);
        }
        let Some(program) = self.reader.program(command) else { return Ok(false) };
        if !cannot_get_stuck(&program, memory, self.reader.language) {
            return Ok(false);
        }
        if has_no_way_out(&program, guard) {
            return Ok(true);
        }
        // To the solver every variable is a number.
        if program.global_names().any(|name| memory.variable(name).sort() == Sort::Bool) {
            return Ok(false);
        }
        // In the first turn no variable has moved yet, so the guess is the guard alone.
        let Some(last_turn) = last_turn else { return self.body_keeps(guard, body) };
        for variables in variables_to_guess_about(guard, &program) {
            let invariant = guessed_invariant(guard, variables, &last_turn.memory, memory);
            if self.body_keeps(&invariant, body)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn body_keeps(&mut self, invariant: &Expr, body: &Command) -> Result<bool> {
        if self.budget_spent >= SOLVER_BUDGET {
            return Ok(false);
        }
        let ruling = logic::rule_on_invariant(invariant, body, self.host)?;
        self.budget_spent += match ruling {
            Ruling::Holds | Ruling::Fails { .. } => COST_OF_ANSWER,
            Ruling::Unknown(_) => COST_OF_UNKNOWN,
        };
        Ok(matches!(ruling, Ruling::Holds))
    }
}

/// Whether the loop neither assigns a variable of its guard, nor raises an exception.
fn has_no_way_out(the_loop: &Program, guard: &Expr) -> bool {
    the_loop.all_commands().all(|command| match command.kind() {
        Kind::Assign(target, _) => !guard.mentions(*target),
        Kind::Raise(_) => false,
        _ => true,
    })
}

/// One set of variables for each guess. Those of the inner tests may be needed, but they may also go up and down and
/// spoil the guess, so the first one does without them.
fn variables_to_guess_about(guard: &Expr, the_loop: &Program) -> Vec<IndexSet<Symbol>> {
    let mut sets = vec![variables_behind(guard, the_loop), deciding_variables(the_loop)];
    sets.dedup();
    sets
}

/// The guard holds, and each of the variables goes on in the direction that it has just taken.
fn guessed_invariant(guard: &Expr, variables: IndexSet<Symbol>, before: &Memory, now: &Memory) -> Expr {
    let mut invariant = guard.clone();
    for name in variables {
        let value = now.variable(name);
        let relation = match value.cmp(before.variable(name)) {
            Ordering::Less => Binary::LessEqual,
            Ordering::Equal => Binary::Equal,
            Ordering::Greater => Binary::GreaterEqual,
        };
        let bound = Expr::variable(name).combine(relation, &Expr::literal(value.clone()));
        invariant = invariant.and(&bound);
    }
    invariant
}

/// Only a program of `whilet` can get stuck, on a value of the wrong sort, and only if it is not well typed.
pub(super) fn cannot_get_stuck(program: &Program, memory: &Memory, language: Language) -> bool {
    if language != Language::WhileT {
        return true;
    }
    let subject = Subject::Command(&program.command);
    let context = types::infer(subject, program.global_names(), &state_for(program, memory));
    types::check(subject, &context, &mut Recorder::default()).is_ok()
}

/// The state in which an engine starts the program, with the values of `memory`.
pub(super) fn state_for(program: &Program, memory: &Memory) -> State {
    let globals = program.global_names().map(|name| (name, memory.variable(name).clone()));
    State::new(globals, program.locals.iter().copied())
}
