//! Reads a phrase of the While family.
//!
//! ```text
//! phrase ::= c | e | triple | proc p = c | proc p(x) = c | fun f(x, …) = e
//! ```

use super::command::{Command, Procedure, Triple};
use super::expression::{Expr, Form};
use super::findings::Findings;
use super::function::{Callee, Function};
use super::operator::{Binary, Level};
use super::parser::{Heading, Parser};
use super::sorts::Setting;
use super::value::Sort;
use super::words::{CLOSERS, OPENERS};
use crate::lexer::{Ending, Token};
use crate::limits;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use indexmap::IndexSet;

pub(crate) enum Phrase {
    Command(Command),
    Expression(Expr),
    Triple(Triple),
    Procedure(Procedure),
    Function(Function),
}

impl Parser<'_> {
    pub fn phrase(&mut self) -> Result<Phrase> {
        let documentation = self.tokens.documentation();
        if self.tokens.at_word("proc") || self.at_definition("proc") {
            return self.procedure(documentation).map(Phrase::Procedure);
        }
        if self.at_definition("fun") && self.name_is_at(1) {
            return self.function(documentation).map(Phrase::Function);
        }
        if self.at_triple() {
            return self.triple().map(Phrase::Triple);
        }
        if self.at_command() {
            return self.command().map(Phrase::Command);
        }
        self.bare_expression().map(Phrase::Expression)
    }

    pub fn command_or_expression(&mut self) -> Result<Phrase> {
        if self.at_command() {
            return self.command().map(Phrase::Command);
        }
        self.any_expression().map(Phrase::Expression)
    }

    /// An expression of either sort. Outside `whilet`, it may have the forms of assertions.
    pub fn any_expression(&mut self) -> Result<Expr> {
        let expression = self.expression(Level::Loosest)?;
        let setting =
            if self.scope.language == Language::WhileT { Setting::Program } else { Setting::Assertion };
        self.check_sorts(&expression, expression.sort(), setting);
        Ok(expression)
    }

    /// An expression that is a whole phrase. It gets a warning if it is `x = 1` or `od`, which are probably slips.
    fn bare_expression(&mut self) -> Result<Expr> {
        let starts_with_closer = self.keyword_at(0, CLOSERS);
        let has_single_equals = self.tokens.peek_at(1) == Token::Equal;
        let expression = self.any_expression()?;
        match expression.form() {
            Form::Binary(Binary::Equal, left, _)
                if has_single_equals && let Form::Variable(name) = left.form() =>
            {
                self.warn(format!(
                    "`=` compares, and `{name}` stays as it is; to assign, write `{name} := …`"
                ));
            }
            Form::Variable(name) if starts_with_closer && !(self.scope.has_variable)(*name) => {
                self.warn(format!("`{name}` has no loop or `if` to close, so it is read as a variable"));
            }
            _ => {}
        }
        Ok(expression)
    }

    /// Whether `word` comes next, and is not a variable at the start of an expression.
    fn at_definition(&mut self, word: &str) -> bool {
        self.keyword_at(0, &[word]) && self.operand_is_at(1)
    }

    /// A word such as `begin` or `for` may open a command, and may also be a variable. It is a variable if the whole
    /// phrase reads as an expression that way.
    fn at_command(&mut self) -> bool {
        if self.command_is_surely_at(0) {
            return true;
        }
        let first = self.after_parentheses(0);
        if !self.keyword_at(first, OPENERS) {
            return false;
        }
        let is_last = self.tokens.peek_at(1) == Token::End;
        let is_alone_on_line = is_last || self.tokens.is_first_on_line_at(1);
        if self.keyword_at(0, &["begin", "repeat"]) && is_alone_on_line && self.operator_at(1).is_none() {
            let is_variable = (self.scope.has_variable)(Symbol::new(self.tokens.text()));
            let is_whole_input = is_last && self.tokens.ending == Ending::Final;
            return !(is_variable && is_whole_input);
        }
        !self.rest_reads_as_expression()
    }

    /// One with a call does not count, since `FOR (…)` would read as one.
    fn rest_reads_as_expression(&self) -> bool {
        let mut trial = Parser::new(self.tokens.clone(), self.scope, self.convention, Findings::default());
        let Ok(expression) = trial.expression(Level::Loosest) else { return false };
        let has_call = expression.nodes().iter().any(|node| matches!(node.form(), Form::Call(..)));
        !has_call && trial.tokens.at_phrase_end()
    }

    /// `proc p = c`, or `proc p(x) = c`.
    fn procedure(&mut self, documentation: Option<String>) -> Result<Procedure> {
        self.tokens.advance();
        let span = self.tokens.span();
        let name = self.name("a name for the procedure")?;
        let parameter = self.optionally_parenthesized(|parser| parser.variable("a parameter"))?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let body = self.command()?;
        Ok(Procedure { name, span, parameter, body, documentation })
    }

    /// `fun f(x, …) = e`
    fn function(&mut self, documentation: Option<String>) -> Result<Function> {
        self.tokens.advance();
        let span = self.tokens.span();
        let name = self.tokens.symbol();
        let parameters = self.parameters(name)?;
        self.tokens.expect(Token::Equal, "`=`")?;
        self.defining = Some(Heading { name, arity: parameters.len() });
        let body = self.expression(Level::Loosest)?;

        self.found.defines_predicate = gives_truth(&body);
        let sort = if self.found.defines_predicate { Sort::Bool } else { Sort::Int };
        self.check_sorts(&body, sort, Setting::Assertion);
        if let Some((free, place)) = body.variables().find(|(free, _)| !parameters.contains(free)) {
            let error = Diagnostic::new(ErrorKind::Unbound, format!("`{free}` is no parameter of `{name}`"))
                .label(place, "used here")
                .help("a function cannot read the state; pass it the value");
            self.hold(error);
        }
        Ok(Function { name, span, parameters: parameters.into_iter().collect(), sort, body, documentation })
    }

    fn parameters(&mut self, function: Symbol) -> Result<IndexSet<Symbol>> {
        let listed = self.list(|parser| {
            let span = parser.tokens.span();
            let parameter = parser.variable("a parameter")?;
            Ok((parameter, span))
        })?;
        let mut parameters = IndexSet::new();
        for (parameter, span) in listed {
            if !parameters.insert(parameter) {
                let message = format!("`{function}` has the parameter `{parameter}` twice");
                return Err(Diagnostic::new(ErrorKind::Syntax, message).label(span, "the second time"));
            }
        }
        Ok(parameters)
    }
}

/// Whether some branch of a function's body has a truth value. Its calls of itself cannot tell.
fn gives_truth(body: &Expr) -> bool {
    match body.form() {
        Form::Conditional(_, yes, no) => limits::deep(|| gives_truth(yes) || gives_truth(no)),
        Form::Call(Callee::Itself(..), _) => false,
        _ => body.sort() == Sort::Bool,
    }
}
