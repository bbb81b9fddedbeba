//! What While can tell about a whole run, for the claim `diverges`.
//!
//! A run is endless if a command comes back with the same values in all variables that its tests depend on. It is
//! also endless if it enters a loop whose guard stays true, which `guards` finds out.

use super::memory::Memory;
use super::reader::Examiner;
use super::sameness;
use super::small_step::{Configuration, Control};
use crate::imperative::program::Program;
use crate::imperative::semantics::{self, asm::Instruction};
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::limits;
use crate::marking::{Fate, Patience, Runs, Step};
use crate::settings::Engine;
use crate::source::{Result, Symbol};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// The effort for running a program to its end, and for one that has choices, all of whose states are kept.
const ONE_RUN: u64 = 100_000_000;
const ALL_RUNS: u64 = 6_000_000;

/// Which variables the course of a program depends on: those in its tests, and those that flow into these.
#[derive(Default)]
struct Dependencies {
    tested: IndexSet<Symbol>,
    /// For each variable, those that an assignment to it reads.
    sources: FxHashMap<Symbol, Vec<Symbol>>,
}

impl Dependencies {
    fn add_test(&mut self, test: &Expr) {
        self.tested.extend(test.variables().map(|(name, _)| name));
    }

    fn add_assignment(&mut self, target: Symbol, value: &Expr) {
        self.sources.entry(target).or_default().extend(value.variables().map(|(name, _)| name));
    }

    fn deciding_variables(self) -> IndexSet<Symbol> {
        let mut deciding = self.tested;
        let mut next = 0;
        while let Some(name) = deciding.get_index(next) {
            limits::checkpoint();
            deciding.extend(self.sources.get(name).into_iter().flatten());
            next += 1;
        }
        deciding
    }
}

/// Its command, and all that can run on behalf of that.
pub(super) fn all_commands(program: &Program) -> impl Iterator<Item = &Command> {
    let bodies = program.procedures.values().map(|procedure| &procedure.body);
    std::iter::once(&program.command).chain(bodies).flat_map(Command::all_parts)
}

/// The variables that the values of `tests` depend on, while the program runs.
pub(super) fn variables_behind<'a>(
    tests: impl IntoIterator<Item = &'a Expr>,
    program: &Program,
) -> IndexSet<Symbol> {
    let mut dependencies = Dependencies::default();
    for test in tests {
        dependencies.add_test(test);
    }
    for command in all_commands(program) {
        if let Kind::Assign(target, value) | Kind::Block(target, value, _) = command.kind() {
            dependencies.add_assignment(*target, value);
        }
    }
    dependencies.deciding_variables()
}

/// The variables whose values decide which way a run of the program takes.
pub(super) fn deciding_variables(program: &Program) -> IndexSet<Symbol> {
    let tests = all_commands(program).filter_map(|command| match command.kind() {
        Kind::If(test, ..) | Kind::While { test, .. } => Some(test),
        _ => None,
    });
    variables_behind(tests, program)
}

/// The state of an engine that has the values of `memory`.
pub(super) fn state_for(program: &Program, memory: &Memory) -> State {
    let globals = program.globals().into_iter().map(|(name, _)| (name, memory.get(&name.into()).clone()));
    State::new(globals, program.locals.clone())
}

impl Examiner<'_> {
    /// `None` if it calls a procedure that does not exist.
    pub(super) fn program(&self, command: &Command) -> Option<Program> {
        Program::new(command, &self.session.procedures, self.language).ok()
    }

    fn deciding_variables_of_code(&self) -> IndexSet<Symbol> {
        let mut dependencies = Dependencies::default();
        for instruction in self.code.values() {
            match &**instruction {
                Instruction::Assign(target, value) => dependencies.add_assignment(*target, value),
                Instruction::JumpUnless(_, test) => dependencies.add_test(test),
                Instruction::Jump(_) => {}
            }
        }
        dependencies.deciding_variables()
    }
}

impl Runs for Examiner<'_> {
    fn comes_back(&mut self, earlier: &Step<Configuration>, later: &Step<Configuration>) -> bool {
        let deciding = match (&earlier.redex.control, &later.redex.control) {
            (Control::Command(one), Control::Command(other)) if sameness::are_same_commands(one, other) => {
                let Some(program) = self.program(one) else { return false };
                deciding_variables(&program)
            }
            // An instruction that is written beside its position need not be the one that the code has there.
            (Control::Counter(one, None, _), Control::Counter(other, None, _)) if one == other => {
                self.deciding_variables_of_code()
            }
            _ => return false,
        };
        let (before, now) = (&earlier.redex.memory, &later.redex.memory);
        // In `whilet` a run can also get stuck on a value of the wrong sort, in any variable.
        before.has_sorts_of(now)
            && deciding.iter().all(|name| before.get(&(*name).into()) == now.get(&(*name).into()))
    }

    fn enters_endless_loop(&mut self, step: &Step<Configuration>) -> Result<bool> {
        match &step.redex.control {
            Control::Command(command) => self.guard_stays_true(command, &step.redex.memory),
            Control::Counter(..) => Ok(false),
        }
    }

    fn is_known_end(&self, state: &Configuration) -> bool {
        match state.control {
            Control::Command(_) => true,
            Control::Counter(counter, ..) => self.end_of_code == Some(counter),
        }
    }

    fn run_by_engine(&mut self, state: &Configuration, patience: Patience) -> Result<Fate> {
        // Of ASM, only the instructions that have been written down are known.
        let Control::Command(command) = &state.control else { return Ok(Fate::Unknown) };
        let Some(program) = self.program(command) else { return Ok(Fate::Unknown) };
        if !self.is_well_sorted(&program, &state.memory) {
            return Ok(Fate::Unknown);
        }
        let budget = &mut patience.budget(if program.is_deterministic() { ONE_RUN } else { ALL_RUNS });
        match semantics::run(
            &program,
            state_for(&program, &state.memory),
            Engine::Fast,
            self.language,
            budget,
        ) {
            Ok(outcomes) if outcomes.diverges => Ok(Fate::Endless),
            outcome => Fate::of_run(outcome),
        }
    }

    fn keeps_its_fate(&self, state: &Configuration) -> bool {
        match &state.control {
            Control::Command(command) => {
                self.program(command).is_some_and(|program| program.is_deterministic())
            }
            Control::Counter(..) => true,
        }
    }
}
