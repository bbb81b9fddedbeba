//! The pure λ-calculus with full β-reduction.

mod dialect;
mod family;
mod marking;
mod normalize;
mod parser;
mod printer;
mod reduce;
mod rules;
mod step_tree;
mod term;

pub(crate) use family::Lambda;
