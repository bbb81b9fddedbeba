//! Turns what the checks have found into marks: each gets its line, and its place in the text as it was written.
//!
//! Steps and trees both collect their marks with a [`Marker`]. Work that is only one entry is marked here.

use super::credit::Tally;
use super::fault::{Checked, Fault, Reason};
use super::marks::{Mark, Marking};
use super::reading::{FaultyAbbreviation, Passage, Work};
use super::verdict::Verdict;
use crate::source::{Result, Span};
use std::ops::Range;

/// Collects the marks of one work. They have to be added in the order of its text.
pub(super) struct Marker<'a> {
    work: &'a Work,
    marks: Vec<Mark>,
}

impl<'a> Marker<'a> {
    pub fn new(work: &'a Work) -> Marker<'a> {
        Marker { work, marks: Vec::new() }
    }

    /// Marks the entry at `extent` by the outcome of its check. Fails if the check was cut off.
    pub fn add(&mut self, extent: &Range<usize>, checked: Checked) -> Result<()> {
        let line = self.line_of(extent);
        let mark = match checked {
            Ok(()) => Mark::new(line, Verdict::Right, None, None),
            Err(Fault::Wrong { reason, place, message, .. }) => Mark {
                place: self.part_to_underline(place, extent),
                ..Mark::new(line, Verdict::Wrong, Some(reason), Some(message))
            },
            Err(Fault::Undecided(why)) => Mark::new(line, Verdict::Undecided, None, Some(why)),
            Err(Fault::Cutoff(error)) => return Err(error),
        };
        self.marks.push(Mark { extent: extent.clone(), ..mark });
        Ok(())
    }

    /// Marks the entry at `extent` as open. A gap needs no `explanation`.
    pub fn leave_open(&mut self, extent: &Range<usize>, explanation: Option<&str>) {
        let mark = Mark::new(self.line_of(extent), Verdict::Open, None, explanation.map(String::from));
        self.marks.push(Mark { extent: extent.clone(), ..mark });
    }

    /// Counts on from the last mark, so that a long work is read only once.
    fn line_of(&self, extent: &Range<usize>) -> usize {
        match self.marks.last() {
            Some(last) => last.line + self.work.text[last.extent.start..extent.start].matches('\n').count(),
            None => self.work.line_at(extent.start),
        }
    }

    /// A check may blame a part that was copied from another entry, or from a definition. That is not underlined.
    fn part_to_underline(&self, place: Span, extent: &Range<usize>) -> Option<Range<usize>> {
        let part = self.work.written_range(place)?;
        let is_in_entry = extent.start <= part.start && part.end <= extent.end;
        is_in_entry.then_some(part)
    }

    pub fn last(&self) -> &Mark {
        self.marks.last().expect("a mark has been added")
    }

    pub fn finish(self) -> Marking {
        Marking {
            text: self.work.text.clone(),
            form: self.work.form,
            marks: self.marks,
            unfinished: None,
            remarks: Vec::new(),
            warnings: Vec::new(),
            tally: Tally::default(),
            next: None,
        }
    }
}

/// A faulty abbreviation leaves the entries without a meaning, so its name gets the only mark of the work.
pub(super) fn mark_abbreviation(work: &Work, faulty: &FaultyAbbreviation) -> Result<Marking> {
    let mut marker = Marker::new(work);
    marker.add(&faulty.name, Err(Reason::Syntax.at(Span::NOWHERE, &faulty.message)))?;
    Ok(marker.finish())
}

impl Work {
    /// Marks a type or a triple, which is one entry and so is right or not as a whole.
    pub fn mark_whole(&self, check: impl FnOnce(&Passage) -> Checked) -> Result<Marking> {
        if let Some(faulty) = &self.faulty_abbreviation {
            return mark_abbreviation(self, faulty);
        }
        let entry = &self.entries[0];
        let mut marker = Marker::new(self);
        if entry.is_gap() {
            marker.leave_open(&entry.extent, None);
        } else {
            marker.add(&entry.extent, check(&entry.body))?;
        }
        Ok(marker.finish())
    }
}
