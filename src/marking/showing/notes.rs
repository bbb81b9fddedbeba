//! The lines below marked work, such as `right` or `1 of 6 entries is open`.

use crate::marking::marks::Marking;
use crate::marking::verdict::Verdict;

impl Marking {
    /// The summary, then the remarks, then the warnings.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let mut notes = Vec::new();
        notes.extend(self.summary());
        if self.verdict() != Verdict::Right {
            notes.extend(self.remarks.iter().cloned());
        }
        for warning in &self.warnings {
            notes.push(format!("warning: {warning}"));
        }
        notes.into_iter()
    }

    fn summary(&self) -> Option<String> {
        let verdict = self.verdict();
        if verdict == Verdict::Right {
            return Some("right".into());
        }
        let mut parts = Vec::new();
        // Wrong work ends in an error, which has the count already.
        if verdict != Verdict::Wrong && self.count(verdict) > 0 {
            parts.push(self.count_in_words(verdict));
        }
        if let Some(why) = &self.unfinished {
            parts.push(format!("not finished: {why}"));
        }
        if parts.is_empty() { None } else { Some(parts.join("; ")) }
    }
}
