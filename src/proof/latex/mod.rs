//! Calculations, traces and derivations in LaTeX, the last with the package `bussproofs`.
//!
//! Formulas are set in a typewriter font, so what fits the page can be counted in its columns. The `alphabet`
//! spells characters, the `setter` breaks formulas into lines, and `lines`, `trace` and `tree` arrange these.

mod alphabet;
mod lines;
mod setter;
mod trace;
mod tree;

pub(crate) use lines::lines;
pub(crate) use setter::{Form, SIGNATURE, Typeset};
pub(crate) use trace::trace;
pub(crate) use tree::derivation;
