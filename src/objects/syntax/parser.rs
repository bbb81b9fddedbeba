//! Phrases and bindings. `parse_term`, `parse_body` and `parse_type` hold the rest of the grammar.
//!
//! ```text
//! phrase  ::= let [rec] binding | type NAME = τ | e
//! binding ::= NAME param* [: τ] = e
//! param   ::= x | (x : τ) | ()
//! ```

use super::scope::Scope;
use super::{Binder, Feature, Globals, Kind, Label, Term, TypeExpr, TypeKind, Usage};
use crate::lexer::{Descent, Token, Tokens};
use crate::source::{Diagnostic, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The last three are special only in some places, and may be names.
pub(crate) const KEYWORDS: &[&str] = &[
    "let", "rec", "in", "if", "then", "else", "fun", "lambda", "true", "false", "object", "class", "end",
    "val", "method", "inherit", "new", "mod", "from", "type",
];
pub(super) const RESERVED: &[&str] = KEYWORDS.split_at(KEYWORDS.len() - 3).0;

pub(crate) enum Phrase {
    Expression(Term),
    Definition(Rc<Binder>, Term),
    Type(Label, TypeExpr),
}

pub(crate) struct Parser<'a> {
    pub(super) tokens: &'a mut Tokens,
    pub(super) globals: &'a Globals,
    pub(super) scope: Scope,
    /// For each name, how many enclosing μ bind it.
    pub(super) recursion_variables: FxHashMap<Symbol, usize>,
    /// The name of the `type` being defined, and whether it has been used.
    pub(super) defining: Option<(Symbol, bool)>,
    pub(super) usage: Usage,
    /// Held back, because a syntax error later in the phrase matters more.
    scope_error: Option<Diagnostic>,
}

/// What is known about a phrase once it has been read to its end.
pub(crate) struct Findings {
    pub usage: Usage,
    pub scope_error: Option<Diagnostic>,
}

