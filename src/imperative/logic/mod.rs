//! Hoare logic and the equivalence of programs, both decided by an SMT solver.

mod assertion;
mod decide;
mod equivalence;
mod hoare;
mod smt;
mod solver;
mod verify;

pub(super) use equivalence::equivalence;
pub(super) use verify::hoare_command;
