//! Judges the last line of steps that reach no result: `stuck`, `error` or `diverges`.
//!
//! The first two can be read off the last term. The third takes a search for `divergence`, and where that finds
//! nothing, the teacher's word decides.

use super::divergence::{self, Fate, Patience, Runs};
use super::machine::steps_of;
use crate::marking::fault::{Checked, Fault, Reason};
use crate::marking::reading::{Ending, Lead, Work};
use crate::source::{ErrorKind, Span};

/// The teacher's own answer to an exercise, and what it takes to apply that to the student's last term.
pub(super) struct ModelAnswer<'a, State> {
    pub work: &'a Work,
    pub goal: &'a State,
    /// The student has got from the goal to the last term by right steps alone.
    pub student_has_not_slipped: bool,
}

/// Checks that the computation ends as `claimed` after the state `last`. `place` is that of the claim.
pub(super) fn check<M: Runs>(
    machine: &mut M,
    claimed: Ending,
    last: &M::State,
    model: Option<ModelAnswer<M::State>>,
    place: Span,
) -> Checked {
    if machine.is_final(last) {
        let message = format!("the last entry is {}, so the computation has simply ended", M::FINAL);
        return Err(Reason::Result.at(place, message));
    }
    let possible = only_possible_ending(machine, last)?;
    if claimed != possible {
        let message = match possible {
            Ending::Diverges => "the last entry still has a step",
            Ending::Error => "the last entry ends in an error, as a division by zero does",
            Ending::Stuck => "no rule applies to the last entry, so it is stuck",
        };
        return Err(Reason::Result.at(place, message));
    }
    match claimed {
        Ending::Stuck | Ending::Error => Ok(()),
        Ending::Diverges => check_divergence(machine, last, model, place),
    }
}

/// The one word that can be right after a state which is not final. If the state has a step, that is `diverges`,
/// although it remains to be seen whether it does.
fn only_possible_ending<M: Runs>(machine: &mut M, state: &M::State) -> Checked<Ending> {
    match steps_of(machine, state, 1) {
        Ok(steps) if steps.is_empty() => Ok(Ending::Stuck),
        Ok(_) => Ok(Ending::Diverges),
        Err(error) if error.is_cutoff() => Err(error.into()),
        Err(error) if error.kind == ErrorKind::Stuck => Ok(Ending::Stuck),
        Err(_) => Ok(Ending::Error),
    }
}

fn check_divergence<M: Runs>(
    machine: &mut M,
    last: &M::State,
    model: Option<ModelAnswer<M::State>>,
    place: Span,
) -> Checked {
    let teacher_agrees = model.is_some_and(|model| teacher_says_it_diverges(machine, &model, last));
    let patience = if teacher_agrees { Patience::Little } else { Patience::Full };
    match divergence::fate(machine, last, patience)? {
        Fate::Endless => Ok(()),
        Fate::Ends => Err(Reason::Result.at(place, "this computation ends")),
        Fate::Unknown if teacher_agrees => Ok(()),
        Fate::Unknown => Err(Fault::Undecided(
            "a long search has found no end, but also no reason why there is none, such as a term that comes back"
                .into(),
        )),
    }
}

/// Whether the teacher's answer ends in `diverges`, and that claim carries over to the student's last `state`.
fn teacher_says_it_diverges<M: Runs>(
    machine: &mut M,
    model: &ModelAnswer<M::State>,
    state: &M::State,
) -> bool {
    let Some((last_line, steps)) = model.work.entries.split_last() else { return false };
    if last_line.lead != Lead::Ending(Ending::Diverges) {
        return false;
    }
    if machine.is_same(model.goal, state) {
        return true;
    }
    if model.student_has_not_slipped && machine.keeps_its_fate(model.goal) {
        return true;
    }
    // Another choice than the teacher's may lead to an end, so only the teacher's own entries are known to diverge.
    for step in steps {
        if let Ok(teachers_state) = machine.read_state(&step.body)
            && machine.is_same(&teachers_state, state)
        {
            return true;
        }
    }
    false
}
