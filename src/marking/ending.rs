//! Judges the last line of steps that reach no result: `stuck`, `error` or `diverges`.

use super::divergence::{self, Fate, Patience, Runs};
use super::machine::steps_of;
use super::reading::{Ending, Lead};
use super::{Checked, Fault, Reason, Work};
use crate::source::{ErrorKind, Span};

/// What the teacher's own answer can vouch for.
pub(super) struct Model<'a, State> {
    pub work: &'a Work,
    pub goal: &'a State,
    /// The student's last entry has been reached from the goal by right steps alone.
    pub is_reached: bool,
}

pub(super) fn judge<M: Runs>(
    machine: &mut M,
    claim: Ending,
    last: &M::State,
    model: Option<Model<M::State>>,
    place: Span,
) -> Checked {
    let wrong = |message: &str| Err(Reason::Result.at(place, message));
    if machine.is_final(last) {
        return wrong(&format!("the last entry is {}, so the computation has simply ended", M::FINAL));
    }
    let possible = match steps_of(machine, last, 1) {
        Err(error) if error.is_cutoff() => return Err(error.into()),
        Err(error) if error.kind != ErrorKind::Stuck => Ending::Error,
        Ok(steps) if !steps.is_empty() => Ending::Diverges,
        Ok(_) | Err(_) => Ending::Stuck,
    };
    match possible {
        Ending::Diverges if claim == Ending::Diverges => judge_divergence(machine, last, model, place),
        _ if claim == possible => Ok(()),
        Ending::Diverges => wrong("the last entry still has a step"),
        Ending::Error => wrong("the last entry ends in an error, as a division by zero does"),
        Ending::Stuck => wrong("no rule applies to the last entry, so it is stuck"),
    }
}

fn judge_divergence<M: Runs>(
    machine: &mut M,
    last: &M::State,
    model: Option<Model<M::State>>,
    place: Span,
) -> Checked {
    let is_vouched_for = model.is_some_and(|model| model.says_that_it_diverges(machine, last));
    let patience = if is_vouched_for { Patience::Little } else { Patience::Full };
    match divergence::fate(machine, last, patience)? {
        Fate::Endless => Ok(()),
        Fate::Ends => Err(Reason::Result.at(place, "this computation ends")),
        Fate::Unknown if is_vouched_for => Ok(()),
        Fate::Unknown => Err(Fault::Undecided(
            "a long search has found no end, but also no reason why there is none, such as a term that comes back"
                .into(),
        )),
    }
}

impl<State> Model<'_, State> {
    fn says_that_it_diverges<M: Runs<State = State>>(&self, machine: &mut M, state: &State) -> bool {
        let Some((ending, steps)) = self.work.entries.split_last() else { return false };
        if ending.lead != Lead::Ending(Ending::Diverges) {
            return false;
        }
        if machine.is_same(self.goal, state) || (self.is_reached && machine.keeps_its_fate(self.goal)) {
            return true;
        }
        // Another choice than the teacher's may lead to an end, so only the teacher's own entries are known.
        steps.iter().any(|step| machine.read_state(&step.body).is_ok_and(|own| machine.is_same(&own, state)))
    }
}
