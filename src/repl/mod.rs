//! The program's front ends, and all else that needs a terminal or a process of its own.
//!
//! `program` reads the `arguments` and starts a `batch` of files, a `pipe`, the `prompt`, the `test_command` or
//! one of the `sheet_commands`, of which `grade` has an `intake` of files and `workers`. They all print through the
//! `console`, and end as `exit` says.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod archive;
mod arguments;
mod batch;
mod console;
mod editor;
mod exit;
mod foreign;
mod highlight;
mod history;
mod intake;
mod pipe;
mod plain_reader;
mod program;
mod prompt;
mod sheet_commands;
mod test_command;
mod workers;

pub use program::run_command_line;
