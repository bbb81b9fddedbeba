//! A class with `Self` that mentions itself.
//!
//! Were its name monomorphic inside it, `new c` would close `Self` for all heirs too. So the class is generalised
//! first, and inside it the name stands for the instance in which `Self` is closed.

use super::infer::{Inference, Variable};
use super::proposal::{Polytype, Quantified};
use super::solver::{Guess, State};
use crate::objects::syntax::{Binder, Term};
use crate::objects::types::graph::Shape;
use crate::source::Result;
use rustc_hash::{FxHashMap, FxHashSet};

impl Inference<'_> {
    pub fn recursive_class(&mut self, rec: &Term, binder: &Binder, body: &Term) -> Result<Guess> {
        let inside = self.solver.unknown();
        let mut name = Variable::from(inside);
        name.uses = Some(Vec::new());
        self.variables.push(name);
        let polytype = self.generalised(rec.span(), |inference| inference.bound_term(Some(binder), body))?;
        let uses = self.variables.pop().and_then(|name| name.uses).unwrap_or_default();
        self.note_annotation(binder.site(), polytype.ty);
        self.notes.generalised.push((binder.site(), polytype.clone()));

        // The two instances differ in `Self` alone.
        let (mut open, mut closed) = (FxHashMap::default(), FxHashMap::default());
        let outside = self.solver.instantiate(polytype.ty, &mut open);
        let own = self.final_self(polytype.ty);
        let others = polytype.variables.iter().filter(|variable| Some(**variable) != own);
        closed.extend(others.map(|variable| (*variable, open[variable])));
        let instance = self.solver.instantiate(polytype.ty, &mut closed);
        if let Some(this) = self.final_self(instance) {
            self.solver.close_self(this, &Default::default(), binder.span);
            // Only the `rec` of a declaration is the whole phrase, and there the name is a type too.
            if rec.site() == self.typing.term.site() {
                let named = self.elaborator.variable(binder.name, self.solver.types);
                let named = self.import_written(named);
                self.solver.at(binder.span).unify(named, this);
            }
        }
        self.solver.at(binder.span).unify(inside, instance);
        self.wake_waiting();
        for (site, copies) in uses.into_iter().map(|site| (site, &closed)).chain([(rec.site(), &open)]) {
            let Polytype { variables, .. } = &polytype;
            let choices = variables.iter().map(|variable| (Quantified::Local(*variable), copies[variable]));
            self.notes.instances.push((site, choices.collect()));
        }
        Ok(outside)
    }

    /// The self type of the class that a term of this type gives, once it has its arguments.
    fn final_self(&mut self, mut ty: Guess) -> Option<Guess> {
        let mut seen = FxHashSet::default();
        while seen.insert(self.solver.resolve(ty)) {
            match self.solver.state(ty) {
                State::Known(Shape::Arrow(_, result)) => ty = result,
                State::Known(Shape::Class { this, .. }) => return Some(self.solver.resolve(this)),
                _ => break,
            }
        }
        None
    }
}
