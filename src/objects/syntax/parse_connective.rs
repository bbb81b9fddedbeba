//! `(&&)` and `(||)`. The two signs stand for conditionals, so as values they are functions that hold one.

use super::{Binder, Feature, Kind, Label, Parser, Spelling, Term, TypeExpr, TypeKind};
use crate::lexer::Token;
use crate::source::{Result, Span, Symbol};
use std::rc::Rc;

impl Parser<'_> {
    pub(super) fn at_connective(&mut self) -> bool {
        self.tokens.peek() == Token::LeftParen
            && matches!(self.tokens.peek_at(1), Token::And | Token::Or)
            && self.tokens.peek_at(2) == Token::RightParen
    }

    /// `(&&)` or `(||)` as a value.
    pub(super) fn connective(&mut self) -> Term {
        let (sign, span) = self.take_connective();
        function(sign, span)
    }

    /// As in OCaml, `(&&) e1 e2` is `e1 && e2`, which may leave `e2` unevaluated.
    pub(super) fn applied_connective(&mut self) -> Result<Term> {
        let (sign, span) = self.take_connective();
        if !self.at_argument() {
            return Ok(function(sign, span));
        }
        let left = self.argument()?;
        if !self.at_argument() {
            return Ok(self.node(span, Kind::App(function(sign, span), left)));
        }
        let right = self.argument()?;
        Ok(self.node(span, conditional(sign, left, right, span)))
    }

    /// Takes the three tokens, and returns the sign and their place.
    fn take_connective(&mut self) -> (Token, Span) {
        self.uses(Feature::Extension("`(&&)` or `(||)`"));
        let opening = self.tokens.advance();
        let sign = self.tokens.peek();
        self.tokens.advance();
        (sign, opening.to(self.tokens.advance()))
    }
}

/// `left && right` or `left || right`
fn conditional(sign: Token, left: Term, right: Term, span: Span) -> Kind {
    if sign == Token::And {
        Kind::Cond(Spelling::And, left, right, Term::new(Kind::Bool(false), span))
    } else {
        Kind::Cond(Spelling::Or, left, Term::new(Kind::Bool(true), span), right)
    }
}

/// `λ(a: bool) (b: bool). a && b`, or the same with `||`.
fn function(sign: Token, span: Span) -> Term {
    let variable =
        |name, index| Term::new(Kind::Variable { name: Symbol::new(name), index, part: None }, span);
    let lambda = |name, body| {
        let label = Label { name: Symbol::new(name), span };
        let parameter = Binder::new(label, Some(TypeExpr::new(TypeKind::Bool, span)));
        Term::new(Kind::Lambda(Rc::new(parameter), body), span)
    };
    let body = Term::new(conditional(sign, variable("a", 1), variable("b", 0), span), span);
    lambda("a", lambda("b", body))
}
