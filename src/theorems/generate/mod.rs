//! Generators of types and programs.

pub mod commands;
pub mod typed;
pub mod types;
pub mod untyped;
