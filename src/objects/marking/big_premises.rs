//! Takes the premises of a big step one by one, and hands the store from each to the next.
//!
//! A rule in `big_step` says "now I need a premise about this term", and gets that premise's result. Premises may
//! be written in any order, and a gap may stand for some. What depends on such a premise is then not known, and
//! is not checked.

use super::configuration::{self, Configuration, Store};
use super::examiner::Examiner;
use super::judgement::Judgement;
use crate::marking::{Checked, Fault, Miss, Premises, Reason, Transition, misfit, require};
use crate::objects::eval::{Location, Order};
use crate::objects::syntax::{Kind, Term};
use crate::proof::Rule;
use crate::source::Span;

/// A judgement `⟨e, σ⟩ ⇓ ⟨v, σ'⟩`.
pub(super) type Evaluation = Transition<Configuration>;

/// A term that a rule computes, or `None` if it depends on a premise that the student has left as a gap.
pub(super) type TermIfKnown = Option<Term>;

/// One use of a rule in a written tree, while it is being checked.
pub(super) struct RuleUse<'x, 'e, 'a> {
    pub examiner: &'x mut Examiner<'e>,
    pub rule: Rule,
    pub conclusion: &'x Evaluation,
    /// Those that have not been taken yet.
    pub premises: &'x mut Premises<'a, Judgement>,
    /// The store after the premises so far. It is `None` after a gap.
    pub store: Option<Store>,
}

fn as_evaluation(judgement: &Judgement) -> Option<&Evaluation> {
    if let Judgement::Evaluation(evaluation, _) = judgement { Some(evaluation) } else { None }
}

impl RuleUse<'_, '_, '_> {
    pub fn order(&self) -> Order {
        self.examiner.order
    }

    /// The fault that the rule is not for a term of this form.
    pub fn misfit(&self) -> Fault {
        misfit(self.rule, self.conclusion.place)
    }

    pub fn require_rule(&self, rule: Rule) -> Checked {
        if self.rule == rule { Ok(()) } else { Err(self.misfit()) }
    }

    /// Checks that there are `count` premises of whatever kind, or fewer and a gap.
    pub fn require_premises(&self, count: usize) -> Checked {
        self.premises.require_count(count, Some)
    }

    pub fn premises_left(&self) -> usize {
        self.premises.remaining(Some).count()
    }

    /// Whether one of the premises that are left is about a row or class body.
    pub fn has_premise_about_body(&self) -> bool {
        self.premises.remaining(as_evaluation).any(|premise| premise.before.term.is_body())
    }

    /// The fault that a premise gives `value`, where the rule needs something else to go on.
    pub fn unsuitable(&self, value: &Term, need: &str) -> Fault {
        let value = self.examiner.term_text(value);
        let message = format!("{} needs {need}, but your premise gives `{value}`", self.rule.name());
        Reason::Result.at(self.conclusion.place, message)
    }

    /// Takes the premise `subject ⇓ v`, and returns `v`.
    pub fn take_premise(&mut self, subject: &Term) -> Checked<TermIfKnown> {
        let is_in_conclusion = self.conclusion.place.covers(subject.span());
        let wanted = WantedPremise {
            examiner: self.examiner,
            rule: self.rule,
            subject,
            store: self.store.as_ref(),
            place: if is_in_conclusion { subject.span() } else { self.conclusion.place },
        };
        let premise = self.premises.take(as_evaluation, |premise| wanted.objection_to(premise))?;
        Ok(self.go_on_after(premise))
    }

    /// Takes the premise about a subject that a gap has left open. Any evaluation will do.
    pub fn take_any_premise(&mut self) -> Checked<TermIfKnown> {
        let premise = self.premises.take(as_evaluation, |_| None)?;
        self.premises.note_unconstrained();
        Ok(self.go_on_after(premise))
    }

    /// Takes over the store and the result of a premise. A gap has neither.
    fn go_on_after(&mut self, premise: Option<&Evaluation>) -> TermIfKnown {
        self.store = premise.map(|premise| premise.after.store.clone());
        premise.map(|premise| premise.after.term.clone())
    }

    /// Puts `value` into a new cell, and returns the right side of `cell a = ℓ`.
    pub fn allocate(&mut self, value: &Term) -> Checked<TermIfKnown> {
        require(value.is_substitutable(), self.conclusion.place, || {
            "a cell cannot hold an attribute or self".into()
        })?;
        let Some(mut store) = self.store.take() else { return Ok(None) };
        let location = match self.new_cell_of_premises(&store) {
            Some(location) => location,
            None => self.examiner.cells.new_cell(&store, &self.examiner.session.globals.store),
        };
        configuration::put(&mut store, &location, value);
        self.store = Some(store);
        Ok(Some(value.with(Kind::Cell(location))))
    }

    /// The name that the student has chosen for a new cell. It shows in the premises that are still to be taken: it is
    /// the first cell that their left sides have and `store` lacks.
    fn new_cell_of_premises(&self, store: &Store) -> Option<Location> {
        for premise in self.premises.remaining(as_evaluation) {
            for (cell, _) in premise.before.store.values() {
                if !store.contains_key(&cell.id()) && self.examiner.cells.is_of_work(cell.id()) {
                    return Some(cell.clone());
                }
            }
        }
        None
    }
}

/// What the left side of the next premise has to be.
struct WantedPremise<'a> {
    examiner: &'a Examiner<'a>,
    rule: Rule,
    subject: &'a Term,
    /// `None` after a gap, where any store will do.
    store: Option<&'a Store>,
    /// The part of the conclusion that is blamed if no premise fits.
    place: Span,
}

impl WantedPremise<'_> {
    /// Why `premise` is not the wanted one, if it is not. To be about another term is a worse miss than to have
    /// another store, so the term is compared first.
    fn objection_to(&self, premise: &Evaluation) -> Option<Miss> {
        let found = &premise.before;
        let mut wanted = found.with(self.subject.clone());
        if let Some(difference) = self.examiner.configuration_difference(&wanted, found, Some(&wanted.store))
        {
            return Some(Miss::far(difference.in_premise(self.rule, &self.about(), self.place)));
        }
        let store = self.store?;
        if store.is_empty() && found.store.is_empty() {
            return None;
        }
        let about = format!("{} with the store as it is by then", self.about());
        wanted.store = store.clone();
        let difference = self.examiner.configuration_difference(&wanted, found, Some(store))?;
        Some(Miss::near(difference.in_premise(self.rule, &about, self.place)))
    }

    fn about(&self) -> String {
        format!("about `{}`", self.examiner.term_text(self.subject))
    }
}
