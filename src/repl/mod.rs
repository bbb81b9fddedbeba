//! The `oolam` program: its front ends, and all else that needs a terminal or a process of its own.
//!
//! `program` reads the `arguments`, and starts one of these:
//!
//! | for | see |
//! |---|---|
//! | files, libraries and `-e` | `batch` |
//! | standard input that is no terminal | `pipe` |
//! | a terminal | `prompt`, whose `editor` has a `history`, can `highlight`, and falls back on a `plain_reader` |
//! | `oolam test` | `test_command` |
//! | `oolam check` and `handout` | `sheet_commands`, which work on an `opened_sheet` or end in a `refusal` |
//! | `oolam grade` | `grade_command`, which finds the files through `intake` and has `workers` grade them |
//!
//! They all print through the `console`, and end as `exit` says.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod archive;
mod arguments;
mod batch;
mod console;
mod editor;
mod exit;
mod foreign;
mod grade_command;
mod highlight;
mod history;
mod home;
mod intake;
mod opened_sheet;
mod pipe;
mod plain_reader;
mod program;
mod prompt;
mod refusal;
mod sheet_commands;
mod test_command;
mod workers;

pub use program::run_command_line;
