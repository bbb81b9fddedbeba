//! The pure λ-calculus with full β-reduction.
//!
//! This is the smallest family, and the one to read first. A phrase goes from the `parser` to a `term`, which `reduce`
//! takes step by step, or `normalize` all at once, to what the `printer` shows. `family` offers this to the session,
//! along with the `profile` and the `commands`. `marking` checks work that a student has written.

mod commands;
mod dialect;
mod family;
mod marking;
mod normalize;
mod parser;
mod printer;
mod profile;
mod reduce;
mod rules;
mod step_tree;
mod term;

pub(crate) use family::Lambda;
