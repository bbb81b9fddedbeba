//! The While family: its semantics, the type system of While_T, and Hoare logic.
//!
//! `syntax` parses a command, and `program` works out what it needs in order to run. One of the `semantics` then takes
//! it from a `state` to its outcomes. `stepping` and `calculation` show such a run as it is written on paper, `types`
//! has While_T, and `logic` proves Hoare triples. `marking` checks work that a student has written.
//!
//! To find a rule in each engine and in the marker, search for its name in parentheses, such as `(WhileTT)`.

mod calculation;
mod commands;
mod definitions;
mod dialect;
mod evaluation;
mod family;
mod logic;
mod marking;
mod profile;
mod program;
mod rules;
mod semantics;
mod state;
mod stepping;
mod syntax;
mod types;

pub(crate) use definitions::Imperative;
