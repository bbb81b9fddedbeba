//! The While family: its semantics, the type system of While_T, and Hoare logic.

mod calculation;
mod commands;
mod dialect;
mod evaluation;
mod family;
mod logic;
mod marking;
mod phrases;
mod profile;
mod program;
mod rules;
mod semantics;
mod state;
mod stepping;
mod syntax;
mod types;

pub(crate) use family::Imperative;
