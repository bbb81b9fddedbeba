//! Phrases and bindings. The `parse_…` modules hold the rest of the grammar.
//!
//! ```text
//! phrase  ::= let [rec] binding | type NAME = τ | class-declaration | e
//! binding ::= NAME param* [: τ] = e | param = e
//! param   ::= x | (x : τ) | ()
//! ```

use super::foreign::Foreign;
use super::scope::Scope;
use super::{Binder, Feature, Globals, Kind, Label, Term, TypeExpr, TypeKind, Usage};
use crate::lexer::{Descent, Token, Tokens};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Those from `mod` on are special only in some places, and may be names.
pub(crate) const KEYWORDS: &[&str] = &[
    "let", "rec", "in", "if", "then", "else", "fun", "lambda", "true", "false", "object", "class", "end",
    "val", "method", "inherit", "new", "mod", "from", "type", "as", "super", "virtual", "begin", "Self",
];
pub(super) const RESERVED: &[&str] = KEYWORDS.split_at(17).0;

pub(crate) enum Phrase {
    Expression(Term),
    Definition(Rc<Binder>, Term),
    /// `class c … = e`, which also names a type.
    Class(Rc<Binder>, Term),
    Type(Label, TypeExpr),
}

/// What to fill in at each `inherit` that has no list, by the place of its keyword.
pub(crate) type InheritedAttributes = FxHashMap<u32, Vec<Symbol>>;

