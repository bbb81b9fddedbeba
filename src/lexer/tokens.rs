//! A parser's view of a source: the next token, those behind it, and ways to take them.
//!
//! Tokens are found on demand, since the language, and with it the dialect, may change from one phrase to the next.

use super::lookahead::{Lookahead, scan_from};
use super::{Dialect, Token};
use crate::limits;
use crate::source::typography::{self, is_invisible};
use crate::source::{Source, Span, Symbol};
use std::{collections::VecDeque, rc::Rc};

/// Which line breaks end a phrase that is complete so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A line break ends the phrase if the next line has the start of a phrase in its first column.
    Phrases,
    /// Every line break does.
    Command,
    /// No line break does.
    Whole,
    /// No line break does, but a phrase ends before a `let`, `class` or `type` that cannot be part of it.
    Ocaml,
}

/// What the end of a source means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The end of the input.
    Final,
    /// The user pressed Enter: a complete phrase runs, an incomplete one waits.
    Paused,
    /// More is on its way, which may continue even a complete phrase.
    Streaming,
}

/// A stream of tokens. A clone is a bookmark, from which the same text can be read again.
#[derive(Clone)]
pub(crate) struct Tokens {
    pub source: Rc<Source>,
    pub layout: Layout,
    pub ending: Ending,
    /// The words of the language that can only continue a phrase.
    pub continuing_words: Vec<&'static str>,
    pub(super) dialect: &'static Dialect,
    /// The phrase has been read to its end, so an error is no longer the parser's.
    pub finished: bool,
    /// The phrase is only read, to learn whether it is complete. It stops before it has any effect.
    pub is_rehearsal: bool,
    /// Never empty: the front is the next token.
    ahead: VecDeque<Lookahead>,
    /// Where the last token taken ends.
    consumed: usize,
    /// How many constructs still wait for a closing token. While any does, no line break ends the phrase.
    pub(super) unclosed: usize,
    /// How deeply the parser has descended.
    pub(super) nesting: usize,
}

// Looking ahead. A `distance` counts tokens, and 0 is the next one.
impl Tokens {
    /// The tokens of `source` from `offset` on.
    pub fn new(source: Rc<Source>, offset: usize, layout: Layout, dialect: &'static Dialect) -> Tokens {
        let first = scan_from(&source.text, offset, dialect);
        Tokens {
            source,
            layout,
            ending: Ending::Final,
            continuing_words: Vec::new(),
            dialect,
            finished: false,
            is_rehearsal: false,
            ahead: VecDeque::from([first]),
            consumed: offset,
            unclosed: 0,
            nesting: 0,
        }
    }

    /// Scans as far as `distance`, unless that has been done.
    fn look_ahead(&mut self, distance: usize) -> &Lookahead {
        while self.ahead.len() <= distance {
            let offset = self.ahead.back().map_or(self.consumed, |last| last.range.end);
            self.ahead.push_back(scan_from(&self.source.text, offset, self.dialect));
        }
        &self.ahead[distance]
    }

    pub fn peek(&self) -> Token {
        self.ahead[0].token
    }

    pub fn peek_at(&mut self, distance: usize) -> Token {
        self.look_ahead(distance).token
    }

    /// The text of the next token, as it would have been typed.
    pub fn text(&self) -> &str {
        self.spelling(&self.ahead[0])
    }

    pub fn text_at(&mut self, distance: usize) -> &str {
        self.look_ahead(distance);
        self.spelling(&self.ahead[distance])
    }

    fn spelling<'a>(&'a self, token: &'a Lookahead) -> &'a str {
        token.plain_spelling.as_deref().unwrap_or_else(|| &self.source.text[token.range.clone()])
    }

    /// The text behind the next token.
    pub fn after_next(&self) -> &str {
        &self.source.text[self.ahead[0].range.end..]
    }

    /// Where `sign` ends, if the text goes on with it. It may be a part of a token, or several.
    pub fn end_of_sign(&self, sign: &str) -> Option<usize> {
        typography::length_of(sign, self.rest()).map(|length| self.offset() + length)
    }

    /// Whether the next token follows the last one taken without a blank.
    pub fn touches_previous(&self) -> bool {
        self.source.text[self.consumed..self.offset()].chars().all(is_invisible)
    }

    pub fn is_first_on_line(&self) -> bool {
        self.ahead[0].is_first_on_line
    }

    pub fn is_first_on_line_at(&mut self, distance: usize) -> bool {
        self.look_ahead(distance).is_first_on_line
    }

    pub fn follows_empty_line(&self) -> bool {
        self.ahead[0].follows_empty_line
    }

    pub fn follows_empty_line_at(&mut self, distance: usize) -> bool {
        self.look_ahead(distance).follows_empty_line
    }

    pub fn offset_at(&mut self, distance: usize) -> usize {
        self.look_ahead(distance).range.start
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &str {
        &self.source.text[self.offset()..]
    }

    /// The place of the next token.
    pub fn span(&self) -> Span {
        self.source.span(self.ahead[0].range.clone())
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.source.span(self.consumed..self.consumed))
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.ahead[0].range.start
    }

    /// Where the next token starts, or the `(** … *)` comment before it if there is one.
    pub fn offset_with_documentation(&self) -> usize {
        self.ahead[0].documentation.as_ref().map_or(self.offset(), |comment| comment.start)
    }

    /// Where the last token taken ends.
    pub fn consumed(&self) -> usize {
        self.consumed
    }

    /// The text of the `(** … *)` comment before the next token, on one line.
    pub fn documentation(&self) -> Option<String> {
        let range = self.ahead[0].documentation.clone()?;
        let comment = self.source.text[range].replace(is_invisible, "");
        let inside = comment.strip_prefix("(**")?.strip_suffix("*)")?;
        let words: Vec<&str> = inside.split_whitespace().collect();
        Some(words.join(" "))
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.text() == word
    }

    /// Whether the next token is a word other than the `reserved` ones.
    pub fn at_name(&self, reserved: &[&str]) -> bool {
        self.peek() == Token::Word && !reserved.contains(&self.text())
    }

    /// The next token as a name with its styled letters, if it has any: `𝑥` and not `x`.
    pub fn styled_name(&self) -> Option<Symbol> {
        let next = &self.ahead[0];
        // Most names are plain, and need no closer look.
        next.plain_spelling.as_ref()?;
        let styled = typography::styled_spelling(&self.source.text[next.range.clone()])?;
        Some(Symbol::new(&styled))
    }
}

// Taking tokens.
impl Tokens {
    /// Takes the next token and returns its place. The end of the source is never taken.
    pub fn advance(&mut self) -> Span {
        limits::checkpoint();
        let span = self.span();
        if self.peek() != Token::End {
            self.consumed = self.ahead[0].range.end;
            self.ahead.pop_front();
            self.look_ahead(0);
        }
        span
    }

    /// Takes `token` if it is next, and says whether it was.
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    /// Takes `word` if it is next, and says whether it was.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Token::Word)
    }

    /// Takes the next token as a name.
    pub fn symbol(&mut self) -> Symbol {
        let symbol = Symbol::new(self.text());
        self.advance();
        symbol
    }

    /// Goes on at `offset`, which may be in the middle of a token.
    pub fn skip_to(&mut self, offset: usize) {
        self.consumed = offset;
        self.ahead = VecDeque::from([scan_from(&self.source.text, offset, self.dialect)]);
    }
}
