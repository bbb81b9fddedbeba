//! One use of a typing rule in a student's derivation, and the checks that all rules are made of.
//!
//! A rule is a method of [`Inference`], and goes through the rule on paper from top to bottom:
//!
//! ```text
//! self.require_rule(&[rule::SEQ])?;        which rule this is
//! self.expect_premises(2);
//! self.type_of(first)?;                    Γ ⊢ e1 :: τ1
//! let result = self.type_of(second)?;      Γ ⊢ e2 :: τ
//! self.concludes(result)                   Γ ⊢ e1; e2 :: τ
//! ```
//!
//! This file has the side conditions and the conclusion. Taking a premise is in `premises`.

use super::context::Context;
use super::judgement::Typing;
use crate::marking::{Checked, Fault, Premises, Reason, misfit};
use crate::objects::marking::claim::Claim;
use crate::objects::marking::examiner::Examiner;
use crate::objects::marking::judgement::Judgement;
use crate::objects::syntax::Term;
use crate::objects::types::{Condition, Relation, System, Ty, side_conditions};
use crate::proof::Rule;
use crate::source::Span;

pub(super) struct Inference<'x, 'session, 'tree> {
    pub examiner: &'x mut Examiner<'session>,
    pub system: System,
    /// The rule that the student has named, or that is being tried for an entry which names none.
    pub by: Rule,
    pub conclusion: &'x Typing,
    /// The `Γ` of the conclusion.
    pub context: &'x Context,
    pub premises: &'x mut Premises<'tree, Judgement>,
    /// What `expect_premises` has found: an error if the premises are too many or too few.
    pub verdict_on_count: Checked,
}

impl Inference<'_, '_, '_> {
    /// Only these rules are for a subject of this form.
    pub fn require_rule(&self, rules: &[Rule]) -> Checked {
        if rules.contains(&self.by) { Ok(()) } else { Err(self.misfit()) }
    }

    pub fn misfit(&self) -> Fault {
        misfit(self.by, self.conclusion.subject.span())
    }

    /// Says how many typings the rule has as premises. If the number is wrong, the rule still goes on, so that the
    /// premises which are there get their contexts.
    pub fn expect_premises(&mut self, number: usize) {
        self.verdict_on_count = self.premises.require_count(number, Judgement::as_typing);
    }

    /// The type in the conclusion of a rule for terms.
    pub fn claimed_type(&self) -> Ty {
        self.conclusion.ty().expect("a term has a type")
    }

    /// A side condition. `need` completes "the rule needs …".
    pub fn require(&mut self, condition: Condition, place: Span, need: &str) -> Checked {
        self.establish(condition).map_err(|obstacle| self.unmet(place, need, &obstacle))
    }

    /// Checks a side condition, or says why it is false. A student may also write it as a premise, which is then taken.
    pub fn establish(&mut self, condition: Condition) -> Result<(), String> {
        let examiner = &*self.examiner;
        if let Some(obstacle) = examiner.obstacle(condition) {
            return Err(obstacle);
        }
        self.premises.take_optional(|premise| {
            premise.as_claim().is_some_and(|claim| states_condition(examiner, claim, condition))
        });
        Ok(())
    }

    /// The type `actual`, which a premise gives to `part`, has to fit `expected`. After a gap there is nothing to
    /// check.
    pub fn require_fit(&mut self, part: &Term, actual: Option<Ty>, expected: Ty) -> Checked {
        let Some(actual) = actual else { return Ok(()) };
        let condition = side_conditions::fits(self.system, actual, expected);
        let Err(obstacle) = self.establish(condition) else { return Ok(()) };

        let expected = self.examiner.type_text(expected);
        let is_obvious =
            self.examiner.types().test(condition).is_err_and(|difference| difference.is_obvious());
        if is_obvious {
            return Err(self.unsuitable(part, actual, &format!("the type `{expected}`")));
        }
        let need = match condition.relation {
            Relation::Subtype => format!("this to have a subtype of `{expected}`"),
            Relation::Equivalent => format!("this to have the type `{expected}`"),
        };
        Err(self.unmet(part.span(), &need, &obstacle))
    }

    /// The conclusion must have the type that the rule gives. That is `None` if a gap hides it.
    pub fn concludes(&self, given: Option<Ty>) -> Checked {
        let Some(given) = given else { return Ok(()) };
        let claimed = self.claimed_type();
        if self.examiner.are_equivalent(given, claimed) {
            return Ok(());
        }
        let needs_subsume = self.system.implicit_subtyping && self.examiner.is_subtype(given, claimed);
        let advice = if needs_subsume { "; a larger type takes Subsume" } else { "" };
        let given = self.examiner.type_text(given);
        let claimed = self.examiner.type_text(claimed);
        Err(self
            .wrong_conclusion(format!("{} gives `{given}` here, not `{claimed}`{advice}", self.by.name())))
    }

    /// A mistake in the type of the conclusion.
    pub fn wrong_conclusion(&self, message: impl Into<String>) -> Fault {
        Reason::Result.at(self.conclusion.type_place, message)
    }

    /// A premise gives `part` the type `found`, where the rule needs something else, such as "a function type".
    pub fn unsuitable(&self, part: &Term, found: Ty, needed: &str) -> Fault {
        let found = self.examiner.type_text(found);
        let message =
            format!("{} needs this to have {needed}, but your premise gives `{found}`", self.by.name());
        Reason::Result.at(part.span(), message)
    }

    /// A side condition is false.
    pub fn unmet(&self, place: Span, need: &str, obstacle: &str) -> Fault {
        Reason::Result.at(place, format!("{} needs {need}, but {obstacle}", self.by.name()))
    }
}

/// Whether a written premise is about the two types of the side condition. An equivalence may have them in any order.
fn states_condition(examiner: &Examiner, claim: &Claim, condition: Condition) -> bool {
    let written = claim.condition;
    examiner.have_same_sides(condition, written)
        || (written.relation == Relation::Equivalent
            && examiner.have_same_sides(condition, written.reversed()))
}
