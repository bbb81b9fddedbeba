//! The state of the parser, and the small steps that all its parts use.
//!
//! It descends recursively, and can look any number of tokens ahead. The grammar is in the `parse_…` files.

use super::command::Command;
use super::findings::{Convention, Findings};
use super::function::Function;
use super::indentation::Indentation;
use super::words::{RESERVED, truth_in_capitals};
use crate::lexer::{Descent, Token, Tokens};
use crate::settings::Language;
use crate::source::{Diagnostic, Result, Symbol, typography, wording};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

pub(crate) type Functions = IndexMap<Symbol, Rc<Function>, FxBuildHasher>;

/// What the session has that bears on how a phrase reads.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub language: Language,
    pub functions: &'a Functions,
    pub has_variable: &'a dyn Fn(Symbol) -> bool,
}

/// One pass over a phrase.
pub(crate) struct Parser<'a> {
    pub tokens: Tokens,

    // What the pass is given.
    pub(super) scope: Scope<'a>,
    pub(super) convention: Convention,
    /// What an earlier pass over the same text has found out.
    pub(super) known: Findings,

    // Where it is.
    /// Where the innermost command, assertion or bare expression starts.
    pub(super) statement_start: usize,
    /// How many constructs still wait for their closing word or bracket.
    pub(super) open_constructs: usize,
    /// The expression in hand is part of a command, so `||` or `or` may end it.
    pub(super) is_in_command: bool,
    /// Where the triple starts, while one is being read.
    pub(super) triple_start: Option<usize>,
    pub(super) defining: Option<Heading>,

    // What it has seen.
    pub(super) found: Findings,
    /// The letters in which each variable was first assigned or bound.
    first_spellings: FxHashMap<Symbol, Symbol>,
    /// An error about the meaning of the phrase. It is held back, because a syntax error further on matters more.
    pub(super) held_error: Option<Diagnostic>,
    pub(super) warnings: IndexSet<String>,
    pub(super) indentation: Indentation,
    /// The phrase is complete, but its last line suggests that it goes on.
    pub(super) expects_more: bool,
    /// The whole commands that have been read, by which two readings are compared.
    pub(super) commands: Vec<Command>,
    /// Where the words stand that have closed a loop or an `if`.
    pub(super) closers: Vec<usize>,
}

/// What is known of a function while its own body is read.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub name: Symbol,
    pub arity: usize,
}

impl Descent for Parser<'_> {
    fn tokens(&mut self) -> &mut Tokens {
        &mut self.tokens
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        tokens: Tokens,
        scope: Scope<'a>,
        convention: Convention,
        known: Findings,
    ) -> Parser<'a> {
        let statement_start = tokens.offset();
        Parser {
            tokens,
            scope,
            convention,
            known,
            statement_start,
            open_constructs: 0,
            is_in_command: false,
            triple_start: None,
            defining: None,
            found: Findings::default(),
            first_spellings: FxHashMap::default(),
            held_error: None,
            warnings: IndexSet::new(),
            indentation: Indentation::default(),
            expects_more: false,
            commands: Vec::new(),
            closers: Vec::new(),
        }
    }

    /// Reads `(…)`, if a parenthesis comes next.
    pub(super) fn optionally_parenthesized<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let opening = self.tokens.span();
        if !self.tokens.eat(Token::LeftParen) {
            return Ok(None);
        }
        let inside = self.enclosed(parse)?;
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        Ok(Some(inside))
    }

    /// `(item, …)`
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let items = self.optionally_parenthesized(|parser| {
            if parser.tokens.peek() == Token::RightParen {
                return Ok(Vec::new());
            }
            let mut items = vec![item(parser)?];
            while parser.tokens.eat(Token::Comma) {
                items.push(item(parser)?);
            }
            Ok(items)
        })?;
        items.ok_or_else(|| self.tokens.expected("`(`"))
    }

    /// Parses a part that a closing word or bracket has to follow.
    pub(super) fn enclosed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.open_constructs += 1;
        let inside = self.unclosed(parse)?;
        self.open_constructs -= 1;
        Ok(inside)
    }

    /// Any word that is not reserved. `description` says in an error what was expected.
    pub fn name(&mut self, description: &str) -> Result<Symbol> {
        self.tokens.name(description, RESERVED)
    }

    /// A name that is being assigned or bound.
    pub fn variable(&mut self, description: &str) -> Result<Symbol> {
        let looks_like_truth = truth_in_capitals(self.tokens.text()).is_some();
        let styled = self.tokens.styled_name();
        let name = self.name(description)?;
        if looks_like_truth {
            self.found.assigned_truths.insert(name);
        }
        let spelling = styled.unwrap_or(name);
        let first_spelling = *self.first_spellings.entry(name).or_insert(spelling);
        if spelling != first_spelling {
            self.found.in_two_styles.insert(name);
            self.warn(typography::warning_of_two_styles(name));
        }
        Ok(self.meant_variable(name, styled))
    }

    /// `𝑥` is a spelling of `x`, unless this phrase or an earlier one has given a value to each.
    pub(super) fn meant_variable(&self, name: Symbol, styled: Option<Symbol>) -> Symbol {
        match styled {
            Some(styled) if self.known.in_two_styles.contains(&name) || (self.scope.has_variable)(styled) => {
                styled
            }
            _ => name,
        }
    }

    pub(super) fn warn(&mut self, warning: String) {
        self.warnings.insert(wording::shorten_words(&warning));
    }

    /// Keeps the first such error until the end of the phrase.
    pub(super) fn hold(&mut self, error: Diagnostic) {
        if self.held_error.is_none() {
            self.held_error = Some(error);
        }
    }
}
