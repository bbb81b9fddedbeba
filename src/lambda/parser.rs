//! Reads the pure λ-calculus.
//!
//! ```text
//! phrase ::= let NAME x* = e | e
//! e      ::= λ x+ . e | e e | x | n | (e)
//! ```

use super::family::Definitions;
use super::term::{Definition, Kind, Term};
use crate::lexer::{Descent, Token, Tokens};
use crate::limits;
use crate::source::{Diagnostic, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) const KEYWORDS: &[&str] = &["let", "in", "lambda"];

pub(super) struct Parser<'a> {
    pub tokens: &'a mut Tokens,
    definitions: &'a Definitions,
    /// For each name, the depths of the λ that bind it.
    bound: FxHashMap<Symbol, Vec<u32>>,
    depth: u32,
}

impl Descent for Parser<'_> {
    fn tokens(&mut self) -> &mut Tokens {
        self.tokens
    }
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a mut Tokens, definitions: &'a Definitions) -> Parser<'a> {
        tokens.continuing_words = vec!["in"];
        Parser { tokens, definitions, bound: FxHashMap::default(), depth: 0 }
    }

    pub fn finish(self) -> Result<()> {
        let advice = match self.tokens.peek() {
            Token::Word if self.tokens.at_word("in") => {
                Some("`let` only abbreviates, at the top level; write `(λx. e2) e1` instead")
            }
            Token::Plus | Token::Minus | Token::Star => {
                Some("the pure λ-calculus has no operators; `:load church` defines `plus` and `times`")
            }
            _ => None,
        };
        self.tokens.finish_phrase().map_err(|error| error.maybe_help(advice))
    }

    /// `NAME x* = e`, after `let`.
    pub fn definition(&mut self) -> Result<(Symbol, Span, Term)> {
        let (span, name) = (self.tokens.span(), self.tokens.name("a name", KEYWORDS)?);
        Ok((name, span, self.function(Token::Equal, "`=`")?))
    }

    /// Parameters up to `separator`, and a body.
    fn function(&mut self, separator: Token, description: &str) -> Result<Term> {
        let mut parameters = Vec::new();
        while self.tokens.at_name(KEYWORDS) {
            self.tokens.check_nesting(parameters.len())?;
            parameters.push(self.tokens.symbol());
        }
        self.tokens.expect(separator, description)?;
        for name in &parameters {
            self.bound.entry(*name).or_default().push(self.depth);
            self.depth += 1;
        }
        let body = self.term()?;
        Ok(parameters.into_iter().rev().fold(body, |body, name| {
            self.bound.entry(name).or_default().pop();
            self.depth -= 1;
            Term::new(Kind::Lambda(name, body))
        }))
    }

    pub fn term(&mut self) -> Result<Term> {
        self.nested(Self::application)
    }

    fn at_lambda(&self) -> bool {
        self.tokens.peek() == Token::Lambda || self.tokens.at_word("lambda")
    }

    fn application(&mut self) -> Result<Term> {
        let (mut term, mut length) = (self.atom()?, 0);
        while self.tokens.continues()
            && (self.at_lambda()
                || self.tokens.at_name(KEYWORDS)
                || matches!(self.tokens.peek(), Token::Number | Token::LeftParen))
        {
            length += 1;
            self.tokens.check_nesting(length)?;
            term = Term::app(term, self.atom()?);
        }
        Ok(term)
    }

    fn atom(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        if self.at_lambda() {
            self.tokens.advance();
            if !self.tokens.at_name(KEYWORDS) {
                self.tokens.name("a parameter", KEYWORDS)?;
            }
            return self.function(Token::Dot, "`.`");
        }
        if self.tokens.eat(Token::LeftParen) {
            return self.unclosed(|parser| {
                // A λ and its parentheses are one level of nesting.
                let inside = if parser.at_lambda() { parser.atom() } else { parser.term() }?;
                parser.tokens.close(Token::RightParen, "`)`", start)?;
                Ok(inside)
            });
        }
        if self.tokens.peek() == Token::Number {
            let too_deep = || {
                Diagnostic::limit("a numeral above 100,000 is nested beyond the limit on nesting")
                    .label(start, "this one")
            };
            let number = usize::try_from(self.tokens.number()?)
                .ok()
                .filter(|number| *number <= limits::NESTING)
                .ok_or_else(too_deep)?;
            let numeral = Definition {
                name: Symbol::new(&number.to_string()),
                span: start,
                term: Term::numeral(number),
                documentation: None,
            };
            return Ok(Term::new(Kind::Named(Rc::new(numeral))));
        }
        let name = self.tokens.name("a term", KEYWORDS)?;
        Ok(Term::new(
            match (self.bound.get(&name).and_then(|depths| depths.last()), self.definitions.get(&name)) {
                (Some(depth), _) => Kind::Bound(self.depth - depth - 1),
                (None, Some(definition)) => Kind::Named(definition.clone()),
                (None, None) => Kind::Free(name),
            },
        ))
    }
}