impl Descent for Parser<'_> {
    fn tokens(&mut self) -> &mut Tokens {
        self.tokens
    }
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a mut Tokens, globals: &'a Globals) -> Parser<'a> {
        tokens.continuing_words = &["in", "then", "else", "end", "mod", "val", "method", "inherit"];
        let (scope, recursion_variables, usage) = Default::default();
        Parser { tokens, globals, scope, recursion_variables, defining: None, usage, scope_error: None }
    }

    pub fn finish(self) -> Result<Findings> {
        self.tokens.finish_phrase().map_err(|error| self.explain_stray_token(error))?;
        Ok(Findings { usage: self.usage, scope_error: self.scope_error })
    }

    /// Adds advice for a token that other languages would allow where this one expects something else.
    pub(super) fn explain_stray_token(&self, error: Diagnostic) -> Diagnostic {
        error.maybe_help(match self.tokens.peek() {
            _ if self.at_binder_keyword() => Some("as an argument, this needs parentheses"),
            Token::DoubleEqual => Some("equality is `=`"),
            Token::BangEqual => Some("inequality is `<>`"),
            Token::Assign => {
                Some("there is no assignment here: `{< a = e >}` copies an object, `:lang while` has `:=`")
            }
            Token::Dot => Some("a message is sent with `#`, as in `o#m`, and numbers are whole"),
            Token::Comma => Some("there are no tuples; arguments follow one another, as in `f x y`"),
            Token::Semicolon => Some("`;;` ends a phrase, and `;` only an item of an object"),
            _ => None,
        })
    }

    pub(super) fn report_scope(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.scope_error.is_none() {
            self.scope_error = Some(error(self));
        }
    }

    pub fn phrase(&mut self) -> Result<Phrase> {
        let start = self.tokens.span();
        if self.tokens.at_word("type") && matches!(self.tokens.peek_at(1), Token::Word | Token::End) {
            return self.type_definition();
        }
        if !self.tokens.eat_word("let") {
            return self.term().map(Phrase::Expression);
        }
        let (binder, bound) = self.let_binding()?;
        if self.tokens.at_word("in") {
            return self.let_body(start, binder, bound).map(Phrase::Expression);
        }
        Ok(Phrase::Definition(binder, bound))
    }

    fn type_definition(&mut self) -> Result<Phrase> {
        self.tokens.advance();
        let name = self.type_name()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        self.defining = Some((name.name, false));
        let body = self.type_expr()?;
        if self.defining.take().is_some_and(|(_, used)| used) {
            let span = name.span.to(body.span());
            return Ok(Phrase::Type(name, TypeExpr::new(TypeKind::Mu(name.name, body), span)));
        }
        Ok(Phrase::Type(name, body))
    }

    /// `τ, τ'`
    pub fn two_types(&mut self) -> Result<[TypeExpr; 2]> {
        let first = self.unclosed(Self::type_expr)?;
        self.tokens.expect(Token::Comma, "`,` and a second type")?;
        Ok([first, self.type_expr()?])
    }

    pub(super) fn name(&mut self, description: &str) -> Result<Label> {
        let span = self.tokens.span();
        Ok(Label { name: self.tokens.name(description, RESERVED)?, span })
    }

    /// Method names stand apart from terms, so keywords will do.
    pub(super) fn method_name(&mut self) -> Result<Label> {
        let span = self.tokens.span();
        Ok(Label { name: self.tokens.name("a method name", &[])?, span })
    }

    pub(super) fn optional_annotation(&mut self) -> Result<Option<TypeExpr>> {
        if self.tokens.eat(Token::Colon) { self.unclosed(Self::type_expr).map(Some) } else { Ok(None) }
    }

    /// The binder of a λ, `rec` or self, which the thesis's type systems want annotated.
    pub(super) fn demanding_binder(&mut self, label: Label, annotation: Option<TypeExpr>) -> Rc<Binder> {
        self.usage.lacks_annotations |= annotation.is_none();
        Rc::new(Binder { name: label.name, span: label.span, annotation })
    }

    pub(super) fn parameters(&mut self) -> Result<Vec<Rc<Binder>>> {
        let mut parameters = Vec::new();
        loop {
            self.tokens.check_nesting(parameters.len())?;
            let opening = self.tokens.span();
            let (label, annotation) = if self.tokens.at_name(RESERVED) {
                (self.name("a parameter")?, None)
            } else if !self.tokens.eat(Token::LeftParen) {
                return Ok(parameters);
            } else if self.tokens.eat(Token::RightParen) {
                let span = self.tokens.since(opening);
                (Label { name: Symbol::new("_"), span }, Some(TypeExpr::new(TypeKind::Unit, span)))
            } else {
                let parameter = (self.name("a parameter")?, self.optional_annotation()?);
                self.tokens.close(Token::RightParen, "`)`", opening)?;
                parameter
            };
            parameters.push(self.demanding_binder(label, annotation));
        }
    }

    /// Parses a term under `parameters`, and wraps it in a λ for each.
    pub(super) fn function(&mut self, start: Span, parameters: Vec<Rc<Binder>>) -> Result<Term> {
        parameters.iter().for_each(|parameter| self.scope.enter_variable(parameter.name));
        let mut term = self.term()?;
        for (index, parameter) in parameters.into_iter().enumerate().rev() {
            self.scope.leave_variable(parameter.name);
            let span = self.tokens.since(if index == 0 { start } else { parameter.span });
            term = Term::new(Kind::Lambda(parameter, term), span);
        }
        Ok(term)
    }

    /// What follows the name in a binding: its annotation, with the parameters' types folded in, and its term.
    pub(super) fn binding(&mut self) -> Result<(Option<TypeExpr>, Term)> {
        let start = self.tokens.span();
        let parameters = self.parameters()?;
        let arrow = |result: TypeExpr, parameter: &Rc<Binder>| {
            let hole = || TypeExpr::new(TypeKind::Hole, parameter.span);
            let span = parameter.span.to(result.span());
            TypeExpr::new(TypeKind::Arrow(parameter.annotation.clone().unwrap_or_else(hole), result), span)
        };
        let annotation =
            self.optional_annotation()?.map(|result| parameters.iter().rev().fold(result, arrow));
        self.tokens.expect(Token::Equal, "`=`")?;
        Ok((annotation, self.function(start, parameters)?))
    }

    /// `[rec] binding`
    pub(super) fn let_binding(&mut self) -> Result<(Rc<Binder>, Term)> {
        let is_recursive = self.tokens.eat_word("rec");
        let label = self.name("a name")?;
        let binder = |annotation| Rc::new(Binder { name: label.name, span: label.span, annotation });
        if !is_recursive {
            return self.binding().map(|(annotation, bound)| (binder(annotation), bound));
        }
        self.scope.enter_variable(label.name);
        let (annotation, body) = self.binding()?;
        self.scope.leave_variable(label.name);
        let rec = Kind::Rec(self.demanding_binder(label, annotation), body);
        Ok((binder(None), Term::new(rec, self.tokens.since(label.span))))
    }

    /// `in e`
    pub(super) fn let_body(&mut self, start: Span, binder: Rc<Binder>, bound: Term) -> Result<Term> {
        self.tokens.expect_word("in").map_err(|error| self.explain_stray_token(error))?;
        self.scope.enter_variable(binder.name);
        let body = self.term()?;
        self.scope.leave_variable(binder.name);
        Ok(Term::new(Kind::Let(binder, bound, body), self.tokens.since(start)))
    }

    pub(super) fn uses(&mut self, feature: Feature) {
        self.usage.note(feature, self.tokens.span());
    }
}
