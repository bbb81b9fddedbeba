//! How many binders stand around a part of a term.
//!
//! Variables and attributes are numbered apart, so both are counted. In `λx. object val a = x; method m = e end`,
//! the term `e` stands under one binder of each kind.

/// A number of binders of each kind.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Depth {
    pub variables: u32,
    pub attributes: u32,
}

impl Depth {
    #[inline]
    pub fn plus(self, more: Depth) -> Depth {
        Depth { variables: self.variables + more.variables, attributes: self.attributes + more.attributes }
    }

    /// Takes away `less` of each kind, but no more than there are.
    #[inline]
    pub(super) fn minus(self, less: Depth) -> Depth {
        Depth {
            variables: self.variables.saturating_sub(less.variables),
            attributes: self.attributes.saturating_sub(less.attributes),
        }
    }

    /// The larger number of each kind.
    #[inline]
    pub(super) fn max(self, other: Depth) -> Depth {
        Depth {
            variables: self.variables.max(other.variables),
            attributes: self.attributes.max(other.attributes),
        }
    }
}
