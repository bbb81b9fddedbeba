//! The program's front ends, and all else that needs a terminal or a process of its own.
//!
//! `program` reads the `arguments` and starts a `batch` of files, a `pipe`, the `prompt` or the `test_command`.
//! They all print through the `console`, and end as `exit` says.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod arguments;
mod batch;
mod console;
mod editor;
mod exit;
mod highlight;
mod history;
mod pipe;
mod plain_reader;
mod program;
mod prompt;
mod test_command;

pub use program::run_command_line;
