//! The tests that use oolam from outside: as a library, as a program, and at a terminal.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod cases;
mod code_map;
mod command_line;
mod credit;
mod diverging;
mod encodings;
mod equivalence;
mod files;
mod grading;
mod grading_formats;
mod handing_in;
mod libraries;
mod markdown;
mod outside;
mod released;
mod released_sheets;
mod replay;
mod sandbox;
mod sheets;
mod slips;
mod store;
mod support;
mod typesetting;
mod written_work;

// These need a shell, signals or a pseudo-terminal.
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod ocaml;
#[cfg(unix)]
mod overwriting;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod solver;
#[cfg(unix)]
mod terminal;
