//! Generators of types and programs.

pub mod bare;
pub mod classes;
pub mod commands;
mod data;
pub mod heirs;
pub mod spellings;
pub mod typed;
pub mod types;
pub mod untyped;
