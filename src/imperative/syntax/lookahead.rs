//! The parser's questions about what stands ahead. `distance` counts tokens, and 0 is the next one.
//!
//! Most keywords are not reserved, so it takes a look at what follows to tell `end` from the variable in `end := 1`.

use super::operator::Binary;
use super::parser::Parser;
use super::words::{OPENERS, OPERATORS, RESERVED, spells};
use crate::lexer::Token;
use crate::limits;
use crate::source::Result;

impl Parser<'_> {
    /// Whether one of the words stands there as a keyword.
    pub(super) fn keyword_at(&mut self, distance: usize, words: &[&str]) -> bool {
        let text = self.tokens.text_at(distance);
        words.iter().any(|word| spells(text, word))
            && (RESERVED.contains(&text) || !self.is_assigned_at(distance))
    }

    pub(super) fn eat_keyword(&mut self, word: &str) -> bool {
        self.keyword_at(0, &[word]) && self.tokens.eat(Token::Word)
    }

    pub(super) fn expect_keyword(&mut self, word: &str) -> Result<()> {
        if self.eat_keyword(word) { Ok(()) } else { Err(self.tokens.expected(&format!("`{word}`"))) }
    }

    pub(super) fn name_is_at(&mut self, distance: usize) -> bool {
        self.tokens.peek_at(distance) == Token::Word && !RESERVED.contains(&self.tokens.text_at(distance))
    }

    /// Whether `:=` or `<-` follows the token there.
    fn is_assigned_at(&mut self, distance: usize) -> bool {
        match self.tokens.peek_at(distance + 1) {
            Token::Assign | Token::LeftArrow => true,
            // A typed `<-` is two tokens, and `y < -x` is a comparison. Only the word `call` makes it an arrow.
            Token::Less => match self.tokens.text_at(distance + 3) {
                "call" => true,
                "CALL" => self.operand_is_at(distance + 4),
                _ => false,
            },
            _ => false,
        }
    }

    /// Whether an operand starts there, on the same line. Then the word before it cannot be a variable.
    pub(super) fn operand_is_at(&mut self, distance: usize) -> bool {
        if self.tokens.is_first_on_line_at(distance) {
            return false;
        }
        match self.tokens.peek_at(distance) {
            Token::Number | Token::LeftParen | Token::Not | Token::ForAll | Token::Exists => true,
            Token::Word if self.name_is_at(distance) => !self.keyword_at(distance, OPERATORS),
            _ => ["not", "true", "false", "tt", "ff"].contains(&self.tokens.text_at(distance)),
        }
    }

    /// The binary operator that stands there, in any of its spellings.
    pub(super) fn operator_at(&mut self, distance: usize) -> Option<Binary> {
        Some(match self.tokens.peek_at(distance) {
            Token::Plus => Binary::Add,
            Token::Minus => Binary::Subtract,
            Token::Star => Binary::Multiply,
            Token::Slash => Binary::Divide,
            Token::Percent => Binary::Modulo,
            Token::Caret => Binary::Power,
            Token::LessEqual => Binary::LessEqual,
            Token::Less => Binary::Less,
            Token::Greater => Binary::Greater,
            Token::GreaterEqual => Binary::GreaterEqual,
            Token::Equal | Token::DoubleEqual => Binary::Equal,
            Token::BangEqual | Token::NotEqual | Token::Diamond => Binary::NotEqual,
            Token::And => Binary::And,
            Token::Or | Token::Bar => Binary::Or,
            Token::Arrow | Token::Implies => Binary::Implies,
            Token::Iff => Binary::Iff,
            Token::Word if self.keyword_at(distance, &["and"]) => Binary::And,
            Token::Word if self.keyword_at(distance, &["or"]) => Binary::Or,
            Token::Word if self.keyword_at(distance, &["div"]) => Binary::Divide,
            Token::Word if self.keyword_at(distance, &["mod"]) => Binary::Modulo,
            _ => return None,
        })
    }

    /// The distance of the first token from there on that is no `(`.
    pub(super) fn after_parentheses(&mut self, mut distance: usize) -> usize {
        while self.tokens.peek_at(distance) == Token::LeftParen && distance <= limits::NESTING + 2 {
            distance += 1;
        }
        distance
    }

    /// Whether a command starts there, and no expression could.
    pub(super) fn command_is_surely_at(&mut self, distance: usize) -> bool {
        let distance = self.after_parentheses(distance);
        self.tokens.peek_at(distance) == Token::LeftBrace
            || self.is_assigned_at(distance)
            || (self.keyword_at(distance, OPENERS) && !self.name_is_at(distance))
    }

    /// Whether a command starts there. A word such as `begin` counts, unless what follows shows it to be a variable.
    pub(super) fn command_is_at(&mut self, distance: usize) -> bool {
        let distance = self.after_parentheses(distance);
        self.command_is_surely_at(distance)
            || (self.keyword_at(distance, OPENERS) && !self.reads_as_variable(distance))
    }

    fn reads_as_variable(&mut self, distance: usize) -> bool {
        // `SKIP` is a whole command, so a closing bracket or `or` may follow it too.
        let is_skip = self.keyword_at(distance, &["skip"]);
        let mut next = distance + 1;
        while is_skip && self.tokens.peek_at(next) == Token::RightParen {
            next += 1;
        }
        match self.tokens.peek_at(next) {
            Token::RightParen | Token::RightBrace => !is_skip,
            // It is a factorial, unless it negates what follows.
            Token::Bang => !self.operand_is_at(next + 1),
            _ => match self.operator_at(next) {
                Some(Binary::Or) => !is_skip,
                Some(_) => true,
                None => false,
            },
        }
    }
}
