//! The core's one door to the outside: files, the solver, `pdflatex`, the clock and memory.
//!
//! `clippy.toml` keeps these out of the rest, so a new place to run in needs a new [`Host`] and nothing else. There
//! are three: the operating `system`, a `sandbox` around another host, and the browser in `web`.

mod interface;
mod sandbox;
mod solving;
#[cfg(not(target_family = "wasm"))]
mod system;

pub(crate) use interface::{Entry, EntryKind, Host, Memory, Poll};
pub(crate) use sandbox::Sandbox;
pub(crate) use solving::{Silence, SolverLimits, SolverOutput};
#[cfg(not(target_family = "wasm"))]
pub(crate) use system::System;
