//! Numbers, which OCaml also writes as `1_000`, `0x10`, `0o17` and `0b101`.
//!
//! To the lexer these are a number and a name, and in the thesis's languages `f 0x10` does give `f` two arguments.

use super::Parser;
use super::foreign::Foreign;
use crate::lexer::Token;
use crate::limits::{self, integer, integer::Integer};
use crate::source::Result;

impl Parser<'_> {
    pub(super) fn number(&mut self) -> Result<Integer> {
        let start = self.tokens.span();
        let leading_digits = self.tokens.text().to_string();
        let mut number = self.tokens.number()?;
        if let Some(literal) = self.longer_literal(&leading_digits) {
            self.tokens.advance();
            number = literal.value().map_err(|error| error.label(self.tokens.since(start), "this number"))?;
        }
        if self.tokens.peek() == Token::Dot && self.tokens.touches_previous() {
            return Err(Foreign::Floats.refusal(start.to(self.tokens.span())));
        }
        Ok(number)
    }

    /// The literal that the digits just taken make with the next word, unless the program has defined that word.
    fn longer_literal(&self, leading_digits: &str) -> Option<Literal> {
        let word = self.tokens.text();
        let goes_on =
            self.is_extended() && self.tokens.peek() == Token::Word && self.tokens.touches_previous();
        if !goes_on || self.is_defined(word) {
            return None;
        }
        Literal::of(&format!("{leading_digits}{word}"))
    }
}

struct Literal {
    radix: u32,
    digits: String,
}

impl Literal {
    fn of(text: &str) -> Option<Literal> {
        let text = text.to_ascii_lowercase();
        let (radix, written) = match text.split_at_checked(2) {
            Some(("0x", rest)) => (16, rest),
            Some(("0o", rest)) => (8, rest),
            Some(("0b", rest)) => (2, rest),
            _ => (10, text.as_str()),
        };
        let digits = written.replace('_', "");
        let is_digit = |character: char| character.is_digit(radix);
        let is_literal = written.starts_with(is_digit) && digits.chars().all(is_digit);
        is_literal.then_some(Literal { radix, digits })
    }

    fn value(&self) -> Result<Integer> {
        if self.radix == 10 {
            return integer::parse(&self.digits);
        }
        let bits = self.digits.trim_start_matches('0').len() * self.radix.ilog2() as usize;
        if bits > limits::INTEGER_BITS {
            return Err(integer::too_large());
        }
        Ok(Integer::from_str_radix(&self.digits, self.radix).expect("the digits have been checked"))
    }
}
