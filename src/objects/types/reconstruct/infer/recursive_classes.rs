//! A class with `Self` that mentions itself, as in `let rec c = class (self : Self) method fresh = new c end`.
//!
//! The name of a `rec` usually has one type inside and outside. Here that would not do: `new c` closes `Self`, and
//! would close it for all heirs too. So the class is generalised first, and then gets two instances. Inside the
//! class, its name stands for the instance in which `Self` is closed. Outside, `Self` stays open.

use super::inference::{Inference, Variable};
use crate::objects::syntax::{Binder, Term};
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::notes::{InstanceNote, Polytype, SchemeNote};
use crate::source::Result;
use rustc_hash::{FxHashMap, FxHashSet};

/// One instance of the type of the class.
struct Instance {
    ty: Guess,
    /// The copy of each generic part of the type.
    copies: FxHashMap<Guess, Guess>,
}

impl Inference<'_> {
    /// The whole term `rec` binds `binder` in `body`, which is a class with `Self` behind any number of λ and `let`.
    pub(super) fn recursive_class(&mut self, rec: &Term, binder: &Binder, body: &Term) -> Result<Guess> {
        // Until the class has been read, its name has an unknown type, and each `new` of it waits.
        let type_inside = self.solver.unknown();
        self.variables
            .push(Variable { polytype: Polytype::monomorphic(type_inside), uses: Some(Vec::new()) });
        let polytype = self.generalised(rec.span(), |inference| inference.bound_term(binder, body))?;
        let name = self.variables.pop().expect("the name was pushed above");
        self.note_annotation(binder.site(), polytype.ty);
        self.notes.generalised.push(SchemeNote { site: binder.site(), polytype: polytype.clone() });

        let outside = self.instance_with(&polytype, FxHashMap::default());
        let inside = self.instance_with_other_self(&polytype, &outside);
        self.close_final_self(inside.ty, rec, binder);
        self.solver.unify(type_inside, inside.ty, binder.span);
        self.retry_waiting_new_terms();

        for site in name.uses.unwrap_or_default() {
            self.notes.instances.push(InstanceNote { site, arguments: polytype.arguments(&inside.copies) });
        }
        let arguments = polytype.arguments(&outside.copies);
        self.notes.instances.push(InstanceNote { site: rec.site(), arguments });
        Ok(outside.ty)
    }

    /// An instance that takes the given `copies`, and fresh ones for the rest.
    fn instance_with(&mut self, polytype: &Polytype, mut copies: FxHashMap<Guess, Guess>) -> Instance {
        let ty = self.solver.instantiate(polytype.ty, &mut copies);
        Instance { ty, copies }
    }

    /// An instance that differs from `first` in `Self` alone.
    fn instance_with_other_self(&mut self, polytype: &Polytype, first: &Instance) -> Instance {
        let this = self.final_self(polytype.ty);
        let mut shared = FxHashMap::default();
        for &variable in polytype.variables.iter() {
            if Some(variable) != this {
                shared.insert(variable, first.copies[&variable]);
            }
        }
        self.instance_with(polytype, shared)
    }

    /// Closes the `Self` in `ty`, which is the type that the name of the class has inside it.
    fn close_final_self(&mut self, ty: Guess, rec: &Term, binder: &Binder) {
        let Some(this) = self.final_self(ty) else { return };
        self.solver.close_self(this, &Fields::default(), binder.span);
        // In a declaration `class c = …`, the name is also a type, that of the objects of the class.
        let is_declaration = rec.site() == self.typing.term.site();
        if is_declaration {
            let hole = self.elaborator.variable(binder.name, self.solver.types);
            let named_type = self.import_written(hole);
            self.solver.unify(named_type, this, binder.span);
        }
    }

    /// The self type of the class that a term of type `ty` gives once it has all its arguments.
    fn final_self(&mut self, mut ty: Guess) -> Option<Guess> {
        let mut seen = FxHashSet::default();
        loop {
            let node = self.solver.resolve(ty);
            // A recursive type may take arguments for ever.
            if !seen.insert(node) {
                return None;
            }
            match self.solver[node].state {
                State::Known(Shape::Arrow(_, result)) => ty = result,
                State::Known(Shape::Class { this, .. }) => return Some(self.solver.resolve(this)),
                _ => return None,
            }
        }
    }
}
