//! Counts what the entries of a computation earn.
//!
//! What a right step earns depends on what has come before it, which is its [`Footing`]:
//!
//! ```text
//!   (λx. x * x + 1) (2 + 3)
//! ✓ → (λx. x * x + 1) 5        earns 1
//! ✗ → 5 * 6 + 1                is a slip, since it is like the right term
//! ✓ → 30 + 1                   earns ½
//! ✗ → if true then 8 else 9    has nothing to do with the exercise
//! ✓ → 8                        earns nothing
//! ```

use super::machine::{Machine, first_step};
use super::search::{self, Distance, SHORT_SEARCH};
use crate::lexer::Dialect;
use crate::marking::credit::{Basis, Ingredients, Likeness, Tally};
use crate::marking::fault::Reason;
use crate::marking::marks::Mark;
use crate::marking::verdict::Verdict;
use crate::source::Result;
use rustc_hash::FxHashMap;

/// With how many terms of the right computation a wrong one is compared.
const MOST_COMPARED: usize = 100;

/// Where an entry goes from the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Movement {
    Forward,
    /// It only restates a term.
    InPlace,
    Backward,
}

/// What the next entry rests on.
#[derive(Clone, Copy, PartialEq)]
enum Footing {
    /// The goal, and right steps alone.
    Sound,
    /// A gap, or a slip in the computation that was asked for. Right entries earn half.
    AfterSlip,
    /// A term that may or may not be a slip. One right entry earns half, and those after it nothing.
    AfterDoubtfulTerm,
    /// A term that has nothing to do with the exercise. No entry earns anything.
    AfterUnrelatedTerm,
}

/// How far the student has got in an exercise.
pub(super) struct Progress<State> {
    pub goal: State,
    pub tally: Tally,
    /// The first line that is right, but earns nothing since it has nothing to do with the exercise.
    pub first_stray_line: Option<usize>,
    dialect: &'static Dialect,
    footing: Footing,
    /// The latest state that had to do with the exercise. A wrong term is compared with what follows from this one.
    last_related: State,
    /// Coming back to one of these earns nothing.
    earlier: EarlierStates<State>,
    /// The latest entry had no state, because it was a gap or did not parse.
    is_after_gap: bool,
    /// An entry has earned half after a doubtful term, which is granted only once.
    has_had_benefit_of_doubt: bool,
}

impl<State: Clone> Progress<State> {
    pub fn new(
        machine: &impl Machine<State = State>,
        goal: State,
        dialect: &'static Dialect,
    ) -> Progress<State> {
        let mut earlier = EarlierStates { by_fingerprint: FxHashMap::default() };
        earlier.add(machine, &goal);
        Progress {
            last_related: goal.clone(),
            goal,
            tally: Tally::default(),
            first_stray_line: None,
            dialect,
            footing: Footing::Sound,
            earlier,
            is_after_gap: false,
            has_had_benefit_of_doubt: false,
        }
    }

    /// Whether right steps alone have led from the goal to the latest term.
    pub fn is_sound(&self) -> bool {
        self.footing == Footing::Sound
    }

    /// Takes note of an entry that has got this mark. It has no `state` if it is a gap or does not parse.
    pub fn record(
        &mut self,
        machine: &mut impl Machine<State = State>,
        movement: Movement,
        mark: &Mark,
        state: Option<&State>,
    ) -> Result<()> {
        match movement {
            Movement::Forward => self.count(machine, mark, state),
            Movement::InPlace => {}
            // A step backward can make a term as large as one likes, so the steps after it earn nothing.
            Movement::Backward => self.footing = Footing::AfterUnrelatedTerm,
        }
        match state {
            Some(state) => self.go_on_from(machine, mark, state)?,
            None => self.note_slip(),
        }
        self.is_after_gap = state.is_none();
        Ok(())
    }

    /// Adds an entry that goes forward to the tally, unless it only comes back to an earlier state.
    fn count(&mut self, machine: &impl Machine<State = State>, mark: &Mark, state: Option<&State>) {
        let is_right = mark.verdict == Verdict::Right;
        let is_repetition = state.is_some_and(|state| self.earlier.contains(machine, state));
        if !is_repetition {
            match self.footing {
                Footing::Sound => self.tally.add(mark.verdict, Basis::Sound),
                Footing::AfterSlip | Footing::AfterDoubtfulTerm => {
                    self.tally.add(mark.verdict, Basis::Faulty)
                }
                Footing::AfterUnrelatedTerm => {
                    if is_right && self.first_stray_line.is_none() {
                        self.first_stray_line = Some(mark.line);
                    }
                }
            }
        }
        if is_right && self.footing == Footing::AfterDoubtfulTerm {
            self.footing = Footing::AfterUnrelatedTerm;
            self.has_had_benefit_of_doubt = true;
        }
    }

