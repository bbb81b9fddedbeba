//! Hoare logic and the equivalence of programs, both decided by an SMT solver.
//!
//! A triple is proved in three steps. Its verification conditions are found. Each is turned into an assertion without
//! commands. That is tried on small states, and then given to the solver.
//!
//! | files | job |
//! |---|---|
//! | `verify`, `refutation`, `derivation` | `:verify`, `:vc` and `:derive`; why a triple is not proved; its tree |
//! | `questions`, `ruling` | what the marker of written work asks, and the answers |
//! | `condition`, `generate` | what a verification condition is, and which ones a triple has |
//! | `precondition`, `unknowns`, `symbolic` | a condition as the notes write it, and in a form that stays small |
//! | `equivalence`, `same_effect`, `effect`, `congruence` | `:equiv`: programs without loops, and then those with them |
//! | `termination` | that a function for assertions always ends |
//! | `decide`, `samples`, `solver` | whether an assertion is valid |
//! | `smt`, `facts`, `instances` | what the solver is told |
//! | `evaluator`, `substitution`, `assertions` | the value of an assertion, and how new ones are built |

mod assertions;
mod condition;
mod congruence;
mod decide;
mod derivation;
mod effect;
mod equivalence;
mod evaluator;
mod facts;
mod generate;
mod instances;
mod precondition;
mod questions;
mod refutation;
mod ruling;
mod same_effect;
mod samples;
mod smt;
mod solver;
mod substitution;
mod symbolic;
mod termination;
mod unknowns;
mod verify;

pub(super) use assertions::{before_assignment, where_test_fails, where_test_holds};
pub(super) use equivalence::equivalence;
pub(super) use evaluator::value_of;
pub(super) use questions::{rule_on_assertion, rule_on_ending, rule_on_invariant};
pub(super) use ruling::Ruling;
pub(super) use substitution::{Substitution, substitute, substitute_all};
pub(super) use termination::require_termination;
pub(super) use verify::{Task, show_precondition};
