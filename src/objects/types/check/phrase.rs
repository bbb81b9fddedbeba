//! Types a whole phrase: runs the rules on its term, and then decides in which variables the result is polymorphic.

use super::checker::Checker;
use super::context::Context;
use super::demand::Demand;
use super::guesses::Guesses;
use crate::objects::syntax::{Binder, Globals, Term, Usage};
use crate::objects::types::elaborate::check_range;
use crate::objects::types::errors::type_error;
use crate::objects::types::graph::{Scheme, Ty, Types};
use crate::objects::types::print::TypeWriter;
use crate::objects::types::system::System;
use crate::proof::Recorder;
use crate::source::{Result, Span};
use rustc_hash::FxHashMap;

/// A phrase to be typed, and what it is typed in.
pub(crate) struct Typing<'a> {
    pub system: System,
    pub globals: &'a Globals,
    /// The left side, if the phrase is a definition.
    pub binder: Option<&'a Binder>,
    pub term: &'a Term,
    pub usage: &'a Usage,
}

impl Typing<'_> {
    /// The type of the phrase. The type that each `val` and `method` gets is added to `guesses`, so that the terms of a
    /// computation can be checked again with the same ones.
    pub fn check(&self, guesses: &mut Guesses, types: &mut Types, recorder: &mut Recorder) -> Result<Scheme> {
        let mut writer = TypeWriter::default();
        writer.call_self_if_only(guesses.variables_for_self(types));
        let mut checker = Checker {
            context: self.initial_context(guesses, types),
            system: self.system,
            globals: self.globals,
            usage: self.usage,
            types,
            guesses,
            recorder,
            writer,
            receivers: FxHashMap::default(),
            classes: Vec::new(),
        };
        let ty = match self.binder {
            Some(binder) => checker.type_of_definition(binder, self.term)?,
            None => checker.type_of(self.term)?,
        };
        checker.check_guessed_bounds(self.term.span())?;
        checker.generalise_phrase(ty, self.term.span())
    }

    fn initial_context(&self, guesses: &Guesses, types: &mut Types) -> Context {
        let mut context = Context::with_bounds(guesses.bounded_variables(types));
        // What a weak variable stands for must not be generalised, just as if it were in Γ.
        for weak in self.weak_variables() {
            let meaning = guesses.weak.get(&weak).copied().unwrap_or(weak);
            context.add_mentions(meaning, types);
        }
        context
    }

    /// The types of the definitions that the phrase uses.
    pub(in crate::objects::types) fn global_schemes(&self) -> impl Iterator<Item = Scheme> {
        let definitions = self.usage.globals.iter().map(|(definition, _)| definition);
        definitions.filter_map(|definition| self.globals.scheme(definition, self.system.language))
    }

    /// The weak variables of the definitions that the phrase uses, some perhaps twice.
    pub(in crate::objects::types) fn weak_variables(&self) -> impl Iterator<Item = Ty> {
        self.global_schemes().flat_map(|scheme| scheme.weak.to_vec())
    }
}

impl Checker<'_> {
    /// The guesses have to keep to the bounds that were written, and their own bounds have to make sense.
    fn check_guessed_bounds(&mut self, phrase: Span) -> Result<()> {
        for constraint in self.guesses.constraints.clone() {
            // The derivation of the phrase is complete, so these are not recorded.
            let condition = constraint.condition();
            if let Err(difference) = self.types.test(condition) {
                return Err(self.mismatch(
                    condition,
                    &difference,
                    constraint.span,
                    Demand::WrittenBound(constraint.side),
                ));
            }
        }
        for variable in &self.context.bounded {
            check_range(*variable, phrase, self.types, self.globals)?;
        }
        Ok(())
    }

    /// The phrase is polymorphic in the variables of `ty`, unless it may make cells or they come from an earlier phrase
    /// that did. Those others are weak: each stands for one type, which a later phrase may fix.
    fn generalise_phrase(&mut self, ty: Ty, phrase: Span) -> Result<Scheme> {
        let is_weak = |variable: &Ty| self.usage.purity.may_allocate || self.context.mentions(*variable);
        let (weak, general): (Vec<Ty>, Vec<Ty>) = self.types.variables(ty).iter().copied().partition(is_weak);
        // A later phrase may put any type for a weak variable, so that must have no bound.
        let monomorphic = self.guesses.weak.values().chain(&weak).copied();
        if !self.types.bounded_variables(monomorphic).is_empty() {
            let problem =
                "the type of this term has a bounded variable, but with state it cannot be polymorphic";
            return Err(type_error(problem).label(phrase, "here"));
        }
        Ok(Scheme { weak: weak.into(), ..Scheme::new(general.into(), ty) })
    }
}
