//! The object calculi L_f, L_o and L_c, untyped and under their type systems.
//!
//! A phrase is read (`reading`, with the parser in `syntax`), typed (`typing`, with the checker in `types`), and
//! evaluated (`define`, with the engines in `eval`). What it defines is kept in `definitions`. `family` and `commands`
//! offer all this to the session, and `marking` checks work that a student has written.

mod admission;
mod browse;
mod commands;
mod define;
mod define_type;
mod definitions;
mod dialect;
mod eval;
mod family;
mod marking;
mod ml_file;
mod profile;
mod reading;
#[cfg(test)]
pub(crate) mod recheck;
mod rule_sets;
mod run_commands;
mod syntax;
mod type_commands;
mod types;
mod typing;
mod value;

pub(crate) use definitions::Objects;
