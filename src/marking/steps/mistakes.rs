//! Finds out what went wrong in an entry that no step leads to.
//!
//! The usual mistakes are tried in the order of [`Reason`]: a step was left out, the wrong redex was contracted, or a
//! variable was captured. If it is none of them, the entry is compared with the step that the student probably meant.

use super::choices::Choices;
use super::machine::{EarlyStep, Machine, Step};
use super::named_rules;
use super::search::{self, Distance, SHORT_SEARCH};
use crate::marking::fault::{Difference, Fault, Reason};
use crate::marking::reading::{Entry, Passage};
use crate::source::Span;

/// With how many of the possible steps a wrong entry is compared, to find the one that was meant.
const MOST_COMPARED: usize = 20;

/// An entry that claims a step from `before` to `after`, although there is none.
pub(super) struct WrongStep<'a, M: Machine> {
    pub machine: &'a mut M,
    pub entry: &'a Entry,
    pub before: &'a M::State,
    pub after: &'a M::State,
    /// The steps that `before` does have.
    pub choices: &'a Choices<M::State>,
}

/// A step that the student may have meant, and how the entry differs from its result.
struct Meant<'a, State> {
    step: &'a Step<State>,
    difference: Difference,
}

impl<'a, M: Machine> WrongStep<'a, M> {
    /// The first kind of mistake that explains the entry.
    pub fn explain(&mut self) -> Fault {
        if self.machine.is_same(self.before, self.after) {
            let message = "nothing has changed, so this is no step; to restate a term, write `=`";
            return Reason::Result.at(self.place(), message);
        }
        match search::distance(self.machine, self.before, self.after, SHORT_SEARCH) {
            Ok(Distance::Steps(count)) => return skipped_steps(self.place(), count, "each `→` is one step"),
            Ok(Distance::Infinite | Distance::Unknown) => {}
            Err(cutoff) => return cutoff.into(),
        }
        if let Some(fault) = self.wrong_redex() {
            return fault;
        }
        if let Some(fault) = self.capture() {
            return fault;
        }
        if let Some(fault) = self.wrong_result() {
            return fault;
        }
        Reason::Result.at(self.place(), self.why_there_is_no_step())
    }

    fn place(&self) -> Span {
        self.entry.body.span()
    }

    /// Recognises a redex that the strategy does not pick, or that no rule reaches yet.
    fn wrong_redex(&mut self) -> Option<Fault> {
        if self.choices.out_of_turn.iter().any(|step| self.machine.is_same(&step.state, self.after)) {
            let message = "this is a β-step, but the strategy of this exercise picks another redex";
            return Some(Reason::Redex.at(self.place(), message));
        }
        let EarlyStep { redex, place_of_result: place } = self.machine.early_step(self.before, self.after)?;
        let why = match self.choices.allowed.first() {
            Some(step) => format!("`{}` comes first", self.machine.show(&step.redex).brief()),
            None => "no rule reaches it".into(),
        };
        Some(Reason::Redex.at(place, format!("it is not the turn of `{redex}`: {why}")))
    }

    /// Recognises a step whose substitution has not renamed a binder that was in the way.
    fn capture(&self) -> Option<Fault> {
        let step = self.choices.allowed.iter().find(|step| self.is_capture_in(step))?;
        let place = match self.machine.difference(&step.state, self.after, None) {
            Some(difference) => difference.place,
            None => self.place(),
        };
        let message = "a binder has captured a free variable here; rename the binder before you substitute";
        Some(Reason::Capture.at(place, message))
    }

    fn is_capture_in(&self, step: &Step<M::State>) -> bool {
        let Some(captured) = self.machine.with_capture(&step.state) else { return false };
        self.machine.is_same(&captured, self.after)
    }

    /// Blames the rule that the entry names if no step has it, and otherwise the part in which the entry differs from
    /// the step that was meant. `None` if there is no step at all.
    fn wrong_result(&self) -> Option<Fault> {
        let names = named_rules::names_in(self.entry);
        let Meant { step, difference } = self.step_that_was_meant(&names)?;
        if let Some(name) = names.last()
            && !self.entry.is_by("?")
            && !self.choices.allowed.iter().any(|step| step.uses(name.text()))
        {
            let situation = self.machine.situation(step.axiom());
            let message = format!("{} does not apply: the redex is {situation}", name.brief());
            return Some(Reason::Result.at(name.span(), message));
        }
        Some(difference.fault(&format!("a step by {} has", step.axiom().name())))
    }

    /// The step that has these names, or else the one whose result differs least from the entry.
    fn step_that_was_meant(&self, names: &[Passage]) -> Option<Meant<'a, M::State>> {
        let steps = &self.choices.allowed;
        let candidates = match steps.iter().find(|step| named_rules::is_named_by(step, names)) {
            Some(named) => std::slice::from_ref(named),
            None => &steps[..steps.len().min(MOST_COMPARED)],
        };
        let mut compared = Vec::new();
        for step in candidates {
            if let Some(difference) = self.machine.difference(&step.state, self.after, None) {
                compared.push(Meant { step, difference });
            }
        }
        compared.into_iter().min_by_key(|meant| meant.difference.wanted.len() + meant.difference.found.len())
    }

    fn why_there_is_no_step(&self) -> String {
        if let Some(error) = &self.choices.error {
            format!("the entry before has no step: {}", error.message)
        } else if self.machine.is_final(self.before) {
            format!("the entry before is {}, and takes no step", M::FINAL)
        } else {
            "no rule applies to the entry before".into()
        }
    }
}

/// The fault of a term that the computation does reach, but only after `count` steps.
pub(super) fn skipped_steps(place: Span, count: usize, reminder: &str) -> Fault {
    Reason::Skipped.at(place, format!("this comes {count} steps after the entry before, and {reminder}"))
}
