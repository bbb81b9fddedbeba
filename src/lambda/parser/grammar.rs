//! The parser, by recursive descent.
//!
//! ```text
//! phrase     ::= let definition | term
//! definition ::= NAME NAME* = term
//! term       ::= atom atom*
//! atom       ::= lambda | let definition ; … in term | ( term ) | NUMBER | NAME
//! lambda     ::= λ NAME+ . term | λ NAME+ -> term | λ NAME+ lambda
//! ```

use super::names::{KEYWORDS, NameReader};
use super::places::Places;
use super::scope::{Scope, WrittenName};
use crate::lambda::term::{Definition, Definitions, Kind, Term};
use crate::lexer::{Descent, Token, Tokens};
use crate::limits;
use crate::settings::Names;
use crate::source::{Diagnostic, Result, Span, Symbol};
use indexmap::IndexSet;
use std::rc::Rc;

pub(in crate::lambda) enum Phrase {
    /// `let name = term`, with the place of the name.
    Definition(Symbol, Span, Term),
    Term(Term),
}

pub(in crate::lambda) struct Parser<'a> {
    pub tokens: &'a mut Tokens,
    definitions: &'a Definitions,
    names: NameReader,
    scope: Scope,
    /// Only written work has them.
    places: Option<&'a mut Places>,
}

/// `name = value`, after a `let`.
struct Binding {
    name: WrittenName,
    value: Term,
}

