//! Exercise sheets: Markdown files whose fenced blocks hold definitions, exercises, answers and hidden tests.
//!
//! `parse` reads a sheet, and `submission` the answers alone. `examine` and `program` grade one answer in a session
//! of its own, into the data of `grades`, which `formats` writes out. `handout` is the sheet for the students,
//! and `form` lets a page fill it in.

mod assertions;
mod built_in;
mod examine;
#[cfg(feature = "web")]
mod form;
mod formats;
mod grades;
mod gradescope;
mod handout;
mod junit;
mod parse;
mod program;
mod submission;
mod tidy;

pub(crate) use built_in::{BUILT_IN, built_in};
pub(crate) use examine::Examination;
pub(crate) use formats::Format;
pub(crate) use grades::{Grade, Report, Standing};
pub(crate) use gradescope::failure as gradescope_failure;
#[cfg(feature = "web")]
pub(crate) use parse::Excerpt;
pub(crate) use parse::{Flaw, Sheet};
pub(crate) use submission::Submission;
