//! Traces and derivations in LaTeX, the latter with the package `bussproofs`.
//!
//! Formulas are set in a typewriter font, so what fits the page can be counted in its columns. The `alphabet`
//! spells characters, the `setter` breaks formulas into lines, and `trace` and `tree` arrange these.

mod alphabet;
mod setter;
mod trace;
mod tree;

pub(crate) use setter::{Form, SIGNATURE, Typeset};
pub(crate) use trace::trace;
pub(crate) use tree::derivation;
