//! Reads the pure λ-calculus.
//!
//! ```text
//! phrase ::= let NAME x* = e | e
//! e      ::= λ x+ . e | λ x+ -> e | λ x+ λ … | let NAME x* = e; … in e | e e | x | n | (e)
//! ```

use super::term::{Definition, Definitions, Kind, Term};
use crate::lexer::{Descent, Token, Tokens, letters};
use crate::limits;
use crate::settings::Names;
use crate::source::{Diagnostic, Result, Span, Symbol, typography, wording};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) const KEYWORDS: &[&str] = &["let", "in", "lambda"];

/// Where terms are written, by their identities. Holding a term keeps its identity from being used again.
pub(super) type Places = FxHashMap<usize, (Term, Span)>;

pub(super) struct Parser<'a> {
    pub tokens: &'a mut Tokens,
    /// Only marking needs them.
    pub places: Option<&'a mut Places>,
    definitions: &'a Definitions,
    names: Names,
    /// Where the word ends that is being read letter by letter.
    end_of_letters: usize,
    /// For each name, the depths of the λ that bind it.
    bound: FxHashMap<Symbol, Vec<u32>>,
    /// The same for each name with the letters that it is written in, since `λ𝑥. λx. 𝑥` has two variables.
    bound_as_spelled: FxHashMap<Symbol, Vec<u32>>,
    /// The λ around the next token.
    binders: Vec<Binder>,
    /// For each letter that has stood as a free variable, the place of the last.
    free_letters: FxHashMap<char, usize>,
    warnings: IndexSet<String>,
    /// The free names whose letters are all bound, such as the `xx` of `λx. xx`.
    pub run_together: IndexSet<Symbol>,
}

#[derive(Clone, Copy)]
struct Parameter {
    name: Symbol,
    spelling: Symbol,
}

impl Parameter {
    fn new(name: Symbol, styled: Option<Symbol>) -> Parameter {
        Parameter { name, spelling: styled.unwrap_or(name) }
    }
}

struct Binder {
    name: Symbol,
    spelling: Symbol,
    offset: usize,
    is_used: bool,
}

pub(super) enum Phrase {
    Definition(Symbol, Span, Term),
    Term(Term),
}

