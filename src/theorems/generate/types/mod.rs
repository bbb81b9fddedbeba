//! The types of the object calculi, written a second time so that the tests share no code with the checker.
//!
//! `tree` has the types and their relations, and `features` makes random ones for a language.

mod features;
mod tree;

pub use features::{ATTRIBUTES, Features, METHODS, some_of};
pub use tree::{Class, MUTABLE, Members, Type, arrow, modifier};
