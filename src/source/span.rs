//! Places in the text that a session has read.
//!
//! All texts share one range of offsets, so a span alone tells its file, and an error at run time can point
//! into a definition that was made long before.

/// The bytes from `start` up to `end`, which is not one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of a term that nobody wrote.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };
    pub const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }

    pub fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn overlaps(self, other: Span) -> bool {
        self.start < other.end && other.start < self.end
    }
}
