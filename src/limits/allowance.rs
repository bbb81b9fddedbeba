//! The limits that the settings `max-seconds`, `max-memory` and `max-output` move.

use crate::source::{Diagnostic, Result};
use std::time::Duration;

/// What one phrase may use. `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Allowance {
    pub time: Option<Duration>,
    pub mebibytes: Option<u64>,
    /// The length of the answer.
    pub characters: Option<u64>,
}

impl Allowance {
    pub const USUAL: Allowance = Allowance { time: None, mebibytes: Some(2048), characters: None };
    pub const SANDBOX: Allowance =
        Allowance { time: Some(Duration::from_secs(10)), mebibytes: Some(512), characters: Some(1_000_000) };

    /// Fails if an answer of this length is too long.
    pub fn admit_output(&self, characters: usize) -> Result<()> {
        match self.characters {
            Some(most) if characters as u64 > most => Err(Diagnostic::limit(format!(
                "the output is longer than {most} characters, the limit that `max-output` sets"
            ))),
            _ => Ok(()),
        }
    }
}
