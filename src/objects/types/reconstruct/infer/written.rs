//! The annotations that are there. Each hole in one is an unknown, and each `where` is a flow.
//!
//! In `(o : 'a where 'a <: <get: _>)`, the holes are `'a` and `_`, and the unknown for `'a` flows to `<get: _>`.

use super::inference::Inference;
use crate::objects::syntax::{Site, TypeExpr};
use crate::objects::types::Ty;
use crate::objects::types::elaborate::{Constraint, Side};
use crate::objects::types::reconstruct::guess::Guess;
use crate::objects::types::reconstruct::notes::TypeNote;
use crate::objects::types::reconstruct::options::Scope;
use crate::source::{Result, Symbol};

impl Inference<'_> {
    /// The guess for a written type. `site` is the binder or coercion under which the checker will look it up.
    pub(super) fn written(&mut self, site: Site, written: &TypeExpr) -> Result<Guess> {
        let ty = self.elaborator.elaborate(written, self.solver.types, self.typing.globals)?;
        let guess = self.import_written(ty);
        for constraint in std::mem::take(&mut self.elaborator.constraints) {
            // The plain guesser finds a more general type without the bound that a class type leaves unsaid.
            if constraint.side == Side::Implied && self.solver.is_plain() {
                continue;
            }
            self.written_bound(constraint);
        }
        if written.has_holes() {
            self.note_annotation(site, guess);
        }
        Ok(guess)
    }

    /// One bound of a `where`.
    fn written_bound(&mut self, written: Constraint) {
        let variable = self.import_written(written.variable);
        let bound = self.import_written(written.bound);
        match written.side {
            Side::Lower => self.solver.flow(bound, variable, written.span),
            Side::Upper | Side::Implied => {
                self.solver.flow(variable, bound, written.span);
                self.written_bounds.entry(variable).or_default().push(bound);
            }
        }
        self.notes.constraints.push(Constraint { variable, bound, side: written.side, span: written.span });
    }

    /// The type of a method of a hole, if exactly one of its written upper bounds has that method.
    pub(super) fn method_in_written_bounds(&mut self, hole: Guess, name: Symbol) -> Option<Guess> {
        let mut found = None;
        for &bound in self.written_bounds.get(&hole)? {
            if let Some(methods) = self.solver.methods(bound)
                && let Some(&ty) = methods.get(&name)
            {
                if found.is_some() {
                    return None;
                }
                found = Some(ty);
            }
        }
        found
    }

    /// The guess for a type that the elaborator has made. One hole is the same unknown throughout the phrase.
    pub(super) fn import_written(&mut self, ty: Ty) -> Guess {
        let holes = self.solver.types.variables(ty);
        let guess = self.solver.import(ty, &mut self.holes);
        for hole in holes.iter() {
            if let Some(name) = self.elaborator.name_of(*hole) {
                let level = self.level_of_type_variable(name);
                self.solver.lower_level(self.holes[hole], level);
            }
        }
        guess
    }

    /// The level of the `let` that may generalise a written `'a`.
    fn level_of_type_variable(&self, name: Symbol) -> u32 {
        if self.scope == Scope::InnermostLet
            && let Some(occurrences) = self.typing.usage.type_variables.get(&name)
        {
            let lets_around_all = self.level_extents.partition_point(|extent| extent.covers(*occurrences));
            return lets_around_all as u32;
        }
        self.phrase_level
    }

    /// Proposes `guess` as the annotation at `site`.
    pub(super) fn note_annotation(&mut self, site: Site, guess: Guess) {
        self.notes.annotations.push(TypeNote { site, guess });
        self.note_meaning_of_self(site);
    }

    /// Notes which type is `Self` at `site`, so that the annotation there can be printed with that word.
    pub(super) fn note_meaning_of_self(&mut self, site: Site) {
        if let Some(hole) = self.elaborator.own_selves.last() {
            self.notes.selves.push(TypeNote { site, guess: self.holes[hole] });
        }
    }
}
