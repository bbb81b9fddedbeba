//! The operating system as a host.
//!
//! `process` implements the trait. It writes over a file through `replace`, and runs the `solver` and `pdflatex` each
//! as a `child` process.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod child;
mod pdflatex;
mod process;
mod replace;
mod solver;

pub(crate) use process::System;
