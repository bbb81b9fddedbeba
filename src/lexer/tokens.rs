//! A parser's view of a source: tokens on demand, and the rule for where a phrase ends.

use super::token::{Token, token_at};
use super::{Dialect, pasted};
use crate::limits::{self, integer};
use crate::source::typography::{self, is_invisible};
use crate::source::{Diagnostic, ErrorKind, Result, Source, Span, Symbol, confusables};
use std::{collections::VecDeque, ops::Range, rc::Rc};

/// Which line breaks end a phrase that is complete so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// One before a line whose first column holds the start of a phrase.
    Phrases,
    /// Every one.
    Command,
    /// None.
    Whole,
    /// None, but a phrase ends before a `let`, `class` or `type` that cannot be part of it.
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

#[derive(Clone)]
struct Lexeme {
    token: Token,
    range: Range<usize>,
    /// How it would have been typed, if it is written with typographic characters.
    spelling: Option<Rc<str>>,
    first_on_line: bool,
    follows_empty_line: bool,
    /// The `(** … *)` comment before the token.
    documentation: Option<Range<usize>>,
}

/// A clone is a bookmark, from which the same text can be read again.
#[derive(Clone)]
pub(crate) struct Tokens {
    pub source: Rc<Source>,
    pub layout: Layout,
    pub ending: Ending,
    /// The words of the language that can only continue a phrase.
    pub continuing_words: Vec<&'static str>,
    dialect: &'static Dialect,
    /// The phrase has been read to its end, so an error is no longer the parser's.
    pub finished: bool,
    /// Stop once the phrase has been read.
    pub is_rehearsal: bool,
    /// Never empty: the front is the next token.
    ahead: VecDeque<Lexeme>,
    consumed: usize,
    /// How many constructs still wait for a closing token. While any does, no line break ends the phrase.
    unclosed: usize,
    nesting: usize,
}

impl Tokens {
    pub fn new(source: Rc<Source>, offset: usize, layout: Layout, dialect: &'static Dialect) -> Tokens {
        let ahead = VecDeque::from([lex(&source.text, offset, dialect)]);
        let (ending, continuing_words) = (Ending::Final, Vec::new());
        Tokens {
            source,
            layout,
            ending,
            continuing_words,
            dialect,
            finished: false,
            is_rehearsal: false,
            ahead,
            consumed: offset,
            unclosed: 0,
            nesting: 0,
        }
    }

    fn lexeme(&mut self, distance: usize) -> &Lexeme {
        while self.ahead.len() <= distance {
            let from = self.ahead.back().map_or(self.consumed, |last| last.range.end);
            self.ahead.push_back(lex(&self.source.text, from, self.dialect));
        }
        &self.ahead[distance]
    }

    pub fn peek(&self) -> Token {
        self.ahead[0].token
    }

    pub fn peek_at(&mut self, distance: usize) -> Token {
        self.lexeme(distance).token
    }

    /// The text of the next token, as it would have been typed.
    pub fn text(&self) -> &str {
        self.spelling(&self.ahead[0])
    }

    pub fn text_at(&mut self, distance: usize) -> &str {
        self.lexeme(distance);
        self.spelling(&self.ahead[distance])
    }

    fn spelling<'a>(&'a self, lexeme: &'a Lexeme) -> &'a str {
        lexeme.spelling.as_deref().unwrap_or_else(|| &self.source.text[lexeme.range.clone()])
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
        self.ahead[0].first_on_line
    }

    pub fn is_first_on_line_at(&mut self, distance: usize) -> bool {
        self.lexeme(distance).first_on_line
    }

    pub fn follows_empty_line(&self) -> bool {
        self.ahead[0].follows_empty_line
    }

    pub fn follows_empty_line_at(&mut self, distance: usize) -> bool {
        self.lexeme(distance).follows_empty_line
    }

    pub fn offset_at(&mut self, distance: usize) -> usize {
        self.lexeme(distance).range.start
    }

    /// The text from the next token on.
    pub fn rest(&self) -> &str {
        &self.source.text[self.offset()..]
    }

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

    pub fn offset_with_documentation(&self) -> usize {
        self.ahead[0].documentation.as_ref().map_or(self.offset(), |comment| comment.start)
    }

    /// Where the last token taken ends.
    pub fn consumed(&self) -> usize {
        self.consumed
    }

    pub fn skip_to(&mut self, offset: usize) {
        self.consumed = offset;
        self.ahead = VecDeque::from([lex(&self.source.text, offset, self.dialect)]);
    }

    pub fn documentation(&self) -> Option<String> {
        let comment = self.source.text[self.ahead[0].documentation.clone()?].replace(is_invisible, "");
        Some(
            comment.strip_prefix("(**")?.strip_suffix("*)")?.split_whitespace().collect::<Vec<_>>().join(" "),
        )
    }

