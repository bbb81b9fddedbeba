//! The object calculi L_f, L_o and L_c, untyped and under their type systems.

mod commands;
mod define;
mod dialect;
mod eval;
mod family;
mod marking;
mod reading;
#[cfg(test)]
pub(crate) mod recheck;
mod syntax;
mod types;
mod value;

pub(crate) use dialect::DIALECT;
pub(crate) use family::Objects;
pub(crate) use types::rules::{OF_THE_THESIS as THESIS_RULES, REPLACED as REPLACED_RULES};
