//! Places in the text that a session has read.
//!
//! All texts share one range of offsets, so a span alone tells its file, and an error at run time can point
//! into a definition that was made long before.

use super::{Diagnostic, Result};
use std::{cell::OnceCell, ops::Range, rc::Rc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of a term that nobody wrote.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };
    pub const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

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

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// Typed at the prompt or replayed from a transcript, where line numbers would only distract.
    Prompt,
    /// A file, pipe or `-e` text whose phrases are the session's own.
    Script(String),
    /// A file or library that `:load` read.
    Loaded(String),
}

pub(crate) struct Source {
    pub origin: Origin,
    pub text: String,
    /// Above 1 for a later part of a pipe.
    first_line: usize,
    base: u32,
    line_starts: OnceCell<Vec<usize>>,
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    /// A text that no session keeps, whose places start at `base`.
    pub fn at(base: u32, text: String) -> Source {
        Source { origin: Origin::Prompt, text, first_line: 1, base, line_starts: OnceCell::new() }
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.base + range.start as u32, end: self.base + range.end as u32 }
    }

    pub fn range(&self, span: Span) -> Range<usize> {
        let offset = |global: u32| ((global - self.base) as usize).min(self.text.len());
        offset(span.start)..offset(span.end)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        })
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The line that holds `offset`, without its line break.
    pub fn line_around(&self, offset: usize) -> Range<usize> {
        let (starts, index) = (self.line_starts(), self.line_index(offset));
        starts[index]..starts.get(index + 1).map_or(self.text.len(), |next| next - 1)
    }

    pub fn position(&self, offset: usize) -> Position {
        let before = &self.text[self.line_around(offset).start..offset];
        Position { line: self.first_line + self.line_index(offset), column: before.chars().count() + 1 }
    }
}

#[derive(Default)]
pub(crate) struct SourceMap {
    sources: Vec<Rc<Source>>,
}

impl SourceMap {
    pub fn add(&mut self, origin: Origin, text: String, first_line: usize) -> Result<Rc<Source>> {
        let base = self.sources.last().map_or(1, |last| last.base as usize + last.text.len() + 1);
        if base + text.len() >= u32::MAX as usize {
            return Err(Diagnostic::limit("a session can read at most 4 GiB of text"));
        }
        let source = Source { origin, text, first_line, base: base as u32, line_starts: OnceCell::new() };
        let source = Rc::new(source);
        self.sources.push(source.clone());
        Ok(source)
    }

    /// Forgets the newest source, of which nothing has been kept.
    pub fn discard_last(&mut self) {
        self.sources.pop();
    }

    pub fn source_of(&self, span: Span) -> Option<&Rc<Source>> {
        let after = self.sources.partition_point(|source| source.base <= span.start);
        self.sources.get(after.checked_sub(1)?)
    }

    pub fn position(&self, span: Span) -> Option<Position> {
        self.source_of(span).map(|source| source.position(source.range(span).start))
    }
}
