//! Tries rules on one judgement and its premises.
//!
//! If the judgement names a rule, that one has to give it. The other rules are then only tried to explain a mistake:
//! one of them may be the rule that the student meant. If it names none, any rule will do.

use super::calculus::Calculus;
use super::matching::{Application, Mismatch, apply_in_any_order};
use super::neighbours::Neighbours;
use crate::marking::fault::{Checked, Fault, Reason};
use crate::marking::reading::Passage;
use crate::proof::{Role, Rule};
use crate::source::{Span, wording};

pub(super) struct Trial<'a, C: Calculus> {
    pub calculus: &'a mut C,
    pub judgement: &'a C::Judgement,
    pub neighbours: Neighbours<'a, C::Judgement>,
}

impl<C: Calculus> Trial<'_, C> {
    fn apply(&mut self, rule: Rule) -> Result<Application, Mismatch> {
        apply_in_any_order(rule, &self.neighbours, |premises| {
            self.calculus.apply(rule, self.judgement, premises)
        })
    }

    fn rules(&self) -> Vec<Rule> {
        self.calculus.rules(self.judgement)
    }

    /// The first rule of the language that gives the judgement, if any does. Fails only if marking is cut off.
    pub fn fitting_rule(&mut self) -> Checked<Option<Rule>> {
        self.first_that_fits(self.rules())
    }

    fn first_that_fits(&mut self, rules: Vec<Rule>) -> Checked<Option<Rule>> {
        for rule in rules {
            let Err(mismatch) = self.apply(rule) else { return Ok(Some(rule)) };
            if let Fault::Cutoff(_) = mismatch.fault {
                return Err(mismatch.fault);
            }
        }
        Ok(None)
    }

    /// For a judgement that names this rule, at `place`.
    pub fn by_named_rule(&mut self, named: Rule, place: Span) -> Checked<Application> {
        let fault = match self.apply(named) {
            Ok(application) => return Ok(application),
            Err(mismatch) if mismatch.is_mistake() => mismatch.fault,
            Err(mismatch) => return Err(mismatch.fault),
        };
        let mut other_rules = self.rules();
        other_rules.retain(|rule| rule.name() != named.name());
        if self.neighbours.has_gap {
            // With a gap for its premise, a rule such as Subsume fits anything, so it is no better name.
            other_rules.retain(|rule| rule.role() != Role::Idle);
        }
        let Some(fitting) = self.first_that_fits(other_rules)? else { return Err(fault) };
        let named_is_for = self.calculus.situation(named);
        let actual = self.calculus.situation(fitting);
        Err(Reason::Rule.at(place, format!("{} is for {named_is_for}, but this is {actual}", named.name())))
    }

    /// The fault of a judgement whose `by` is followed by a name that no rule has.
    pub fn unknown_name(&mut self, name: &Passage) -> Fault {
        let fitting = match self.fitting_rule() {
            Ok(fitting) => fitting,
            Err(cutoff) => return cutoff,
        };
        let mut message = format!("this language has no rule {} for this judgement", name.brief());
        let rules = self.rules();
        if let Some(similar) = wording::nearest(name.text(), rules.iter().map(|rule| rule.name())) {
            message += &format!("; did you mean {similar}?");
        } else if let Some(fitting) = fitting {
            message += &format!("; this is {}", self.calculus.situation(fitting));
        }
        let reason = if fitting.is_some() { Reason::Rule } else { Reason::Result };
        reason.at(name.span(), message)
    }

    /// For a judgement without `by`. If no rule gives it, the one that comes nearest explains the mistake.
    pub fn by_any_rule(&mut self) -> Checked<Application> {
        let mut rules = self.rules();
        // With a gap for its premise, a rule such as Subsume fits anything, and would earn nothing. So it comes last.
        rules.sort_by_key(|rule| rule.role() == Role::Idle);
        let mut undecided = None;
        let mut nearest: Option<NearMiss> = None;
        for rule in rules {
            let Mismatch { fault, premises_taken } = match self.apply(rule) {
                Ok(application) => return Ok(application),
                Err(mismatch) => mismatch,
            };
            match fault {
                Fault::Cutoff(_) => return Err(fault),
                Fault::Undecided(_) => undecided = Some(fault),
                Fault::Wrong { is_misfit: true, .. } => {}
                Fault::Wrong { reason, .. } => {
                    let nearness = Nearness::of(rule, premises_taken, reason);
                    if nearest.as_ref().is_none_or(|so_far| nearness > so_far.nearness) {
                        nearest = Some(NearMiss { rule, nearness });
                    }
                }
            }
        }
        if let Some(fault) = undecided {
            return Err(fault);
        }
        let Some(NearMiss { rule, .. }) = nearest else {
            return Err(Reason::Result.at(self.neighbours.place, "no rule gives this judgement"));
        };
        // It is tried once more, so that the premises keep what this rule stores in them.
        self.apply(rule).map_err(|mismatch| mismatch.fault.introduced_by("no rule gives this judgement"))
    }
}

/// A rule that is for the form of a judgement, but does not give it.
struct NearMiss {
    rule: Rule,
    nearness: Nearness,
}

/// How much the failure of a rule says about the student's mistake. The fields are compared in this order.
#[derive(PartialEq, PartialOrd)]
struct Nearness {
    premises_taken: usize,
    /// The rule is for one form of term. Subsume and Asm are not, since they can be tried on any judgement.
    is_specific: bool,
    has_right_number_of_premises: bool,
}

impl Nearness {
    fn of(rule: Rule, premises_taken: usize, reason: Reason) -> Nearness {
        Nearness {
            premises_taken,
            is_specific: !matches!(rule.role(), Role::Idle | Role::Assumption),
            has_right_number_of_premises: reason != Reason::Premises,
        }
    }
}
