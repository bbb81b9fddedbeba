//! What marking finds: a [`Mark`] for each entry, and the [`Marking`] of the whole work. Both are plain data.

use super::credit::Tally;
use super::fault::Reason;
use super::reading::{Form, Passage, Work};
use super::verdict::Verdict;
use crate::proof::Rule;
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;

/// A message may quote the student's text, which can be of any length.
const LONGEST_MESSAGE: usize = 1000;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Mark {
    /// The line on which the entry starts.
    pub line: usize,
    pub verdict: Verdict,
    /// The kind of mistake, if the entry is wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<Reason>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "in_ascii")]
    pub message: Option<String>,
    /// Where the entry is in the text of the work.
    #[serde(skip)]
    pub(super) extent: Range<usize>,
    /// The part of the entry that is to blame.
    #[serde(skip)]
    pub(super) place: Option<Range<usize>>,
}

fn in_ascii<S: serde::Serializer>(message: &Option<String>, serializer: S) -> Result<S::Ok, S::Error> {
    message.as_deref().map(wording::to_ascii).serialize(serializer)
}

impl Mark {
    /// A mark that has no place in a text.
    pub fn new(line: usize, verdict: Verdict, reason: Option<Reason>, message: Option<String>) -> Mark {
        let message =
            message.map(|message| wording::shorten(&wording::shorten_words(&message), LONGEST_MESSAGE));
        Mark { line, verdict, reason, message, extent: 0..0, place: None }
    }

    fn parses_but_is_wrong(&self) -> bool {
        self.verdict == Verdict::Wrong && self.reason != Some(Reason::Syntax)
    }
}

pub(crate) struct Marking {
    /// The work as it was written.
    pub(super) text: Rc<str>,
    pub(super) form: Form,
    /// In the order of the text.
    pub marks: Vec<Mark>,
    /// For steps that stop before the computation has ended, a sentence that says so.
    pub unfinished: Option<String>,
    /// How the text was read or counted, where that may be a surprise. They are only shown if the work is not right.
    pub(super) remarks: Vec<String>,
    /// What the prompt would have said about the way in which a term is written.
    pub warnings: Vec<String>,
    /// What the entries earn. It is only counted in an exercise.
    pub tally: Tally,
    /// For unfinished steps, one that could come next.
    pub next: Option<Suggestion>,
}

/// A step that the student could write next.
pub(crate) struct Suggestion {
    /// Where it leads.
    pub state: String,
    /// From the root down.
    pub rules: Vec<Rule>,
}

impl Marking {
    /// The worst verdict of any entry. Unfinished work is open at best.
    pub fn verdict(&self) -> Verdict {
        let mut worst = if self.unfinished.is_some() { Verdict::Open } else { Verdict::Right };
        for mark in &self.marks {
            worst = worst.max(mark.verdict);
        }
        worst
    }

    /// The share of the points that the work gets, from 0 to 1, measured against the tally of the `solution`.
    pub fn credit(&self, solution: Tally) -> f64 {
        if self.verdict() == Verdict::Right {
            return 1.0;
        }
        let faults = self.marks.len() - self.count(Verdict::Right);
        self.tally.partial_credit(solution, faults)
    }

    /// The error that `:check` ends in, if the work is wrong.
    pub fn error(&self) -> Option<Diagnostic> {
        if self.verdict() != Verdict::Wrong {
            return None;
        }
        Some(Diagnostic::new(ErrorKind::Wrong, self.count_in_words(Verdict::Wrong)))
    }

    /// Whether not even the first entry could be parsed.
    pub fn starts_unreadably(&self) -> bool {
        let Some(first) = self.marks.first() else { return false };
        let start_of_work = self.text.len() - self.text.trim_start().len();
        first.extent.start == start_of_work && first.reason == Some(Reason::Syntax)
    }

    /// Adds a note to the first mistake, if its cause may be that a term does not parse as the student thinks.
    ///
    /// `surprise_in` tells how an entry was parsed, if that is surprising. It is tried on the entry before the mistake,
    /// on the mistake itself, and on the entry after it. The first surprise becomes the note.
    pub fn explain_reading(&mut self, work: &Work, mut surprise_in: impl FnMut(&Passage) -> Option<String>) {
        let Some(mistake) = self.marks.iter_mut().find(|mark| mark.parses_but_is_wrong()) else { return };
        let position = work.entries.partition_point(|entry| entry.extent.start < mistake.extent.start);
        let first = position.saturating_sub(1);
        let end = work.entries.len().min(position + 2);
        let surprise = work.entries[first..end].iter().find_map(|entry| surprise_in(&entry.body));
        if let Some(surprise) = surprise
            && let Some(message) = &mut mistake.message
        {
            *message += &format!("; note that {surprise}");
        }
    }

    /// How many entries have this verdict.
    pub(super) fn count(&self, verdict: Verdict) -> usize {
        self.marks.iter().filter(|mark| mark.verdict == verdict).count()
    }

    /// A sentence such as "1 of 3 entries is wrong".
    pub(super) fn count_in_words(&self, verdict: Verdict) -> String {
        let word = verdict.word();
        let total = self.marks.len();
        if total == 1 {
            return format!("the entry is {word}");
        }
        let count = self.count(verdict);
        let verb = if count == 1 { "is" } else { "are" };
        format!("{count} of {total} entries {verb} {word}")
    }
}
