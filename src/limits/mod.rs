//! What keeps any input from bringing the process down, and Ctrl-C.
//!
//! Engines count their steps with a [`Budget`] and return its errors. Everything else that can take long
//! (substitution, type relations, printing) passes through [`deep`] or [`checkpoint`]. These unwind to
//! [`Watch::supervise`], so that the rules need not thread a result that has nothing to do with them.
//!
//! - `bounds` has the fixed limits, and `allowance` those that settings move.
//! - `work` counts what has been done. Every so often, that makes the `watch` look at the clock and at `memory`.
//! - `budget` counts the steps of an evaluation, and the effort of a search.
//! - `integer` is arithmetic within the limits, and `freeing` drops deep structures.

mod allowance;
mod bounds;
mod budget;
mod freeing;
pub(crate) mod integer;
mod memory;
mod watch;
mod work;

pub(crate) use allowance::Allowance;
pub(crate) use bounds::*;
pub(crate) use budget::{Budget, Effort};
pub(crate) use freeing::drop_flat;
pub(crate) use memory::out_of_memory;
pub use watch::Interrupt;
#[cfg(feature = "web")]
pub(crate) use watch::cause_of_panic;
pub(crate) use watch::{
    Watch, abandon, checkpoint, checkpoint_after, deep, memory_limit, poll, poll_but_for_memory, reserve,
};
pub(crate) use work::charge;
