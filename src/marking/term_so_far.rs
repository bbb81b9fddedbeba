//! Tells an arrow that ends a step from one that is part of the term, as in `fun x ->` or `λf: int →`.

use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;

/// What the part of a term that has been read still waits for.
pub(super) struct TermSoFar {
    dialect: &'static Dialect,
    is_empty: bool,
    open_brackets: usize,
    is_in_parameters: bool,
    is_in_type: bool,
}

impl TermSoFar {
    pub fn new(dialect: &'static Dialect) -> TermSoFar {
        TermSoFar { dialect, is_empty: true, open_brackets: 0, is_in_parameters: false, is_in_type: false }
    }

    pub fn clear(&mut self) {
        *self = TermSoFar::new(self.dialect);
    }

    pub fn add(&mut self, text: &str) {
        for (token, range) in tokenize(text, self.dialect) {
            limits::checkpoint();
            self.is_empty = false;
            match token {
                Token::LeftParen | Token::LeftBracket | Token::LeftBrace | Token::OpenDuplication => {
                    self.open_brackets += 1
                }
                Token::RightParen | Token::RightBracket | Token::RightBrace | Token::CloseDuplication => {
                    self.open_brackets = self.open_brackets.saturating_sub(1)
                }
                _ if self.open_brackets > 0 || !self.dialect.has_arrows_in_terms => {}
                Token::Lambda => self.is_in_parameters = true,
                Token::Word if ["fun", "lambda"].contains(&&text[range]) => self.is_in_parameters = true,
                Token::Colon => self.is_in_type = true,
                Token::Arrow => self.is_in_parameters = false,
                Token::Dot | Token::Equal => {
                    self.is_in_parameters = false;
                    self.is_in_type = false;
                }
                _ => {}
            }
        }
    }

    pub fn could_end_here(&self) -> bool {
        !self.is_empty && self.open_brackets == 0 && !self.is_in_parameters && !self.is_in_type
    }
}
