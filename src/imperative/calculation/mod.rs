//! The calculations of the denotational semantics, line by line as on paper.
//!
//! `:denote` has a file for each of its functions: `expression` for A and B, `direct` for D and `continuation`
//! for C. The last two write on a `sheet`. For `:fix`, `fixed_point` finds the cases of `Fⁿ(⊥)`, and `algebra`
//! and `knowledge` tidy them.

mod algebra;
mod continuation;
mod direct;
mod expression;
mod fixed_point;
mod knowledge;
mod sheet;

pub(super) use expression::of_expression;
pub(super) use fixed_point::approximate;
pub(super) use sheet::of_command;
