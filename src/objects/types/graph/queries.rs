//! Questions about the form of one type.

use super::shape::{Fields, Range, Shape, Ty};
use super::store::Types;
use super::survey::survey;
use crate::limits;
use crate::objects::syntax::Former;
use crate::source::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How far the search for a cycle has come with a node.
#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Entered,
    Finished,
}

impl Types {
    pub fn is_variable(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Variable(_))
    }

    /// The bounds of a variable. Any other type has none.
    pub fn range(&self, ty: Ty) -> Range {
        if let Shape::Variable(range) = self.shape(ty) { *range } else { Range::ANY }
    }

    /// The upper bound of a variable.
    pub fn bound(&self, ty: Ty) -> Option<Ty> {
        self.range(ty).upper
    }

    /// The methods of an object type, or of a variable's upper bound.
    pub fn methods(&self, ty: Ty) -> Option<&Rc<Fields>> {
        let object = self.bound(ty).unwrap_or(ty);
        if let Shape::Object(methods) = self.shape(object) { Some(methods) } else { None }
    }

    /// The type of `e#name`, where `e` has the type `receiver`.
    pub fn method_type(&self, receiver: Ty, name: Symbol) -> Option<Ty> {
        self.methods(receiver)?.get(&name).copied()
    }

    /// The `τ` of `τ list` or `τ ref`, if `ty` has this former.
    pub fn inside(&self, former: Former, ty: Ty) -> Option<Ty> {
        match self.shape(ty) {
            Shape::Data(found, parts) if *found == former => parts.first().copied(),
            _ => None,
        }
    }

    /// Whether `=` can compare values of this type.
    pub fn is_basic(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Int | Shape::Bool | Shape::Data(Former::Text, _))
    }

    /// The class type that a term of this type has, or gives once it has all its arguments.
    pub fn final_class(&self, mut ty: Ty) -> Option<Ty> {
        let mut seen = FxHashSet::default();
        while seen.insert(ty) {
            match self.shape(ty) {
                Shape::Arrow(_, result) => ty = *result,
                Shape::Class { .. } => return Some(ty),
                _ => return None,
            }
        }
        None
    }

    /// The self type of [`Types::final_class`].
    pub fn self_type(&self, ty: Ty) -> Option<Ty> {
        let class = self.final_class(ty)?;
        self.shape(class).as_class().map(|class| class.this)
    }

    /// Whether some part of `ty` contains itself with no object type in between, as `μt. t → int` does.
    pub fn recurs_outside_objects(&self, ty: Ty) -> bool {
        let parts = survey(ty, |part| self.shape(part).children(), |_| false);
        let mut visits = FxHashMap::default();
        parts.into_iter().any(|(part, _)| self.leads_to_cycle(part, &mut visits))
    }

    /// A depth-first search that stops at object types.
    fn leads_to_cycle(&self, ty: Ty, visits: &mut FxHashMap<Ty, Visit>) -> bool {
        if matches!(self.shape(ty), Shape::Object(_)) {
            return false;
        }
        if let Some(visit) = visits.get(&ty) {
            return *visit == Visit::Entered;
        }
        visits.insert(ty, Visit::Entered);
        let children = self.shape(ty).children();
        let found = limits::deep(|| children.into_iter().any(|child| self.leads_to_cycle(child, visits)));
        visits.insert(ty, Visit::Finished);
        found
    }
}
