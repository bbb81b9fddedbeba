//! Finds an arrow that ends a line and leads to the next step, as in `(λx. x) 1 →`.
//!
//! A line may also end in an arrow that is a part of its term, as in `fun x ->` or `λf: int →`. To tell the two apart
//! without a parser, [`TermSoFar`] follows the tokens just well enough to know whether a term could end.

use super::arrows::{Arrow, Lead};
use super::lines::{By, Line};
use super::passage::{closes_bracket, opens_bracket};
use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;
use std::ops::Range;

pub(super) struct TrailingArrow<'a> {
    /// The line up to the arrow.
    pub before: Line<'a>,
    pub lead: Lead,
    /// What follows a `by` behind the arrow. It is the rule of the step to the next line.
    pub rule: Option<Range<usize>>,
}

impl<'a> TrailingArrow<'a> {
    /// The arrow at the end of `line`, if it has one that leads to the next step.
    ///
    /// `term` has seen the earlier lines of the entry. This shows it the present line too, from the offset
    /// `term_start` on, whether or not there is an arrow.
    pub fn find(
        line: &Line<'a>,
        term_start: usize,
        by: By,
        term: &mut TermSoFar,
    ) -> Option<TrailingArrow<'a>> {
        let parts = line.split_at_by(by);
        let text = parts.before_by.text.get(term_start..)?;
        let Some(arrow) = Arrow::at_end(text) else {
            term.add(text);
            return None;
        };
        let (before_arrow, spelling) = text.split_at(text.len() - arrow.length);
        term.add(before_arrow);
        let is_step = term.could_end_here();
        term.add(spelling);
        if !is_step {
            return None;
        }
        let before = line.up_to(term_start + before_arrow.len());
        Some(TrailingArrow { before, lead: arrow.lead, rule: parts.rule })
    }
}

/// What the part of a term that has been read still waits for.
pub(super) struct TermSoFar {
    dialect: &'static Dialect,
    is_empty: bool,
    open_brackets: usize,
    /// After `λ` or `fun`, the next arrow ends the parameters.
    is_in_parameters: bool,
    /// After a colon, an arrow makes a function type.
    is_in_type: bool,
}

impl TermSoFar {
    pub fn new(dialect: &'static Dialect) -> TermSoFar {
        TermSoFar { dialect, is_empty: true, open_brackets: 0, is_in_parameters: false, is_in_type: false }
    }

    pub fn clear(&mut self) {
        *self = TermSoFar::new(self.dialect);
    }

    fn could_end_here(&self) -> bool {
        !self.is_empty && self.open_brackets == 0 && !self.is_in_parameters && !self.is_in_type
    }

    fn add(&mut self, text: &str) {
        for (token, range) in tokenize(text, self.dialect) {
            limits::checkpoint();
            self.is_empty = false;
            if opens_bracket(token) {
                self.open_brackets += 1;
            } else if closes_bracket(token) {
                self.open_brackets = self.open_brackets.saturating_sub(1);
            } else if self.open_brackets == 0 && self.dialect.has_arrows_in_terms {
                self.add_outside_brackets(token, &text[range]);
            }
        }
    }

    fn add_outside_brackets(&mut self, token: Token, spelling: &str) {
        match token {
            Token::Lambda => self.is_in_parameters = true,
            Token::Word if spelling == "fun" || spelling == "lambda" => self.is_in_parameters = true,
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
