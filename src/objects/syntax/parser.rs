//! Phrases. The `parse_…` modules hold the rest of the grammar.
//!
//! ```text
//! phrase  ::= let [rec] binding | type NAME = τ | class-declaration | e
//! ```

use super::foreign::Foreign;
use super::scope::Scope;
use super::{Binder, Feature, Globals, Label, Surroundings, Term, TypeExpr, TypeKind, Usage};
use crate::lexer::{Descent, Ending, Token, Tokens};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Those from `mod` on are special only in some places, and may be names.
pub(crate) const KEYWORDS: &[&str] = &[
    "let", "rec", "in", "if", "then", "else", "fun", "lambda", "true", "false", "object", "class", "end",
    "val", "method", "inherit", "new", "mod", "from", "type", "as", "super", "virtual", "begin", "Self",
    "mutable", "while", "do", "done",
];
pub(super) const RESERVED: &[&str] = KEYWORDS.split_at(17).0;

pub(crate) enum Phrase {
    Expression(Term),
    Definition(Rc<Binder>, Term),
    /// `class c … = e`, which also names a type.
    Class(Rc<Binder>, Term),
    Type(Label, TypeExpr),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Inherited {
    pub name: Symbol,
    pub is_mutable: bool,
}

/// The attributes of the class at each `inherit`, by the place of its keyword.
pub(crate) type InheritedAttributes = FxHashMap<u32, Vec<Inherited>>;

/// What an earlier reading of the same phrase has found out.
#[derive(Default)]
pub(crate) struct Reading {
    pub inherited: InheritedAttributes,
    /// Every `if` has its `else`, so that no line break before it ends the phrase.
    pub awaits_else: bool,
    /// As in OCaml, a class and a value of one name do not hide each other.
    pub keeps_classes_apart: bool,
    /// Only written work has them.
    pub surroundings: Option<Surroundings>,
}

pub(crate) struct Parser<'a> {
    pub(super) tokens: &'a mut Tokens,
    pub(super) globals: &'a Globals,
    pub(super) language: Language,
    pub(super) reading: &'a Reading,
    pub(super) scope: Scope,
    /// The enclosing classes, each with the `'a` that it has made its `Self`.
    pub(super) classes: Vec<Option<Symbol>>,
    /// How many `inherit`s are waiting for the end of their class.
    pub(super) open_bases: usize,
    /// The name of the `class` being declared, and whether it has been used as a type.
    pub(super) declaring: Option<(Symbol, bool)>,
    /// The declaration ends in the thesis's `class … end`, which keeps the thesis's rules.
    pub(super) declares_class_term: bool,
    /// The last offset at which OCaml expects the name of a class.
    pub(super) class_position: Option<usize>,
    /// For each name, how many enclosing μ bind it.
    pub(super) recursion_variables: FxHashMap<Symbol, usize>,
    /// The name of the `type` being defined, and whether it has been used.
    pub(super) defining: Option<(Symbol, bool)>,
    /// For each name, how many enclosing `let`s without `rec` are about to bind it.
    pub(super) unfinished_lets: FxHashMap<Symbol, usize>,
    /// In written work, the attributes of the classes that `let`s have bound.
    pub(super) local_classes: FxHashMap<Symbol, Vec<Inherited>>,
    pub(super) impure_mentions: usize,
    /// Directly inside `[ ]` or `{< >}`, where `;` makes no sequence.
    pub(super) separates_items: bool,
    /// Where the last form ended that would take in a `,` in OCaml.
    pub(super) open_end: Option<usize>,
    /// Where the last `if` without `else` ended.
    pub(super) lone_if_end: Option<usize>,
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
    /// A line break has ended the phrase in the branch of an `if`, whose `else` may yet follow.
    pub is_cut_in_branch: bool,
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
        reading: &'a Reading,
    ) -> Parser<'a> {
        tokens.continuing_words = vec!["in", "then", "else", "end", "mod", "val", "method", "inherit"];
        if matches!(language, Language::Auto | Language::Lx) {
            let is_free = |word: &&str| !globals.values.contains_key(&Symbol::new(word));
            tokens.continuing_words.extend(["do", "done", "as"].into_iter().filter(is_free));
        }
        Parser {
            tokens,
            globals,
            language,
            reading,
            local_classes: FxHashMap::default(),
            impure_mentions: 0,
            separates_items: false,
            open_end: None,
            lone_if_end: None,
            scope: Scope::default(),
            classes: Vec::new(),
            open_bases: 0,
            declaring: None,
            declares_class_term: false,
            class_position: None,
            recursion_variables: FxHashMap::default(),
            defining: None,
            unfinished_lets: FxHashMap::default(),
            usage: Usage::default(),
            scope_error: None,
            foreign_word: None,
        }
    }

    /// Parses up to the end of the phrase.
    pub fn run<T>(mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Findings)> {
        let mut is_cut_in_branch = false;
        let parsed = parse(&mut self).and_then(|parsed| {
            let ends_in_branch = self.lone_if_end == Some(self.tokens.consumed());
            match self.tokens.peek() {
                Token::End if ends_in_branch && self.tokens.ending != Ending::Final => {
                    return Err(self.tokens.expected("`else` or the next phrase"));
                }
                next => {
                    is_cut_in_branch = ends_in_branch && !matches!(next, Token::End | Token::DoubleSemicolon)
                }
            }
            self.tokens.finish_phrase().map_err(|error| self.explain_stray_token(error))?;
            Ok(parsed)
        });
        match (parsed, self.foreign_word) {
            (Err(error), Some(cause)) if error.kind == ErrorKind::Syntax && !error.incomplete => Err(cause),
            (parsed, foreign_word) => Ok((
                parsed?,
                Findings {
                    usage: self.usage,
                    scope_error: foreign_word.or(self.scope_error),
                    is_cut_in_branch,
                },
            )),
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
            Token::Dot => Some("a message is sent with `#`, as in `o#m`; there are no records or modules"),
            Token::Comma => {
                Some("a tuple needs parentheses, and arguments follow one another, as in `f x y`")
            }
            Token::Semicolon => Some("`;;` ends a phrase"),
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
            return self.expression();
        }
        let binding = self.let_binding()?;
        if self.tokens.at_word("in") {
            let term = self.let_body(start, binding, Self::term)?;
            self.usage.purity = self.purity(&term, 0);
            return Ok(Phrase::Expression(term));
        }
        self.usage.purity = binding.purity;
        Ok(Phrase::Definition(binding.binder, binding.bound))
    }

    pub fn expression(&mut self) -> Result<Phrase> {
        let term = self.term()?;
        self.usage.purity = self.purity(&term, 0);
        Ok(Phrase::Expression(term))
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

    pub(super) fn uses(&mut self, feature: Feature) {
        self.usage.note(feature, self.tokens.span());
    }
}
