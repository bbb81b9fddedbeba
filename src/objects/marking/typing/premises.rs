//! How a typing rule finds its premises among those that the student wrote, in whatever order.
//!
//! The rule says which term it needs a premise about, and in which context. The premise that is found gets that context
//! stored in it, for when its own turn comes. Each function here gives `None` if a gap stands for the premise.

use super::context::Context;
use super::inference::Inference;
use super::judgement::{RowType, Typing};
use crate::marking::{Checked, Miss, Reason};
use crate::objects::marking::examiner::Examiner;
use crate::objects::marking::judgement::Judgement;
use crate::objects::marking::sameness::{Comparison, Mismatch, Purpose};
use crate::objects::syntax::Term;
use crate::objects::types::{Condition, Ty};
use crate::proof::Rule;
use crate::source::Span;

/// A premise that a rule would accept: `context ⊢ subject :: ty`.
pub(super) struct Wanted {
    subject: Term,
    context: Context,
    /// Most rules accept a premise with any type, and look at that afterwards.
    only_type: Option<Ty>,
}

impl Wanted {
    pub fn new(context: Context, subject: Term) -> Wanted {
        Wanted { subject, context, only_type: None }
    }
}

/// A written premise that a rule has accepted.
pub(super) struct Taken<'tree> {
    pub premise: &'tree Typing,
    /// Which of the alternatives that the rule would accept it is.
    pub alternative: usize,
}

/// How a written premise differs from those that a rule would accept.
enum Shortfall {
    /// It is about the right term. `complaint` completes "the rule needs the premise …".
    OtherContextOrType {
        complaint: String,
    },
    OtherTerm {
        wanted: Term,
        mismatch: Mismatch,
    },
}

impl<'tree> Inference<'_, '_, 'tree> {
    /// Takes the premise `Γ ⊢ part :: τ`, and gives `τ`.
    pub fn type_of(&mut self, part: &Term) -> Checked<Option<Ty>> {
        self.type_in(self.context, part)
    }

    /// As [`Inference::type_of`], in another context than that of the conclusion.
    pub fn type_in(&mut self, context: &Context, part: &Term) -> Checked<Option<Ty>> {
        let taken = self.take(part, |_, _| vec![Wanted::new(context.clone(), part.clone())])?;
        Ok(taken.and_then(|taken| taken.premise.ty()))
    }

    /// Takes the premise `context ⊢ row :: φ`, and gives `φ`.
    pub fn row_type_in(&mut self, context: &Context, row: &Term) -> Checked<Option<&'tree RowType>> {
        self.take_row(row, |_| vec![Wanted::new(context.clone(), row.clone())])
    }

    /// Takes the premise `Γ ⊢ part :: τ`, whose `τ` has to fit `expected`.
    pub fn take_fitting(&mut self, part: &Term, expected: Ty) -> Checked {
        let actual = self.type_of(part)?;
        self.require_fit(part, actual, expected)
    }

    /// Takes a premise that gives `part` exactly this type.
    pub fn take_with_type(&mut self, part: &Term, ty: Ty) -> Checked {
        let context = self.context;
        self.take(part, |_, _| {
            vec![Wanted { subject: part.clone(), context: context.clone(), only_type: Some(ty) }]
        })?;
        // All such premises say the same, so it would not help to come back and try another.
        self.premises.settle_last();
        Ok(())
    }

    /// As [`Inference::take`], for a premise about a row. Gives its row type.
    pub fn take_row(
        &mut self,
        row: &Term,
        alternatives: impl Fn(&Typing) -> Vec<Wanted>,
    ) -> Checked<Option<&'tree RowType>> {
        let taken = self.take(row, |_, premise| alternatives(premise))?;
        Ok(taken.and_then(|taken| taken.premise.row_type()))
    }

    /// Takes the premise for `part`. What the rule accepts may depend on the written premise, since that can choose the
    /// name and the type of a new variable. So `alternatives` is asked anew for each one.
    pub fn take(
        &mut self,
        part: &Term,
        alternatives: impl Fn(&Examiner, &Typing) -> Vec<Wanted>,
    ) -> Checked<Option<Taken<'tree>>> {
        let mut alternative = 0;
        // The closure gives its objection to a premise, so `None` accepts it.
        let premise = self.premises.take(Judgement::as_typing, |premise| {
            let wanted = alternatives(self.examiner, premise);
            match self.examiner.find_alternative(premise, wanted) {
                Ok(position) => {
                    alternative = position;
                    None
                }
                Err(shortfall) => Some(self.examiner.explain_shortfall(shortfall, self.by, part.span())),
            }
        })?;
        Ok(premise.map(|premise| Taken { premise, alternative }))
    }

    /// The premises `τ ≲ τ'` and `τ ∼ τ'` that have not been taken.
    pub fn written_conditions(&self) -> Vec<Condition> {
        self.premises.remaining(Judgement::as_claim).map(|claim| claim.condition).collect()
    }

    /// Takes all of those, whatever they say. Each is still checked as an entry of its own.
    pub fn take_written_conditions(&mut self) {
        while self.premises.take_optional(Judgement::is_claim) {}
    }
}

