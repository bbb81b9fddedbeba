//! Hoare logic and the equivalence of programs, both decided by an SMT solver.

mod assertion;
mod decide;
mod equivalence;
mod hoare;
mod smt;
mod verify;

pub(super) use equivalence::equivalence;
pub(super) use verify::{derive_triple, list_conditions, verify};
