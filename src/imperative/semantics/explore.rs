//! Finds all outcomes of a nondeterministic program, by a depth-first search over its small steps.
//!
//! The program can run for ever exactly if the search meets a configuration that is still on its path.

use super::skips::without_skips;
use super::small_step::{self, Step};
use crate::imperative::program::Program;
use crate::imperative::rules::small as rule;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Command, Expr, Value};
use crate::limits::{self, Budget, integer};
use crate::source::{Result, Symbol};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Exploration {
    /// Visits every configuration. If they turn out to be many, it starts again as `VisibleSteps`.
    EveryStep,
    /// Takes at once the steps that only clear a `skip` away: see `skips`.
    VisibleSteps,
    /// As `VisibleSteps`, for trying many states: it gives up early on numbers that grow large.
    Sample,
}

/// The size, in machine words, of the largest number that `Sample` goes on with.
const LARGEST_SAMPLED_WORDS: usize = 32;
const MOST_CONFIGURATIONS_WITH_EVERY_STEP: usize = 100_000;

/// Many configurations share a command or a state, so each is kept once, and known by its position in the [`Search`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    command: u32,
    state: u32,
}

enum Visit {
    Enter(Configuration),
    /// All that can be reached from it has been visited.
    Leave(Configuration),
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    OnPath,
    Finished,
}

/// A step, in a form that may serve for other states too.
struct Move {
    next_command: u32,
    assignment: Option<Assignment>,
}

struct Assignment {
    target: Symbol,
    value: Expr,
}

struct Search<'a> {
    exploration: Exploration,
    program: &'a Program,
    /// Each with its moves, once they are known to be the same in every state.
    commands: IndexMap<Command, Option<Rc<[Move]>>, FxBuildHasher>,
    states: IndexSet<State, FxBuildHasher>,
    /// A copy of the state in hand, which may be changed. Reusing it saves an allocation at each step.
    current_state: State,
    pending: Vec<Visit>,
    outcomes: Outcomes,
}

impl Exploration {
    pub fn outcomes(self, program: &Program, start: State, budget: &mut Budget) -> Result<Outcomes> {
        let steps_before = budget.taken;
        let mut search = Search::new(self, program, &start);
        let mut visited = FxHashMap::default();
        while let Some(visit) = search.pending.pop() {
            let here = match visit {
                Visit::Enter(here) => here,
                Visit::Leave(done) => {
                    visited.insert(done, Progress::Finished);
                    continue;
                }
            };
            if let Some(progress) = visited.get(&here) {
                search.outcomes.diverges |= *progress == Progress::OnPath;
                continue;
            }
            if self == Exploration::EveryStep && visited.len() == MOST_CONFIGURATIONS_WITH_EVERY_STEP {
                budget.taken = steps_before;
                return Exploration::VisibleSteps.outcomes(program, start, budget);
            }
            limits::admit_states(search.states.len())?;
            visited.insert(here, Progress::OnPath);
            search.pending.push(Visit::Leave(here));
            search.expand(here, budget)?;
        }
        Ok(search.outcomes)
    }
}

impl<'a> Search<'a> {
    fn new(exploration: Exploration, program: &'a Program, start: &State) -> Search<'a> {
        Search {
            exploration,
            program,
            commands: IndexMap::from_iter([(program.command.clone(), None)]),
            states: IndexSet::from_iter([start.clone()]),
            current_state: start.clone(),
            pending: vec![Visit::Enter(Configuration { command: 0, state: 0 })],
            outcomes: Outcomes { all: IndexSet::default(), diverges: false },
        }
    }

    /// Adds the successors of a configuration to those that are pending. If it has none, it is an outcome.
    fn expand(&mut self, here: Configuration, budget: &mut Budget) -> Result<()> {
        self.current_state.assign_from(&self.states[here.state as usize]);
        limits::charge(self.current_state.values().len());
        let moves = self.moves_of(here.command)?;
        budget.spend(moves.len() as u64)?;
        if moves.is_empty() {
            let outcome = small_step::outcome(self.command(here.command), self.current_state.clone());
            self.outcomes.all.insert(outcome);
        }
        for Move { next_command, assignment } in moves.iter() {
            let state = match assignment {
                Some(assignment) => self.state_after(assignment)?,
                None => here.state,
            };
            self.pending.push(Visit::Enter(Configuration { command: *next_command, state }));
        }
        Ok(())
    }

    fn command(&self, number: u32) -> &Command {
        let (command, _) =
            self.commands.get_index(number as usize).expect("every number stands for a command");
        command
    }

    /// The moves of a command in the current state.
    fn moves_of(&mut self, number: u32) -> Result<Rc<[Move]>> {
        if let Some(known) = &self.commands[number as usize] {
            return Ok(known.clone());
        }
        let command = self.command(number).clone();
        let mut steps = Vec::new();
        small_step::steps(self.program, &command, &mut self.current_state, &mut steps)?;
        let are_reusable = !steps.iter().any(depends_on_state);

        let mut moves = Vec::with_capacity(steps.len());
        for step in steps {
            let assignment =
                if are_reusable { written_assignment(&command, &step) } else { computed_assignment(&step) };
            moves.push(Move { next_command: self.number_of(step.command), assignment });
        }
        let moves: Rc<[Move]> = moves.into();
        if are_reusable {
            self.commands[number as usize] = Some(moves.clone());
        }
        Ok(moves)
    }

    /// The number of the command that a step leads to.
    fn number_of(&mut self, mut command: Command) -> u32 {
        if self.exploration != Exploration::EveryStep
            && let Some(cleared) = without_skips(&command)
        {
            command = cleared;
        }
        let entry = self.commands.entry(command);
        let number = entry.index() as u32;
        entry.or_default();
        number
    }

    /// The number of the state that an assignment makes of the current one.
    fn state_after(&mut self, assignment: &Assignment) -> Result<u32> {
        let value = self.current_state.value_of(&assignment.value)?;
        let is_large = matches!(&value, Value::Int(number) if integer::words(number) > LARGEST_SAMPLED_WORDS);
        if is_large && self.exploration == Exploration::Sample {
            return Err(integer::too_large());
        }
        let old_value = self.current_state.set(assignment.target, value);
        let number = match self.states.get_index_of(&self.current_state) {
            Some(known) => known,
            None => {
                self.states.insert(self.current_state.clone());
                self.states.len() - 1
            }
        };
        self.current_state.set(assignment.target, old_value);
        Ok(number as u32)
    }
}

/// Whether the command that the step leads to might be another one in another state.
fn depends_on_state(step: &Step) -> bool {
    step.rules.iter().any(|rule| [rule::IF_TT, rule::IF_FF, rule::BLOCK1].contains(rule))
}

/// The assignment in `command` that the step carries out, if it is one. That serves in any state.
fn written_assignment(command: &Command, step: &Step) -> Option<Assignment> {
    let target = step.update.as_ref()?.variable;
    let mut redex = command;
    for position in step.path() {
        redex = redex.parts().nth(position).expect("the path of a step stays inside its command");
    }
    let value = redex.expression().expect("only an assignment changes the state");
    Some(Assignment { target, value: value.clone() })
}

/// As [`written_assignment`], with the value that the step has found in the current state.
fn computed_assignment(step: &Step) -> Option<Assignment> {
    let update = step.update.as_ref()?;
    Some(Assignment { target: update.variable, value: Expr::literal(update.value.clone()) })
}
