//! What a written type says about one bound of a variable.

use crate::objects::types::condition::Condition;
use crate::objects::types::graph::Ty;
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) struct Constraint<T = Ty> {
    pub variable: T,
    pub bound: T,
    pub side: Side,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    /// `bound <: variable`
    Lower,
    /// `variable <: bound`
    Upper,
    /// The upper bound that `ζ('a : φ)` leaves unsaid: the methods of `φ`.
    Implied,
}

impl<T: Copy> Constraint<T> {
    /// The subtype, and then the supertype.
    pub fn ordered(&self) -> [T; 2] {
        match self.side {
            Side::Lower => [self.bound, self.variable],
            Side::Upper | Side::Implied => [self.variable, self.bound],
        }
    }
}

impl Constraint {
    pub fn condition(&self) -> Condition {
        let [below, above] = self.ordered();
        Condition::subtype(below, above)
    }
}
