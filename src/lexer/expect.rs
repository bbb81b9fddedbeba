//! Takes a token that has to come next, or else makes the syntax error.
//!
//! A `description` completes the message "expected …, but found …", as in "a parameter" or "`)`".

use super::{Token, Tokens};
use crate::limits::integer::{self, Integer};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, confusables};

impl Tokens {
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

    /// Takes a word other than the `reserved` ones.
    pub fn name(&mut self, description: &str, reserved: &[&str]) -> Result<Symbol> {
        if self.at_name(reserved) {
            return Ok(self.symbol());
        }
        let error = self.expected(description);
        if self.peek() == Token::Word {
            return Err(error.help(format!("`{}` is a keyword", self.text())));
        }
        Err(error)
    }

    pub fn number(&mut self) -> Result<Integer> {
        if self.peek() != Token::Number {
            return Err(self.expected("a number"));
        }
        let number = integer::parse(self.text());
        let span = self.advance();
        number.map_err(|error| error.label(span, "this number"))
    }

    /// The error for finding the next token in place of `description`.
    pub fn expected(&self, description: &str) -> Diagnostic {
        let token = self.peek();
        if token == Token::End {
            let end = self.source.span(self.consumed()..self.consumed());
            return Diagnostic::new(ErrorKind::Syntax, format!("expected {description}, but the input ends"))
                .label(end, "more is needed here")
                .incomplete();
        }
        if token == Token::Unreadable || self.dialect.unused_tokens.contains(&token) {
            let character = self.text().chars().next().unwrap_or(' ');
            return confusables::unreadable(character, self.span());
        }
        if token == Token::UnclosedComment {
            return self.unclosed_comment();
        }
        Diagnostic::new(ErrorKind::Syntax, format!("expected {description}, but found `{}`", self.text()))
            .label(self.span(), "here")
    }

    fn unclosed_comment(&self) -> Diagnostic {
        let (opener, inside) = self.text().split_at("(*".len());
        let end_of_opener = self.end_of_sign(opener).unwrap_or(self.offset());
        let place = self.source.span(self.offset()..end_of_opener);
        let error = Diagnostic::new(ErrorKind::Syntax, "this comment is never closed").incomplete();
        if opener.starts_with('/') {
            return error.label(place, "it needs a `*/`");
        }
        let error = error.label(place, "it needs a `*)`");
        // `(* 6 7)` is how Lisp multiplies.
        let first_line = inside.lines().next().unwrap_or_default();
        if first_line.contains(')') && !first_line.starts_with('*') {
            return error.help("`(*` opens a comment; to multiply, write `(6 * 7)` or `((*) 6 7)`");
        }
        error
    }
}
