//! The parser's state, and whole phrases. The `parse_…` modules hold the rest of the grammar.
//!
//! The parser descends recursively, with one function for each line of the grammar. It resolves each name as it
//! meets it, and notes in a [`Usage`] what the phrase needs of a language. So every language reads the same text.
//!
//! ```text
//! phrase  ::= let [rec] binding | type NAME = τ | class-declaration | e
//! ```

use super::foreign::Foreign;
use super::scope::Scope;
use super::{Binder, Feature, Globals, Inherited, Label, Reading, Term, TypeExpr, TypeKind, Usage};
use crate::lexer::{Descent, Ending, Token, Tokens};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The words from `mod` on are special only in some places, and may be names.
pub(crate) const KEYWORDS: &[&str] = &[
    "let", "rec", "in", "if", "then", "else", "fun", "lambda", "true", "false", "object", "class", "end",
    "val", "method", "inherit", "new", "mod", "from", "type", "as", "super", "virtual", "begin", "Self",
    "mutable", "while", "do", "done",
];
/// The words that can never be names.
pub(super) const RESERVED: &[&str] = KEYWORDS.split_at(17).0;

pub(crate) enum Phrase {
    Expression(Term),
    Definition(Rc<Binder>, Term),
    /// `class c … = e`, which also names a type.
    Class(Rc<Binder>, Term),
    Type(Label, TypeExpr),
}

/// A class whose `end` has not been reached.
#[derive(Default)]
pub(super) struct OpenClass {
    /// The `'a` in `object (self : 'a)`, which then means its `Self`.
    pub self_variable: Option<Symbol>,
}

/// The name of a class or type, while its definition is being read.
#[derive(Clone, Copy)]
pub(super) struct OpenDefinition {
    pub name: Symbol,
    pub is_used_as_type: bool,
}

pub(crate) struct Parser<'a> {
    pub(super) tokens: &'a mut Tokens,
    pub(super) globals: &'a Globals,
    pub(super) language: Language,
    pub(super) reading: &'a Reading,
    pub(super) scope: Scope,
    /// The nearest is the last.
    pub(super) classes: Vec<OpenClass>,
    /// How many `inherit`s are waiting for the end of their class.
    pub(super) open_bases: usize,
    /// The `class c = …` that is being read.
    pub(super) declaring: Option<OpenDefinition>,
    /// The declaration ends in the thesis's `class … end`, which keeps the thesis's rules.
    pub(super) declares_class_term: bool,
    /// The last offset at which OCaml expects the name of a class.
    pub(super) class_position: Option<usize>,
    /// For each name, how many enclosing μ bind it.
    pub(super) recursion_variables: FxHashMap<Symbol, usize>,
    /// The `type t = …` that is being read.
    pub(super) defining: Option<OpenDefinition>,
    /// For each name, how many enclosing `let`s without `rec` are about to bind it.
    pub(super) unfinished_lets: FxHashMap<Symbol, usize>,
    /// In written work, the attributes of the classes that `let`s have bound.
    pub(super) local_classes: FxHashMap<Symbol, Vec<Inherited>>,
    /// How often `ref`, `mutable` or an impure name has come so far. A term is impure if this grows while it is read.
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
        // A line that starts with one of these goes on with the phrase of the line before.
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

    /// Calls `parse`, and checks that the phrase ends there.
    pub fn run<T>(mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Findings)> {
        let parsed = parse(&mut self).map_err(|error| self.likely_cause_of(error))?;
        let is_cut_in_branch = self.end_of_phrase().map_err(|error| self.likely_cause_of(error))?;
        let scope_error = self.foreign_word.or(self.scope_error);
        Ok((parsed, Findings { usage: self.usage, scope_error, is_cut_in_branch }))
    }

    /// Takes the end of the phrase, and returns [`Findings::is_cut_in_branch`].
    fn end_of_phrase(&mut self) -> Result<bool> {
        let ends_in_branch = self.lone_if_end == Some(self.tokens.consumed());
        let next = self.tokens.peek();
        if ends_in_branch && next == Token::End && self.tokens.ending != Ending::Final {
            return Err(self.tokens.expected("`else` or the next phrase"));
        }
        self.tokens.finish_phrase().map_err(|error| self.explain_stray_token(error))?;
        Ok(ends_in_branch && !matches!(next, Token::End | Token::DoubleSemicolon))
    }

    /// A syntax error after a word of another language is put down to that word.
    fn likely_cause_of(&mut self, error: Diagnostic) -> Diagnostic {
        match self.foreign_word.take() {
            Some(cause) if error.kind == ErrorKind::Syntax && !error.incomplete => cause,
            _ => error,
        }
    }

    /// Adds advice for a token that other languages would allow where this one expects something else.
    pub(super) fn explain_stray_token(&self, error: Diagnostic) -> Diagnostic {
        if let Some(foreign) = Foreign::of_word(self.tokens.text())
            && !error.incomplete
        {
            return foreign.refusal(self.tokens.span());
        }
        if self.at_binder_keyword() {
            return error.help("as an argument, this needs parentheses");
        }
        match self.tokens.peek() {
            Token::DoubleEqual => error.help("equality is `=`"),
            Token::BangEqual => error.help("inequality is `<>`"),
            Token::Dot => {
                error.help("a message is sent with `#`, as in `o#m`; there are no records or modules")
            }
            Token::Comma => {
                error.help("a tuple needs parentheses, and arguments follow one another, as in `f x y`")
            }
            Token::Semicolon => error.help("`;;` ends a phrase"),
            _ => error,
        }
    }

    /// Notes an error about a name, unless there is an earlier one. Parsing goes on.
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

    /// `type NAME = τ`
    fn type_definition(&mut self) -> Result<Phrase> {
        self.tokens.advance();
        let name = self.type_name()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        self.defining = Some(OpenDefinition { name: name.name, is_used_as_type: false });
        let body = self.type_expr()?;
        if self.tokens.at_word("|") {
            return Err(Foreign::Variants.refusal(self.tokens.span()));
        }
        if self.defining.take().is_some_and(|definition| definition.is_used_as_type) {
            // A type that mentions its own name is recursive.
            let span = name.span.to(body.span());
            return Ok(Phrase::Type(name, TypeExpr::new(TypeKind::Mu(name.name, body), span)));
        }
        Ok(Phrase::Type(name, body))
    }

    /// `τ, τ'`
    pub fn two_types(&mut self) -> Result<[TypeExpr; 2]> {
        let first = self.unclosed(Self::type_expr)?;
        self.tokens.expect(Token::Comma, "`,` and a second type")?;
        let second = self.type_expr()?;
        Ok([first, second])
    }

    /// A name that is no keyword. `description` says in an error what was expected.
    pub(super) fn name(&mut self, description: &str) -> Result<Label> {
        let span = self.tokens.span();
        let name = self.tokens.name(description, RESERVED)?;
        Ok(Label { name, span })
    }

    /// Method names stand apart from terms, so keywords will do.
    pub(super) fn method_name(&mut self) -> Result<Label> {
        let span = self.tokens.span();
        let name = self.tokens.name("a method name", &[])?;
        Ok(Label { name, span })
    }

    /// `[: τ]`
    pub(super) fn optional_annotation(&mut self) -> Result<Option<TypeExpr>> {
        if self.tokens.eat(Token::Colon) { self.unclosed(Self::type_expr).map(Some) } else { Ok(None) }
    }

    /// Notes that the phrase uses a feature, at the token that comes next.
    pub(super) fn uses(&mut self, feature: Feature) {
        self.usage.note(feature, self.tokens.span());
    }
}