impl Descent for Parser<'_> {
    fn tokens(&mut self) -> &mut Tokens {
        self.tokens
    }
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a mut Tokens, definitions: &'a Definitions, names: Names) -> Parser<'a> {
        tokens.continuing_words = vec!["in"];
        Parser { tokens, definitions, names: NameReader::new(names), scope: Scope::default(), places: None }
    }

    /// Makes it a parser for a student's work, which records where each term is written and warns of more.
    pub fn for_written_work(self, places: &'a mut Places) -> Parser<'a> {
        Parser { places: Some(places), ..self }
    }

    /// Checks that the phrase ends here, and returns the warnings about it.
    pub fn finish(self) -> Result<IndexSet<String>> {
        let advice = match self.tokens.peek() {
            Token::Word if self.tokens.at_word("in") => Some("this `in` has no `let`"),
            Token::Plus | Token::Minus | Token::Star => {
                Some("the pure λ-calculus has no operators; `:load church` defines `plus` and `times`")
            }
            _ => None,
        };
        self.tokens.finish_phrase().map_err(|error| error.maybe_help(advice))?;
        Ok(self.scope.into_warnings())
    }

    pub fn phrase(&mut self) -> Result<Phrase> {
        if !self.tokens.eat_word("let") {
            return self.term().map(Phrase::Term);
        }
        let span = self.tokens.span();
        let binding = self.definition()?;
        // Only now does it show whether the `let` defines a name for good, or starts a term.
        let is_local = self.tokens.at_word("in") || self.tokens.peek() == Token::Semicolon;
        if is_local && self.tokens.continues() {
            return self.scope_of(binding).map(Phrase::Term);
        }
        Ok(Phrase::Definition(binding.name.name, span, binding.value))
    }

    pub fn term(&mut self) -> Result<Term> {
        self.nested(Self::application)
    }

    /// `f a b` is `(f a) b`.
    fn application(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        let mut term = self.placed_atom()?;
        let mut arguments = 0;
        while self.tokens.continues() && self.at_argument() {
            arguments += 1;
            self.tokens.check_nesting(arguments)?;
            let argument = self.placed_atom()?;
            term = Term::app(term, argument);
            self.record_place(&term, start);
        }
        Ok(term)
    }

    fn at_argument(&self) -> bool {
        self.at_lambda()
            || self.names.at_name(self.tokens)
            || (self.tokens.at_word("let") && !self.tokens.is_first_on_line())
            || matches!(self.tokens.peek(), Token::Number | Token::LeftParen)
    }

    fn at_keyword(&self, keyword: &str) -> bool {
        self.tokens.at_word(keyword) && !self.names.is_inside_word(self.tokens)
    }

    fn at_lambda(&self) -> bool {
        self.tokens.peek() == Token::Lambda || self.at_keyword("lambda")
    }

    fn placed_atom(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        let atom = self.atom()?;
        self.record_place(&atom, start);
        Ok(atom)
    }

    fn record_place(&mut self, term: &Term, start: Span) {
        if let Some(places) = &mut self.places {
            places.record(term, self.tokens.since(start));
        }
    }

    fn atom(&mut self) -> Result<Term> {
        if self.at_lambda() {
            return self.lambda();
        }
        if self.at_keyword("let") {
            self.tokens.advance();
            return self.local_definitions();
        }
        match self.tokens.peek() {
            Token::LeftParen => self.unclosed(Self::parenthesized),
            Token::Number => self.numeral(),
            _ => self.variable(),
        }
    }

    fn lambda(&mut self) -> Result<Term> {
        self.tokens.advance();
        if !self.tokens.at_name(KEYWORDS) {
            // This fails, with the right words for a keyword too.
            self.tokens.name("a parameter", KEYWORDS)?;
        }
        let parameters = self.parameters()?;
        // `λf λx. e` needs no dot after the `f`.
        if !self.at_lambda() && !self.tokens.eat(Token::Arrow) {
            self.tokens.expect(Token::Dot, "`.`")?;
        }
        self.function(&parameters, Self::term)
    }

    fn parameters(&mut self) -> Result<Vec<WrittenName>> {
        let mut parameters = Vec::new();
        while self.names.at_name(self.tokens) {
            self.tokens.check_nesting(parameters.len())?;
            parameters.push(self.names.parameter(self.tokens));
        }
        Ok(parameters)
    }

    /// Reads a body with the parameters in scope, and puts a λ around it for each of them.
    fn function(
        &mut self,
        parameters: &[WrittenName],
        read_body: fn(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        for parameter in parameters {
            self.scope.enter(*parameter, self.tokens.offset());
        }
        let mut term = read_body(self)?;
        for _ in parameters {
            term = self.scope.leave(term);
        }
        Ok(term)
    }

    /// `f x y = e` is `f = λx y. e`.
    fn definition(&mut self) -> Result<Binding> {
        let name = self.names.defined_name(self.tokens)?;
        let parameters = self.parameters()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let value = self.function(&parameters, Self::term)?;
        Ok(Binding { name, value })
    }

    /// `a = e; b = e in e`, after a `let` inside a term.
    fn local_definitions(&mut self) -> Result<Term> {
        let binding = self.unclosed(Self::definition)?;
        self.scope_of(binding)
    }

    /// Reads what follows a local definition. `let x = value in body` is `(λx. body) value`.
    fn scope_of(&mut self, binding: Binding) -> Result<Term> {
        let function = self.function(&[binding.name], Self::rest_of_let)?;
        Ok(Term::app(function, binding.value))
    }

    /// More definitions after a `;`, or else `in` and the body.
    fn rest_of_let(&mut self) -> Result<Term> {
        if self.tokens.eat(Token::Semicolon) && !self.tokens.at_word("in") {
            return self.nested(Self::local_definitions);
        }
        self.tokens.expect_word("in")?;
        self.term()
    }

    fn parenthesized(&mut self) -> Result<Term> {
        let opening = self.tokens.advance();
        // A λ and its parentheses count as one level of nesting, and `term` would count a second.
        let inside = if self.at_lambda() { self.lambda()? } else { self.term()? };
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        Ok(inside)
    }

    /// A number is a name for its Church numeral.
    fn numeral(&mut self) -> Result<Term> {
        let span = self.tokens.span();
        let written = self.tokens.number()?;
        let number = match usize::try_from(written) {
            Ok(number) if number <= limits::NESTING => number,
            _ => {
                let message = "a numeral above 100,000 is nested beyond the limit on nesting";
                return Err(Diagnostic::limit(message).label(span, "this one"));
            }
        };
        let name = Symbol::new(&number.to_string());
        let definition = Definition { name, span, term: Term::numeral(number), documentation: None };
        Ok(Term::new(Kind::Named(Rc::new(definition))))
    }

    /// A name is a bound variable if it can be, else a defined name, and else a free variable.
    fn variable(&mut self) -> Result<Term> {
        let offset = self.tokens.offset();
        let written = self.names.occurrence(self.tokens, &self.scope, self.definitions)?;
        if let Some(index) = self.scope.resolve(written) {
            return Ok(Term::bound(index));
        }
        if let Some(definition) = self.definitions.get(&written.name) {
            return Ok(Term::new(Kind::Named(definition.clone())));
        }
        self.scope.note_free(written.name, offset);
        let is_written_work = self.places.is_some();
        if is_written_work {
            self.scope.warn_if_run_together(written.name);
        }
        Ok(Term::new(Kind::Free(written.name)))
    }
}
