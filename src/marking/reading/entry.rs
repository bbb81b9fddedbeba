//! An entry is what gets one mark: a step of a computation, or a judgement of a tree.
//!
//! ```text
//! → 6 * 6   by Beta-V
//! │ └─┬─┘      └─┬──┘
//! │  body       rule
//! lead
//! ```

use super::arrows::Lead;
use super::passage::Passage;
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Entry {
    /// Where it is in the text as it was written, from its arrow to its rule.
    pub extent: Range<usize>,
    /// The column in which its first line starts.
    pub indent: usize,
    pub lead: Lead,
    /// The term or judgement, with its abbreviations expanded.
    pub body: Passage,
    /// What follows `by`.
    pub rule: Option<Passage>,
    /// The less likely ways to read it, if its arrow ends in something that could also begin a term, as `→1` does.
    pub other_readings: Vec<Entry>,
}

impl Entry {
    /// Whether the student has left it out, and written `?` in its place.
    pub fn is_gap(&self) -> bool {
        self.body.text() == "?"
    }

    /// Whether it ends in `by` and this word, as in `by side` or `by ?`.
    pub fn is_by(&self, word: &str) -> bool {
        self.rule.as_ref().is_some_and(|rule| rule.text().eq_ignore_ascii_case(word))
    }

    /// The one entry that runs from this line of a tree to a later one.
    pub fn through(&self, last: &Entry) -> Entry {
        Entry {
            extent: self.extent.start..last.extent.end,
            body: self.body.through(&last.body),
            rule: last.rule.clone(),
            ..self.clone()
        }
    }
}
