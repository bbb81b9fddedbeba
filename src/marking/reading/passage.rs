//! A passage is a stretch of an entry's text that knows its place, so that a mistake in it can be underlined.
//!
//! No language has a parser for whole judgements. A family cuts a judgement at its signs instead, and hands the
//! parts to the parsers that it has. It splits `x: int ⊢ x + 1 :: int` at `⊢` and then at `::`, for example, and so
//! gets a context, a term and a type. A sign inside brackets never splits a passage.

use super::arrows::{Arrow, Lead, lacks_its_start};
use crate::lexer::{Dialect, Layout, Token, Tokens, tokenize};
use crate::limits;
use crate::source::{Diagnostic, ErrorKind, Source, Span, wording};
use std::ops::Range;
use std::rc::Rc;

/// How much of a passage a message quotes.
const QUOTED_CHARACTERS: usize = 60;

/// A part of the expanded text of a work. It has no blanks at its ends.
#[derive(Clone)]
pub(crate) struct Passage {
    source: Rc<Source>,
    range: Range<usize>,
    dialect: &'static Dialect,
}

/// Looking at a passage.
impl Passage {
    pub(super) fn new(source: &Rc<Source>, range: Range<usize>, dialect: &'static Dialect) -> Passage {
        let text = &source.text[range.clone()];
        let start = range.end - text.trim_start().len();
        Passage { source: source.clone(), range: start..start + text.trim().len(), dialect }
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    /// The text, short enough to quote in a message.
    pub fn brief(&self) -> String {
        wording::shorten(self.text(), QUOTED_CHARACTERS)
    }

    pub fn span(&self) -> Span {
        self.source.span(self.range.clone())
    }

    /// The input for a parser.
    pub fn tokens(&self) -> Tokens {
        self.tokens_of(self.text().into())
    }

    /// As [`Passage::tokens`], but the parser gets `text`, which is an altered copy of the passage. The copy must be
    /// equally long, so that errors still point into the passage.
    pub fn tokens_of(&self, text: String) -> Tokens {
        let source = Source::at(self.span().start, text);
        Tokens::new(Rc::new(source), 0, Layout::Whole, self.dialect)
    }

    /// Each token, with its range in [`Passage::text`]. This is for looking through a passage without a parser.
    pub fn lexemes(&self) -> impl Iterator<Item = (Token, Range<usize>)> {
        tokenize(self.text(), self.dialect).inspect(|_| limits::checkpoint())
    }

    /// Whether it is one word and nothing else.
    pub fn is_word(&self) -> bool {
        self.lexemes().next() == Some((Token::Word, 0..self.range.len()))
    }
}

/// Taking a part of a passage.
impl Passage {
    /// The part at this range of [`Passage::text`].
    pub fn slice(&self, part: Range<usize>) -> Passage {
        let start = self.range.start;
        Passage::new(&self.source, start + part.start..start + part.end, self.dialect)
    }

    /// From the start of this passage to the end of a later one of the same work.
    pub(super) fn through(&self, last: &Passage) -> Passage {
        Passage::new(&self.source, self.range.start..last.range.end, self.dialect)
    }

    /// Strips one of the prefixes from its start. `None` if it starts with none of them.
    pub fn strip_prefix(&self, prefixes: &[&str]) -> Option<Passage> {
        let prefix = prefixes.iter().find(|prefix| self.text().starts_with(**prefix))?;
        Some(self.slice(prefix.len()..self.range.len()))
    }

    /// Strips one of the suffixes from its end. `None` if it ends in none of them.
    pub fn strip_suffix(&self, suffixes: &[&str]) -> Option<Passage> {
        let suffix = suffixes.iter().find(|suffix| self.text().ends_with(**suffix))?;
        Some(self.slice(0..self.range.len() - suffix.len()))
    }

    /// If it is `⟨…⟩`, the inside.
    pub fn in_angles(&self) -> Option<Passage> {
        let opened = self.strip_prefix(&["⟨", "<", "\u{3008}"])?;
        opened.strip_suffix(&["⟩", ">", "\u{3009}"])
    }
}

/// Splitting a passage at signs that stand outside all brackets.
impl Passage {
    /// What is before and after the first of these signs.
    pub fn split(&self, signs: &[&str]) -> Option<(Passage, Passage)> {
        self.splits(signs).next()
    }

    /// What is before and after each of these signs, from left to right.
    pub fn splits(&self, signs: &[&str]) -> impl Iterator<Item = (Passage, Passage)> {
        self.places_of(signs).map(|sign| self.sides_of(sign))
    }

    /// What is before and after each arrow of one step. Of several readings of one arrow, the likeliest comes first.
    pub fn splits_at_arrows(&self) -> Vec<(Passage, Passage)> {
        let mut splits = Vec::new();
        for token in self.tokens_outside_brackets() {
            for arrow in self.arrows_at(token.start) {
                if arrow.lead == Lead::Step {
                    splits.push(self.sides_of(token.start..token.start + arrow.length));
                }
            }
        }
        splits
    }

