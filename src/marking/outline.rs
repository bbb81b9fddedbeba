//! Marked work as data, for a page to draw. Places count UTF-16 units, as a browser does.

use super::lines::{columns, word_by};
use super::{Form, Mark, Marking, Reason, Verdict};
use serde::Serialize;

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Outline {
    text: String,
    is_tree: bool,
    entries: Vec<Entry>,
    notes: Vec<String>,
}

#[derive(Clone, Serialize)]
struct Entry {
    claim: String,
    rule: String,
    indent: usize,
    verdict: Verdict,
    reason: Option<Reason>,
    message: Option<String>,
    extent: [usize; 2],
    /// The part that is to blame.
    place: Option<[usize; 2]>,
}

impl Marking {
    pub fn outline(&self) -> Outline {
        let (text, mut reached) = (&*self.text, (0, 0));
        let entry = |Mark { verdict, reason, message, extent, place, .. }: &Mark| {
            reached = (extent.start, reached.1 + text[reached.0..extent.start].encode_utf16().count());
            let units = |offset: usize| reached.1 + text[extent.start..offset].encode_utf16().count();
            let written = &text[extent.clone()];
            let (claim, rule) =
                word_by(written).map_or((written, ""), |at| (&written[..at], &written[at + "by".len()..]));
            let margin = text[..extent.start].rsplit('\n').next().unwrap_or_default();
            Entry {
                claim: Vec::from_iter(claim.split_whitespace()).join(" "),
                rule: rule.trim().into(),
                indent: columns(margin),
                verdict: *verdict,
                reason: *reason,
                message: message.clone(),
                extent: [extent.start, extent.end].map(units),
                place: place.as_ref().map(|place| [place.start, place.end].map(units)),
            }
        };
        let entries = self.marks.iter().map(entry).collect();
        Outline {
            text: text.into(),
            is_tree: self.form == Form::Tree,
            entries,
            notes: self.notes().collect(),
        }
    }
}
