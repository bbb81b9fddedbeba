//! Counts what the entries of a computation earn.

use super::credit::{Basis, Ingredients, Likeness, Tally};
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
    /// A term that may or may not be a slip, after which only one entry earns.
    Doubtful,
    /// A term that has nothing to do with the exercise.
    Astray,
}

pub(super) struct Progress<State> {
    pub tally: Tally,
    /// The first line that is right, and earns nothing since it has nothing to do with the exercise.
    pub first_stray: Option<usize>,
    dialect: &'static Dialect,
    footing: Footing,
    /// The last state that had to do with the exercise.
    on_track: State,
    /// The states so far, since coming back to one earns nothing.
    earlier: Vec<State>,
    /// The last entry has given no state.
    is_after_gap: bool,
    /// The benefit of the doubt is given once.
    has_had_doubt: bool,
}

impl<State: Clone> Progress<State> {
    pub fn new(goal: &State, dialect: &'static Dialect) -> Progress<State> {
        Progress {
            tally: Tally::default(),
            first_stray: None,
            dialect,
            footing: Footing::Sound,
            on_track: goal.clone(),
            earlier: vec![goal.clone()],
            is_after_gap: false,
            has_had_doubt: false,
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
        let is_right = mark.verdict == Verdict::Right;
        match self.footing {
            _ if repeats => {}
            Footing::Astray if is_right => _ = self.first_stray.get_or_insert(mark.line),
            Footing::Astray => {}
            Footing::Sound => self.tally.add(mark.verdict, Basis::Sound),
            Footing::Slipped | Footing::Doubtful => self.tally.add(mark.verdict, Basis::Faulty),
        }
        if self.footing == Footing::Doubtful && is_right {
            self.footing = Footing::Astray;
            self.has_had_doubt = true;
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
        if matches!(self.footing, Footing::Sound | Footing::Slipped) {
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

    /// Goes on from a first term that is not the goal.
    pub fn start_at<M: Machine<State = State>>(&mut self, machine: &mut M, miscopied: &State) -> Result<()> {
        let mut likeness =
            self.ingredients(machine, miscopied).likeness_as_copy(&self.ingredients(machine, &self.on_track));
        if likeness != Likeness::Slip && self.reaches(machine, miscopied)? {
            likeness = Likeness::Slip;
        }
        self.rest_on(likeness);
        Ok(())
    }

    /// Goes on from a state that no right step has led to. It is a slip if the computation gets to it, or soon to
    /// one that is like it.
    fn leap_to<M: Machine<State = State>>(&mut self, machine: &mut M, state: &State) -> Result<()> {
        let own = self.ingredients(machine, state);
        let is_rearranged = own.is_rearrangement_of(&self.ingredients(machine, &self.on_track));
        let mut likeness = if is_rearranged { Likeness::Slip } else { Likeness::Unrelated };
        let mut expected = self.on_track.clone();
        for _ in 0..LOOK_AHEAD {
            likeness = likeness.max(own.likeness_as_result(&self.ingredients(machine, &expected)));
            match steps_of(machine, &expected, 1).ok().and_then(|mut steps| steps.pop()) {
                Some(next) if likeness != Likeness::Slip => expected = next.state,
                _ => break,
            }
        }
        if likeness != Likeness::Slip && self.reaches(machine, state)? {
            likeness = Likeness::Slip;
        }
        self.rest_on(likeness);
        Ok(())
    }

    fn rest_on(&mut self, likeness: Likeness) {
        self.footing = match likeness {
            Likeness::Slip => Footing::Slipped,
            Likeness::Doubtful if !self.has_had_doubt => Footing::Doubtful,
            Likeness::Doubtful | Likeness::Unrelated => Footing::Astray,
        };
    }

    fn reaches<M: Machine<State = State>>(&self, machine: &mut M, state: &State) -> Result<bool> {
        Ok(matches!(search::distance(machine, &self.on_track, state, GLANCE)?, Distance::Steps(_)))
    }

    fn ingredients<M: Machine<State = State>>(&self, machine: &M, state: &State) -> Ingredients {
        Ingredients::of(&machine.show(state).flat(false), self.dialect)
    }
}
