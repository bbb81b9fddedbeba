//! Which words are keywords.
//!
//! Only the notes' own, in lower case, are reserved. Capitals and the words of other courses are keywords where
//! no variable could stand, so `end := 1` and `mod := 4` are assignments.

use super::{Binary, Parser};
use crate::lexer::Token;
use crate::limits;
use crate::source::{Result, Symbol};

/// The reserved words come first.
pub(crate) const KEYWORDS: &[&str] = &[
    "skip",
    "if",
    "while",
    "raise",
    "try",
    "call",
    "then",
    "else",
    "do",
    "var",
    "or",
    "catch",
    "proc",
    "not",
    "true",
    "false",
    "tt",
    "ff",
    "od",
    "fi",
    "end",
    "done",
    "begin",
    "repeat",
    "until",
    "for",
    "to",
    "and",
    "div",
    "mod",
    "inv",
    "invariant",
    "forall",
    "exists",
    "fun",
];
pub(super) const RESERVED: &[&str] = KEYWORDS.split_at(18).0;
pub(super) const LOOP_CLOSERS: &[&str] = &["od", "end", "done"];
pub(super) const IF_CLOSERS: &[&str] = &["fi", "end"];
pub(super) const CLOSERS: &[&str] = &["od", "fi", "end", "done"];
pub(super) const OPENERS: &[&str] =
    &["skip", "if", "while", "raise", "try", "call", "begin", "repeat", "for"];
const OPERATORS: &[&str] = &["and", "or", "div", "mod"];

/// Whether `text` is `word`, or `word` in capitals.
pub(super) fn spells(text: &str, word: &str) -> bool {
    text == word || text.bytes().eq(word.bytes().map(|letter| letter.to_ascii_uppercase()))
}

impl Parser<'_> {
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

    pub fn name(&mut self, description: &str) -> Result<Symbol> {
        self.tokens.name(description, RESERVED)
    }

    pub(super) fn name_is_at(&mut self, distance: usize) -> bool {
        self.tokens.peek_at(distance) == Token::Word && !RESERVED.contains(&self.tokens.text_at(distance))
    }

    pub(super) fn is_assigned_at(&mut self, distance: usize) -> bool {
        match self.tokens.peek_at(distance + 1) {
            Token::Assign | Token::LeftArrow => true,
            Token::Less => match self.tokens.text_at(distance + 3) {
                "CALL" => self.operand_is_at(distance + 4),
                word => word == "call",
            },
            _ => false,
        }
    }

    /// Whether what stands there, on the same line, could not follow a variable.
    pub(super) fn operand_is_at(&mut self, distance: usize) -> bool {
        !self.tokens.is_first_on_line_at(distance)
            && match self.tokens.peek_at(distance) {
                Token::Number | Token::LeftParen | Token::Not | Token::ForAll | Token::Exists => true,
                Token::Word if self.name_is_at(distance) => !self.keyword_at(distance, OPERATORS),
                _ => ["not", "true", "false", "tt", "ff"].contains(&self.tokens.text_at(distance)),
            }
    }

    pub(super) fn after_parentheses(&mut self, mut distance: usize) -> usize {
        while self.tokens.peek_at(distance) == Token::LeftParen && distance <= limits::NESTING + 2 {
            distance += 1;
        }
        distance
    }

    /// Whether a command starts so many tokens ahead, and no expression could.
    pub(super) fn command_is_surely_at(&mut self, distance: usize) -> bool {
        let distance = self.after_parentheses(distance);
        self.tokens.peek_at(distance) == Token::LeftBrace
            || self.is_assigned_at(distance)
            || (self.keyword_at(distance, OPENERS) && !self.name_is_at(distance))
    }

    /// Whether a command starts so many tokens ahead, if a word that opens one is no operand.
    pub(super) fn command_is_at(&mut self, distance: usize) -> bool {
        let distance = self.after_parentheses(distance);
        self.command_is_surely_at(distance)
            || (self.keyword_at(distance, OPENERS) && !self.reads_as_variable(distance))
    }

    /// Whether what follows the word there shows it to be a variable.
    fn reads_as_variable(&mut self, distance: usize) -> bool {
        let (is_skip, mut next) = (self.keyword_at(distance, &["skip"]), distance + 1);
        while is_skip && self.tokens.peek_at(next) == Token::RightParen {
            next += 1;
        }
        match self.tokens.peek_at(next) {
            Token::RightParen | Token::RightBrace => !is_skip,
            Token::Bang => !self.operand_is_at(next + 1),
            _ => self.operator_at(next).is_some_and(|operator| !(is_skip && operator == Binary::Or)),
        }
    }
}
