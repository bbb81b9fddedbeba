//! A stretch of an entry. Judgements are cut at their signs, and the parts go to the parsers of the language.

use super::arrows::{Arrow, Lead, lacks_its_start};
use crate::lexer::{Dialect, Layout, Token, Tokens, tokenize};
use crate::limits;
use crate::source::{Diagnostic, ErrorKind, Result, Source, Span, wording};
use std::{ops::Range, rc::Rc};

pub(crate) const TURNSTILES: &[&str] = &["⊢", "|-", "▷", "⊳"];
pub(crate) const BIG_STEP_SIGNS: &[&str] = &["⇓", "==>", "⟹"];

/// It has no blanks at its ends.
#[derive(Clone)]
pub(crate) struct Passage {
    source: Rc<Source>,
    range: Range<usize>,
    dialect: &'static Dialect,
}

impl Passage {
    pub(super) fn new(source: &Rc<Source>, range: Range<usize>, dialect: &'static Dialect) -> Passage {
        let text = &source.text[range.clone()];
        let start = range.end - text.trim_start().len();
        Passage { source: source.clone(), range: start..start + text.trim().len(), dialect }
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub fn brief(&self) -> String {
        wording::shorten(self.text(), 60)
    }

    pub fn span(&self) -> Span {
        self.source.span(self.range.clone())
    }

    pub fn slice(&self, part: Range<usize>) -> Passage {
        Passage::new(&self.source, self.range.start + part.start..self.range.start + part.end, self.dialect)
    }

    /// From its start to the end of a later passage of the same work.
    pub(super) fn through(&self, last: &Passage) -> Passage {
        Passage::new(&self.source, self.range.start..last.range.end, self.dialect)
    }

    fn cut(&self, sign: Range<usize>) -> (Passage, Passage) {
        (self.slice(0..sign.start), self.slice(sign.end..self.range.len()))
    }

    pub fn tokens(&self) -> Tokens {
        self.tokens_of(self.text().into())
    }

    /// Those of another spelling of the same length.
    pub fn tokens_of(&self, text: String) -> Tokens {
        Tokens::new(Rc::new(Source::at(self.span().start, text)), 0, Layout::Whole, self.dialect)
    }

    pub fn lexemes(&self) -> impl Iterator<Item = (Token, Range<usize>)> {
        tokenize(self.text(), self.dialect).inspect(|_| limits::checkpoint())
    }

    /// Each token with the number of brackets around it.
    fn nested(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        use Token::*;
        let mut depth = 0usize;
        self.lexemes().map(move |(token, range)| {
            let outside = depth;
            depth = match (token, &self.text()[range.clone()]) {
                (LeftParen | LeftBracket | LeftBrace | OpenDuplication, _) | (_, "⟦") => depth + 1,
                (RightParen | RightBracket | RightBrace | CloseDuplication, _) | (_, "⟧") => {
                    depth.saturating_sub(1)
                }
                _ => depth,
            };
            (outside.min(depth), range)
        })
    }

    /// Where one of the signs stands outside all brackets, and is not the start of a longer one.
    fn places(&self, signs: &[&str]) -> impl Iterator<Item = Range<usize>> {
        let occurs = signs.iter().any(|sign| self.text().contains(sign));
        self.nested().take_while(move |_| occurs).filter(|(depth, _)| *depth == 0).filter_map(|(_, token)| {
            let is_here =
                |sign: &&&str| sign.len() >= token.len() && self.text()[token.start..].starts_with(**sign);
            signs.iter().find(is_here).map(|sign| token.start..token.start + sign.len())
        })
    }

    /// What is before and after each such sign.
    pub fn splits(&self, signs: &[&str]) -> impl Iterator<Item = (Passage, Passage)> {
        self.places(signs).map(|sign| self.cut(sign))
    }

    /// What is before and after each arrow of one step that stands outside all brackets. Of several readings of one
    /// arrow, the likeliest comes first.
    pub(super) fn splits_at_arrows(&self) -> Vec<(Passage, Passage)> {
        let mut splits = Vec::new();
        for (_, token) in self.nested().filter(|(depth, _)| *depth == 0) {
            let (before, rest) = self.text().split_at(token.start);
            let mut arrows = Arrow::readings(rest);
            let Some(longest) = arrows.last() else { continue };
            // A `β` that also stands on the left is probably a variable.
            let takes_variable = rest[..longest.length].contains('β') && before.contains('β');
            if !takes_variable && !lacks_its_start(rest[longest.length..].trim()) {
                arrows.reverse();
            }
            arrows.retain(|arrow| arrow.lead == Lead::Step);
            splits.extend(arrows.iter().map(|arrow| self.cut(token.start..token.start + arrow.length)));
        }
        splits
    }

    pub fn split(&self, signs: &[&str]) -> Option<(Passage, Passage)> {
        self.splits(signs).next()
    }

    /// The parts between commas, but for empty ones.
    pub fn items(&self) -> Vec<Passage> {
        self.items_that(|_| true)
    }

    /// Only a comma before a text that `starts_item` separates.
    pub fn items_that(&self, starts_item: impl Fn(&str) -> bool) -> Vec<Passage> {
        let separates = |comma: &Range<usize>| starts_item(self.text()[comma.end..].trim_start());
        let (mut start, end) = (0, self.range.len());
        let commas = self.places(&[","]).filter(separates).chain(std::iter::once(end..end));
        let items = commas.map(|comma| self.slice(std::mem::replace(&mut start, comma.end)..comma.start));
        items.filter(|item| !item.text().is_empty()).collect()
    }

    pub fn after(&self, prefixes: &[&str]) -> Option<Passage> {
        let prefix = prefixes.iter().find(|prefix| self.text().starts_with(**prefix))?;
        Some(self.cut(0..prefix.len()).1)
    }

    pub fn before(&self, suffixes: &[&str]) -> Option<Passage> {
        let suffix = suffixes.iter().find(|suffix| self.text().ends_with(**suffix))?;
        Some(self.slice(0..self.range.len() - suffix.len()))
    }

    /// The inside of `⟨…⟩`.
    pub fn in_angles(&self) -> Option<Passage> {
        self.after(&["⟨", "<", "\u{3008}"])?.before(&["⟩", ">", "\u{3009}"])
    }

    /// If it ends in brackets, what stands before them, and what inside.
    pub fn last_brackets(&self, opening: &str, closing: &str) -> Option<(Passage, Passage)> {
        let inside = self.before(&[closing])?;
        Some(inside.cut(inside.places(&[opening]).last()?))
    }

    /// If it ends in `[k ↦ v, …][k ↦ v]…`, what stands before that, and the entries in order.
    pub fn last_mapping(&self) -> Result<Option<(Passage, Vec<[Passage; 2]>)>> {
        let (mut before, mut layers) = (self.clone(), Vec::new());
        while let Some((outer, inside)) = before.last_brackets("[", "]") {
            layers.push(inside);
            before = outer;
        }
        let mut entries = Vec::new();
        for layer in layers.iter().rev() {
            entries.extend(layer.entries()?);
        }
        Ok((!layers.is_empty()).then_some((before, entries)))
    }

    /// The entries of `[k ↦ v, …][k ↦ v]…`, which is `description`.
    pub fn mapping(&self, description: &str) -> Result<Vec<[Passage; 2]>> {
        match self.last_mapping()? {
            Some((before, entries)) if before.text().is_empty() => Ok(entries),
            Some((before, _)) => Err(before.unlike(description)),
            None => Err(self.unlike(description)),
        }
    }

    /// `k ↦ v, …`
    pub fn entries(&self) -> Result<Vec<[Passage; 2]>> {
        let mut keys = rustc_hash::FxHashSet::default();
        let entry = |item: Passage| {
            let (key, value) = item
                .split(&["↦", "|->", "->", "→", ":=", "=", ":"])
                .ok_or_else(|| item.unlike("an entry such as `x ↦ 1`"))?;
            // A PDF gives TeX's `↦` as `7→`.
            let key = key.before(&[" 7"]).unwrap_or(key);
            if !keys.insert(key.text().to_string()) {
                return Err(key.unreadable(format!("`{}` stands twice in these brackets", key.brief())));
            }
            Ok([key, value])
        };
        // What a cell holds may have commas of its own.
        let has_cells = self.text().starts_with('@');
        self.items_that(|next| !has_cells || next.starts_with('@')).into_iter().map(entry).collect()
    }

    pub fn is_word(&self) -> bool {
        self.lexemes().next() == Some((Token::Word, 0..self.range.len()))
    }

    pub fn unreadable(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, message).label(self.span(), "here")
    }

    /// The error for standing where `description` should.
    pub fn unlike(&self, description: &str) -> Diagnostic {
        match self.brief() {
            text if text.is_empty() => self.unreadable(format!("{description} is missing here")),
            text if self.is_word() => self
                .unreadable(format!("expected {description}, but found `{text}`"))
                .help(format!("if it is short for one, add the line `where {text} = …`")),
            text => self.unreadable(format!("expected {description}, but found `{text}`")),
        }
    }
}
