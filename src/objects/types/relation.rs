//! The two relations between types, and how each carries over to the parts of a type.
//!
//! Two programs use these facts: `comparison` decides whether two types are related, and the marker checks a
//! student's derivation that they are.

use crate::objects::syntax::Former;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    /// `τ ∼ τ'`: both unfold to the same infinite tree.
    Equivalent,
    /// `τ ≲ τ'`: a value of the left type can be used where one of the right type is expected.
    Subtype,
}

/// A label that one of two object or class types would need for them to be related.
#[derive(Clone, Copy)]
pub(crate) enum MissingLabel {
    OnTheLeft(Symbol),
    OnTheRight(Symbol),
}

impl Relation {
    pub fn sign(self) -> &'static str {
        match self {
            Relation::Equivalent => "∼",
            Relation::Subtype => "≲",
        }
    }

    /// The relation that the parts of two tuple, list or reference types must have.
    pub fn inside(self, former: Former) -> Relation {
        if former.is_covariant() { self } else { Relation::Equivalent }
    }

    /// A subtype may have more labels than its supertype. Equivalent types have the same ones.
    pub fn missing_label<T>(
        self,
        left: &IndexMap<Symbol, T, FxBuildHasher>,
        right: &IndexMap<Symbol, T, FxBuildHasher>,
    ) -> Option<MissingLabel> {
        if let Some(name) = right.keys().find(|name| !left.contains_key(*name)) {
            return Some(MissingLabel::OnTheLeft(*name));
        }
        if self == Relation::Subtype {
            return None;
        }
        let name = left.keys().find(|name| !right.contains_key(*name))?;
        Some(MissingLabel::OnTheRight(*name))
    }
}