impl Examiner<'_> {
    /// Finds the first alternative that the premise agrees with, stores its context in the premise, and gives its
    /// position.
    ///
    /// If there is none, the error is about the first alternative with the right term, or else about the very first.
    /// A premise with the right term still gets a context, so that the lines above it can be marked.
    fn find_alternative(&mut self, premise: &Typing, alternatives: Vec<Wanted>) -> Result<usize, Shortfall> {
        let mut near_miss = None;
        let mut far_miss = None;
        for (position, wanted) in alternatives.into_iter().enumerate() {
            if let Err(mismatch) = self.compare_subjects(&wanted.subject, &premise.subject) {
                let shortfall = Shortfall::OtherTerm { wanted: wanted.subject, mismatch };
                far_miss = far_miss.or(Some(shortfall));
                continue;
            }
            let reconciled = self.reconcile(wanted.context, &premise.written_context);
            let complaint =
                reconciled.complaint.or_else(|| self.complaint_about_type(wanted.only_type, premise));
            let Some(complaint) = complaint else {
                premise.set_context(reconciled.context);
                return Ok(position);
            };
            if near_miss.is_none() {
                premise.set_context(reconciled.context);
                near_miss = Some(Shortfall::OtherContextOrType { complaint });
            }
        }
        Err(near_miss.or(far_miss).expect("a rule accepts at least one premise"))
    }

    /// Also hands on to each `let` of the premise whether it may make cells, which the premise alone cannot tell.
    fn compare_subjects(&mut self, wanted: &Term, found: &Term) -> Result<(), Mismatch> {
        let mut comparison = Comparison::new(self, Purpose::Typing);
        comparison.terms(wanted, found)?;
        for (site_in_premise, binder_in_conclusion) in comparison.lets {
            let may_allocate = self.let_may_allocate(&binder_in_conclusion);
            self.may_allocate.insert(site_in_premise, may_allocate);
        }
        Ok(())
    }

    /// Completes "the rule needs the premise …", if the rule accepts only one type and the premise gives another.
    fn complaint_about_type(&self, only_type: Option<Ty>, premise: &Typing) -> Option<String> {
        let wanted = only_type?;
        let found = premise.ty()?;
        if self.are_equivalent(wanted, found) {
            return None;
        }
        let wanted = self.type_text(wanted);
        let found = self.type_text(found);
        Some(format!("to give `{wanted}`, as the conclusion has it, not `{found}`"))
    }

    /// `part` is the place in the conclusion that the premise should be about.
    fn explain_shortfall(&self, shortfall: Shortfall, by: Rule, part: Span) -> Miss {
        match shortfall {
            Shortfall::OtherContextOrType { complaint } => {
                let message = format!("{} needs the premise for this {complaint}", by.name());
                Miss::near(Reason::Result.at(part, message))
            }
            Shortfall::OtherTerm { wanted, mismatch } => {
                let about = format!("about `{}`", self.term_text(&wanted));
                Miss::far(self.describe(mismatch).in_premise(by, &about, part))
            }
        }
    }
}
