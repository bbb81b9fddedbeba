//! What marking finds.

use super::credit::Tally;
use super::reading::FaultyAbbreviation;
use super::{Checked, Fault, Form, Passage, Reason, Work};
use crate::source::{Diagnostic, ErrorKind, Result, Span, wording};
use serde::{Deserialize, Serialize};
use std::{ops::Range, rc::Rc};

/// The worst comes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Verdict {
    Right,
    Open,
    Undecided,
    Wrong,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub line: usize,
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<Reason>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "in_ascii")]
    pub message: Option<String>,
    /// The entry, and the part of it that is to blame, in the text of the work.
    #[serde(skip)]
    pub(super) extent: Range<usize>,
    #[serde(skip)]
    pub(super) place: Option<Range<usize>>,
}

fn in_ascii<S: serde::Serializer>(message: &Option<String>, serializer: S) -> Result<S::Ok, S::Error> {
    message.as_deref().map(wording::to_ascii).serialize(serializer)
}

pub(crate) struct Marking {
    pub(super) text: Rc<str>,
    pub(super) form: Form,
    pub marks: Vec<Mark>,
    /// Why steps do not end where they stop.
    pub unfinished: Option<String>,
    /// How the text was read or counted, where that may be a surprise.
    pub(super) remarks: Vec<String>,
    /// What the prompt would have said about the way in which a term is written.
    pub warnings: Vec<String>,
    pub tally: Tally,
    /// For steps that can go on, one way to, as an entry.
    pub next: Option<Suggestion>,
}

pub(crate) struct Suggestion {
    pub state: String,
    pub rules: Vec<crate::proof::Rule>,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Verdict::Right => "right",
            Verdict::Open => "open",
            Verdict::Undecided => "undecided",
            Verdict::Wrong => "wrong",
        }
    }
}

impl Mark {
    pub fn new(line: usize, verdict: Verdict, reason: Option<Reason>, message: Option<String>) -> Mark {
        let message = message.map(|message| wording::shorten(&wording::shorten_words(&message), 1000));
        Mark { line, verdict, reason, message, extent: 0..0, place: None }
    }
}

/// Collects the marks of one work, in the order of its text.
pub(super) struct Marker<'a> {
    work: &'a Work,
    marks: Vec<Mark>,
    /// An offset in the text, and its line.
    reached: (usize, usize),
}

impl<'a> Marker<'a> {
    pub fn new(work: &'a Work) -> Marker<'a> {
        Marker { work, marks: Vec::new(), reached: (0, work.first_line) }
    }

    fn push(
        &mut self,
        extent: &Range<usize>,
        verdict: Verdict,
        reason: Option<Reason>,
        message: Option<String>,
    ) {
        let (offset, line) = self.reached;
        self.reached = (extent.start, line + self.work.text[offset..extent.start].matches('\n').count());
        self.marks
            .push(Mark { extent: extent.clone(), ..Mark::new(self.reached.1, verdict, reason, message) });
    }

    pub fn leave_open(&mut self, extent: &Range<usize>, why: Option<&str>) {
        self.push(extent, Verdict::Open, None, why.map(String::from));
    }

    pub fn add(&mut self, extent: &Range<usize>, checked: Checked) -> Result<()> {
        match checked {
            Ok(()) => self.push(extent, Verdict::Right, None, None),
            Err(Fault::Undecided(why)) => self.push(extent, Verdict::Undecided, None, Some(why)),
            Err(Fault::Cutoff(error)) => return Err(error),
            Err(Fault::Wrong { reason, place, message, .. }) => {
                self.push(extent, Verdict::Wrong, Some(reason), Some(message));
                let is_inside = |place: &Range<usize>| extent.start <= place.start && place.end <= extent.end;
                self.marks.last_mut().expect("it was just added").place =
                    self.work.written_range(place).filter(is_inside);
            }
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    pub fn last(&self) -> &Mark {
        self.marks.last().expect("a mark has been added")
    }

    pub fn finish(self, tally: Tally) -> Marking {
        Marking {
            text: self.work.text.clone(),
            form: self.work.form,
            marks: self.marks,
            unfinished: None,
            remarks: Vec::new(),
            warnings: Vec::new(),
            tally,
            next: None,
        }
    }
}

impl Work {
    /// The marking of a work whose abbreviations make no sense.
    pub(super) fn refusal(&self) -> Option<Result<Marking>> {
        let FaultyAbbreviation { name, message } = self.faulty_abbreviation.as_ref()?;
        let mut marker = Marker::new(self);
        Some(
            marker
                .add(name, Err(Reason::Syntax.at(Span::NOWHERE, message)))
                .map(|()| marker.finish(Tally::default())),
        )
    }

    /// Marks a type or a triple, which is right or not as a whole.
    pub fn mark_whole(&self, check: impl FnOnce(&Passage) -> Checked) -> Result<Marking> {
        self.refusal().unwrap_or_else(|| {
            let (entry, mut marker) = (&self.entries[0], Marker::new(self));
            match entry.is_gap() {
                true => marker.leave_open(&entry.extent, None),
                false => marker.add(&entry.extent, check(&entry.body))?,
            }
            Ok(marker.finish(Tally::default()))
        })
    }
}

impl Marking {
    pub fn verdict(&self) -> Verdict {
        let least = if self.unfinished.is_some() { Verdict::Open } else { Verdict::Right };
        self.marks.iter().map(|mark| mark.verdict).fold(least, Verdict::max)
    }

    pub(super) fn count(&self, verdict: Verdict) -> usize {
        self.marks.iter().filter(|mark| mark.verdict == verdict).count()
    }

    /// Whether not even the first entry could be parsed.
    pub fn starts_unreadably(&self) -> bool {
        let start = self.text.len() - self.text.trim_start().len();
        self.marks
            .first()
            .is_some_and(|mark| mark.extent.start == start && mark.reason == Some(Reason::Syntax))
    }

    /// Adds to the first mistake how an entry at or beside it was read, if `reading` finds that surprising.
    pub fn explain_reading(&mut self, work: &Work, mut reading: impl FnMut(&Passage) -> Option<String>) {
        let is_mistake =
            |mark: &&mut Mark| mark.verdict == Verdict::Wrong && mark.reason != Some(Reason::Syntax);
        let Some(mark) = self.marks.iter_mut().find(is_mistake) else { return };
        let own = work.entries.partition_point(|entry| entry.extent.start < mark.extent.start);
        let mut neighbours = work.entries.iter().take(own + 2).skip(own.saturating_sub(1));
        if let (Some(message), Some(surprise)) =
            (&mut mark.message, neighbours.find_map(|entry| reading(&entry.body)))
        {
            *message += &format!("; note that {surprise}");
        }
    }

    pub fn error(&self) -> Option<Diagnostic> {
        (self.verdict() == Verdict::Wrong)
            .then(|| Diagnostic::new(ErrorKind::Wrong, self.share(Verdict::Wrong)))
    }

    /// "1 of 3 entries is wrong"
    pub(super) fn share(&self, verdict: Verdict) -> String {
        match (self.count(verdict), self.marks.len()) {
            (_, 1) => format!("the entry is {}", verdict.word()),
            (1, all) => format!("1 of {all} entries is {}", verdict.word()),
            (count, all) => format!("{count} of {all} entries are {}", verdict.word()),
        }
    }
}
