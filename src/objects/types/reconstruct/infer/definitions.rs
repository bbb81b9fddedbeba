//! `let`, and the phrase as a whole, which is generalised as the right side of a `let` is.
//!
//! The right side is read one level deeper than the `let`. Whatever unknown is still at that level afterwards
//! occurs nowhere in Γ, and so becomes a type variable.

use super::inference::{Inference, Variable};
use crate::objects::syntax::{Binder, Former, Term};
use crate::objects::types::graph::{Shape, Ty};
use crate::objects::types::reconstruct::bounded::BoundedVariables;
use crate::objects::types::reconstruct::guess::Guess;
use crate::objects::types::reconstruct::notes::{Polytype, SchemeNote};
use crate::objects::types::reconstruct::options::Scope;
use crate::source::{Result, Span};

impl Inference<'_> {
    /// Walks the whole phrase. It fails only if a written type is ill formed, or if a class cannot be guessed.
    pub fn phrase(&mut self) -> Result<()> {
        let weak: Vec<Ty> = self.typing.weak_variables().collect();
        if weak.is_empty() && !self.typing.usage.purity.may_allocate {
            self.generalised(Span::EVERYWHERE, Self::walk_phrase)?;
            return Ok(());
        }
        // What cannot be generalised belongs to one more level around the phrase.
        let fixed =
            self.one_level_deeper(Span::EVERYWHERE, |inference| inference.phrase_with_state(&weak))?;
        if self.solver.is_bounded() {
            self.solver.choose(fixed, BoundedVariables::Replace);
        }
        Ok(())
    }

    /// Walks a phrase that may make cells, or that uses definitions with `weak` variables. The result is a tuple of
    /// the types that must not be polymorphic, so that one choice can settle them all.
    fn phrase_with_state(&mut self, weak: &[Ty]) -> Result<Guess> {
        let mut fixed = Vec::new();
        for &variable in weak {
            let guess = *self.notes.weak.entry(variable).or_insert_with(|| self.solver.unknown());
            fixed.push(guess);
        }
        if self.typing.usage.purity.may_allocate {
            fixed.push(self.walk_phrase()?);
        } else {
            self.phrase_level += 1;
            self.generalised(Span::EVERYWHERE, Self::walk_phrase)?;
        }
        Ok(self.solver.known(Shape::Data(Former::Tuple, fixed.into())))
    }

    /// The type of the phrase, before it is generalised.
    fn walk_phrase(&mut self) -> Result<Guess> {
        let typing = self.typing;
        match typing.binder {
            Some(binder) => self.bound_term(binder, typing.term),
            None => self.term(typing.term),
        }
    }

    /// `let x = bound in body`
    pub(super) fn let_in(&mut self, binder: &Binder, bound: &Term, body: &Term) -> Result<Guess> {
        // A polymorphic cell could be written at one type and read at another.
        let polytype = if binder.may_allocate || self.scope == Scope::NoInnerLets {
            Polytype::monomorphic(self.bound_term(binder, bound)?)
        } else {
            let extent = binder.span.to(bound.span());
            self.generalised(extent, |inference| inference.bound_term(binder, bound))?
        };
        if !polytype.variables.is_empty() {
            self.notes.generalised.push(SchemeNote { site: binder.site(), polytype: polytype.clone() });
        }
        self.variables.push(Variable { polytype, uses: None });
        let ty = self.term(body)?;
        self.variables.pop();
        Ok(ty)
    }

    /// The type that `binder` gets from `term`: what the binder declares, or else the type of the term.
    pub(super) fn bound_term(&mut self, binder: &Binder, term: &Term) -> Result<Guess> {
        let declared = if let Some(annotation) = &binder.annotation {
            self.written(binder.site(), annotation)?
        } else if !binder.parts.is_empty() {
            // A name in a pattern may get a wider type than its value has, so the checker has to be told.
            let tuple = self.pattern(binder);
            self.note_annotation(binder.site(), tuple);
            tuple
        } else {
            return self.term(term);
        };
        self.fit_to_pattern(binder, declared);
        self.flow_term_expecting(term, declared)?;
        Ok(declared)
    }

    /// The type that `infer` finds for the text in `extent`, generalised.
    pub(super) fn generalised(
        &mut self,
        extent: Span,
        infer: impl FnOnce(&mut Self) -> Result<Guess>,
    ) -> Result<Polytype> {
        let ty = self.one_level_deeper(extent, infer)?;
        let variables = self.solver.generalise(ty);
        Ok(Polytype { variables: variables.into(), ty })
    }

    /// Runs `infer` for the text in `extent` at a level of its own, and then settles what was put off at that level.
    fn one_level_deeper(
        &mut self,
        extent: Span,
        infer: impl FnOnce(&mut Self) -> Result<Guess>,
    ) -> Result<Guess> {
        self.solver.enter_level();
        self.level_extents.push(extent);
        let outer_comparisons = self.open_comparisons.len();
        let ty = infer(self)?;
        self.retry_waiting_new_terms();
        self.default_comparisons_to_int(outer_comparisons, self.solver.level);
        self.level_extents.pop();
        self.solver.leave_level();
        self.give_up_on_inner_new_terms()?;
        Ok(ty)
    }
}
