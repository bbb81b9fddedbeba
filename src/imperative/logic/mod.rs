//! Hoare logic and the equivalence of programs, both decided by an SMT solver.
//!
//! `hoare` finds the conditions of a triple and writes them as the notes do, and `derivation` builds its tree.
//! What is decided is their `symbolic` form, which does not double at each `if`. `decide` searches small states
//! with our own `evaluator`, and then asks the solver, for which `smt`, `facts` and `instances` write the script.
//! `equivalence` compares programs by their `effect` on the variables, and those with loops by `congruence`.

mod assertions;
mod congruence;
mod decide;
mod derivation;
mod effect;
mod equivalence;
mod evaluator;
mod facts;
mod hoare;
mod instances;
mod rulings;
mod same_effect;
mod smt;
mod substitution;
mod symbolic;
mod termination;
mod verify;

pub(super) use assertions::{before_assignment, where_test_fails, where_test_holds};
pub(super) use equivalence::equivalence;
pub(super) use evaluator::value_of;
pub(super) use rulings::{Ruling, rule_on_assertion, rule_on_ending, rule_on_invariant};
pub(super) use substitution::{Substitution, substitute, substitute_all};
pub(super) use termination::require_termination;
pub(super) use verify::{Task, show_precondition};
