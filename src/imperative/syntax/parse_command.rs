//! Reads commands. The spellings of other courses become the notes' forms at once.
//!
//! ```text
//! c ::= c; c | c or c | c || c                               loosest first, nesting to the right
//!     | skip | x := e | (c) | { c } | begin c end | { var x = e; c }
//!     | raise X | try c catch X c | call p | y <- call p(e)
//!     | if … | while … | for … | repeat …                    see `parse_control`
//! ```

use super::command::{Command, Kind};
use super::indentation::{Body, Role};
use super::parser::Parser;
use super::value::Sort;
use super::words::CLOSERS;
use crate::lexer::{Descent, Ending, Token};
use crate::source::{Result, Span, Symbol};

/// The commands, nested to the right by a construct such as `Kind::Seq`.
fn joined(construct: fn(Command, Command) -> Kind, mut commands: Vec<Command>) -> Command {
    let mut rest = commands.pop().expect("there is a command");
    while let Some(first) = commands.pop() {
        let span = first.span().to(rest.span());
        rest = Command::new(construct(first, rest), span);
    }
    rest
}

// Sequences, choices and threads.
impl Parser<'_> {
    pub fn command(&mut self) -> Result<Command> {
        let command = self.sequence()?;
        self.commands.push(command.clone());
        Ok(command)
    }

    /// `c; c; …`. In a triple, assertions may stand among the commands.
    pub(super) fn sequence(&mut self) -> Result<Command> {
        let mut items = Vec::new();
        let mut has_command = false;
        loop {
            if self.at_inner_assertion() {
                items.push(self.inner_assertion()?);
            } else {
                let command = self.choice()?;
                add_after_assertions(command, &mut items);
                has_command = true;
            }
            if !self.continues_sequence(&items[items.len() - 1], has_command)? {
                return Ok(joined(Kind::Seq, items));
            }
        }
    }

    /// Takes the separator after `last`, and says whether more has to follow. Unless the sequence `has_command`, it has
    /// only had assertions so far.
    fn continues_sequence(&mut self, last: &Command, has_command: bool) -> Result<bool> {
        let end_of_last = self.tokens.consumed();
        // `{P} ->> {Q}` is two assertions in a row.
        let has_arrow = last.is_assertion() && self.tokens.eat(Token::Entails);
        if has_arrow && !self.at_inner_assertion() {
            return Err(self.tokens.expected("an assertion"));
        }
        let has_semicolon = !has_arrow && self.tokens.continue_with(Token::Semicolon);
        if self.at_inner_assertion() {
            let ends_triple = has_command && self.at_postcondition();
            return Ok(!ends_triple);
        }
        let command_follows = if has_semicolon {
            !self.ends_sequence()
        } else {
            // No `;` has to follow an assertion, nor, as in C, the braces of a loop or branch.
            let needs_no_semicolon = last.is_assertion() || self.indentation.end_of_braces == end_of_last;
            needs_no_semicolon && self.tokens.continues() && self.command_is_at(0)
        };
        if command_follows {
            if let Some(warning) = self.indentation.warning_for_next(end_of_last, &self.tokens) {
                self.warn(warning);
            }
            return Ok(true);
        }
        // Assertions alone will do in brackets or as a first branch. Elsewhere a command is still missing.
        Ok(!has_command && self.open_constructs == 0 && !self.keyword_at(0, &["else"]))
    }

    /// Whether what follows a `;` is no command, so that the `;` is ignored.
    fn ends_sequence(&mut self) -> bool {
        match self.tokens.peek() {
            Token::End => self.tokens.ending == Ending::Final,
            Token::RightParen | Token::RightBrace | Token::DoubleSemicolon | Token::Colon => true,
            _ => {
                self.keyword_at(0, &["proc", "else", "catch"])
                    || (self.keyword_at(0, &["fun"]) && self.name_is_at(1))
                    || (self.open_constructs > 0
                        && (self.keyword_at(0, CLOSERS) || self.keyword_at(0, &["until"])))
            }
        }
    }

    /// `c or c or …`
    fn choice(&mut self) -> Result<Command> {
        let mut alternatives = vec![self.threads()?];
        while self.tokens.continues() && self.eat_keyword("or") {
            alternatives.push(self.threads()?);
        }
        Ok(joined(Kind::Or, alternatives))
    }

    /// `c || c || …`
    fn threads(&mut self) -> Result<Command> {
        let mut threads = vec![self.nested(Self::simple_command)?];
        // `\/` is the same token as `||`, but only joins conditions.
        while !self.tokens.at_word("\\/") && self.tokens.continue_with(Token::Or) {
            threads.push(self.nested(Self::simple_command)?);
        }
        Ok(joined(Kind::Par, threads))
    }
}

