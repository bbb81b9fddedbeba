//! Where a phrase ends.
//!
//! `;;` always ends one. Without it, a complete phrase ends before a line that starts in the first column, unless
//! that line can only be a continuation. These are two phrases:
//!
//! ```text
//! let x = f
//!   1
//! + 2
//! f x
//! ```

use super::{Ending, Layout, Token, Tokens};
use crate::source::typography::is_invisible;
use crate::source::{Diagnostic, Result};

impl Tokens {
    /// Whether a phrase that could end here goes on with the next token, as far as line breaks are concerned.
    pub fn continues(&self) -> bool {
        if self.unclosed > 0 {
            return true;
        }
        match self.layout {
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

    pub fn at_phrase_end(&self) -> bool {
        match self.peek() {
            Token::End | Token::DoubleSemicolon => true,
            // A command may be indented.
            Token::Colon if self.is_first_on_line() => true,
            _ => !self.continues(),
        }
    }

    /// Checks that the phrase ends here. Every parser calls this before the phrase has any effect.
    pub fn finish_phrase(&mut self) -> Result<()> {
        // The next part of a pipe may go on with this phrase, so that has to be waited for.
        let may_go_on = self.layout != Layout::Command && self.ending == Ending::Streaming;
        if may_go_on && matches!(self.peek(), Token::End | Token::UnclosedComment) {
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
        let error = self.expected("the end of the phrase");
        let may_be_indented_phrase =
            self.is_first_on_line() && matches!(self.peek(), Token::Word | Token::Number);
        if may_be_indented_phrase {
            return error.help("a new phrase starts in the first column, or after `;;`");
        }
        error
    }

    /// Notes that the phrase has been read, after which it may have its effects. A rehearsal stops here with an error.
    pub fn settle(&mut self) -> Result<()> {
        self.finished = true;
        if self.is_rehearsal {
            return Err(Diagnostic::command("the phrase was only to be read"));
        }
        Ok(())
    }

    /// After a syntax error in the phrase at `start`, skips to where the next phrase seems to begin.
    pub fn recover(&mut self, start: usize) {
        let ends_with_its_line = self.layout == Layout::Command && self.unclosed == 0;
        while self.peek() != Token::End && !self.eat(Token::DoubleSemicolon) {
            let looks_like_start = self.starts_phrase() || (ends_with_its_line && self.is_first_on_line());
            if looks_like_start && self.offset() > start && self.layout != Layout::Whole {
                break;
            }
            self.advance();
        }
    }
}
