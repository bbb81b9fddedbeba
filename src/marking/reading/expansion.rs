//! Replaces each abbreviation by its text, and remembers where every part came from.
//!
//! Under `where I = λx. x`, the entry `I a` becomes `(λx. x) a`. The parsers see only this expanded text. If one of
//! them blames a place inside `(λx. x)`, [`Expansion::origin_of`] leads back to the `I` that the student wrote.

use super::abbreviations::Abbreviation;
use super::passage::Passage;
use crate::lexer::{Dialect, Token, letters, tokenize};
use crate::limits;
use crate::source::{Diagnostic, Result, Source, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::rc::Rc;

/// Each abbreviation can be twice as long as the one before it, so a short work can expand to any length.
const MOST_BYTES: usize = 32 << 20;

/// The spans of expanded text start here, above those of all the text that a session has read.
const FIRST_SPAN: u32 = u32::MAX - 2 * MOST_BYTES as u32;

/// How the text of a work falls into names.
#[derive(Clone)]
pub(crate) struct Notation {
    pub dialect: &'static Dialect,
    /// Under `:set names letters`, these words stay whole, and in any other word each letter is a name of its own.
    /// Without that setting this is `None`, and every word is one name.
    pub whole_words: Option<FxHashSet<Symbol>>,
}

/// An abbreviation that is defined twice, or in terms of itself. It leaves the entries without a meaning.
pub(crate) struct FaultyAbbreviation {
    /// Where its name is.
    pub name: Range<usize>,
    pub message: String,
}

/// What a name stands for. Names may use each other in any order, so each is expanded when it is first needed.
#[derive(Clone)]
enum Meaning {
    /// This part of the plain text.
    Unexpanded(Range<usize>),
    /// Its expansion has begun. If the name is met again meanwhile, it is defined in terms of itself.
    BeingExpanded,
    Expanded(Rc<str>),
}

/// A stretch of an expanded text, and where it comes from.
struct Piece {
    /// Where the piece starts in the expanded text. It runs up to the next piece.
    start: usize,
    /// The part of the plain text that it stands for.
    source: Range<usize>,
    kind: PieceKind,
}

#[derive(Clone, Copy)]
enum PieceKind {
    /// It has the same bytes as its source.
    Copy,
    /// Its source is the name of an abbreviation.
    Meaning,
}

#[derive(Default)]
struct ExpandedText {
    text: String,
    pieces: Vec<Piece>,
}

/// Expands the parts of one work, and collects them in one text.
pub(super) struct Expander<'a> {
    plain_text: &'a str,
    notation: &'a Notation,
    meanings: FxHashMap<String, Meaning>,
    /// The parts that have been added so far, with a blank after each.
    collected: ExpandedText,
    /// The length of all that has been expanded, the meanings of the names included.
    bytes_used: usize,
    /// The first one that has been found.
    pub faulty_abbreviation: Option<FaultyAbbreviation>,
}