// Single commands.
impl Parser<'_> {
    fn simple_command(&mut self) -> Result<Command> {
        let start = self.tokens.span();
        self.statement_start = self.tokens.offset();
        if let Some(command) = self.optionally_parenthesized(Self::sequence)? {
            return Ok(command);
        }
        if self.eat_keyword("begin") {
            let command = self.enclosed(Self::sequence)?;
            self.expect_keyword("end").map_err(|error| error.label(start, "opened here"))?;
            return Ok(command);
        }
        let kind = if self.tokens.peek() == Token::LeftBrace {
            self.braces()?
        } else if self.eat_keyword("skip") {
            Kind::Skip
        } else if self.eat_keyword("if") {
            self.conditional_command(start)?
        } else if self.eat_keyword("while") {
            self.while_loop(start)?
        } else if self.eat_keyword("for") {
            self.for_loop(start)?
        } else if self.eat_keyword("repeat") {
            self.repeat_loop(start)?
        } else if self.eat_keyword("raise") {
            Kind::Raise(self.name("the name of an exception")?)
        } else if self.eat_keyword("try") {
            self.try_catch(start)?
        } else if self.eat_keyword("call") {
            Kind::Call(self.name("the name of a procedure")?)
        } else {
            self.assignment()?
        };
        Ok(Command::new(kind, self.tokens.since(start)))
    }

    /// The one command that the construct at `start` governs, where no word closes it, with the assertions before it.
    pub(super) fn open_body(&mut self, start: Span, role: Role) -> Result<Command> {
        let body = Body::beginning_at(&self.tokens, start, role);
        let mut items = Vec::new();
        while self.at_inner_assertion() {
            items.push(self.inner_assertion()?);
            self.tokens.eat(Token::Entails);
        }
        let is_bracketed = matches!(self.tokens.peek(), Token::LeftParen | Token::LeftBrace)
            || self.keyword_at(0, &["begin"]);
        let command;
        if is_bracketed {
            // A body in brackets is one level of nesting, not two.
            command = self.simple_command()?;
            self.indentation.end_bracketed_body(body, &self.tokens);
        } else {
            command = self.nested(Self::simple_command)?;
            self.indentation.end_bare_body(body, &self.tokens);
        }
        add_after_assertions(command, &mut items);
        Ok(joined(Kind::Seq, items))
    }

    /// What follows `try`.
    fn try_catch(&mut self, start: Span) -> Result<Kind> {
        let body = self.enclosed(Self::sequence)?;
        self.expect_keyword("catch")?;
        let caught = self.name("the name of an exception")?;
        let handler = self.open_body(start, Role::Handler)?;
        Ok(Kind::Try(body, caught, handler))
    }

    /// `{ }`, `{ c }` or `{ var x = e; c }`
    fn braces(&mut self) -> Result<Kind> {
        if self.assertion_is_at(0) {
            return Err(self.stray_assertion());
        }
        let opening = self.tokens.advance();
        let kind = self.enclosed(Self::inside_braces)?;
        self.tokens.close(Token::RightBrace, "`;` or `}`", opening)?;
        Ok(kind)
    }

    fn inside_braces(&mut self) -> Result<Kind> {
        if self.tokens.peek() == Token::RightBrace {
            return Ok(Kind::Skip);
        }
        if !self.eat_keyword("var") {
            let command = self.sequence()?;
            return Ok(command.kind().clone());
        }
        let local = self.variable("a variable")?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let initial = self.operand_of_command(Sort::Int)?;
        self.tokens.expect(Token::Semicolon, "`;`")?;
        let body = self.sequence()?;
        Ok(Kind::Block(local, initial, body))
    }

    /// `x := e`, or `y <- call p(e)`.
    fn assignment(&mut self) -> Result<Kind> {
        // A stray `od` should not be taken for the start of an assignment.
        if self.keyword_at(0, CLOSERS) && self.tokens.peek_at(1) != Token::Equal {
            return Err(self.tokens.expected("a command"));
        }
        let target = self.variable("a command")?;
        if self.tokens.eat(Token::Assign) {
            let value = self.operand_of_command(Sort::Int)?;
            return Ok(Kind::Assign(target, value));
        }
        let has_arrow = self.tokens.eat(Token::LeftArrow)
            || (self.tokens.eat(Token::Less) && self.tokens.eat(Token::Minus));
        if has_arrow { self.call_with_argument(target) } else { Err(self.tokens.expected("`:=`")) }
    }

    /// What follows `target <-`.
    fn call_with_argument(&mut self, target: Symbol) -> Result<Kind> {
        self.expect_keyword("call").map_err(|error| error.help("an assignment is written `x := a`"))?;
        let procedure = self.name("the name of a procedure")?;
        match self.optionally_parenthesized(|parser| parser.operand_of_command(Sort::Int))? {
            Some(argument) => Ok(Kind::CallWith { target, procedure, argument }),
            None => Err(self.tokens.expected("`(` and an argument")),
        }
    }
}

/// Adds `command` to a sequence. The assertion just before a loop without an invariant becomes its invariant.
fn add_after_assertions(mut command: Command, items: &mut Vec<Command>) {
    if let Kind::While { test, invariant: None, variant, body } = command.kind().clone()
        && let Some(Kind::Assert(assertion)) = items.last().map(Command::kind)
    {
        command = command.with(Kind::While { test, invariant: Some(assertion.clone()), variant, body });
        items.pop();
    }
    items.push(command);
}
