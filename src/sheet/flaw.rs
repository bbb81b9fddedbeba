//! What is wrong with a sheet, and on which line.

use crate::markdown::Slip;
use crate::source::{ErrorKind, wording};

/// A fault of the sheet itself, and not of an answer. Most keep the sheet from being used; some are only warnings.
pub(crate) struct Flaw {
    pub kind: ErrorKind,
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl Flaw {
    pub(super) fn at(line: usize, message: impl Into<String>) -> Flaw {
        Flaw { kind: ErrorKind::Syntax, line, message: wording::shorten_words(&message.into()) }
    }
}

impl From<Slip> for Flaw {
    fn from(slip: Slip) -> Flaw {
        Flaw::at(slip.line + 1, slip.problem)
    }
}
