//! An error, with the text that it points at.

use serde::Serialize;

/// Why a phrase has failed.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Failure {
    /// The word in `error[type]`.
    pub kind: String,
    pub message: String,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

/// A message about a part of a line. The line is quoted in three pieces: `before`, `blamed` and `after`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Label {
    pub message: String,
    /// Where the line is from, as in "line 2 of the editor", unless it was typed at the prompt.
    pub origin: Option<String>,
    pub before: String,
    pub blamed: String,
    pub after: String,
    /// Where the part starts and ends, if it is in the text that is being run.
    pub place: Option<[usize; 2]>,
}
