//! Looks for a state that is further along a computation than one step.
//!
//! This confirms a `→*`, and it recognises a step that was left out. A computation may be endless, so every search
//! gives up after it has applied a certain number of rules.

use super::machine::{MOST_CHOICES, Machine, steps_of};
use crate::limits;
use crate::source::Result;
use rustc_hash::FxHashMap;

/// How many rules a search may apply if the entry is wrong anyway, and only its message depends on the outcome.
pub(super) const SHORT_SEARCH: usize = 10_000;
/// How many rules a search may apply to confirm a `→*`.
pub(super) const LONG_SEARCH: usize = 1_000_000;

pub(super) enum Distance {
    Steps(usize),
    /// No run gets there.
    Infinite,
    /// The search has given up.
    Unknown,
}

/// How far it is from `start` to `target`, in one step or more. A search applies at most `most_rules` rules.
pub(super) fn distance<M: Machine>(
    machine: &mut M,
    start: &M::State,
    target: &M::State,
    most_rules: usize,
) -> Result<Distance> {
    let may_have_choices = machine.fingerprint(start).is_some();
    // Following the first choice alone goes much further for the same effort, and most students take that one.
    let by_first_choice = Search::new(machine, 1, most_rules).run(start, target)?;
    if !may_have_choices || matches!(by_first_choice, Distance::Steps(_)) {
        return Ok(by_first_choice);
    }
    Search::new(machine, MOST_CHOICES, most_rules).run(start, target)
}

/// A breadth-first search through the states.
struct Search<'a, M> {
    machine: &'a mut M,
    /// How many steps of each state are followed.
    most_choices: usize,
    rules_left: usize,
    /// A limit has kept some step from being followed, so finding nothing proves nothing.
    is_incomplete: bool,
}

impl<'a, M: Machine> Search<'a, M> {
    fn new(machine: &'a mut M, most_choices: usize, most_rules: usize) -> Search<'a, M> {
        Search { machine, most_choices, rules_left: most_rules, is_incomplete: false }
    }

    fn run(mut self, start: &M::State, target: &M::State) -> Result<Distance> {
        let mut frontier = vec![start.clone()];
        let mut seen = SeenStates::new();
        let mut steps = 0;
        while !frontier.is_empty() {
            steps += 1;
            for state in std::mem::take(&mut frontier) {
                for next in self.successors(&state)? {
                    if self.machine.is_same(&next, target) {
                        return Ok(Distance::Steps(steps));
                    }
                    if seen.insert(self.machine, &next) {
                        frontier.push(next);
                    }
                }
                if self.rules_left == 0 {
                    return Ok(Distance::Unknown);
                }
            }
        }
        Ok(if self.is_incomplete { Distance::Unknown } else { Distance::Infinite })
    }

    /// The states that one allowed step leads to. A state that ends in an error simply has none, so this only fails
    /// on Ctrl-C, or if time or memory has run out.
    fn successors(&mut self, state: &M::State) -> Result<Vec<M::State>> {
        let steps = match steps_of(self.machine, state, self.most_choices) {
            Ok(steps) => steps,
            Err(error) => {
                self.is_incomplete |= error.is_cutoff();
                Vec::new()
            }
        };
        limits::poll()?;
        self.is_incomplete |= steps.len() == MOST_CHOICES;
        let mut successors = Vec::new();
        for step in steps {
            self.rules_left = self.rules_left.saturating_sub(step.rules.len());
            if self.machine.is_in_turn(state, &step.rules) {
                successors.push(step.state);
            }
        }
        Ok(successors)
    }
}

/// The states that a search has met, so that it does not follow one twice.
pub(super) struct SeenStates<State> {
    by_fingerprint: FxHashMap<u64, Vec<State>>,
}

impl<State: Clone> SeenStates<State> {
    pub fn new() -> SeenStates<State> {
        SeenStates { by_fingerprint: FxHashMap::default() }
    }

    /// Returns whether the state is new. One that has no fingerprint always counts as new, since it would have to be
    /// compared with all the others.
    pub fn insert(&mut self, machine: &impl Machine<State = State>, state: &State) -> bool {
        let Some(fingerprint) = machine.fingerprint(state) else { return true };
        let alike = self.by_fingerprint.entry(fingerprint).or_default();
        if alike.iter().any(|seen| machine.is_same(seen, state)) {
            return false;
        }
        alike.push(state.clone());
        true
    }
}
