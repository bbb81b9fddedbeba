//! Counts what the entries of a computation earn.

use super::credit::Tally;
use super::likeness::Ingredients;
use super::machine::steps_of;
use super::search::{self, Distance, GLANCE};
use super::{Machine, Mark, Reason, Verdict};
use crate::lexer::Dialect;
use crate::source::Result;

/// How many of the following terms a wrong one is compared with.
const LOOK_AHEAD: usize = 100;

/// Where an entry claims to go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Movement {
    Forward,
    InPlace,
    Backward,
}

/// What the next entry rests on.
#[derive(Clone, Copy, PartialEq)]
enum Footing {
    /// The goal, and right steps alone.
    Sound,
    /// A gap, or a slip in the computation that was asked for.
    Slipped,
    /// A term that has nothing to do with the exercise.
    Astray,
}

pub(super) struct Progress<State> {
    pub tally: Tally,
    dialect: Dialect,
    footing: Footing,
    /// The last state that had to do with the exercise.
    on_track: State,
    /// The states so far, since coming back to one earns nothing.
    earlier: Vec<State>,
    /// The last entry has given no state.
    is_after_gap: bool,
}

impl<State: Clone> Progress<State> {
    pub fn new(goal: &State, dialect: Dialect) -> Progress<State> {
        Progress {
            tally: Tally::default(),
            dialect,
            footing: Footing::Sound,
            on_track: goal.clone(),
            earlier: vec![goal.clone()],
            is_after_gap: false,
        }
    }

    pub fn is_sound(&self) -> bool {
        self.footing == Footing::Sound
    }

    /// Counts an entry that has got this mark. It has no state if it is a gap or does not parse.
    pub fn record<M: Machine<State = State>>(
        &mut self,
        machine: &mut M,
        movement: Movement,
        mark: &Mark,
        state: Option<&State>,
    ) -> Result<()> {
        match movement {
            Movement::Forward => self.count(machine, mark, state),
            Movement::InPlace => {}
            // A step backward can make a term as large as one likes, so the steps after it earn nothing.
            Movement::Backward => self.footing = Footing::Astray,
        }
        self.advance(machine, mark, state)
    }

    fn count<M: Machine<State = State>>(&mut self, machine: &M, mark: &Mark, state: Option<&State>) {
        let repeats =
            state.is_some_and(|state| self.earlier.iter().any(|known| machine.is_same(known, state)));
        if !repeats && self.footing != Footing::Astray {
            self.tally.add(mark.verdict, self.footing == Footing::Slipped);
        }
    }

    /// Finds what the entry after this one rests on.
    fn advance<M: Machine<State = State>>(
        &mut self,
        machine: &mut M,
        mark: &Mark,
        state: Option<&State>,
    ) -> Result<()> {
        let is_after_gap = std::mem::replace(&mut self.is_after_gap, state.is_none());
        let Some(state) = state else {
            self.slip();
            return Ok(());
        };
        match (mark.verdict, mark.reason) {
            _ if is_after_gap => self.leap_to(machine, state)?,
            (Verdict::Right | Verdict::Open, _) | (_, Some(Reason::Rule)) => {}
            (_, Some(Reason::Redex | Reason::Capture)) => self.slip(),
            (Verdict::Wrong | Verdict::Undecided, _) => self.leap_to(machine, state)?,
        }
        if self.footing != Footing::Astray {
            self.on_track = state.clone();
        }
        self.earlier.push(state.clone());
        Ok(())
    }

    fn slip(&mut self) {
        if self.footing == Footing::Sound {
            self.footing = Footing::Slipped;
        }
    }

    /// Goes on from a state that no right step has led to.
    pub fn leap_to<M: Machine<State = State>>(&mut self, machine: &mut M, state: &State) -> Result<()> {
        self.footing = if self.is_related(machine, state)? { Footing::Slipped } else { Footing::Astray };
        Ok(())
    }

    /// Whether the computation gets to this state, or soon to one that is like it.
    fn is_related<M: Machine<State = State>>(&self, machine: &mut M, state: &State) -> Result<bool> {
        let ingredients =
            |machine: &M, state: &State| Ingredients::of(&machine.show(state).flat(false), self.dialect);
        let own = ingredients(machine, state);
        let mut expected = self.on_track.clone();
        for _ in 0..LOOK_AHEAD {
            if own.resemble(&ingredients(machine, &expected)) {
                return Ok(true);
            }
            let Some(next) = steps_of(machine, &expected, 1).ok().and_then(|mut steps| steps.pop()) else {
                break;
            };
            expected = next.state;
        }
        Ok(matches!(search::distance(machine, &self.on_track, state, GLANCE)?, Distance::Steps(_)))
    }
}
