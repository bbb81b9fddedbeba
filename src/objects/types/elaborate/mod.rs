//! Turns a type as it is written into a node of the graph.
//!
//! Names are looked up, each `μ` becomes a cycle, and each hole becomes a variable. What the text says about the bounds
//! of a variable, as in `'a where 'a <: <m: int>`, is only collected as a `constraint`. In a program, reconstruction
//! then looks for types that meet it. Where a type stands by itself, the `elaborator` makes it the variable's bound.

mod constraint;
mod elaborator;
mod walk;

pub(crate) use constraint::{Constraint, Side};
pub(crate) use elaborator::Elaborator;
pub(super) use elaborator::check_range;
