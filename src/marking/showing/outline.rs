//! Marked work as data, for the page to draw. (`drawing` does the same for a terminal.)
//!
//! A place here counts UTF-16 units, as JavaScript does, while a `Mark` counts bytes.

use crate::marking::fault::Reason;
use crate::marking::marks::{Mark, Marking};
use crate::marking::reading::Form;
use crate::marking::reading::lines::{columns, word_by};
use crate::marking::verdict::Verdict;
use serde::Serialize;

/// Written work with its marks.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Work"))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Outline {
    /// The work as it was written.
    pub text: String,
    is_tree: bool,
    entries: Vec<OutlineEntry>,
    /// What is said about the work as a whole.
    notes: Vec<String>,
}

/// One step or judgement of written work, with its mark.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Entry"))]
struct OutlineEntry {
    /// What stands before `by`, on one line.
    claim: String,
    /// What stands after `by`, if anything.
    rule: String,
    /// In a tree, a premise is indented further than its conclusion.
    indent: usize,
    verdict: EntryVerdict,
    /// The kind of mistake, in one word.
    #[cfg_attr(test, ts(type = "string | null"))]
    reason: Option<Reason>,
    message: Option<String>,
    /// Where the entry starts and ends in the text.
    extent: [usize; 2],
    /// Where the part that is to blame starts and ends.
    place: Option<[usize; 2]>,
}

/// The verdict on one entry.
// The page has a sign for each. A new `Verdict` has to be added here, and so reaches the page's types.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Verdict"))]
#[serde(rename_all = "lowercase")]
enum EntryVerdict {
    Right,
    Open,
    Undecided,
    Wrong,
}

impl From<Verdict> for EntryVerdict {
    fn from(verdict: Verdict) -> EntryVerdict {
        match verdict {
            Verdict::Right => EntryVerdict::Right,
            Verdict::Open => EntryVerdict::Open,
            Verdict::Undecided => EntryVerdict::Undecided,
            Verdict::Wrong => EntryVerdict::Wrong,
        }
    }
}

impl Marking {
    pub fn outline(&self) -> Outline {
        let text: &str = &self.text;
        let mut entries = Vec::new();
        // Each entry's start is counted from the one before, so that a long work is read only once.
        let mut start_in_bytes = 0;
        let mut start_in_units = 0;
        for mark in &self.marks {
            start_in_units += text[start_in_bytes..mark.extent.start].encode_utf16().count();
            start_in_bytes = mark.extent.start;
            entries.push(entry(text, mark, start_in_units));
        }
        Outline {
            text: text.into(),
            is_tree: self.form == Form::Tree,
            entries,
            notes: self.notes().collect(),
        }
    }
}

/// `start_in_units` is the place in `text` at which the marked entry starts.
fn entry(text: &str, mark: &Mark, start_in_units: usize) -> OutlineEntry {
    let start = mark.extent.start;
    let in_units = |offset: usize| start_in_units + text[start..offset].encode_utf16().count();
    let written = &text[mark.extent.clone()];
    let (claim, rule) = match word_by(written) {
        Some(position) => (&written[..position], &written[position + "by".len()..]),
        None => (written, ""),
    };
    let words_of_claim: Vec<&str> = claim.split_whitespace().collect();
    let margin = text[..start].rsplit('\n').next().unwrap_or_default();
    OutlineEntry {
        claim: words_of_claim.join(" "),
        rule: rule.trim().into(),
        indent: columns(margin),
        verdict: mark.verdict.into(),
        reason: mark.reason,
        message: mark.message.clone(),
        extent: [start_in_units, in_units(mark.extent.end)],
        place: mark.place.as_ref().map(|place| [in_units(place.start), in_units(place.end)]),
    }
}