impl Descent for Parser<'_> {
    fn tokens(&mut self) -> &mut Tokens {
        self.tokens
    }
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a mut Tokens, definitions: &'a Definitions, names: Names) -> Parser<'a> {
        tokens.continuing_words = vec!["in"];
        Parser {
            tokens,
            places: None,
            definitions,
            names,
            end_of_letters: 0,
            bound: FxHashMap::default(),
            bound_as_spelled: FxHashMap::default(),
            binders: Vec::new(),
            free_letters: FxHashMap::default(),
            warnings: IndexSet::new(),
            run_together: IndexSet::new(),
        }
    }

    /// Returns the warnings.
    pub fn finish(self) -> Result<IndexSet<String>> {
        let advice = match self.tokens.peek() {
            Token::Word if self.tokens.at_word("in") => Some("this `in` has no `let`"),
            Token::Plus | Token::Minus | Token::Star => {
                Some("the pure λ-calculus has no operators; `:load church` defines `plus` and `times`")
            }
            _ => None,
        };
        self.tokens.finish_phrase().map_err(|error| error.maybe_help(advice))?;
        Ok(self.warnings)
    }

    pub fn phrase(&mut self) -> Result<Phrase> {
        if !self.tokens.eat_word("let") {
            return self.term().map(Phrase::Term);
        }
        let span = self.tokens.span();
        let (defined, term) = self.definition()?;
        if self.tokens.continues() && (self.tokens.at_word("in") || self.tokens.peek() == Token::Semicolon) {
            return self.rest_of_let(defined, term).map(Phrase::Term);
        }
        Ok(Phrase::Definition(defined.name, span, term))
    }

    /// `NAME x* = e`
    fn definition(&mut self) -> Result<(Parameter, Term)> {
        let styled = self.styled_name();
        let name = Parameter::new(self.tokens.name("a name", KEYWORDS)?, styled);
        let parameters = self.parameters()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        Ok((name, self.function(parameters, Self::term)?))
    }

    /// What follows `let name = value`. With it, that means `(λname. …) value`.
    fn rest_of_let(&mut self, name: Parameter, value: Term) -> Result<Term> {
        let function = self.function(vec![name], |parser| {
            if parser.tokens.eat(Token::Semicolon) && !parser.tokens.at_word("in") {
                return parser.nested(Self::local_definitions);
            }
            parser.tokens.expect_word("in")?;
            parser.term()
        })?;
        Ok(Term::app(function, value))
    }

    fn local_definitions(&mut self) -> Result<Term> {
        let (name, value) = self.unclosed(Self::definition)?;
        self.rest_of_let(name, value)
    }

    fn parameters(&mut self) -> Result<Vec<Parameter>> {
        let mut parameters = Vec::new();
        while self.at_name() {
            self.tokens.check_nesting(parameters.len())?;
            let styled = self.styled_name();
            let name = if self.names == Names::Letters { self.letter() } else { self.tokens.symbol() };
            parameters.push(Parameter::new(name, styled));
        }
        Ok(parameters)
    }

    /// Where words are read letter by letter, the style of a letter makes no difference.
    fn styled_name(&self) -> Option<Symbol> {
        if self.names == Names::Words { self.tokens.styled_name() } else { None }
    }

    /// The rest of a word that is read letter by letter is no keyword, even if it is `in`.
    fn is_inside_word(&self) -> bool {
        self.tokens.offset() < self.end_of_letters
    }

    fn at_name(&self) -> bool {
        self.is_inside_word() || self.tokens.at_name(KEYWORDS)
    }

    /// Takes the first letter of the next word, with its digits and primes.
    fn letter(&mut self) -> Symbol {
        let start = self.tokens.offset();
        let length = letters::first_name(self.tokens.rest());
        let name = Symbol::new(&typography::plain(&self.tokens.rest()[..length]));
        self.end_of_letters = self.tokens.source.range(self.tokens.span()).end;
        // The rest of the word is lexed again.
        limits::checkpoint_after(self.end_of_letters - start);
        self.tokens.skip_to(start + length);
        name
    }

    /// Takes the name of a variable or a definition.
    fn occurrence(&mut self) -> Result<Symbol> {
        if self.is_inside_word() {
            return Ok(self.letter());
        }
        if self.names == Names::Words || !self.at_name() {
            return self.tokens.name("a term", KEYWORDS);
        }
        let word = Symbol::new(self.tokens.text());
        let is_whole =
            self.is_bound(word) || (self.definitions.contains_key(&word) && !self.binds_each_letter(word));
        Ok(if is_whole { self.tokens.symbol() } else { self.letter() })
    }

    fn is_bound(&self, name: Symbol) -> bool {
        self.bound.get(&name).is_some_and(|depths| !depths.is_empty())
    }

    fn binds_each_letter(&self, word: Symbol) -> bool {
        letters::names_in(word.as_str()).all(|letter| self.is_bound(Symbol::new(letter)))
    }

    fn function(&mut self, parameters: Vec<Parameter>, body: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        let outside = self.binders.len();
        for Parameter { name, spelling } in parameters {
            let depth = self.binders.len() as u32;
            self.bound.entry(name).or_default().push(depth);
            self.bound_as_spelled.entry(spelling).or_default().push(depth);
            self.binders.push(Binder { name, spelling, offset: self.tokens.offset(), is_used: false });
        }
        let body = body(self)?;
        Ok(self.binders.split_off(outside).into_iter().rev().fold(body, |body, binder| {
            self.bound.entry(binder.name).or_default().pop();
            self.bound_as_spelled.entry(binder.spelling).or_default().pop();
            self.warnings.extend(self.warning_about(&binder));
            Term::new(Kind::Lambda(binder.name, body))
        }))
    }

    /// Some books write `λab. a` for `λa. λb. a`.
    fn warning_about(&self, &Binder { name, offset, is_used, .. }: &Binder) -> Option<String> {
        let letters = || name.as_str().chars();
        let is_free = |letter: &char| self.free_letters.get(letter).is_some_and(|last| *last >= offset);
        let free = letters().find(is_free).filter(|_| !is_used && letters().all(char::is_alphabetic))?;
        let apart = wording::joined(letters().take(20), " ");
        let name = wording::shorten(name.as_str(), 20);
        Some(format!(
            "`λ{name}.` binds the one variable `{name}`, so `{free}` is free; for several, write `λ{apart}.`"
        ))
    }

    pub fn term(&mut self) -> Result<Term> {
        self.nested(Self::application)
    }

    fn at_lambda(&self) -> bool {
        self.tokens.peek() == Token::Lambda || (self.tokens.at_word("lambda") && !self.is_inside_word())
    }

    fn application(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        let (mut term, mut length) = (self.placed_atom()?, 0);
        while self.tokens.continues()
            && (self.at_lambda()
                || self.at_name()
                || (self.tokens.at_word("let") && !self.tokens.is_first_on_line())
                || matches!(self.tokens.peek(), Token::Number | Token::LeftParen))
        {
            length += 1;
            self.tokens.check_nesting(length)?;
            term = Term::app(term, self.placed_atom()?);
            self.note_place(&term, start);
        }
        Ok(term)
    }

    fn placed_atom(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        self.atom().inspect(|atom| self.note_place(atom, start))
    }

    fn note_place(&mut self, term: &Term, start: Span) {
        if let Some(places) = &mut self.places {
            places.insert(term.identity(), (term.clone(), self.tokens.since(start)));
        }
    }

    fn atom(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        if self.at_lambda() {
            self.tokens.advance();
            if !self.tokens.at_name(KEYWORDS) {
                self.tokens.name("a parameter", KEYWORDS)?;
            }
            let parameters = self.parameters()?;
            if !(self.at_lambda() || self.tokens.eat(Token::Arrow)) {
                self.tokens.expect(Token::Dot, "`.`")?;
            }
            return self.function(parameters, Self::term);
        }
        if !self.is_inside_word() && self.tokens.eat_word("let") {
            return self.local_definitions();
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
        self.variable().map(Term::new)
    }

    fn variable(&mut self) -> Result<Kind> {
        let (offset, styled) = (self.tokens.offset(), self.styled_name());
        let name = self.occurrence()?;
        if let Some(depth) = self.depth_of_binder(name, styled.unwrap_or(name)) {
            self.binders[depth as usize].is_used = true;
            return Ok(Kind::Bound(self.binders.len() as u32 - depth - 1));
        }
        if let Some(definition) = self.definitions.get(&name) {
            return Ok(Kind::Named(definition.clone()));
        }
        self.free_letters.extend(name.as_str().parse().ok().map(|letter: char| (letter, offset)));
        let is_written_work = self.places.is_some();
        if is_written_work && self.binds_each_letter(name) {
            self.run_together.insert(name);
        }
        Ok(Kind::Free(name))
    }

    /// The nearest λ that spells the name alike, or else the nearest that binds it.
    fn depth_of_binder(&mut self, name: Symbol, spelling: Symbol) -> Option<u32> {
        let nearest = *self.bound.get(&name)?.last()?;
        let spelled_alike = self.bound_as_spelled.get(&spelling).and_then(|depths| depths.last());
        let depth = spelled_alike.copied().unwrap_or(nearest);
        if depth != nearest {
            self.warnings.insert(typography::warning_of_two_styles(wording::shorten(name.as_str(), 20)));
        }
        Some(depth)
    }
}
