//! Reads conditionals and loops, in the spellings of the notes, of other courses, and of C.
//!
//! ```text
//! c    ::= if e then c [else c] [fi] | if e { c } [else c]
//!        | while e loop | for x := e to e loop | repeat c until e [{I}]
//! loop ::= [{I}] [[v]] do c [od] | [{I}] [[v]] { c }
//! ```
//!
//! Each function is called after its first word has been taken, and `start` is where that word stands.

use super::command::{Command, Kind};
use super::expression::{Expr, Form};
use super::indentation::Role;
use super::operator::Binary;
use super::parse_triple::Annotations;
use super::parser::Parser;
use super::value::Sort;
use super::words::{IF_CLOSERS, LOOP_CLOSERS};
use crate::lexer::{Descent, Ending, Token};
use crate::source::{Result, Span};

// Conditionals.
impl Parser<'_> {
    pub(super) fn conditional_command(&mut self, start: Span) -> Result<Kind> {
        let test = self.operand_before_more(Sort::Bool)?;
        if self.tokens.peek() == Token::LeftBrace {
            return self.branches_as_in_c(test, start);
        }
        self.expect_keyword("then")?;
        if self.convention.closes_ifs {
            self.closed_branches(test, start)
        } else {
            self.open_branches(test, start)
        }
    }

    /// `{ c } [else c]`
    fn branches_as_in_c(&mut self, test: Expr, start: Span) -> Result<Kind> {
        let yes = self.open_body(start, Role::Branch)?;
        if self.tokens.peek() == Token::Semicolon && self.keyword_at(1, &["else"]) {
            self.tokens.advance();
        }
        let no =
            if self.keyword_at(0, &["else"]) { self.open_else(start)? } else { self.missing_else(start)? };
        Ok(Kind::If(test, yes, no))
    }

    /// `c [else c] fi`, where each branch is a sequence.
    fn closed_branches(&mut self, test: Expr, start: Span) -> Result<Kind> {
        let yes = self.enclosed(Self::sequence)?;
        let no = if self.eat_keyword("else") {
            self.enclosed(Self::sequence)?
        } else {
            Command::new(Kind::Skip, start)
        };
        self.closing_word(IF_CLOSERS, start, "`if`")?;
        Ok(Kind::If(test, yes, no))
    }

    /// `c [else c]`. Up to an `else`, the first branch is a sequence, and without one it is a single command. The first
    /// pass takes it for a sequence, and notes if no `else` comes.
    fn open_branches(&mut self, test: Expr, start: Span) -> Result<Kind> {
        let yes;
        if self.known.lacking_else.contains(&start.start) {
            yes = self.open_body(start, Role::Branch)?;
        } else {
            yes = self.unclosed(Self::sequence)?;
            if self.keyword_at(0, &["else"]) {
                let no = self.open_else(start)?;
                return Ok(Kind::If(test, yes, no));
            }
        }
        let no = self.missing_else(start)?;
        self.found.lacking_else.insert(start.start);
        Ok(Kind::If(test, yes, no))
    }

    /// `else c`. If the `else` starts a line, the indentation of its branch is measured against it.
    fn open_else(&mut self, start: Span) -> Result<Command> {
        let construct = if self.tokens.is_first_on_line() { self.tokens.span() } else { start };
        self.tokens.advance();
        self.open_body(construct, Role::Branch)
    }

    /// A missing branch is `skip`, unless the next line may still bring it.
    fn missing_else(&mut self, start: Span) -> Result<Command> {
        if self.tokens.peek() == Token::End && self.tokens.ending != Ending::Final {
            return Err(self.tokens.expected("`else`"));
        }
        Ok(Command::new(Kind::Skip, start))
    }
}

// Loops.
impl Parser<'_> {
    pub(super) fn while_loop(&mut self, start: Span) -> Result<Kind> {
        let test = self.operand_before_more(Sort::Bool)?;
        let Annotations { invariant, variant } = self.unclosed(Self::loop_annotations)?;
        let body = self.loop_body(start)?;
        Ok(Kind::While { test, invariant, variant, body })
    }

    /// `for x := a to a' do c` is `x := a; while x <= a' do (c; x := x + 1)`.
    pub(super) fn for_loop(&mut self, start: Span) -> Result<Kind> {
        let name = self.variable("a variable")?;
        self.tokens.expect(Token::Assign, "`:=`")?;
        let first = self.operand_before_more(Sort::Int)?;
        self.expect_keyword("to")?;
        let last = self.operand_before_more(Sort::Int)?;
        let heading = self.tokens.since(start);
        let Annotations { invariant, variant } = self.unclosed(Self::loop_annotations)?;
        let written_body = self.loop_body(start)?;

        let counter = Expr::new(Form::Variable(name), heading);
        let initialise = Command::new(Kind::Assign(name, first), heading);
        let count_up =
            Command::new(Kind::Assign(name, counter.combine(Binary::Add, &Expr::number(1))), heading);
        let test = counter.combine(Binary::LessEqual, &last);
        let body = written_body.with(Kind::Seq(written_body.clone(), count_up));
        let the_loop = Command::new(Kind::While { test, invariant, variant, body }, self.tokens.since(start));
        Ok(Kind::Seq(initialise, the_loop))
    }

    /// `repeat c until b` is `c; while not b do c`.
    pub(super) fn repeat_loop(&mut self, start: Span) -> Result<Kind> {
        let body = self.enclosed(Self::sequence)?;
        self.expect_keyword("until").map_err(|error| error.label(start, "opened here"))?;
        let test = self.operand_of_command(Sort::Bool)?.not();
        let may_be_annotated =
            self.tokens.continues() && !(self.at_inner_assertion() && self.at_postcondition());
        let Annotations { invariant, variant } =
            if may_be_annotated { self.loop_annotations()? } else { Annotations::default() };
        let the_loop = Kind::While { test, invariant, variant, body: body.clone() };
        Ok(Kind::Seq(body, Command::new(the_loop, self.tokens.since(start))))
    }

    /// `do c`, `do c od` or `{ c }`
    fn loop_body(&mut self, start: Span) -> Result<Command> {
        if self.tokens.peek() == Token::LeftBrace {
            return self.open_body(start, Role::Loop);
        }
        let follows_braces = self.tokens.source.text[..self.tokens.consumed()].ends_with('}');
        let advice = "the braces hold an invariant; if they are meant as a body, write `:=` for C's `=`";
        self.expect_keyword("do").map_err(|error| if follows_braces { error.help(advice) } else { error })?;
        if !self.convention.closes_loops {
            return self.open_body(start, Role::Loop);
        }
        let body = self.enclosed(Self::sequence)?;
        self.closing_word(LOOP_CLOSERS, start, "loop")?;
        Ok(body)
    }
}

impl Parser<'_> {
    /// An expression after which the phrase cannot end, even at the end of a line.
    fn operand_before_more(&mut self, sort: Sort) -> Result<Expr> {
        self.unclosed(|parser| parser.operand_of_command(sort))
    }

    /// Takes one of `closers`. `construct` names what they close, for the error.
    fn closing_word(&mut self, closers: &[&str], start: Span, construct: &str) -> Result<()> {
        if !self.keyword_at(0, closers) {
            let error = self.tokens.expected(&format!("`;` or `{}`", closers[0]));
            return Err(error
                .label(start, format!("this {construct} is still open"))
                .note(format!("in one phrase, either every {construct} is closed by a word or none is")));
        }
        self.closers.push(self.tokens.offset());
        self.tokens.advance();
        Ok(())
    }
}