impl<'a> Expander<'a> {
    /// Expands all the abbreviations right away, so that a faulty one is found even if no entry uses it.
    pub fn new(
        plain_text: &'a str,
        notation: &'a Notation,
        abbreviations: &[Abbreviation],
    ) -> Result<Expander<'a>> {
        let mut expander = Expander {
            plain_text,
            notation,
            meanings: FxHashMap::default(),
            collected: ExpandedText::default(),
            bytes_used: 0,
            faulty_abbreviation: None,
        };
        for Abbreviation { name, meaning } in abbreviations {
            let key = without_subscripts(&plain_text[name.clone()]);
            let earlier = expander.meanings.insert(key, Meaning::Unexpanded(meaning.clone()));
            if earlier.is_some() {
                expander.note_fault(name.clone(), "is explained twice");
            }
        }
        for abbreviation in abbreviations {
            expander.meaning_of(abbreviation.name.clone())?;
        }
        Ok(expander)
    }

    /// Expands a part of the plain text, and returns where the result is in the collected text.
    pub fn add(&mut self, part: Range<usize>) -> Result<Range<usize>> {
        let expanded = self.expand(part)?;
        Ok(self.collect(expanded))
    }

    /// As `add`, for a part in which no name is an abbreviation, such as the names of rules.
    pub fn add_unchanged(&mut self, part: Range<usize>) -> Range<usize> {
        let text = self.plain_text[part.clone()].to_string();
        let piece = Piece { start: 0, source: part, kind: PieceKind::Copy };
        self.collect(ExpandedText { text, pieces: vec![piece] })
    }

    fn collect(&mut self, part: ExpandedText) -> Range<usize> {
        let start = self.collected.text.len();
        for piece in part.pieces {
            self.collected.pieces.push(Piece { start: start + piece.start, ..piece });
        }
        self.collected.text.push_str(&part.text);
        self.collected.text.push(' ');
        start..start + part.text.len()
    }

    pub fn finish(self) -> Expansion {
        Expansion {
            source: Rc::new(Source::at(FIRST_SPAN, self.collected.text)),
            pieces: self.collected.pieces,
            dialect: self.notation.dialect,
        }
    }

    /// A part of the plain text on one line, with the meaning of each abbreviation in place of its name.
    fn expand(&mut self, part: Range<usize>) -> Result<ExpandedText> {
        let plain_text = self.plain_text;
        let mut expanded = ExpandedText::default();
        let mut copied_up_to = part.start;
        for name in self.possible_abbreviations(part.clone()) {
            let Some(meaning) = self.meaning_of(name.clone())? else { continue };
            let before = copied_up_to..name.start;
            copied_up_to = name.end;
            self.append(&mut expanded, &plain_text[before.clone()], before, PieceKind::Copy)?;
            self.append(&mut expanded, &meaning, name, PieceKind::Meaning)?;
        }
        let rest = copied_up_to..part.end;
        self.append(&mut expanded, &plain_text[rest.clone()], rest, PieceKind::Copy)?;
        expanded.text.truncate(expanded.text.trim_end().len());
        Ok(expanded)
    }

    fn append(
        &mut self,
        expanded: &mut ExpandedText,
        text: &str,
        source: Range<usize>,
        kind: PieceKind,
    ) -> Result<()> {
        self.bytes_used += text.len();
        if self.bytes_used > MOST_BYTES {
            return Err(Diagnostic::limit("spelled out, this work is longer than 32 MiB, the limit"));
        }
        expanded.pieces.push(Piece { start: expanded.text.len(), source, kind });
        expanded.text.push_str(&text.replace('\n', " "));
        Ok(())
    }

    /// The names in a part of the plain text, but for those of methods, as in `o#m`.
    fn possible_abbreviations(&self, part: Range<usize>) -> Vec<Range<usize>> {
        let mut names = Vec::new();
        if self.meanings.is_empty() {
            return names;
        }
        let mut previous = Token::End;
        for (token, range) in tokenize(&self.plain_text[part.clone()], self.notation.dialect) {
            limits::checkpoint();
            if token == Token::Word && previous != Token::Hash {
                names.extend(self.names_in_word(part.start + range.start..part.start + range.end));
            }
            previous = token;
        }
        names
    }

    /// The word itself, or each of its letters where those are names.
    fn names_in_word(&self, word: Range<usize>) -> Vec<Range<usize>> {
        let Some(whole_words) = &self.notation.whole_words else { return vec![word] };
        let spelling = &self.plain_text[word.clone()];
        let is_abbreviation = self.meanings.contains_key(&without_subscripts(spelling));
        if whole_words.contains(&Symbol::new(spelling)) || is_abbreviation {
            return vec![word];
        }
        let mut names = Vec::new();
        let mut start = word.start;
        for letter in letters::names_in(spelling) {
            names.push(start..start + letter.len());
            start += letter.len();
        }
        names
    }

    /// The text to put in place of the name at this place. `None` if the name is to stay.
    fn meaning_of(&mut self, name: Range<usize>) -> Result<Option<Rc<str>>> {
        let key = without_subscripts(&self.plain_text[name.clone()]);
        match self.meanings.get(&key).cloned() {
            None => Ok(None),
            Some(Meaning::Expanded(text)) => Ok(Some(text)),
            Some(Meaning::BeingExpanded) => {
                self.note_fault(name, "stands in its own explanation");
                Ok(None)
            }
            Some(Meaning::Unexpanded(part)) => {
                self.meanings.insert(key.clone(), Meaning::BeingExpanded);
                let mut text = limits::deep(|| self.expand(part))?.text;
                if self.needs_parentheses(&text) {
                    text = format!("({text})");
                }
                let text: Rc<str> = text.into();
                self.meanings.insert(key, Meaning::Expanded(text.clone()));
                Ok(Some(text))
            }
        }
    }

    /// A single token needs no parentheses, and rows, contexts, states and configurations cannot have any.
    fn needs_parentheses(&self, meaning: &str) -> bool {
        if self.notation.whole_words.is_some() {
            // Even one word needs them if it has several letters, or else it would run into the letter beside it.
            return letters::names_in(meaning).count() != 1;
        }
        let dialect = self.notation.dialect;
        let has_several_tokens = tokenize(meaning, dialect).nth(1).is_some();
        has_several_tokens && !(dialect.cannot_have_parentheses)(meaning)
    }

    fn note_fault(&mut self, name: Range<usize>, problem: &str) {
        if self.faulty_abbreviation.is_none() {
            let message = format!("the abbreviation `{}` {problem}", &self.plain_text[name.clone()]);
            self.faulty_abbreviation = Some(FaultyAbbreviation { name, message });
        }
    }
}

/// `σ₁` and `σ1` are one name.
fn without_subscripts(name: &str) -> String {
    let as_digit = |character: char| match character {
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        other => other,
    };
    name.chars().map(as_digit).collect()
}

/// The expanded text of all the entries of a work.
pub(super) struct Expansion {
    source: Rc<Source>,
    pieces: Vec<Piece>,
    dialect: &'static Dialect,
}

impl Expansion {
    /// The passage at a range that the [`Expander`] has returned.
    pub fn passage(&self, range: Range<usize>) -> Passage {
        Passage::new(&self.source, range, self.dialect)
    }

    /// The part of the plain text that a place stands for. A place inside a meaning stands for the whole name.
    /// `None` if the place is not in this work, but for example in a definition of the session.
    pub fn origin_of(&self, place: Span) -> Option<Range<usize>> {
        if place.start < FIRST_SPAN {
            return None;
        }
        let range = self.source.range(place);
        let last_byte = if range.is_empty() { range.start } else { range.end - 1 };
        let first_piece = self.piece_at(range.start)?;
        let last_piece = self.piece_at(last_byte)?;
        let start = match first_piece.kind {
            PieceKind::Copy => first_piece.source_of_copied(range.start),
            PieceKind::Meaning => first_piece.source.start,
        };
        let end = match last_piece.kind {
            PieceKind::Copy => last_piece.source_of_copied(range.end),
            PieceKind::Meaning => last_piece.source.end,
        };
        Some(start..end)
    }

    fn piece_at(&self, offset: usize) -> Option<&Piece> {
        let pieces_so_far = self.pieces.partition_point(|piece| piece.start <= offset);
        self.pieces[..pieces_so_far].last()
    }
}

impl Piece {
    /// For a piece that is a copy, the offset in the plain text of an offset in the expanded text.
    fn source_of_copied(&self, offset: usize) -> usize {
        (self.source.start + offset - self.start).min(self.source.end)
    }
}
