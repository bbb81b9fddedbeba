//! The type system of While_T, whose variables hold an `int` or a `bool`.
//!
//! A program does not declare the types of its variables. So `infer` first guesses a context from how they are used,
//! and `check` then applies the rules in that context. `rule_choice` says which rule is for which form, to the checker
//! and to the marker of written work.

mod check;
mod context;
mod infer;
mod rule_choice;

pub(super) use check::check;
pub(super) use context::{Context, Subject, context_formula};
pub(super) use infer::infer;
pub(super) use rule_choice::{rule_for_command, rule_for_expression, sort_of_operands};
