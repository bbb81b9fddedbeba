//! What keeps any input from bringing the process down, and Ctrl-C.
//!
//! Engines count their steps with a [`Budget`] and return its errors. Everything else that can take long
//! (substitution, type relations, printing) passes through [`deep`] or [`checkpoint`], which unwind to
//! [`Watch::supervise`], so that the rules need not thread a result that has nothing to do with them.

mod bounds;
mod freeing;
pub(crate) mod integer;
mod memory;
mod watch;

pub(crate) use bounds::*;
pub(crate) use freeing::drop_flat;
pub(crate) use memory::out_of_memory;
pub use watch::Interrupt;
#[cfg(feature = "web")]
pub(crate) use watch::cause_of_panic;
pub(crate) use watch::{
    Watch, abandon, charge, checkpoint, checkpoint_after, deep, memory_limit, poll, poll_but_for_memory,
    reserve,
};
