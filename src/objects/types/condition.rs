//! A statement about two types, `τ ≲ τ'` or `τ ∼ τ'`, as it stands above the bar of a rule.

use super::graph::{Shape, Ty, Types};
use super::relation::Relation;

/// It may be true or false. [`Types::test`] decides which.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Condition {
    pub relation: Relation,
    pub left: Ty,
    pub right: Ty,
}

impl Condition {
    pub fn new(relation: Relation, left: Ty, right: Ty) -> Condition {
        Condition { relation, left, right }
    }

    /// `left ≲ right`
    pub fn subtype(left: Ty, right: Ty) -> Condition {
        Condition::new(Relation::Subtype, left, right)
    }

    /// `left ∼ right`
    pub fn equivalent(left: Ty, right: Ty) -> Condition {
        Condition::new(Relation::Equivalent, left, right)
    }

    /// What the parameters of two related function types must meet. For `≲` the sides change places, since a function
    /// may accept more than is asked of it.
    pub fn between_parameters(relation: Relation, left: Ty, right: Ty) -> Condition {
        match relation {
            Relation::Subtype => Condition::subtype(right, left),
            Relation::Equivalent => Condition::equivalent(left, right),
        }
    }

    pub fn reversed(self) -> Condition {
        Condition::new(self.relation, self.right, self.left)
    }

    /// Class types have no subtypes, so between two of them `≲` is written as `∼`.
    pub fn normalised(self, types: &Types) -> Condition {
        let is_class = |ty| matches!(types.shape(ty), Shape::Class { .. });
        if is_class(self.left) && is_class(self.right) {
            Condition::equivalent(self.left, self.right)
        } else {
            self
        }
    }
}
