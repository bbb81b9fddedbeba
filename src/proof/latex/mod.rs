//! Calculations, traces and derivations in LaTeX, the last with the package `bussproofs`.
//!
//! Formulas are set in a typewriter font, so what fits the page can be counted in its columns, without running LaTeX.
//!
//! - `alphabet` spells characters, and knows their widths.
//! - `wrapping` breaks a formula into lines that fit, and sets each.
//! - `setter` keeps the abbreviations of one proof, and puts the frame around it.
//! - `lines`, `trace` and `derivation` arrange a whole proof. The last measures a `tree`, which `bussproofs` writes.

mod alphabet;
mod bussproofs;
mod derivation;
mod lines;
mod setter;
mod trace;
mod tree;
mod wrapping;

pub(crate) use derivation::derivation;
pub(crate) use lines::lines;
pub(crate) use setter::{Form, SIGNATURE, Typeset};
pub(crate) use trace::trace;
