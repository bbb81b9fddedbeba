//! Exercise sheets: Markdown files whose fenced blocks hold definitions, exercises, answers and hidden tests.
//!
//! ````text
//! ```exercise twice points=2 defines=twice
//! :assert twice succ 0 = 2
//! ```
//!
//! ```answer twice
//! let twice f x = f (f x)
//! ```
//! ````
//!
//! A teacher writes a sheet, the students fill in its handout, and their files are graded against the sheet. The files
//! of this folder follow that way:
//!
//! | to | see |
//! |---|---|
//! | know what a sheet holds | `document`, `exercise`, `kind`, `excerpt`, `flaw`; `built_in` has oolam's own sheets |
//! | read a sheet | `parse`, which first mends the `fences` and takes out the `comments`; `names` forgives typos |
//! | warn the teacher | `warnings`, with `undefined` and `complaints` |
//! | hand it out | `handout`, and `form` for the page |
//! | read what is handed in | `submission_reader`, which gives a `submission` with any `doubt`, such as `damage` |
//! | find misplaced answers | `handout_lines` for a teacher and `strays` for a student, both from `paragraphs` |
//! | grade an answer | `examine`, with `pasted` and `running` |
//! | … if it is written work | `written`, against the `solution` to the `question` |
//! | … if it is a program | `program`, which runs the `definitions` and then the `assertions` |
//! | write out the `grades` | `formats` |

mod assertions;
mod built_in;
mod comments;
mod complaints;
mod damage;
mod definitions;
mod document;
mod doubt;
mod examine;
mod excerpt;
mod exercise;
mod fences;
mod flaw;
#[cfg(feature = "web")]
mod form;
mod formats;
mod grades;
mod handout;
mod handout_lines;
mod kind;
mod names;
mod paragraphs;
mod parse;
mod pasted;
mod program;
mod question;
mod running;
mod solution;
mod strays;
mod submission;
mod submission_reader;
mod undefined;
mod warnings;
mod written;

pub(crate) use built_in::{BUILT_IN, built_in};
pub(crate) use document::Sheet;
pub(crate) use examine::Examination;
pub(crate) use excerpt::Excerpt;
pub(crate) use flaw::Flaw;
pub(crate) use formats::{Format, gradescope_failure, one_line};
#[cfg(any(feature = "web", test))]
pub(crate) use grades::Standing;
pub(crate) use grades::{Grade, Report};
pub(crate) use submission::{NamedSubmission, Submission};
pub(crate) use submission_reader::SubmissionReader;
