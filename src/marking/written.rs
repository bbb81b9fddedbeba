//! Written work, cut into its entries.
//!
//! ```text
//! work  ::= (steps | tree) [where NAME = text ⏎ …]
//! steps ::= term ⏎ (arrow term [by RULE, …] | ?) ⏎ … [stuck | error | diverges]
//! tree  ::= judgement [by (RULE | side | ?)] ⏎ tree …, indented further | ?
//! ```

use super::abbreviations::{Notation, Speller, Spelling};
use super::arrows::Lead;
use super::drafts::{self, Draft};
use super::lines::{Line, lines};
use super::typed_text::TypedText;
use super::{Fault, Passage, legend};
use crate::lexer::Dialect;
use crate::source::{Result, Span};
use std::{ops::Range, rc::Rc};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Steps,
    Tree,
    /// A type or a triple, which is one entry however it is laid out.
    Result,
}

#[derive(Clone)]
pub(super) struct Entry {
    /// In the work, from its lead to its rule.
    pub extent: Range<usize>,
    pub indent: usize,
    pub lead: Lead,
    pub body: Passage,
    /// What follows `by`.
    pub rule: Option<Passage>,
    /// The less likely ways to read it, if its arrow ends in something that could also begin a term.
    pub other_readings: Vec<Entry>,
}

pub(crate) struct Work {
    /// As it was written.
    pub(super) text: Rc<str>,
    pub(super) first_line: usize,
    pub(super) dialect: &'static Dialect,
    pub form: Form,
    /// In a tree, one for each line.
    pub(super) entries: Vec<Entry>,
    typed: TypedText,
    spelling: Spelling,
    /// A fault of the `where` lines, which leaves the entries without a meaning.
    pub(super) slip: Option<(Range<usize>, Fault)>,
}

impl Entry {
    pub fn is_gap(&self) -> bool {
        self.body.text() == "?"
    }

    pub fn is_by(&self, word: &str) -> bool {
        self.rule.as_ref().is_some_and(|rule| rule.text().eq_ignore_ascii_case(word))
    }

    /// The one entry that runs from this line of a tree to a later one.
    pub fn through(&self, last: &Entry) -> Entry {
        let extent = self.extent.start..last.extent.end;
        Entry { extent, body: self.body.through(&last.body), rule: last.rule.clone(), ..self.clone() }
    }
}

/// Where the parts of a draft are, once they are spelled out.
struct Spelled {
    body: Range<usize>,
    rule: Option<Range<usize>>,
    other_bodies: Vec<Range<usize>>,
}

impl Spelled {
    fn of(draft: &Draft, speller: &mut Speller) -> Result<Spelled> {
        let body = speller.add(draft.body.clone())?;
        let rule = draft.rule.clone().map(|rule| speller.add_verbatim(rule));
        let mut other_bodies = Vec::new();
        for other in &draft.other_readings {
            other_bodies.push(speller.add(other.body_start..draft.body.end)?);
        }
        Ok(Spelled { body, rule, other_bodies })
    }
}

impl Work {
    /// Without a `form`, the first entry decides.
    pub fn read(text: &str, first_line: usize, notation: &Notation, form: Option<Form>) -> Result<Work> {
        let dialect = notation.dialect;
        let typed = TypedText::of(text, dialect);
        let mut lines = lines(&typed.text);
        if let Some(first) = lines.first_mut() {
            drafts::drop_command(first);
        }
        let (lines, definitions) = legend::split(&lines);
        let form = form.unwrap_or_else(|| drafts::form_of(lines, dialect));
        let drafts = drafts::drafts(lines, form, &typed.text, dialect);

        let mut speller = Speller::new(&typed.text, notation, &definitions)?;
        let spelled: Vec<Spelled> =
            drafts.iter().map(|draft| Spelled::of(draft, &mut speller)).collect::<Result<_>>()?;
        let slip = speller.slip.take().map(|(name, fault)| (typed.written(name), fault));
        let spelling = speller.finish();

        let entries = Vec::new();
        let mut work = Work { text: text.into(), first_line, dialect, form, entries, typed, spelling, slip };
        work.entries =
            drafts.into_iter().zip(spelled).map(|(draft, spelled)| work.entry(draft, spelled)).collect();
        Ok(work)
    }

    fn entry(&self, draft: Draft, spelled: Spelled) -> Entry {
        let mut entry = Entry {
            extent: self.typed.written(draft.extent),
            indent: draft.indent,
            lead: draft.lead,
            body: self.spelling.passage(spelled.body),
            rule: spelled.rule.map(|rule| self.spelling.passage(rule)),
            other_readings: Vec::new(),
        };
        let others = draft.other_readings.iter().zip(spelled.other_bodies);
        entry.other_readings = others
            .map(|(other, body)| Entry {
                lead: other.lead,
                body: self.spelling.passage(body),
                ..entry.clone()
            })
            .collect();
        entry
    }

    /// The bytes of the work that a place stands for, if it is in the work.
    pub(super) fn written(&self, place: Span) -> Option<Range<usize>> {
        self.spelling.written(place).map(|typed| self.typed.written(typed))
    }

    pub fn passages(&self) -> impl Iterator<Item = &Passage> {
        self.entries.iter().map(|entry| &entry.body)
    }

    /// Whether it was taken for steps only because nothing in it, such as a `by`, showed it to be a tree.
    pub fn may_be_tree(&self) -> bool {
        // A premise may start with the operator `=`, as in `= (1 + 1) → = 2`.
        let may_be_judgement = |entry: &Entry| matches!(entry.lead, Lead::None | Lead::Restatement);
        self.form == Form::Steps && self.entries.iter().all(may_be_judgement)
    }

    /// The first line of steps that looks like an entry but for its arrow, and so is part of the one before.
    pub(super) fn loose_line(&self) -> Option<usize> {
        let loose_in = |entry: &Entry| {
            let is_loose = |line: &Line| line.indent <= entry.indent && !line.text.starts_with("by ");
            lines(&self.text[entry.extent.clone()])
                .into_iter()
                .skip(1)
                .find(is_loose)
                .map(|line| entry.extent.start + line.start)
        };
        self.entries.iter().find_map(loose_in).map(|offset| self.line_at(offset))
    }

    pub(super) fn line_at(&self, offset: usize) -> usize {
        self.first_line + self.text[..offset].matches('\n').count()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.slip.is_none()
    }
}
