//! Decides whether one entry of a computation follows from the state before it, in the way that its arrow claims.

use super::choices::Choices;
use super::machine::{MOST_CHOICES, Machine, Step};
use super::mistakes::{WrongStep, skipped_steps};
use super::named_rules;
use super::search::{self, Distance, LONG_SEARCH, SHORT_SEARCH};
use crate::marking::fault::{Checked, Fault, Reason};
use crate::marking::reading::{Entry, Lead};
use crate::marking::task::Exercise;
use crate::source::Span;

/// Which way a right entry has gone. Only `=β` can go backward.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// The check of one entry.
pub(super) struct EntryCheck<'a, M> {
    pub machine: &'a mut M,
    pub exercise: Option<Exercise<'a>>,
    pub entry: &'a Entry,
}

impl<M: Machine> EntryCheck<'_, M> {
    /// `after` is the entry's own state, and `before` is that of the entry above.
    pub fn run(&mut self, before: &M::State, after: &M::State) -> Checked<Direction> {
        match self.entry.lead {
            Lead::Step => self.check_step(before, after)?,
            Lead::Steps => self.check_shortcut(before, after)?,
            Lead::Restatement => self.check_restatement(before, after)?,
            Lead::Conversion => return self.check_conversion(before, after),
            Lead::None | Lead::Ending(_) => {
                let message = "each entry after the first starts with `→`, or with `=`";
                return Err(Reason::Syntax.at(self.place(), message));
            }
        }
        Ok(Direction::Forward)
    }

    fn place(&self) -> Span {
        self.entry.body.span()
    }

    /// `→`: one of the steps of `before` leads to `after`, and has the rules that the entry names.
    fn check_step(&mut self, before: &M::State, after: &M::State) -> Checked {
        let choices = Choices::of(self.machine, before)?;
        let steps_to_entry: Vec<&Step<M::State>> =
            choices.allowed.iter().filter(|step| self.machine.is_same(&step.state, after)).collect();
        if steps_to_entry.is_empty() {
            if choices.may_be_incomplete() {
                return Err(too_many_steps());
            }
            let mut wrong_step = WrongStep {
                machine: &mut *self.machine,
                entry: self.entry,
                before,
                after,
                choices: &choices,
            };
            return Err(wrong_step.explain());
        }
        let checked = self.check_rules(&steps_to_entry);
        // A step that was not looked at may lead to the same term, by the rules that the entry names.
        if checked.is_err() && choices.may_be_incomplete() {
            return Err(too_many_steps());
        }
        checked
    }

    fn check_rules(&self, steps_to_entry: &[&Step<M::State>]) -> Checked {
        let requires_rules = self.exercise.is_some_and(|exercise| exercise.requires_rules);
        if requires_rules && self.entry.rule.is_none() {
            return Err(named_rules::missing_rule(self.entry));
        }
        named_rules::check(self.machine, self.entry, steps_to_entry)
    }

    /// `→*`: one step or more lead from `before` to `after`.
    fn check_shortcut(&mut self, before: &M::State, after: &M::State) -> Checked {
        let is_forbidden = self.exercise.is_some_and(|exercise| !exercise.allows_shortcuts);
        let most_rules = if is_forbidden { SHORT_SEARCH } else { LONG_SEARCH };
        match search::distance(self.machine, before, after, most_rules)? {
            Distance::Infinite => {
                Err(Reason::Result.at(self.place(), "no steps lead here from the entry before"))
            }
            Distance::Steps(_) | Distance::Unknown if is_forbidden => {
                let message = "this exercise wants each step on its own, and allows no `→*`";
                Err(Reason::Skipped.at(self.place(), message))
            }
            Distance::Steps(_) => Ok(()),
            Distance::Unknown => {
                Err(Fault::Undecided("a long search has not reached this; write more of the steps".into()))
            }
        }
    }

    /// `=`: the two states are the same.
    fn check_restatement(&mut self, before: &M::State, after: &M::State) -> Checked {
        let Some(difference) = self.machine.difference(before, after, None) else { return Ok(()) };
        let fault = match search::distance(self.machine, before, after, SHORT_SEARCH)? {
            Distance::Steps(1) => {
                Reason::Result.at(self.place(), "`=` only restates a term; this is a step, so write `→`")
            }
            Distance::Steps(count) => skipped_steps(self.place(), count, "`=` only restates a term"),
            Distance::Infinite | Distance::Unknown => {
                difference.fault("`=` only restates a term, and the one before has")
            }
        };
        Err(fault)
    }

    /// `=β`: the two states are the same, or one step apart in either direction.
    fn check_conversion(&mut self, before: &M::State, after: &M::State) -> Checked<Direction> {
        if self.machine.is_same(before, after) {
            return Ok(Direction::Forward);
        }
        let Err(fault_forward) = self.check_step(before, after) else { return Ok(Direction::Forward) };
        if !M::HAS_ONE_RESULT {
            return Err(fault_forward);
        }
        let Err(fault_backward) = self.check_step(after, before) else { return Ok(Direction::Backward) };
        match fault_backward {
            // Only these mistakes show that a step backward was meant.
            Fault::Wrong { reason: Reason::Rule | Reason::Capture, .. } => Err(fault_backward),
            Fault::Wrong { .. } => Err(fault_forward),
            Fault::Undecided(_) | Fault::Cutoff(_) => Err(fault_backward),
        }
    }
}

fn too_many_steps() -> Fault {
    Fault::Undecided(format!(
        "only the first {MOST_CHOICES} steps of the entry before were tried, and this is none of them"
    ))
}
