//! A mistake in how a file is written, such as a fence that is never closed.

pub(crate) struct Slip {
    /// Counted from 0.
    pub line: usize,
    pub problem: String,
}

impl Slip {
    pub fn at(line: usize, problem: impl Into<String>) -> Slip {
        Slip { line, problem: problem.into() }
    }
}
