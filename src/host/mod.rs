//! The core's one door to the outside: files, the solver, `pdflatex`, the clock and memory.
//!
//! `clippy.toml` keeps these out of the rest, so a new place to run in needs a new [`Host`] and nothing else.

mod interface;
mod sandbox;
#[cfg(not(target_family = "wasm"))]
mod system;

pub(crate) use interface::{Entry, EntryKind, Host, Memory, Silence, SolverLimits};
pub(crate) use sandbox::Sandbox;
#[cfg(not(target_family = "wasm"))]
pub(crate) use system::System;
