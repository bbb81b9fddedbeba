//! Assertions in SMT-LIB 2, the language of the solver, and the models that it answers with.
//!
//! The solver is asked whether an assertion can be false. For `x + 1 > x`, the script is in essence:
//!
//! ```text
//! (declare-const v0 Int)
//! (define-fun e1 () Int (+ v0 1))
//! (define-fun e2 () Bool (> e1 v0))
//! (assert (not e2))
//! ```
//!
//! Variables are called `v0`, `v1`, … so that none of the user's names can clash with a word of SMT-LIB. Each compound
//! term gets a name too, which keeps the script as small and as flat as the assertion's graph.
//!
//! `terms` gives out those names, `translate` walks over the assertion, and `model` reads the answer.

mod model;
mod terms;
mod translate;

pub(super) use model::{read_model, request_for_values};
pub(super) use translate::{Script, Unfolding, refutation};
