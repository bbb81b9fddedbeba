//! Reads a phrase of the While family.
//!
//! ```text
//! phrase ::= c | e | triple | proc p = c | proc p(x) = c | fun f(x, …) = e
//! ```

use super::indentation::Indentation;
use super::readings::{Convention, Findings};
use super::words::{CLOSERS, OPENERS};
use super::{Binary, Callee, Command, Expr, Form, Function, Level, Procedure, Sort, Triple};
use crate::lexer::{Descent, Ending, Token, Tokens};
use crate::limits;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol, typography, wording};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(crate) enum Phrase {
    Command(Command),
    Expression(Expr),
    Triple(Triple),
    Procedure(Procedure),
    Function(Function),
}

pub(crate) type Functions = IndexMap<Symbol, Rc<Function>, rustc_hash::FxBuildHasher>;

/// What the session has that bears on how a phrase reads.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub language: Language,
    pub functions: &'a Functions,
    pub has_variable: &'a dyn Fn(Symbol) -> bool,
}

pub(crate) struct Parser<'a> {
    pub tokens: Tokens,
    pub(super) scope: Scope<'a>,
    pub(super) convention: Convention,
    /// What an earlier pass over the same text has found out, and what this one has.
    pub(super) known: Findings,
    pub(super) found: Findings,
    /// The letters in which each variable was first assigned or bound.
    first_spellings: FxHashMap<Symbol, Symbol>,
    /// Held back, because a syntax error later in the phrase matters more.
    pub(super) foreign: Option<Diagnostic>,
    pub(super) warnings: IndexSet<String>,
    pub(super) indentation: Indentation,
    /// The phrase is complete, but its last line suggests that it goes on.
    pub(super) expects_more: bool,
    /// The whole commands that have been read, by which two readings are compared.
    pub(super) commands: Vec<Command>,
    /// Where the words stand that have closed a loop or an `if`.
    pub(super) closers: Vec<usize>,
    /// Where the innermost command, assertion or bare expression starts.
    pub(super) statement: usize,
    /// How many constructs still wait for their closing word or bracket.
    pub(super) enclosing: usize,
    /// The expression in hand is part of a command, so `||` or `or` may end it.
    pub(super) is_in_command: bool,
    /// Where the triple starts, while one is being read.
    pub(super) triple: Option<usize>,
    /// The name and the number of parameters of the function that is being defined.
    pub(super) defining: Option<(Symbol, usize)>,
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
        let (found, foreign, warnings, indentation, expects_more) = Default::default();
        let (commands, closers, enclosing, is_in_command, triple, defining) = Default::default();
        let statement = tokens.offset();
        Parser {
            tokens,
            scope,
            convention,
            known,
            found,
            first_spellings: FxHashMap::default(),
            foreign,
            warnings,
            indentation,
            expects_more,
            commands,
            closers,
            statement,
            enclosing,
            is_in_command,
            triple,
            defining,
        }
    }

    pub fn phrase(&mut self) -> Result<Phrase> {
        let documentation = self.tokens.documentation();
        let is_defining = |parser: &mut Self, word| parser.keyword_at(0, &[word]) && parser.operand_is_at(1);
        if self.tokens.at_word("proc") || is_defining(self, "proc") {
            self.procedure(documentation).map(Phrase::Procedure)
        } else if is_defining(self, "fun") && self.name_is_at(1) {
            self.function(documentation).map(Phrase::Function)
        } else if self.at_triple() {
            self.triple().map(Phrase::Triple)
        } else {
            let (is_closer, has_one_sign) =
                (self.keyword_at(0, CLOSERS), self.tokens.peek_at(1) == Token::Equal);
            let phrase = self.command_or_expression()?;
            match if let Phrase::Expression(expression) = &phrase { Some(expression.form()) } else { None } {
                Some(Form::Binary(Binary::Equal, left, _))
                    if has_one_sign && let Form::Variable(name) = left.form() =>
                {
                    self.warn(format!(
                        "`=` compares, and `{name}` stays as it is; to assign, write `{name} := …`"
                    ));
                }
                Some(Form::Variable(name)) if is_closer && !(self.scope.has_variable)(*name) => {
                    self.warn(format!("`{name}` has no loop or `if` to close, so it is read as a variable"));
                }
                _ => {}
            }
            Ok(phrase)
        }
    }

    pub fn command_or_expression(&mut self) -> Result<Phrase> {
        if self.at_command() {
            return self.command().map(Phrase::Command);
        }
        self.any_expression().map(Phrase::Expression)
    }

    /// Of either sort, and outside `whilet` perhaps with the forms of assertions.
    pub fn any_expression(&mut self) -> Result<Expr> {
        let expression = self.expression(Level::Loosest)?;
        self.check_sorts(&expression, expression.sort(), self.scope.language != Language::WhileT);
        Ok(expression)
    }

    /// A word that opens a command is a variable if the phrase reads as an expression that way.
    fn at_command(&mut self) -> bool {
        if self.command_is_surely_at(0) {
            return true;
        }
        let first = self.after_parentheses(0);
        if !self.keyword_at(first, OPENERS) {
            return false;
        }
        let is_last = self.tokens.peek_at(1) == Token::End;
        if self.keyword_at(0, &["begin", "repeat"])
            && (is_last || self.tokens.is_first_on_line_at(1))
            && self.operator_at(1).is_none()
        {
            let is_variable = (self.scope.has_variable)(Symbol::new(self.tokens.text()));
            return !(is_variable && is_last && self.tokens.ending == Ending::Final);
        }
        let mut trial = Parser::new(self.tokens.clone(), self.scope, self.convention, Findings::default());
        let is_plain =
            |expression: Expr| !expression.nodes().iter().any(|node| matches!(node.form(), Form::Call(..)));
        !(trial.expression(Level::Loosest).is_ok_and(is_plain) && trial.tokens.at_phrase_end())
    }

    fn procedure(&mut self, documentation: Option<String>) -> Result<Procedure> {
        self.tokens.advance();
        let (span, name) = (self.tokens.span(), self.name("a name for the procedure")?);
        let parameter = self.optionally_parenthesized(|parser| parser.variable("a parameter"))?;
        self.tokens.expect(Token::Equal, "`=`")?;
        Ok(Procedure { name, span, parameter, body: self.command()?, documentation })
    }

    fn function(&mut self, documentation: Option<String>) -> Result<Function> {
        self.tokens.advance();
        let (span, name) = (self.tokens.span(), self.tokens.symbol());
        let listed = self.list(|parser| Ok((parser.tokens.span(), parser.variable("a parameter")?)))?;
        let mut parameters = IndexSet::new();
        if let Some((span, twice)) = listed.into_iter().find(|(_, parameter)| !parameters.insert(*parameter))
        {
            return Err(Diagnostic::new(
                ErrorKind::Syntax,
                format!("`{name}` has the parameter `{twice}` twice"),
            )
            .label(span, "the second time"));
        }
        self.tokens.expect(Token::Equal, "`=`")?;
        self.defining = Some((name, parameters.len()));
        let body = self.expression(Level::Loosest)?;
        self.found.defines_predicate = gives_truth(&body);
        let sort = if self.found.defines_predicate { Sort::Bool } else { Sort::Int };
        self.check_sorts(&body, sort, true);
        if let Some((free, place)) = body.variables().find(|(free, _)| !parameters.contains(free)) {
            let error = Diagnostic::new(ErrorKind::Unbound, format!("`{free}` is no parameter of `{name}`"));
            self.hold(
                error.label(place, "used here").help("a function cannot read the state; pass it the value"),
            );
        }
        Ok(Function { name, span, parameters: parameters.into_iter().collect(), sort, body, documentation })
    }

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
            let mut items = Vec::new();
            while parser.tokens.peek() != Token::RightParen && items.is_empty()
                || parser.tokens.eat(Token::Comma)
            {
                items.push(item(parser)?);
            }
            Ok(items)
        })?;
        items.ok_or_else(|| self.tokens.expected("`(`"))
    }

    /// Parses a part that a closing word or bracket has to follow.
    pub(super) fn enclosed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.enclosing += 1;
        let inside = self.unclosed(parse)?;
        self.enclosing -= 1;
        Ok(inside)
    }

    /// A name that is being assigned or bound.
    pub fn variable(&mut self, description: &str) -> Result<Symbol> {
        let is_truth = self.truth_in_capitals().is_some();
        let styled = self.tokens.styled_name();
        let name = self.name(description)?;
        self.found.variables.extend(is_truth.then_some(name));
        let spelling = styled.unwrap_or(name);
        if *self.first_spellings.entry(name).or_insert(spelling) != spelling {
            self.found.in_two_styles.insert(name);
            self.warn(typography::warning_of_two_styles(name));
        }
        Ok(self.meant_variable(name, styled))
    }

    /// `𝑥` is a spelling of `x`, unless this phrase or an earlier one has given a value to each.
    pub(super) fn meant_variable(&self, name: Symbol, styled: Option<Symbol>) -> Symbol {
        let is_apart =
            |styled: &Symbol| self.known.in_two_styles.contains(&name) || (self.scope.has_variable)(*styled);
        styled.filter(is_apart).unwrap_or(name)
    }

    pub(super) fn warn(&mut self, warning: String) {
        self.warnings.insert(wording::shorten_words(&warning));
    }

    pub(super) fn hold(&mut self, error: Diagnostic) {
        self.foreign.get_or_insert(error);
    }
}

/// Whether a branch of a function's body that is not a call of itself has a truth value.
fn gives_truth(body: &Expr) -> bool {
    match body.form() {
        Form::Conditional(_, yes, no) => limits::deep(|| gives_truth(yes) || gives_truth(no)),
        Form::Call(Callee::Itself(..), _) => false,
        _ => body.sort() == Sort::Bool,
    }
}
