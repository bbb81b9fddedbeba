//! Finds all outcomes of a nondeterministic program, by a depth-first search over its configurations.
//! It can run for ever exactly if the search meets a configuration that is still on its path.

use super::small_step;
use crate::imperative::program::Program;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Command, Kind, Value};
use crate::source::limits::{self, Budget};
use crate::source::{Result, integer};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Exploration {
    EveryStep,
    /// Takes at once the steps that only clear a `skip` away. No thread can observe them, so their
    /// interleavings all end alike.
    VisibleSteps,
    /// As `VisibleSteps`, for trying many states: it gives up early on numbers that grow large.
    Sample,
}

const LARGEST_SAMPLED_WORDS: usize = 32;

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

impl Exploration {
    pub fn outcomes(self, program: &Program, mut start: State, budget: &mut Budget) -> Result<Outcomes> {
        let mut commands = IndexSet::<Command, FxBuildHasher>::from_iter([program.command.clone()]);
        let mut states = IndexSet::<State, FxBuildHasher>::from_iter([start.clone()]);
        let mut is_on_path = FxHashMap::default();
        let mut pending = vec![Visit::Enter(Configuration { command: 0, state: 0 })];
        let (mut outcomes, mut steps) = (Outcomes { all: IndexSet::default(), diverges: false }, Vec::new());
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
            budget.step()?;
            is_on_path.insert(here, true);
            pending.push(Visit::Leave(here));

            let (command, state) = (commands[here.command as usize].clone(), &mut start);
            state.clone_from(&states[here.state as usize]);
            limits::charge(state.values().len());
            small_step::steps(program, &command, state, &mut steps)?;
            if command.is_final() {
                outcomes.all.insert(small_step::outcome(&command, state.clone()));
            }
            for step in steps.drain(..) {
                let mut next = here;
                if let Some((name, value)) = step.update {
                    if self == Exploration::Sample
                        && matches!(&value, Value::Int(number) if number.as_sign_words().1.len() > LARGEST_SAMPLED_WORDS)
                    {
                        return Err(integer::too_large());
                    }
                    let old = state.set(name, value);
                    next.state =
                        states.get_index_of(state).unwrap_or_else(|| states.insert_full(state.clone()).0)
                            as u32;
                    state.set(name, old);
                }
                let command = if self == Exploration::EveryStep {
                    step.command
                } else {
                    without_skips(&step.command).unwrap_or(step.command)
                };
                next.command = commands.insert_full(command).0 as u32;
                pending.push(Visit::Enter(next));
            }
        }
        Ok(outcomes)
    }
}

/// `command` after all its Seq2, ParSkip, TrySkip and Block2 steps, or `None` if it has none.
fn without_skips(command: &Command) -> Option<Command> {
    let settled = |part: &Command| limits::deep(|| without_skips(part));
    let is_skip = |part: &Command| matches!(part.kind(), Kind::Skip);
    let mut parts = command.parts();
    let first = parts.next().filter(|_| {
        matches!(command.kind(), Kind::Seq(..) | Kind::Par(..) | Kind::Try(..) | Kind::Block(..))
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