    pub fn advance(&mut self) -> Span {
        limits::checkpoint();
        let span = self.span();
        if self.peek() != Token::End {
            self.consumed = self.ahead[0].range.end;
            self.ahead.pop_front();
            self.lexeme(0);
        }
        span
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.text() == word
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Token::Word)
    }

    pub fn expect(&mut self, token: Token, description: &str) -> Result<Span> {
        if self.peek() == token { Ok(self.advance()) } else { Err(self.expected(description)) }
    }

    pub fn expect_word(&mut self, word: &str) -> Result<Span> {
        if self.at_word(word) { Ok(self.advance()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    /// Takes the token that closes the bracket at `opening`.
    pub fn close(&mut self, token: Token, description: &str, opening: Span) -> Result<Span> {
        self.expect(token, description).map_err(|error| error.label(opening, "opened here"))
    }

    pub fn at_name(&self, reserved: &[&str]) -> bool {
        self.peek() == Token::Word && !reserved.contains(&self.text())
    }

    /// The next token as a name with its styled letters, if it has any: `𝑥` and not `x`.
    pub fn styled_name(&self) -> Option<Symbol> {
        let next = &self.ahead[0];
        next.spelling.as_ref()?;
        typography::styled_spelling(&self.source.text[next.range.clone()]).map(|name| Symbol::new(&name))
    }

    /// Takes the next token as a name.
    pub fn symbol(&mut self) -> Symbol {
        let symbol = Symbol::new(self.text());
        self.advance();
        symbol
    }

    pub fn name(&mut self, description: &str, reserved: &[&str]) -> Result<Symbol> {
        if self.at_name(reserved) {
            return Ok(self.symbol());
        }
        let is_reserved = self.peek() == Token::Word;
        Err(self
            .expected(description)
            .maybe_help(is_reserved.then(|| format!("`{}` is a keyword", self.text()))))
    }

    pub fn number(&mut self) -> Result<integer::Integer> {
        if self.peek() != Token::Number {
            return Err(self.expected("a number"));
        }
        let number = integer::parse(self.text());
        let span = self.advance();
        number.map_err(|error| error.label(span, "this number"))
    }

    /// Marks the start of a part that needs a closing token; [`Tokens::leave_unclosed`] marks its end.
    pub fn enter_unclosed(&mut self) {
        self.unclosed += 1;
    }

    pub fn leave_unclosed(&mut self) {
        self.unclosed -= 1;
    }

    /// A chain of operators nests without the parser descending, so loops count for themselves.
    pub fn check_nesting(&self, depth: usize) -> Result<()> {
        // The phrase and its innermost leaf are not nesting.
        if depth <= limits::NESTING + 2 {
            return Ok(());
        }
        Err(Diagnostic::limit("this is nested more than 100,000 levels deep, the limit on nesting")
            .label(self.span(), "the limit is reached here"))
    }

    /// Whether the next token stands in the first column, and is one with which a phrase can start.
    fn starts_phrase(&self) -> bool {
        use Token::*;
        let before = self.source.text[..self.offset()].trim_end_matches(is_invisible);
        let is_in_first_column = before.is_empty() || before.ends_with('\n');
        if !is_in_first_column {
            return false;
        }
        let starts_in_every_language = match self.peek() {
            Word => !self.continuing_words.contains(&self.text()),
            Number | Lambda | LeftParen | LeftBrace | OpenDuplication | StarInParens | Not | Colon => true,
            ForAll | Exists | String | Unreadable | UnclosedComment => true,
            _ => false,
        };
        let is_blank = |character| matches!(character, ' ' | '\t') || is_invisible(character);
        let after = self.after_next().trim_start_matches(is_blank);
        starts_in_every_language || (self.dialect.starts_phrase)(self.peek(), after)
    }

    /// Whether a complete text goes on with the next token, as far as line breaks are concerned.
    pub fn continues(&self) -> bool {
        self.unclosed > 0
            || match self.layout {
                Layout::Phrases => !(self.is_first_on_line() && self.starts_phrase()),
                Layout::Command => !self.is_first_on_line(),
                Layout::Whole => true,
                Layout::Ocaml => !["let", "class", "type"].contains(&self.text()),
            }
    }

    /// Takes `token` if it is next and belongs to this phrase.
    pub fn continue_with(&mut self, token: Token) -> bool {
        self.continues() && self.eat(token)
    }

    pub fn at_phrase_end(&self) -> bool {
        matches!(self.peek(), Token::End | Token::DoubleSemicolon)
            || (self.peek() == Token::Colon && self.ahead[0].first_on_line)
            || !self.continues()
    }

    /// Every parser ends with this, before the phrase has any effect.
    pub fn finish_phrase(&mut self) -> Result<()> {
        let unsettled = self.layout != Layout::Command && self.ending == Ending::Streaming;
        if unsettled && matches!(self.peek(), Token::End | Token::UnclosedComment) {
            return Err(self.expected("the rest of the phrase"));
        }
        if !self.at_phrase_end() {
            return Err(self.unfinished());
        }
        self.eat(Token::DoubleSemicolon);
        self.settle()
    }

    /// The error for a complete phrase that does not end here.
    pub fn unfinished(&self) -> Diagnostic {
        let indented = self.ahead[0].first_on_line && matches!(self.peek(), Token::Word | Token::Number);
        let advice = "a new phrase starts in the first column, or after `;;`";
        self.expected("the end of the phrase").maybe_help(indented.then_some(advice))
    }

    /// Notes that the phrase has been read, after which it may have its effects.
    pub fn settle(&mut self) -> Result<()> {
        self.finished = true;
        if self.is_rehearsal { Err(Diagnostic::command("the phrase was only to be read")) } else { Ok(()) }
    }

    /// After a syntax error in the phrase at `start`, skips to where the next phrase seems to begin.
    pub fn recover(&mut self, start: usize) {
        let next_line_ends_it = self.layout == Layout::Command && self.unclosed == 0;
        while self.peek() != Token::End && !self.eat(Token::DoubleSemicolon) {
            let begins = self.starts_phrase() || (next_line_ends_it && self.ahead[0].first_on_line);
            if self.offset() > start && self.layout != Layout::Whole && begins {
                break;
            }
            self.advance();
        }
    }

    /// The error for finding the next token in place of `description`.
    pub fn expected(&self, description: &str) -> Diagnostic {
        let syntax = |message: String| Diagnostic::new(ErrorKind::Syntax, message);
        match self.peek() {
            Token::End => syntax(format!("expected {description}, but the input ends"))
                .label(self.source.span(self.consumed..self.consumed), "more is needed here")
                .incomplete(),
            token if token == Token::Unreadable || self.dialect.unused_tokens.contains(&token) => {
                confusables::unreadable(self.text().chars().next().unwrap_or(' '), self.span())
            }
            Token::UnclosedComment => {
                let is_like_c = self.text().starts_with('/');
                let inside = self.text()[2..].lines().next().unwrap_or_default();
                let looks_like_product = inside.contains(')') && !inside.starts_with('*') && !is_like_c;
                let advice = "`(*` opens a comment; to multiply, write `(6 * 7)` or `((*) 6 7)`";
                let opened = self.end_of_sign(&self.text()[..2]).unwrap_or(self.offset());
                syntax("this comment is never closed".into())
                    .label(
                        self.source.span(self.offset()..opened),
                        if is_like_c { "it needs a `*/`" } else { "it needs a `*)`" },
                    )
                    .maybe_help(looks_like_product.then_some(advice))
                    .incomplete()
            }
            _ => syntax(format!("expected {description}, but found `{}`", self.text()))
                .label(self.span(), "here"),
        }
    }
}

fn lex(text: &str, from: usize, dialect: &'static Dialect) -> Lexeme {
    let (mut at, mut documentation, mut first_on_line, mut follows_empty_line) = (from, None, false, false);
    loop {
        let (token, range) = token_at(text, at, dialect);
        let line_breaks = text[at..range.start].matches('\n').take(2).count();
        first_on_line |= line_breaks > 0;
        follows_empty_line |= line_breaks > 1;
        if token != Token::Comment {
            let spelling = pasted::spelling(token, &text[range.clone()]).map(Rc::from);
            return Lexeme { token, range, spelling, first_on_line, follows_empty_line, documentation };
        }
        at = range.end;
        if text[range.clone()].starts_with("(**") && range.len() > 4 {
            documentation = Some(range);
        }
    }
}

/// What the parsers of all languages do around the parts of a phrase.
pub(crate) trait Descent: Sized {
    fn tokens(&mut self) -> &mut Tokens;

    /// Parses a part after which the phrase cannot end.
    fn unclosed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.tokens().enter_unclosed();
        let parsed = parse(self)?;
        self.tokens().leave_unclosed();
        Ok(parsed)
    }

    /// Parses a part that is one level of nesting deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let tokens = self.tokens();
        tokens.nesting += 1;
        tokens.check_nesting(tokens.nesting)?;
        let parsed = limits::deep(|| parse(self))?;
        self.tokens().nesting -= 1;
        Ok(parsed)
    }
}
