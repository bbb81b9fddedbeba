//! Finds out whether a computation goes on for ever.
//!
//! No program can always tell, so there are three answers. A run is endless if its redex comes back, in the same
//! place as in `Ω → Ω`, or further inside as in `Y f → f (Y f)`. It is also endless if the language knows that a loop
//! is never left. It ends if it has been followed to its end. If neither is found with a fixed effort, its fate is
//! unknown.

use super::machine::{MOST_CHOICES, Machine, Step, steps_of};
use super::search::SeenStates;
use crate::limits::{self, Budget, Effort};
use crate::source::Result;
use std::collections::VecDeque;
use std::rc::Rc;

/// The effort for a first look, which settles most exercises at once.
const FIRST_LOOK: u64 = 200_000;
/// The effort for a last look, after the engine has found nothing.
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
    /// What the outcome of an engine's run says. An engine that has used up its budget has not found an end. Fails on
    /// Ctrl-C, or if time or memory has run out.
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

    /// Whether the `later` step of a run repeats the `earlier` one, so that the run will repeat it for ever. All steps
    /// in between were taken at the place of the earlier redex, or inside it.
    fn comes_back(&mut self, earlier: &Step<Self::State>, later: &Step<Self::State>) -> bool;

    /// Whether this step enters a loop that is never left.
    fn enters_endless_loop(&mut self, _step: &Step<Self::State>) -> Result<bool> {
        Ok(false)
    }

    /// Whether a state for which no step was found is really the end of its run. In ASM, it may instead point to an
    /// instruction that the work does not show.
    fn is_known_end(&self, _state: &Self::State) -> bool {
        true
    }

    /// Runs `state` on an engine of the language. That finds an end much sooner than the marker's own steps do, but
    /// seldom a reason why there is none. It should give up within a second or two, and 256 MiB.
    fn run_by_engine(&mut self, state: &Self::State, patience: Patience) -> Result<Fate>;

    /// Whether the choice of steps has no bearing on divergence: either all the states that can be reached from this
    /// one diverge, or none does.
    fn keeps_its_fate(&self, state: &Self::State) -> bool;
}

/// How long to look for the end of a run.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Patience {
    Full,
    /// The teacher says that the run diverges, so a long search for its end would only slow down the grading.
    Little,
}

impl Patience {
    /// The budget of an engine that would get `units` with full patience.
    pub fn budget(self, units: u64) -> Budget {
        let units = match self {
            Patience::Full => units,
            Patience::Little => units / 10,
        };
        Budget::within(Effort::of(units))
    }
}

/// Takes a short look by the rules, then asks an engine, and then takes a longer look.
pub(super) fn fate<M: Runs>(machine: &mut M, start: &M::State, patience: Patience) -> Result<Fate> {
    let mut fate = Exploration::new(machine, start).follow_runs(Effort::of(FIRST_LOOK))?;
    if fate == Fate::Unknown {
        fate = machine.run_by_engine(start, patience)?;
    }
    if fate == Fate::Unknown && patience == Patience::Full {
        fate = Exploration::new(machine, start).follow_runs(Effort::of(LAST_LOOK))?;
    }
    Ok(fate)
}

/// A run, as far as it has been followed.
struct Run<State> {
    state: State,
    /// How many steps it has taken.
    length: usize,
    /// The earlier step whose redex may come back. `None` before the first step.
    watched: Option<Rc<Step<State>>>,
}

impl<State: Clone> Run<State> {
    /// The watched step, unless `next` steps outside the place where that had its redex.
    fn still_watched(&self, next: &Step<State>) -> Option<&Rc<Step<State>>> {
        self.watched.as_ref().filter(|watched| next.path.starts_with(&watched.path))
    }

    /// Only one earlier step is watched at a time. Taking a new one whenever the run has doubled in length still
    /// finds a circle of any length (Brent's method).
    fn extended_by(&self, step: Step<State>) -> Run<State> {
        let length = self.length + 1;
        let state = step.state.clone();
        let watched = match self.still_watched(&step) {
            Some(watched) if !length.is_power_of_two() => watched.clone(),
            _ => Rc::new(step),
        };
        Run { state, length, watched: Some(watched) }
    }
}

/// Follows all runs of a state side by side, so that an endless one does not keep the search from the others.
struct Exploration<'a, M: Runs> {
    machine: &'a mut M,
    runs: VecDeque<Run<M::State>>,
    /// States are only remembered once there has been a choice, since a single run needs no such memory.
    has_branched: bool,
    seen: SeenStates<M::State>,
    /// Some run has been dropped before its end, so it may be endless although all the others end.
    is_incomplete: bool,
}

impl<'a, M: Runs> Exploration<'a, M> {
    fn new(machine: &'a mut M, start: &M::State) -> Exploration<'a, M> {
        let runs = VecDeque::from([Run { state: start.clone(), length: 0, watched: None }]);
        Exploration { machine, runs, has_branched: false, seen: SeenStates::new(), is_incomplete: false }
    }

    fn follow_runs(mut self, effort: Effort) -> Result<Fate> {
        while let Some(run) = self.runs.pop_front() {
            limits::checkpoint();
            if effort.is_spent() {
                return Ok(Fate::Unknown);
            }
            for step in self.next_steps(&run)? {
                if self.shows_endless(&run, &step)? {
                    return Ok(Fate::Endless);
                }
                if self.has_branched && !self.seen.insert(self.machine, &step.state) {
                    // A state that is met twice may lie on a circle.
                    self.is_incomplete = true;
                } else {
                    self.runs.push_back(run.extended_by(step));
                }
            }
        }
        Ok(if self.is_incomplete { Fate::Unknown } else { Fate::Ends })
    }

    /// The steps by which a run goes on. One that fails has none.
    fn next_steps(&mut self, run: &Run<M::State>) -> Result<Vec<Step<M::State>>> {
        let steps = match self.machine.continuations(&run.state) {
            Ok(steps) => steps,
            Err(error) => {
                limits::poll()?;
                self.is_incomplete |= error.is_cutoff();
                return Ok(Vec::new());
            }
        };
        let may_lack_steps = steps.is_empty() && !self.machine.is_known_end(&run.state);
        self.is_incomplete |= may_lack_steps || steps.len() >= MOST_CHOICES;
        self.has_branched |= steps.len() > 1;
        Ok(steps)
    }

    /// Whether the next step of a run shows that it never ends.
    fn shows_endless(&mut self, run: &Run<M::State>, step: &Step<M::State>) -> Result<bool> {
        if let Some(watched) = run.still_watched(step)
            && self.machine.comes_back(watched, step)
        {
            return Ok(true);
        }
        self.machine.enters_endless_loop(step)
    }
}