    /// Finds the footing of the next entry, after one with this mark and this state.
    fn go_on_from(
        &mut self,
        machine: &mut impl Machine<State = State>,
        mark: &Mark,
        state: &State,
    ) -> Result<()> {
        // A wrong name of a rule leaves the term right.
        let is_right_term =
            matches!(mark.verdict, Verdict::Right | Verdict::Open) || mark.reason == Some(Reason::Rule);
        let is_known_slip = matches!(mark.reason, Some(Reason::Redex | Reason::Capture));
        // Any other term may be about something else altogether, and so may one that follows a gap.
        let may_be_unrelated = self.is_after_gap || (!is_right_term && !is_known_slip);
        if may_be_unrelated {
            let likeness = self.likeness_to_computation(machine, state);
            self.go_on_from_wrong_term(machine, state, likeness)?;
        } else if is_known_slip {
            self.note_slip();
        }
        if matches!(self.footing, Footing::Sound | Footing::AfterSlip) {
            self.last_related = state.clone();
        }
        self.earlier.add(machine, state);
        Ok(())
    }

    /// A slip spoils a sound footing, but does not mend one that is worse already.
    fn note_slip(&mut self) {
        if self.footing == Footing::Sound {
            self.footing = Footing::AfterSlip;
        }
    }

    /// Takes note that the steps go on from a first term which is not the goal.
    pub fn go_on_from_miscopied_goal(
        &mut self,
        machine: &mut impl Machine<State = State>,
        miscopied: &State,
    ) -> Result<()> {
        let copy = self.ingredients(machine, miscopied);
        let original = self.ingredients(machine, &self.goal);
        self.go_on_from_wrong_term(machine, miscopied, copy.likeness_as_copy(&original))
    }

    /// Finds the footing after a state that no right step has led to, and that has this likeness to what it should
    /// be.
    fn go_on_from_wrong_term(
        &mut self,
        machine: &mut impl Machine<State = State>,
        state: &State,
        likeness: Likeness,
    ) -> Result<()> {
        // However it looks, a term that the computation reaches later only means that steps were left out.
        self.footing = if likeness == Likeness::Slip || self.is_reached_later(machine, state)? {
            Footing::AfterSlip
        } else if likeness == Likeness::Doubtful && !self.has_had_benefit_of_doubt {
            Footing::AfterDoubtfulTerm
        } else {
            Footing::AfterUnrelatedTerm
        };
        Ok(())
    }

    fn is_reached_later(&self, machine: &mut impl Machine<State = State>, state: &State) -> Result<bool> {
        let distance = search::distance(machine, &self.last_related, state, SHORT_SEARCH)?;
        Ok(matches!(distance, Distance::Steps(_)))
    }

    /// How near `state` comes to the last related state, or to any of those that soon follow from it.
    fn likeness_to_computation(&self, machine: &mut impl Machine<State = State>, state: &State) -> Likeness {
        let written = self.ingredients(machine, state);
        if written.is_rearrangement_of(&self.ingredients(machine, &self.last_related)) {
            return Likeness::Slip;
        }
        let mut nearest = Likeness::Unrelated;
        let mut expected = self.last_related.clone();
        for _ in 0..MOST_COMPARED {
            nearest = nearest.max(written.likeness_as_result(&self.ingredients(machine, &expected)));
            if nearest == Likeness::Slip {
                break;
            }
            let Some(step) = first_step(machine, &expected) else { break };
            expected = step.state;
        }
        nearest
    }

    fn ingredients(&self, machine: &impl Machine<State = State>, state: &State) -> Ingredients {
        Ingredients::of(&machine.show(state).flat(false), self.dialect)
    }
}

/// The states that a work has had so far. A state is only compared with those that have its fingerprint, or, if it
/// has none, with all those that have none.
struct EarlierStates<State> {
    by_fingerprint: FxHashMap<Option<u64>, Vec<State>>,
}

impl<State: Clone> EarlierStates<State> {
    fn add(&mut self, machine: &impl Machine<State = State>, state: &State) {
        self.by_fingerprint.entry(machine.fingerprint(state)).or_default().push(state.clone());
    }

    fn contains(&self, machine: &impl Machine<State = State>, state: &State) -> bool {
        let Some(alike) = self.by_fingerprint.get(&machine.fingerprint(state)) else { return false };
        alike.iter().any(|earlier| machine.is_same(earlier, state))
    }
}
