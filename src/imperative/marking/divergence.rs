//! What While can tell about a whole run, for marking the claim `diverges`.
//!
//! A run is endless if a command comes back with the same values in all variables that its tests depend on. It is
//! also endless if it enters a loop whose guard stays true, which `endless_loops` finds out. The claim is wrong if the
//! fast engine gets to the end.

use super::configuration::{Configuration, Control, Counter};
use super::dependencies::{deciding_variables, deciding_variables_of_code};
use super::endless_loops::{cannot_get_stuck, state_for};
use super::sameness;
use super::small_step::SmallSteps;
use crate::imperative::semantics;
use crate::marking::{Fate, Patience, Runs, Step};
use crate::settings::Engine;
use crate::source::{Result, Symbol};
use indexmap::IndexSet;

/// The effort for running a deterministic program to its end.
const EFFORT_FOR_ONE_RUN: u64 = 100_000_000;
/// A program with choices gets less, since all of its states are kept.
const EFFORT_FOR_ALL_RUNS: u64 = 6_000_000;

impl SmallSteps<'_> {
    /// If the same thing is to run in both, the variables that decide which way it takes.
    fn deciding_variables_if_same(&self, one: &Control, other: &Control) -> Option<IndexSet<Symbol>> {
        match (one, other) {
            (Control::Command(one), Control::Command(other)) if sameness::are_same_commands(one, other) => {
                let program = self.reader.program(one)?;
                Some(deciding_variables(&program))
            }
            (Control::Counter(one), Control::Counter(other)) if are_same_point_of_code(one, other) => {
                Some(deciding_variables_of_code(self.code.instructions()))
            }
            _ => None,
        }
    }
}

/// A counter with an instruction written beside it never counts, since the code may have another one there.
fn are_same_point_of_code(one: &Counter, other: &Counter) -> bool {
    one.position == other.position && one.written_instruction.is_none() && other.written_instruction.is_none()
}

impl Runs for SmallSteps<'_> {
    fn comes_back(&mut self, earlier: &Step<Configuration>, later: &Step<Configuration>) -> bool {
        let Some(deciding) = self.deciding_variables_if_same(&earlier.redex.control, &later.redex.control)
        else {
            return false;
        };
        let before = &earlier.redex.memory;
        let now = &later.redex.memory;
        // In `whilet` a run can also get stuck on a value of the wrong sort, in any variable.
        before.has_sorts_of(now) && deciding.iter().all(|name| before.variable(*name) == now.variable(*name))
    }

    fn enters_endless_loop(&mut self, step: &Step<Configuration>) -> Result<bool> {
        match &step.redex.control {
            Control::Command(command) => self.loops.is_endless_loop(command, &step.redex.memory),
            Control::Counter(_) => Ok(false),
        }
    }

    fn is_known_end(&self, configuration: &Configuration) -> bool {
        match &configuration.control {
            Control::Command(_) => true,
            Control::Counter(counter) => self.code.end == Some(counter.position),
        }
    }

    fn run_by_engine(&mut self, configuration: &Configuration, patience: Patience) -> Result<Fate> {
        // ASM cannot be run, as only the instructions that have been written down are known.
        let Some(command) = configuration.command() else { return Ok(Fate::Unknown) };
        let Some(program) = self.reader.program(command) else { return Ok(Fate::Unknown) };
        let language = self.reader.language;
        if !cannot_get_stuck(&program, &configuration.memory, language) {
            return Ok(Fate::Unknown);
        }
        let effort = if program.is_deterministic() { EFFORT_FOR_ONE_RUN } else { EFFORT_FOR_ALL_RUNS };
        let mut budget = patience.budget(effort);
        let state = state_for(&program, &configuration.memory);
        match semantics::run(&program, state, Engine::Fast, language, &mut budget) {
            Ok(outcomes) if outcomes.diverges => Ok(Fate::Endless),
            result => Fate::of_run(result),
        }
    }

    fn keeps_its_fate(&self, configuration: &Configuration) -> bool {
        match &configuration.control {
            Control::Command(command) => {
                self.reader.program(command).is_some_and(|program| program.is_deterministic())
            }
            Control::Counter(_) => true,
        }
    }
}
