//! Atoms: the terms that need no parentheses, wherever they stand.
//!
//! ```text
//! atom ::= n | true | false | () | x | (op) | (e) | begin e end | s#m
//!        | (e : τ) | (e : τ <: τ) | (e :> τ) | (e : τ :> τ)
//!        | object … end | class … end | {< … >}
//! ```

use super::foreign::Foreign;
use super::parser::RESERVED;
use super::{Coercion, Feature, Kind, Operator, Parser, Term};
use crate::lexer::{Descent, Token};
use crate::source::Result;
use std::rc::Rc;

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Result<Term> {
        if self.at_connective() {
            return Ok(self.connective());
        }
        let start = self.tokens.span();
        let kind = match (self.tokens.peek(), self.tokens.text()) {
            (Token::Number, _) => Kind::Int(self.number()?),
            (Token::LeftBrace, _) => return Err(Foreign::Records.refusal(start)),
            (Token::Word, "begin") if self.is_special("begin") => return self.enclosed(Self::block),
            (Token::Word, word @ ("do" | "done")) if self.is_special(word) => {
                return Err(self.tokens.expected("a term"));
            }
            (Token::String, _) => self.string()?,
            (Token::Projection, _) => self.projection()?,
            (Token::LeftBracket, _) => return self.unclosed(Self::list),
            (Token::Bang, _) => return self.dereference(),
            (Token::LeftParen, _) => return self.enclosed(Self::parenthesized),
            (Token::StarInParens, _) => return self.operator(Operator::Multiply),
            (Token::OpenDuplication, _) => self.unclosed(Self::duplication)?,
            (Token::Word, "object" | "class") => self.enclosed(Self::object_or_class)?,
            (Token::Word, word @ ("true" | "false")) => {
                let truth = word == "true";
                return Ok(Term::new(Kind::Bool(truth), self.tokens.advance()));
            }
            (Token::Word, "new") => return self.instantiation(),
            _ if self.at_location() => Kind::Location(self.location()?),
            _ if self.tokens.at_name(RESERVED) => return self.occurrence(),
            _ => return Err(self.tokens.expected("a term")),
        };
        Ok(self.node(start, kind))
    }

    /// `begin e end`
    fn block(&mut self) -> Result<Term> {
        self.uses(Feature::Extension("`begin … end`"));
        let opening = self.tokens.advance();
        let inside = if self.tokens.at_word("end") { self.node(opening, Kind::Unit) } else { self.term()? };
        self.tokens
            .expect_word("end")
            .map_err(|error| self.explain_stray_token(error.label(opening, "opened here")))?;
        Ok(inside)
    }

    /// The types before the `)` of a coercion, if there are any.
    fn coercion(&mut self) -> Result<Option<Coercion>> {
        let first = self.optional_annotation()?;
        match self.tokens.peek() {
            Token::CoerceTo => self.uses(Feature::Extension("`:>`")),
            Token::Subtype if first.is_some() => self.uses(Feature::Coercions),
            _ => return Ok(first.map(|to| Coercion { from: None, to })),
        }
        self.tokens.advance();
        let to = self.type_expr()?;
        Ok(Some(Coercion { from: first, to }))
    }

    /// Whatever starts with `(`: `()`, `(op)`, `(e)`, a tuple, a coercion, or the `(ω)#m` of written work.
    fn parenthesized(&mut self) -> Result<Term> {
        let opening = self.tokens.advance();
        if self.tokens.eat(Token::RightParen) {
            return Ok(self.node(opening, Kind::Unit));
        }
        if self.at_row() {
            return self.nested(|parser| parser.search(opening));
        }
        let mut term = match self.at_operator() {
            Some(operator) if self.tokens.peek_at(1) == Token::RightParen => self.operator(operator)?,
            // The form and its parentheses are one level of nesting.
            _ if self.at_binder_keyword() && !self.tokens.at_word("while") => {
                let form = self.binder_form()?;
                self.sequence(form)?
            }
            _ => self.term()?,
        };
        if self.tokens.peek() == Token::Comma {
            term = self.tuple(opening, term)?;
        }
        let coercion = self.coercion()?;
        self.tokens
            .close(Token::RightParen, "`)`", opening)
            .map_err(|error| self.explain_stray_token(error))?;
        if let Some(coercion) = coercion {
            term = self.node(opening, Kind::Coerce(term, Rc::new(coercion)));
        }
        Ok(term)
    }
}
