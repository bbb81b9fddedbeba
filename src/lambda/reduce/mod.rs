//! Full β-reduction, one step at a time.
//!
//! The rules allow a step at any redex, so a step is told by the *path* from the root of the term to its redex.
//! In `f ((λx. x) y)` that path is `[Argument]`, and the step is by Cong-App-R and Beta.
//!
//! - `step` applies the rules along a path.
//! - `strategy` picks the path.
//! - `engine` takes steps until the strategy finds no more.

mod engine;
mod step;
mod strategy;

pub(super) use engine::evaluate;
pub(super) use step::{Direction, child, contract, rules, step};
pub(super) use strategy::{next_redex, search};
