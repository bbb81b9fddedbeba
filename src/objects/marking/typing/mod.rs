//! Checks a student's typing derivation, one inference at a time.
//!
//! ```text
//! ⊢ λx: int. x :: int → int    by Abstr
//!   x: int ⊢ x :: int          by Id
//! ```
//!
//! The tree is checked from the root upwards. For the first line, the rule Abstr works out that it needs a premise
//! about `x` in the context `x: int`, finds the second line, and compares the types. It also hands that line its
//! context, which knows more than is written: whether `x` is a variable, an attribute or self, and whether it is
//! polymorphic.
//!
//! A student may leave a premise open as a *gap*. A function that takes a premise then gives `None`, and the rule
//! checks what it can without that type.
//!
//! - `judgement` and `context` are the data, and `reading` makes them from text.
//! - `rules` picks the function for the form of the term. Each rule is one function in `name_rules`, `term_rules`,
//!   `data_rules`, `object_rules` or `row_rules`.
//! - The rules are methods of an `inference`, and are written with the help of `premises`, `binders`, `annotations` and
//!   `row_types`.
//! - `written_context` compares a context with the one that a rule asks for, `polymorphism` says in which variables a
//!   name is polymorphic, and `unbound` looks for names without a binder.

mod annotations;
mod binders;
mod context;
mod data_rules;
mod inference;
pub(super) mod judgement;
mod name_rules;
mod object_rules;
mod polymorphism;
mod premises;
pub(super) mod reading;
mod row_rules;
mod row_types;
pub(super) mod rules;
mod term_rules;
mod unbound;
mod written_context;
