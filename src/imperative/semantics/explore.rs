//! Finds all outcomes of a nondeterministic program, by a depth-first search over its configurations.
//! It can run for ever exactly if the search meets a configuration that is still on its path.

use super::small_step::{self, Step};
use crate::imperative::program::Program;
use crate::imperative::rules::small as rule;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Command, Expr, Form, Kind, Value};
use crate::limits::{self, Budget, integer};
use crate::source::{Result, Symbol};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Exploration {
    /// Visits every configuration. If they turn out to be many, it starts again as `VisibleSteps`.
    EveryStep,
    /// Takes at once the steps that only clear a `skip` away. No thread can observe them, so their
    /// interleavings all end alike.
    VisibleSteps,
    /// As `VisibleSteps`, for trying many states: it gives up early on numbers that grow large.
    Sample,
}

const LARGEST_SAMPLED_WORDS: usize = 32;
const MOST_WITH_EVERY_STEP: usize = 100_000;

/// Commands and states are kept once each, since many configurations share them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    command: u32,
    state: u32,
}

enum Visit {
    Enter(Configuration),
    Leave(Configuration),
}

/// A step of a command, to the command with the number `next`.
struct Move {
    next: u32,
    assignment: Option<(Symbol, Expr)>,
}

struct Search<'a> {
    exploration: Exploration,
    program: &'a Program,
    /// Each with its moves, once they are known to be the same in every state.
    commands: IndexMap<Command, Option<Rc<[Move]>>, FxBuildHasher>,
    states: IndexSet<State, FxBuildHasher>,
}

impl Exploration {
    pub fn outcomes(self, program: &Program, mut state: State, budget: &mut Budget) -> Result<Outcomes> {
        let spent = budget.taken;
        let commands = IndexMap::from_iter([(program.command.clone(), None)]);
        let mut search =
            Search { exploration: self, program, commands, states: IndexSet::from_iter([state.clone()]) };
        let mut is_on_path = FxHashMap::default();
        let mut pending = vec![Visit::Enter(Configuration { command: 0, state: 0 })];
        let mut outcomes = Outcomes { all: IndexSet::default(), diverges: false };
        while let Some(visit) = pending.pop() {
            let here = match visit {
                Visit::Enter(here) => here,
                Visit::Leave(done) => {
                    is_on_path.insert(done, false);
                    continue;
                }
            };
            if let Some(closes_cycle) = is_on_path.get(&here) {
                outcomes.diverges |= closes_cycle;
                continue;
            }
            if self == Exploration::EveryStep && is_on_path.len() == MOST_WITH_EVERY_STEP {
                budget.taken = spent;
                return Exploration::VisibleSteps.outcomes(program, search.states[0].clone(), budget);
            }
            limits::admit_states(search.states.len())?;
            is_on_path.insert(here, true);
            pending.push(Visit::Leave(here));

            state.assign_from(&search.states[here.state as usize]);
            limits::charge(state.values().len());
            let moves = search.moves(here.command, &mut state)?;
            budget.spend(moves.len() as u64)?;
            if moves.is_empty() {
                outcomes.all.insert(small_step::outcome(search.command(here.command), state.clone()));
            }
            for Move { next, assignment } in moves.iter() {
                let state = match assignment {
                    Some((name, value)) => search.assigned(&mut state, *name, value)?,
                    None => here.state,
                };
                pending.push(Visit::Enter(Configuration { command: *next, state }));
            }
        }
        Ok(outcomes)
    }
}

impl Search<'_> {
    fn command(&self, number: u32) -> &Command {
        self.commands.get_index(number as usize).expect("every number stands for a command").0
    }

    fn moves(&mut self, number: u32, state: &mut State) -> Result<Rc<[Move]>> {
        if let Some(known) = &self.commands[number as usize] {
            return Ok(known.clone());
        }
        let (command, mut steps) = (self.command(number).clone(), Vec::new());
        small_step::steps(self.program, &command, state, &mut steps)?;
        let reading = [rule::IF_TT, rule::IF_FF, rule::BLOCK1];
        let depends_on_state = steps.iter().flat_map(|step| &step.rules).any(|rule| reading.contains(rule));
        let as_move = |step: Step| {
            let assignment =
                step.update.clone().map(|crate::imperative::state::Update { variable: name, value }| {
                    match assigned_expression(&command, &step) {
                        Some(expression) if !depends_on_state => (name, expression.clone()),
                        _ => (name, Expr::literal(value)),
                    }
                });
            let settled =
                (self.exploration != Exploration::EveryStep).then(|| without_skips(&step.command)).flatten();
            let entry = self.commands.entry(settled.unwrap_or(step.command));
            let next = entry.index() as u32;
            entry.or_default();
            Move { next, assignment }
        };
        let moves: Rc<[Move]> = steps.into_iter().map(as_move).collect();
        self.commands[number as usize] = (!depends_on_state).then(|| moves.clone());
        Ok(moves)
    }

    /// The number of the state after `name := expression`. `state` itself is left as it was.
    fn assigned(&mut self, state: &mut State, name: Symbol, expression: &Expr) -> Result<u32> {
        let value = state.value_of(expression)?;
        let is_large = matches!(&value, Value::Int(number) if integer::words(number) > LARGEST_SAMPLED_WORDS);
        if is_large && self.exploration == Exploration::Sample {
            return Err(integer::too_large());
        }
        let old = state.set(name, value);
        let number =
            self.states.get_index_of(state).unwrap_or_else(|| self.states.insert_full(state.clone()).0);
        state.set(name, old);
        Ok(number as u32)
    }
}

fn assigned_expression<'c>(command: &'c Command, step: &Step) -> Option<&'c Expr> {
    step.path().into_iter().try_fold(command, |outer, position| outer.parts().nth(position))?.expression()
}

/// `command` after all its Seq2, ParSkip, TrySkip and Block2 steps, or `None` if it has none.
fn without_skips(command: &Command) -> Option<Command> {
    let settled = |part: &Command| limits::deep(|| without_skips(part));
    let is_skip = |part: &Command| matches!(part.kind(), Kind::Skip);
    let first = command.parts().next().filter(|first| match command.kind() {
        // A block's first step reads its initialiser, and another thread can tell when.
        Kind::Block(_, initial, _) => matches!(initial.form(), Form::Literal(_)) || is_skip(first),
        other => matches!(other, Kind::Seq(..) | Kind::Par(..) | Kind::Try(..)),
    })?;
    let changed = settled(first);
    let now = changed.clone().unwrap_or_else(|| first.clone());
    Some(match command.kind() {
        Kind::Seq(_, second) | Kind::Par(_, second) if is_skip(&now) => {
            settled(second).unwrap_or_else(|| second.clone())
        }
        Kind::Par(_, right) => {
            match settled(right).or_else(|| (changed.is_some() || is_skip(right)).then(|| right.clone()))? {
                right if is_skip(&right) => now,
                right => command.with(Kind::Par(now, right)),
            }
        }
        _ if is_skip(&now) => now,
        Kind::Seq(_, second) => command.with(Kind::Seq(changed?, second.clone())),
        Kind::Try(_, exception, handler) => command.with(Kind::Try(changed?, *exception, handler.clone())),
        Kind::Block(name, initial, _) => command.with(Kind::Block(*name, initial.clone(), changed?)),
        _ => return None,
    })
}
