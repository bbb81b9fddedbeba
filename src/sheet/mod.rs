//! Exercise sheets: Markdown files whose fenced blocks hold definitions, exercises, answers and hidden tests.
//!
//! `parse` reads a sheet, and `submission` the answers alone. Both first mend the `fences` and take out the
//! `comments`. `names` says what the words after a fence mean, and `strays` finds answers outside their blocks.
//!
//! `examine` grades one answer in a session of its own, after `tidy` has prepared it; `program` does that for
//! definitions, by their `assertions`. The result is the data of `grades`, which `formats`, `gradescope` and `junit`
//! write out. `warnings` are about the teacher's slips, such as `undefined` names. `handout` is the sheet for the
//! students, and `form` lets a page fill it in.

mod assertions;
mod built_in;
mod comments;
mod complaints;
mod definitions;
mod examine;
mod excerpt;
mod fences;
mod flaw;
#[cfg(feature = "web")]
mod form;
mod formats;
mod grades;
mod handout;
mod names;
mod parse;
mod program;
mod question;
mod running;
mod solution;
mod strays;
mod submission;
mod tidy;
mod undefined;
mod warnings;
mod written;

pub(crate) use built_in::{BUILT_IN, built_in};
pub(crate) use examine::Examination;
pub(crate) use excerpt::Excerpt;
pub(crate) use flaw::Flaw;
pub(crate) use formats::{Format, gradescope_failure, one_line};
pub(crate) use grades::{Grade, Report, Standing};
pub(crate) use parse::Sheet;
pub(crate) use submission::{Submission, SubmissionReader};
