//! Written work, cut into its entries. [`Work::read`] runs all the stages of reading.
//!
//! There are three texts on the way, and a range belongs to one of them. The *written* text is the student's own. The
//! *plain* text has no pasted characters and no comments. The *expanded* text has no abbreviations either.

use super::abbreviations::{self, Sections};
use super::arrows::Lead;
use super::drafts::{self, Draft};
use super::entry::Entry;
use super::expansion::{Expander, Expansion, FaultyAbbreviation, Notation};
use super::form::{self, Form};
use super::lines::{Line, lines_of};
use super::passage::Passage;
use super::plain_text::PlainText;
use super::step_drafts;
use crate::lexer::Dialect;
use crate::source::{Result, Span};
use std::ops::Range;
use std::rc::Rc;

pub(crate) struct Work {
    /// The text as it was written.
    pub text: Rc<str>,
    /// The number that its first line has in its file.
    pub first_line: usize,
    pub dialect: &'static Dialect,
    pub form: Form,
    /// A tree has one for each line, even where a judgement runs over several.
    pub entries: Vec<Entry>,
    /// If there is one, the entries are not marked. Its range is in the written text.
    pub faulty_abbreviation: Option<FaultyAbbreviation>,
    plain: PlainText,
    expansion: Expansion,
}

impl Work {
    /// Without a `form`, the first entry decides whether the work is steps or a tree.
    pub fn read(text: &str, first_line: usize, notation: &Notation, form: Option<Form>) -> Result<Work> {
        let dialect = notation.dialect;
        let plain = PlainText::of(text, dialect);
        let mut lines = lines_of(&plain.text);
        if let Some(first) = lines.first_mut() {
            drop_command(first);
        }
        let Sections { entry_lines, abbreviations } = abbreviations::split_off(&lines);
        let form = form.unwrap_or_else(|| form::guess(entry_lines, dialect));
        let drafts = match form {
            Form::Steps => step_drafts::of_steps(entry_lines, &plain.text, dialect),
            Form::Tree => drafts::of_tree(entry_lines),
            Form::Result => drafts::of_result(entry_lines),
        };

        let mut expander = Expander::new(&plain.text, notation, &abbreviations)?;
        let mut expanded_drafts = Vec::new();
        for draft in drafts {
            expanded_drafts.push(ExpandedDraft::of(draft, &mut expander)?);
        }
        let mut faulty_abbreviation = expander.faulty_abbreviation.take();
        if let Some(faulty) = &mut faulty_abbreviation {
            faulty.name = plain.origin_of(faulty.name.clone());
        }
        let expansion = expander.finish();

        let entries = expanded_drafts.into_iter().map(|draft| draft.into_entry(&plain, &expansion)).collect();
        Ok(Work {
            text: text.into(),
            first_line,
            dialect,
            form,
            entries,
            faulty_abbreviation,
            plain,
            expansion,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.faulty_abbreviation.is_none()
    }

    /// The term or judgement of each entry.
    pub fn passages(&self) -> impl Iterator<Item = &Passage> {
        self.entries.iter().map(|entry| &entry.body)
    }

    /// Whether it was taken for steps only because nothing in it, such as a `by`, showed it to be a tree.
    pub fn may_be_tree(&self) -> bool {
        // A premise may start with the operator `=`, as in `= (1 + 1) → = 2`.
        let may_be_judgement = |entry: &Entry| matches!(entry.lead, Lead::None | Lead::Restatement);
        self.form == Form::Steps && self.entries.iter().all(may_be_judgement)
    }

    /// The part of the written text that a place in a passage stands for. `None` if the place is not in this work.
    pub fn written_range(&self, place: Span) -> Option<Range<usize>> {
        let in_plain_text = self.expansion.origin_of(place)?;
        Some(self.plain.origin_of(in_plain_text))
    }

    /// The number of the line that has this offset of the written text.
    pub fn line_at(&self, offset: usize) -> usize {
        self.first_line + self.text[..offset].matches('\n').count()
    }

    /// The number of the first line that looks like a step whose arrow was forgotten: it was read as more of the
    /// entry above, although it is indented no further.
    pub fn first_line_without_arrow(&self) -> Option<usize> {
        for entry in &self.entries {
            let lines = lines_of(&self.text[entry.extent.clone()]);
            for line in lines.iter().skip(1) {
                if line.indent <= entry.indent && !line.text.starts_with("by ") {
                    return Some(self.line_at(entry.extent.start + line.start));
                }
            }
        }
        None
    }
}

/// Drops a leading `:verify` or `:trace`, which students copy from the exercise along with its goal.
fn drop_command(first: &mut Line) {
    if let Some(goal) = [":verify ", ":trace "].iter().find_map(|command| first.text.strip_prefix(command)) {
        let goal = goal.trim_start();
        first.start = first.start_of(goal);
        first.text = goal;
    }
}

/// A draft, and where its parts are in the expanded text. They can only become passages once that text is complete.
struct ExpandedDraft {
    draft: Draft,
    body: Range<usize>,
    rule: Option<Range<usize>>,
    /// One for each of the draft's other readings.
    other_bodies: Vec<Range<usize>>,
}

impl ExpandedDraft {
    fn of(draft: Draft, expander: &mut Expander) -> Result<ExpandedDraft> {
        let body = expander.add(draft.body.clone())?;
        let rule = draft.rule.clone().map(|rule| expander.add_unchanged(rule));
        let mut other_bodies = Vec::new();
        for reading in &draft.other_readings {
            other_bodies.push(expander.add(reading.body_start..draft.body.end)?);
        }
        Ok(ExpandedDraft { draft, body, rule, other_bodies })
    }

    fn into_entry(self, plain: &PlainText, expansion: &Expansion) -> Entry {
        let likeliest = Entry {
            extent: plain.origin_of(self.draft.extent),
            indent: self.draft.indent,
            lead: self.draft.lead,
            body: expansion.passage(self.body),
            rule: self.rule.map(|rule| expansion.passage(rule)),
            other_readings: Vec::new(),
        };
        let mut other_readings = Vec::new();
        for (reading, body) in self.draft.other_readings.iter().zip(self.other_bodies) {
            other_readings.push(Entry {
                lead: reading.lead,
                body: expansion.passage(body),
                ..likeliest.clone()
            });
        }
        Entry { other_readings, ..likeliest }
    }
}
