//! Names as they stand in a program, and the parts of `inherit` and `s#m` that consist of names alone.

use crate::source::{Span, Symbol};

/// A name, and where it is written.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub name: Symbol,
    pub span: Span,
}

/// All of `inherit A from e as s` but `e`.
pub(crate) struct Heritage {
    pub attributes: Vec<Label>,
    /// No list was written, so `attributes` is what oolam knows of the base.
    pub is_filled_in: bool,
    /// The name after `as`.
    pub alias: Option<Symbol>,
    /// How many `inherit`s stand before it in its body.
    pub position: u32,
}

/// `s#m`, where `s` names the `inherit` at the position `base`.
#[derive(Clone, Copy)]
pub(crate) struct SuperCall {
    pub alias: Symbol,
    pub base: u32,
    pub message: Label,
}
