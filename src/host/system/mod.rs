//! The operating system as a host.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod child;
mod pdflatex;
mod process;
mod replace;
mod solver;

pub(crate) use process::System;
