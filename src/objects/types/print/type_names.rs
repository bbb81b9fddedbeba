//! Finds the name under which a type is printed: after `type point = <x: int>`, any `<x: int>` prints as `point`.

use super::minimize::Outline;
use crate::objects::syntax::{Globals, TypeDefinition};
use crate::objects::types::graph::{Ty, Types};
use crate::objects::types::relation::Relation;
use rustc_hash::FxBuildHasher;
use std::{hash::BuildHasher, mem::discriminant, rc::Rc};

/// Comparing a type with many definitions that start alike would make every answer slow.
const MOST_COMPARISONS: usize = 64;

impl Types {
    /// Lets the types that are equivalent to this definition print as its name. One without parts, such as `int`, never
    /// does.
    pub fn register_name(&mut self, definition: &Rc<TypeDefinition>) {
        if !self.shape(definition.ty).children().is_empty() {
            self.names.entry(self.fingerprint(definition.ty)).or_default().push(definition.clone());
        }
    }

    /// A definition of this very node if there is one, and else one of an equivalent type.
    pub(super) fn definition_of(&self, ty: Ty, globals: &Globals) -> Option<Rc<TypeDefinition>> {
        let alike = self.names.get(&self.fingerprint(ty))?;
        // The latest `type` comes first. Of several classes with one type of objects, the earliest is likely to be the
        // base of the others.
        let by_type = alike.iter().rev().filter(|definition| !definition.is_of_class());
        let by_class = alike.iter().filter(|definition| definition.is_of_class());
        let candidates = by_type.chain(by_class).filter(|definition| globals.has_type(definition));
        if let Some(exact) = candidates.clone().find(|definition| definition.ty == ty) {
            return Some(exact.clone());
        }
        let mut compared = candidates.take(MOST_COMPARISONS);
        compared.find(|definition| self.are_related(Relation::Equivalent, definition.ty, ty)).cloned()
    }

    /// A hash of the top two levels, which equivalent types share.
    fn fingerprint(&self, ty: Ty) -> u64 {
        let Outline { head, children } = Outline::of(ty, self);
        let kinds_of_children: Vec<_> =
            children.into_iter().map(|child| discriminant(self.shape(child))).collect();
        FxBuildHasher.hash_one((head, kinds_of_children))
    }
}
