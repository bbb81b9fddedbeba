//! Guesses for written types: each hole is an unknown, and each `where` a flow.

use super::attempts::Scope;
use super::infer::Inference;
use super::solver::{Guess, Strategy};
use crate::objects::syntax::{Site, TypeExpr};
use crate::objects::types::Ty;
use crate::objects::types::elaborate::{Constraint, Side};
use crate::source::{Result, Symbol};

impl Inference<'_> {
    pub fn written(&mut self, site: Site, written: &TypeExpr) -> Result<Guess> {
        let ty = self.elaborator.elaborate(written, self.solver.types, self.typing.globals)?;
        let guess = self.import_written(ty);
        for Constraint { variable, bound, side, span } in std::mem::take(&mut self.elaborator.constraints) {
            // Without its unsaid bound, the type is the more general one.
            if side == Side::Implied && self.solver.strategy != Strategy::Bounded {
                continue;
            }
            let (variable, bound) = (self.import_written(variable), self.import_written(bound));
            let constraint = Constraint { variable, bound, side, span };
            let [below, above] = constraint.ordered();
            self.solver.at(span).flow(below, above);
            self.notes.constraints.push(constraint);
            self.written_bounds.entry(variable).or_default().extend((side != Side::Lower).then_some(bound));
        }
        if written.has_holes() {
            self.note_annotation(site, guess);
        }
        Ok(guess)
    }

    /// The type of a method of a hole, if just one of its written bounds gives one.
    pub fn written_method(&mut self, hole: Guess, name: Symbol) -> Option<Guess> {
        let bounds = self.written_bounds.get(&hole)?.iter();
        let mut types = bounds.filter_map(|bound| self.solver.methods(*bound)?.get(&name).copied());
        types.next().filter(|_| types.next().is_none())
    }

    pub fn note_annotation(&mut self, site: Site, guess: Guess) {
        self.notes.annotations.push((site, guess));
        self.note_self(site);
    }

    pub fn note_self(&mut self, site: Site) {
        self.notes.selves.extend(self.elaborator.own_selves.last().map(|this| (site, self.holes[this])));
    }

    pub fn import_written(&mut self, ty: Ty) -> Guess {
        let holes = self.solver.types.variables(ty);
        let guess = self.solver.import(ty, &mut self.holes);
        for hole in holes.iter() {
            if let Some(name) = self.elaborator.name_of(*hole) {
                self.solver.lower(self.holes[hole], self.level_of(name));
            }
        }
        guess
    }

    /// The level of the `let` that may generalise a written `'a`.
    fn level_of(&self, name: Symbol) -> u32 {
        match self.typing.usage.type_variables.get(&name) {
            Some(occurrences) if self.attempt.scope == Scope::InnermostLet => {
                self.extents.partition_point(|extent| extent.covers(*occurrences)) as u32
            }
            _ => self.phrase_level,
        }
    }
}
