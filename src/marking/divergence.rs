//! Finds out whether a computation goes on for ever.
//!
//! No program can always tell, so there are three answers. A run is endless if its redex comes back, in the same
//! place or further inside, or if the language knows that a loop is never left. It ends if it has been followed to
//! its end. If neither is found with a fixed effort, its fate is unknown.

use super::machine::{Machine, Step, steps_of};
use super::search::{MOST_CHOICES, SeenStates};
use crate::limits::{self, Budget, Effort};
use crate::source::Result;
use std::collections::VecDeque;
use std::rc::Rc;

/// The effort for a first look, which settles most exercises at once.
const FIRST_LOOK: u64 = 200_000;
/// The effort for a last search, rule by rule.
const LAST_LOOK: u64 = 2_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fate {
    /// Every run ends, in a result or in an error.
    Ends,
    /// Some run goes on for ever.
    Endless,
    Unknown,
}

impl Fate {
    /// What the outcome of an engine's run says. An engine that has met a limit has not found an end.
    pub fn of_run<T>(outcome: Result<T>) -> Result<Fate> {
        limits::poll()?;
        match outcome {
            Err(error) if error.is_cutoff() => Ok(Fate::Unknown),
            Ok(_) | Err(_) => Ok(Fate::Ends),
        }
    }
}

/// What a language knows about its runs, beyond their single steps.
pub(crate) trait Runs: Machine + Sized {
    /// The steps by which a run may go on.
    fn continuations(&mut self, state: &Self::State) -> Result<Vec<Step<Self::State>>> {
        steps_of(self, state, MOST_CHOICES)
    }

    /// Whether the run will do after `later` what it did after `earlier`. The two steps belong to one run, which
    /// has not left the place of the earlier redex in between.
    fn comes_back(&mut self, earlier: &Step<Self::State>, later: &Step<Self::State>) -> bool;

    /// Whether this step enters a loop that is never left.
    fn enters_endless_loop(&mut self, _: &Step<Self::State>) -> Result<bool> {
        Ok(false)
    }

    /// Whether a state without a step is known to have none, and is not just as far as the program was written down.
    fn is_known_end(&self, _: &Self::State) -> bool {
        true
    }

    /// An engine is quick, but finds few reasons. It should give up within a second or two, and 256 MiB.
    fn run_by_engine(&mut self, state: &Self::State, patience: Patience) -> Result<Fate>;

    /// Whether every state that can be reached from this one has the same fate, whatever is chosen on the way.
    fn keeps_its_fate(&self, state: &Self::State) -> bool;
}

/// How long to look for the end of a run.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Patience {
    Full,
    /// The teacher says that there is none, and each student's answer is to be marked quickly.
    Little,
}

impl Patience {
    /// The budget of an engine that would get so many units with full patience.
    pub fn budget(self, units: u64) -> Budget {
        Budget::within(Effort::of(if self == Patience::Full { units } else { units / 10 }))
    }
}

pub(super) fn fate<M: Runs>(machine: &mut M, start: &M::State, patience: Patience) -> Result<Fate> {
    let mut fate = follow_runs(machine, start, Effort::of(FIRST_LOOK))?;
    if fate == Fate::Unknown {
        fate = machine.run_by_engine(start, patience)?;
    }
    if fate == Fate::Unknown && patience == Patience::Full {
        fate = follow_runs(machine, start, Effort::of(LAST_LOOK))?;
    }
    Ok(fate)
}

/// A run, as far as it has been followed.
struct Run<State> {
    state: State,
    length: usize,
    /// The earlier step whose redex is expected to come back.
    watched: Option<Rc<Step<State>>>,
}

/// Follows all runs side by side, so that an endless one does not keep the search from the others.
fn follow_runs<M: Runs>(machine: &mut M, start: &M::State, effort: Effort) -> Result<Fate> {
    let mut runs = VecDeque::from([Run { state: start.clone(), length: 0, watched: None }]);
    let mut seen = SeenStates::default();
    let mut has_branched = false;
    let mut is_complete = true;
    while let Some(run) = runs.pop_front() {
        limits::checkpoint();
        if effort.is_spent() {
            return Ok(Fate::Unknown);
        }
        let steps = match machine.continuations(&run.state) {
            Ok(steps) => steps,
            Err(error) => {
                is_complete &= Fate::of_run::<()>(Err(error))? == Fate::Ends;
                continue;
            }
        };
        is_complete &= !steps.is_empty() || machine.is_known_end(&run.state);
        has_branched |= steps.len() > 1;
        is_complete &= steps.len() < MOST_CHOICES;
        for step in steps {
            let still_watched = run.watched.as_ref().filter(|watched| step.path.starts_with(&watched.path));
            let has_come_back = still_watched.is_some_and(|watched| machine.comes_back(watched, &step));
            if has_come_back || machine.enters_endless_loop(&step)? {
                return Ok(Fate::Endless);
            }
            // A state that is met twice may lie on a circle, so the search can no longer vouch for an end.
            if has_branched && !seen.insert(machine, &step.state) {
                is_complete = false;
                continue;
            }
            // Watching a new step whenever the run has doubled finds a circle of any length (Brent's method).
            let length = run.length + 1;
            let state = step.state.clone();
            let watched = match still_watched {
                Some(watched) if !length.is_power_of_two() => watched.clone(),
                _ => Rc::new(step),
            };
            runs.push_back(Run { state, length, watched: Some(watched) });
        }
    }
    Ok(if is_complete { Fate::Ends } else { Fate::Unknown })
}
