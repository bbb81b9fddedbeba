//! Looks for a state further along a computation than one step.

use super::Machine;
use super::machine::steps_of;
use crate::limits;
use crate::source::Result;
use rustc_hash::FxHashMap;

/// How many steps of one state are looked at.
pub(super) const MOST_CHOICES: usize = 2_000;

/// How many rules are applied in looking for a term that was skipped to, and for one that `→*` claims.
pub(super) const GLANCE: usize = 10_000;
pub(super) const SEARCH: usize = 1_000_000;

pub(super) enum Distance {
    Steps(usize),
    /// No run gets there.
    Infinite,
    /// The search has given up.
    Unknown,
}

/// The states that a search has met, by their fingerprints.
pub(super) struct SeenStates<State>(FxHashMap<u64, Vec<State>>);

impl<State> Default for SeenStates<State> {
    fn default() -> Self {
        SeenStates(FxHashMap::default())
    }
}

impl<State: Clone> SeenStates<State> {
    /// Returns whether the state is new. One that has no fingerprint always counts as new.
    pub fn insert<M: Machine<State = State>>(&mut self, machine: &M, state: &State) -> bool {
        let Some(fingerprint) = machine.fingerprint(state) else { return true };
        let alike = self.0.entry(fingerprint).or_default();
        if alike.iter().any(|known| machine.is_same(known, state)) {
            return false;
        }
        alike.push(state.clone());
        true
    }
}

/// From `start` to `target` in one step or more. The search applies at most `most_rules` rules.
pub(super) fn distance<M: Machine>(
    machine: &mut M,
    start: &M::State,
    target: &M::State,
    most_rules: usize,
) -> Result<Distance> {
    let has_choices = machine.fingerprint(start).is_some();
    // The first choice alone goes further for the same effort.
    let by_first_choice =
        Search { machine, choices: 1, rules_left: most_rules, has_left_out: false }.run(start, target)?;
    if !has_choices || matches!(by_first_choice, Distance::Steps(_)) {
        return Ok(by_first_choice);
    }
    Search { machine, choices: MOST_CHOICES, rules_left: most_rules, has_left_out: false }.run(start, target)
}

struct Search<'a, M> {
    machine: &'a mut M,
    /// How many steps of each state are followed.
    choices: usize,
    rules_left: usize,
    /// Some step has not been followed, so finding nothing proves nothing.
    has_left_out: bool,
}

impl<M: Machine> Search<'_, M> {
    fn run(mut self, start: &M::State, target: &M::State) -> Result<Distance> {
        let mut frontier = vec![start.clone()];
        let mut seen = SeenStates::default();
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
        Ok(if self.has_left_out { Distance::Unknown } else { Distance::Infinite })
    }

    /// A dead end is no failure of the search, but Ctrl-C is.
    fn successors(&mut self, state: &M::State) -> Result<Vec<M::State>> {
        let steps = steps_of(self.machine, state, self.choices).unwrap_or_else(|error| {
            self.has_left_out |= error.is_cutoff();
            Vec::new()
        });
        limits::poll()?;
        self.has_left_out |= steps.len() == MOST_CHOICES;
        self.rules_left = self.rules_left.saturating_sub(steps.iter().map(|step| step.rules.len()).sum());
        let allowed = steps.into_iter().filter(|step| self.machine.is_in_turn(state, &step.rules));
        Ok(allowed.map(|step| step.state).collect())
    }
}
