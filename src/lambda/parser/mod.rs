//! Reads the pure λ-calculus.
//!
//! - `grammar` is the parser proper, with a function for each form of term.
//! - `scope` knows the λ around the next token, and so turns names into de Bruijn indices.
//! - `names` cuts words into names, since `xy` may be one variable or two.
//! - `places` records where each part of a term is written, for marking.

mod grammar;
mod names;
mod places;
mod scope;

pub(super) use grammar::{Parser, Phrase};
pub(super) use names::KEYWORDS;
pub(super) use places::Places;
