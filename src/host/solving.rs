//! What a host is told when it runs the SMT solver, and what it tells back.

use crate::source::wording;
use std::time::Duration;

/// What the solver has printed, or why there is nothing to go by.
pub(crate) type SolverOutput = Result<String, Silence>;

/// What one run of the solver may use.
#[derive(Clone, Copy)]
pub(crate) struct SolverLimits {
    pub time: Duration,
    /// Its memory. `usize::MAX` sets no limit.
    pub bytes: usize,
}

/// Why the solver gave no usable answer.
#[derive(Clone)]
pub(crate) struct Silence {
    pub reason: String,
    /// What the user could do about it.
    pub advice: Option<&'static str>,
    /// The solver works, but did not settle this script in this time. So another attempt may still succeed.
    pub may_pass: bool,
}

impl Silence {
    pub fn because(reason: impl Into<String>) -> Silence {
        Silence { reason: reason.into(), advice: None, may_pass: false }
    }

    /// If the solver has printed an error, this quotes it, as the end of a sentence that starts with "the solver".
    pub fn complaint_in(printed: &str) -> Option<String> {
        let line = printed.lines().find(|line| line.contains("(error"))?;
        Some(format!("reported `{}`", wording::shorten(line, 120)))
    }
}

impl SolverLimits {
    /// Says that the time has run out, as the end of a sentence that starts with "the solver".
    pub fn exceeded(&self) -> String {
        format!("gave no answer within its time limit of {} s", self.time.as_secs())
    }
}
