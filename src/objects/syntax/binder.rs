//! The place where a name is introduced, such as the `x: int` in `λx: int. e`.

use super::{Label, Site, TypeExpr};
use crate::source::{Span, Symbol};

/// The name and written type of a variable, attribute, method or self.
pub(crate) struct Binder {
    pub name: Symbol,
    /// For a variable that a program binds, the style of its letters: `𝑥` is a spelling of `x`.
    pub spelling: Symbol,
    pub span: Span,
    pub annotation: Option<TypeExpr>,
    /// The names in a pattern `(x, y, …)`. They are one variable, of which each occurrence picks its part.
    pub parts: Vec<Symbol>,
    pub is_mutable: bool,
    /// For a `let`: evaluating its term may make cells, so it must not be polymorphic.
    pub may_allocate: bool,
}

impl Binder {
    pub fn new(label: Label, annotation: Option<TypeExpr>) -> Binder {
        Binder {
            name: label.name,
            spelling: label.name,
            span: label.span,
            annotation,
            parts: Vec::new(),
            is_mutable: false,
            may_allocate: false,
        }
    }

    pub fn site(&self) -> Site {
        Site::of(self)
    }

    /// Whether it takes a tuple apart, as `(x, y)` does.
    #[inline]
    pub fn is_pattern(&self) -> bool {
        !self.parts.is_empty()
    }

    /// For the self of a class: whether the class is polymorphic in its type.
    pub fn is_open_self(&self) -> bool {
        self.annotation.as_ref().is_some_and(TypeExpr::is_open)
    }
}
