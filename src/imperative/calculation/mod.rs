//! The calculations of the denotational semantics, line by line as on paper.
//!
//! | files | job |
//! |---|---|
//! | `expression` | `:denote` on an expression: `A⟦a⟧σ` and `B⟦b⟧σ` |
//! | `command` | `:denote` on a command, by the equations in `direct` (for D) or in `continuation` (for C) |
//! | `sheet`, `notation` | the lines that those two have written so far, and the formulas that both need |
//! | `fixed_point` | `:fix`: the chain `Fⁿ(⊥)` of a loop |
//! | `paths`, `algebra`, `knowledge` | the cases of its first links, and how they are tidied |

mod algebra;
mod command;
mod continuation;
mod direct;
mod expression;
mod fixed_point;
mod knowledge;
mod notation;
mod paths;
mod sheet;

pub(super) use command::of_command;
pub(super) use expression::of_expression;
pub(super) use fixed_point::approximate;
