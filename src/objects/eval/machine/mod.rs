//! The `fast` engine: a register machine with flat closures and a compacting heap.
//!
//! `compile` turns a function into `code` when it is first called, and a method when an object of a given
//! layout first gets its message, so that every attribute has a fixed offset even under inheritance.
//! `interpret` runs the common cases, and leaves everything rare to `slow_path`. Values stay on the `heap`
//! between phrases; `read_back` and `import` convert them from and to terms when another engine needs them.

mod cells;
mod code;
mod collector;
mod compile;
mod compile_calls;
mod compile_data;
mod compile_objects;
mod environment;
mod heap;
mod import;
mod interpret;
mod layout;
mod program;
mod read_back;
mod slow_path;
mod state;
mod unchecked;
mod word;

use state::State;
pub(crate) use state::{Handle, Machine};