pub(crate) struct Parser<'a> {
    pub(super) tokens: &'a mut Tokens,
    pub(super) globals: &'a Globals,
    pub(super) language: Language,
    pub(super) inherited: &'a InheritedAttributes,
    pub(super) scope: Scope,
    /// The enclosing classes, each with the `'a` that it has made its `Self`.
    pub(super) classes: Vec<Option<Symbol>>,
    /// How many `inherit`s are waiting for the end of their class.
    pub(super) open_bases: usize,
    /// The name of the `class` being declared, and whether it has been used as a type.
    pub(super) declaring: Option<(Symbol, bool)>,
    /// For each name, how many enclosing μ bind it.
    pub(super) recursion_variables: FxHashMap<Symbol, usize>,
    /// The name of the `type` being defined, and whether it has been used.
    pub(super) defining: Option<(Symbol, bool)>,
    pub(super) usage: Usage,
    /// Held back, because a syntax error later in the phrase matters more.
    scope_error: Option<Diagnostic>,
    /// A word of another language, which is the likely cause of any error after it.
    pub(super) foreign_word: Option<Diagnostic>,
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
    pub fn new(
        tokens: &'a mut Tokens,
        globals: &'a Globals,
        language: Language,
        inherited: &'a InheritedAttributes,
    ) -> Parser<'a> {
        tokens.continuing_words = &["in", "then", "else", "end", "mod", "val", "method", "inherit"];
        Parser {
            tokens,
            globals,
            language,
            inherited,
            scope: Scope::default(),
            classes: Vec::new(),
            open_bases: 0,
            declaring: None,
            recursion_variables: FxHashMap::default(),
            defining: None,
            usage: Usage::default(),
            scope_error: None,
            foreign_word: None,
        }
    }

    /// Parses up to the end of the phrase.
    pub fn run<T>(mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Findings)> {
        let parsed = parse(&mut self).and_then(|parsed| {
            self.tokens.finish_phrase().map_err(|error| self.explain_stray_token(error))?;
            Ok(parsed)
        });
        match (parsed, self.foreign_word) {
            (Err(error), Some(cause)) if error.kind == ErrorKind::Syntax && !error.incomplete => Err(cause),
            (parsed, foreign_word) => {
                Ok((parsed?, Findings { usage: self.usage, scope_error: foreign_word.or(self.scope_error) }))
            }
        }
    }

    /// Adds advice for a token that other languages would allow where this one expects something else.
    pub(super) fn explain_stray_token(&self, error: Diagnostic) -> Diagnostic {
        if let Some(foreign) = Foreign::of_word(self.tokens.text()).filter(|_| !error.incomplete) {
            return foreign.refusal(self.tokens.span());
        }
        error.maybe_help(match self.tokens.peek() {
            _ if self.at_binder_keyword() => Some("as an argument, this needs parentheses"),
            Token::DoubleEqual => Some("equality is `=`"),
            Token::BangEqual => Some("inequality is `<>`"),
            Token::Assign => {
                Some("there is no assignment here: `{< a = e >}` copies an object, `:lang while` has `:=`")
            }
            Token::Dot => Some("a message is sent with `#`, as in `o#m`; there are no records or modules"),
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
        if self.tokens.at_word("type") {
            match (self.tokens.peek_at(1), self.tokens.peek_at(2)) {
                (Token::Word | Token::End, _) => return self.type_definition(),
                (Token::TypeVariable, _) | (Token::LeftParen, Token::TypeVariable) => {
                    return Err(Foreign::TypeParameters.refusal(start));
                }
                _ => {}
            }
        }
        if self.at_class_declaration() {
            return self.class_declaration();
        }
        if !self.tokens.eat_word("let") {
            return self.term().map(Phrase::Expression);
        }
        let (binder, bound) = self.let_binding()?;
        if self.tokens.at_word("in") {
            return self.let_body(start, (binder, bound), Self::term).map(Phrase::Expression);
        }
        Ok(Phrase::Definition(binder, bound))
    }

    fn type_definition(&mut self) -> Result<Phrase> {
        self.tokens.advance();
        let name = self.type_name()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        self.defining = Some((name.name, false));
        let body = self.type_expr()?;
        if self.tokens.at_word("|") {
            return Err(Foreign::Variants.refusal(self.tokens.span()));
        }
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

    fn parameter(&mut self) -> Result<Option<Rc<Binder>>> {
        let opening = self.tokens.span();
        let (label, annotation) = if self.tokens.at_name(RESERVED) {
            (self.name("a parameter")?, None)
        } else if !self.tokens.eat(Token::LeftParen) {
            return Ok(None);
        } else if self.tokens.eat(Token::RightParen) {
            let span = self.tokens.since(opening);
            (Label { name: Symbol::new("_"), span }, Some(TypeExpr::new(TypeKind::Unit, span)))
        } else {
            let parameter = (self.name("a parameter")?, self.optional_annotation()?);
            self.tokens.close(Token::RightParen, "`)`", opening)?;
            parameter
        };
        Ok(Some(self.demanding_binder(label, annotation)))
    }

    pub(super) fn parameters(&mut self) -> Result<Vec<Rc<Binder>>> {
        let mut parameters = Vec::new();
        loop {
            self.tokens.check_nesting(parameters.len())?;
            let Some(parameter) = self.parameter()? else { return Ok(parameters) };
            parameters.push(parameter);
        }
    }

    /// `'a. τ` has been read up to its dot.
    pub(super) fn refuse_quantifier(&self, annotation: Option<&TypeExpr>) -> Result<()> {
        match (annotation, self.tokens.peek()) {
            (Some(annotation), Token::Dot | Token::TypeVariable) if annotation.has_holes() => {
                Err(Foreign::PolymorphicMethods.refusal(annotation.span().to(self.tokens.span())))
            }
            _ => Ok(()),
        }
    }

    /// Parses a `body` under `parameters`, and wraps it in a λ for each.
    pub(super) fn function(
        &mut self,
        start: Span,
        parameters: Vec<Rc<Binder>>,
        body: fn(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        parameters.iter().for_each(|parameter| self.scope.enter_variable(parameter.name));
        let mut term = body(self)?;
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
        self.refuse_quantifier(annotation.as_ref())?;
        self.tokens.expect(Token::Equal, "`=`")?;
        Ok((annotation, self.function(start, parameters, Self::term)?))
    }

    /// `[rec] binding`
    pub(super) fn let_binding(&mut self) -> Result<(Rc<Binder>, Term)> {
        if self.tokens.peek() == Token::LeftParen {
            self.uses(Feature::Extension("patterns"));
            let binder = self.parameter()?.expect("a parenthesis starts a parameter");
            self.tokens.expect(Token::Equal, "`=`")?;
            return Ok((binder, self.term()?));
        }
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
    pub(super) fn let_body(
        &mut self,
        start: Span,
        (binder, bound): (Rc<Binder>, Term),
        body: fn(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        self.tokens.expect_word("in").map_err(|error| self.explain_stray_token(error))?;
        self.scope.enter_variable(binder.name);
        let body = body(self)?;
        self.scope.leave_variable(binder.name);
        Ok(Term::new(Kind::Let(binder, bound, body), self.tokens.since(start)))
    }

    pub(super) fn uses(&mut self, feature: Feature) {
        self.usage.note(feature, self.tokens.span());
    }
}