    /// The ways to read an arrow that starts at this offset, the likeliest first.
    fn arrows_at(&self, offset: usize) -> Vec<Arrow> {
        let (before, rest) = self.text().split_at(offset);
        let mut arrows = Arrow::readings(rest);
        let Some(longest) = arrows.last() else { return arrows };
        let (spelling, term) = rest.split_at(longest.length);
        // A `β` that also stands on the left is probably a variable.
        let ends_in_variable = spelling.contains('β') && before.contains('β');
        let is_longest_likeliest = !ends_in_variable && !lacks_its_start(term.trim());
        if is_longest_likeliest {
            arrows.reverse();
        }
        arrows
    }

    /// If it ends in these brackets, what stands before them, and what inside.
    pub fn last_brackets(&self, opening: &str, closing: &str) -> Option<(Passage, Passage)> {
        let unclosed = self.strip_suffix(&[closing])?;
        let last_opening = unclosed.places_of(&[opening]).last()?;
        Some(unclosed.sides_of(last_opening))
    }

    /// The parts between its commas, but for empty ones.
    pub fn items(&self) -> Vec<Passage> {
        self.items_starting_with(|_| true)
    }

    /// As [`Passage::items`], but a comma only separates if `starts_item` accepts the text after it.
    pub fn items_starting_with(&self, starts_item: impl Fn(&str) -> bool) -> Vec<Passage> {
        let mut items = Vec::new();
        let mut start = 0;
        for comma in self.places_of(&[","]) {
            if starts_item(self.text()[comma.end..].trim_start()) {
                items.push(self.slice(start..comma.start));
                start = comma.end;
            }
        }
        items.push(self.slice(start..self.range.len()));
        items.retain(|item| !item.text().is_empty());
        items
    }

    fn sides_of(&self, sign: Range<usize>) -> (Passage, Passage) {
        (self.slice(0..sign.start), self.slice(sign.end..self.range.len()))
    }

    /// Where these signs stand outside all brackets.
    fn places_of(&self, signs: &[&str]) -> impl Iterator<Item = Range<usize>> {
        // Most passages have none of the signs, and a search of the text finds that out much sooner than the lexer.
        let has_any = signs.iter().any(|sign| self.text().contains(sign));
        let tokens = has_any.then(|| self.tokens_outside_brackets());
        tokens.into_iter().flatten().filter_map(|token| self.sign_at(token, signs))
    }

    /// The place of the sign that starts at this token, if one does. A sign may be several tokens, as `|-` is. But it
    /// may not be a part of one, so `:` is not found in `::`.
    fn sign_at(&self, token: Range<usize>, signs: &[&str]) -> Option<Range<usize>> {
        let rest = &self.text()[token.start..];
        let sign = signs.iter().find(|sign| sign.len() >= token.len() && rest.starts_with(**sign))?;
        Some(token.start..token.start + sign.len())
    }

    /// The ranges of the tokens that no brackets are around. The outermost brackets themselves are among them.
    fn tokens_outside_brackets(&self) -> impl Iterator<Item = Range<usize>> {
        let mut depth = 0;
        self.lexemes().filter_map(move |(token, range)| {
            let depth_before = depth;
            depth = depth_after(token, &self.text()[range.clone()], depth_before);
            (depth_before == 0 || depth == 0).then_some(range)
        })
    }
}

/// How many brackets are open after a token, if `depth` are open before it.
fn depth_after(token: Token, spelling: &str, depth: usize) -> usize {
    if opens_bracket(token) || spelling == "⟦" {
        depth + 1
    } else if closes_bracket(token) || spelling == "⟧" {
        depth.saturating_sub(1)
    } else {
        depth
    }
}

pub(super) fn opens_bracket(token: Token) -> bool {
    matches!(token, Token::LeftParen | Token::LeftBracket | Token::LeftBrace | Token::OpenDuplication)
}

pub(super) fn closes_bracket(token: Token) -> bool {
    matches!(token, Token::RightParen | Token::RightBracket | Token::RightBrace | Token::CloseDuplication)
}

/// Blaming a passage.
impl Passage {
    /// A syntax error that points at this passage.
    pub fn unreadable(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message).label(self.span(), "here")
    }

    /// The syntax error for a passage that stands where something else was expected, such as "a context".
    pub fn expected(&self, description: &str) -> Diagnostic {
        let text = self.brief();
        if text.is_empty() {
            return self.unreadable(format!("{description} is missing here"));
        }
        let error = self.unreadable(format!("expected {description}, but found `{text}`"));
        if self.is_word() {
            return error.help(format!("if it is short for one, add the line `where {text} = …`"));
        }
        error
    }
}
