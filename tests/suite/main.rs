//! The tests that use oolam from outside: as a library, as a program, and at a terminal.

mod cases;
mod support;
