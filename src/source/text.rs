//! The texts that a session has read, and the way from a [`Span`] to its text, line and column.
//!
//! Each text has a *base*, which its spans count from. An *offset* counts bytes from the start of one text.

use super::{Diagnostic, Result, Span};
use std::{cell::OnceCell, ops::Range, rc::Rc};

/// Where a text comes from, which decides how an error names its place.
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
    /// The number of its first line, which is above 1 for a later part of a pipe.
    first_line: usize,
    base: u32,
    /// They are only looked for once an error needs a line.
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

    /// The place of these offsets.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.base + range.start as u32, end: self.base + range.end as u32 }
    }

    /// The offsets of a place in this text.
    pub fn range(&self, span: Span) -> Range<usize> {
        let offset = |global: u32| ((global - self.base) as usize).min(self.text.len());
        offset(span.start)..offset(span.end)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(offset, _)| offset + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The line that holds `offset`, without its line break.
    pub fn line_around(&self, offset: usize) -> Range<usize> {
        let starts = self.line_starts();
        let index = self.line_index(offset);
        let end = match starts.get(index + 1) {
            Some(next_start) => next_start - 1,
            None => self.text.len(),
        };
        starts[index]..end
    }

    pub fn position(&self, offset: usize) -> Position {
        let before = &self.text[self.line_around(offset).start..offset];
        Position { line: self.first_line + self.line_index(offset), column: before.chars().count() + 1 }
    }
}

/// All texts of a session, in the order of their bases.
#[derive(Default)]
pub(crate) struct SourceMap {
    sources: Vec<Rc<Source>>,
}

impl SourceMap {
    pub fn add(&mut self, origin: Origin, text: String, first_line: usize) -> Result<Rc<Source>> {
        // A gap before each text keeps `Span::NOWHERE`, and the end of the text before, outside it.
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

    /// `None` for [`Span::NOWHERE`].
    pub fn source_of(&self, span: Span) -> Option<&Rc<Source>> {
        let starting_before = self.sources.partition_point(|source| source.base <= span.start);
        self.sources[..starting_before].last()
    }

    pub fn position(&self, span: Span) -> Option<Position> {
        self.source_of(span).map(|source| source.position(source.range(span).start))
    }
}
