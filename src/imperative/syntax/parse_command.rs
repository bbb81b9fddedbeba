//! Reads commands. The spellings of other courses become the notes' forms at once.
//!
//! ```text
//! c ::= c; c | c or c | c || c                               loosest first, nesting to the right
//!     | skip | x := e | (c) | { c } | begin c end | { var x = e; c }
//!     | if e then c [else c] [fi] | if e { c } [else c]
//!     | while e loop | for x := e to e loop | repeat c until e [{I}]
//!     | raise X | try c catch X c | call p | y <- call p(e)
//! loop ::= [{I}] [[v]] do c [od] | [{I}] [[v]] { c }
//! ```

use super::words::{CLOSERS, IF_CLOSERS, LOOP_CLOSERS};
use super::{Binary, Command, Expr, Form, Kind, Parser, Sort};
use crate::lexer::{Descent, Ending, Token};
use crate::source::{Result, Span};

/// The commands, nested to the right.
pub(super) fn joined(join: fn(Command, Command) -> Kind, commands: Vec<Command>) -> Command {
    let pair = |rest: Command, first: Command| {
        let span = first.span().to(rest.span());
        Command::new(join(first, rest), span)
    };
    commands.into_iter().rev().reduce(pair).expect("there is a command")
}

impl Parser<'_> {
    pub fn command(&mut self) -> Result<Command> {
        let command = self.sequence()?;
        self.commands.push(command.clone());
        Ok(command)
    }

    fn sequence(&mut self) -> Result<Command> {
        let (mut items, mut has_command) = (Vec::new(), false);
        loop {
            if self.at_inner_assertion() {
                items.push(self.inner_assertion()?);
            } else {
                let command = self.choice()?;
                self.add_after_assertions(command, &mut items);
                has_command = true;
            }
            if !self.continues_sequence(&items[items.len() - 1], has_command)? {
                return Ok(joined(Kind::Seq, items));
            }
        }
    }

    /// Takes the separator after `last`, and says whether more has to follow.
    fn continues_sequence(&mut self, last: &Command, has_command: bool) -> Result<bool> {
        let (is_assertion, end) = (matches!(last.kind(), Kind::Assert(_)), self.tokens.consumed());
        let entails = is_assertion && self.tokens.eat(Token::Entails);
        if entails && !self.at_inner_assertion() {
            return Err(self.tokens.expected("an assertion"));
        }
        let has_semicolon = !entails && self.tokens.continue_with(Token::Semicolon);
        if self.at_inner_assertion() {
            return Ok(!(has_command && self.at_postcondition()));
        }
        let goes_on = if has_semicolon {
            !self.ends_sequence()
        } else {
            // As in C, no `;` has to follow the braces of a loop or branch.
            (is_assertion || self.indentation.braces_end == end)
                && self.tokens.continues()
                && self.command_is_at(0)
        };
        if goes_on {
            self.check_indentation(end);
        }
        Ok(goes_on || (!has_command && self.enclosing == 0 && !self.keyword_at(0, &["else"])))
    }

    /// Whether what follows a `;` is no command, so that the `;` is ignored.
    fn ends_sequence(&mut self) -> bool {
        match self.tokens.peek() {
            Token::End => self.tokens.ending == Ending::Final,
            Token::RightParen | Token::RightBrace | Token::DoubleSemicolon | Token::Colon => true,
            _ => {
                self.keyword_at(0, &["proc", "else", "catch"])
                    || (self.keyword_at(0, &["fun"]) && self.name_is_at(1))
                    || (self.enclosing > 0 && (self.keyword_at(0, CLOSERS) || self.keyword_at(0, &["until"])))
            }
        }
    }

    fn choice(&mut self) -> Result<Command> {
        self.chain(
            Kind::Or,
            |parser| parser.tokens.continues() && parser.eat_keyword("or"),
            |parser| {
                parser.chain(
                    Kind::Par,
                    |parser| !parser.tokens.at_word("\\/") && parser.tokens.continue_with(Token::Or),
                    |parser| parser.nested(Self::simple_command),
                )
            },
        )
    }

    fn chain(
        &mut self,
        join: fn(Command, Command) -> Kind,
        goes_on: fn(&mut Self) -> bool,
        part: fn(&mut Self) -> Result<Command>,
    ) -> Result<Command> {
        let mut parts = vec![part(self)?];
        while goes_on(self) {
            parts.push(part(self)?);
        }
        Ok(joined(join, parts))
    }

    fn simple_command(&mut self) -> Result<Command> {
        let start = self.tokens.span();
        self.statement = self.tokens.offset();
        if let Some(command) = self.optionally_parenthesized(Self::sequence)? {
            return Ok(command);
        }
        let kind = if self.tokens.peek() == Token::LeftBrace {
            return self.braces();
        } else if self.eat_keyword("begin") {
            let command = self.enclosed(Self::sequence)?;
            self.expect_keyword("end").map_err(|error| error.label(start, "opened here"))?;
            return Ok(command);
        } else if self.eat_keyword("skip") {
            Kind::Skip
        } else if self.eat_keyword("if") {
            self.conditional_command(start)?
        } else if self.eat_keyword("while") {
            let test = self.unclosed(|parser| parser.operand_of_command(Sort::Bool))?;
            let (invariant, variant) = self.unclosed(Self::loop_annotations)?;
            Kind::While { test, invariant, variant, body: self.loop_body(start)? }
        } else if self.eat_keyword("for") {
            self.counting_loop(start)?
        } else if self.eat_keyword("repeat") {
            self.repeating_loop(start)?
        } else if self.eat_keyword("raise") {
            Kind::Raise(self.name("the name of an exception")?)
        } else if self.eat_keyword("try") {
            let body = self.enclosed(Self::sequence)?;
            self.expect_keyword("catch")?;
            Kind::Try(body, self.name("the name of an exception")?, self.open_body(start, "handler")?)
        } else if self.eat_keyword("call") {
            Kind::Call(self.name("the name of a procedure")?)
        } else {
            self.assignment()?
        };
        Ok(Command::new(kind, self.tokens.since(start)))
    }

    /// The one command that is the `role` of the construct at `start`, with the assertions before it.
    fn open_body(&mut self, start: Span, role: &'static str) -> Result<Command> {
        let (mut items, body) = (Vec::new(), self.begin_body(start, role));
        while self.at_inner_assertion() {
            items.push(self.inner_assertion()?);
            self.tokens.eat(Token::Entails);
        }
        let is_bracketed = matches!(self.tokens.peek(), Token::LeftParen | Token::LeftBrace)
            || self.keyword_at(0, &["begin"]);
        // A body in parentheses is one level of nesting, not two.
        let command = if is_bracketed { self.simple_command() } else { self.nested(Self::simple_command) }?;
        self.end_body(body, is_bracketed);
        self.add_after_assertions(command, &mut items);
        Ok(joined(Kind::Seq, items))
    }

    /// Takes one of `closers`, for the construct at `start`.
    fn close(&mut self, closers: &[&str], start: Span, construct: &str) -> Result<()> {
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

    fn conditional_command(&mut self, start: Span) -> Result<Kind> {
        let test = self.unclosed(|parser| parser.operand_of_command(Sort::Bool))?;
        let is_like_c = self.tokens.peek() == Token::LeftBrace;
        if !is_like_c {
            self.expect_keyword("then")?;
        }
        if self.convention.closes_ifs && !is_like_c {
            let yes = self.enclosed(Self::sequence)?;
            let no = self.eat_keyword("else").then(|| self.enclosed(Self::sequence)).transpose()?;
            self.close(IF_CLOSERS, start, "`if`")?;
            return Ok(Kind::If(test, yes, no.unwrap_or_else(|| Command::new(Kind::Skip, start))));
        }
        // Up to an `else` the branch is a sequence. Only its end shows if there is none, and then it is read again.
        let lacks_else = self.known.lacking_else.contains(&start.start);
        let yes = if is_like_c || lacks_else {
            self.open_body(start, "branch")
        } else {
            self.unclosed(Self::sequence)
        }?;
        let is_ignored = self.tokens.peek() == Token::Semicolon && is_like_c && self.keyword_at(1, &["else"]);
        if is_ignored {
            self.tokens.advance();
        }
        let (is_first, word) = (self.tokens.is_first_on_line(), self.tokens.span());
        if !lacks_else && self.eat_keyword("else") {
            return Ok(Kind::If(test, yes, self.open_body(if is_first { word } else { start }, "branch")?));
        }
        if self.tokens.peek() == Token::End && self.tokens.ending != Ending::Final {
            return Err(self.tokens.expected("`else`"));
        }
        self.found.lacking_else.extend((!is_like_c).then_some(start.start));
        Ok(Kind::If(test, yes, Command::new(Kind::Skip, start)))
    }

    fn loop_body(&mut self, start: Span) -> Result<Command> {
        if self.tokens.peek() == Token::LeftBrace {
            return self.open_body(start, "loop");
        }
        let follows_braces = self.tokens.source.text[..self.tokens.consumed()].ends_with('}');
        let advice = "the braces hold an invariant; if they are meant as a body, write `:=` for C's `=`";
        self.expect_keyword("do").map_err(|error| error.maybe_help(follows_braces.then_some(advice)))?;
        if !self.convention.closes_loops {
            return self.open_body(start, "loop");
        }
        let body = self.enclosed(Self::sequence)?;
        self.close(LOOP_CLOSERS, start, "loop").map(|()| body)
    }

    /// `for x := a to a' do c` is `x := a; while x <= a' do (c; x := x + 1)`.
    fn counting_loop(&mut self, start: Span) -> Result<Kind> {
        let name = self.variable("a variable")?;
        self.tokens.expect(Token::Assign, "`:=`")?;
        let first = self.unclosed(|parser| parser.operand_of_command(Sort::Int))?;
        self.expect_keyword("to")?;
        let last = self.unclosed(|parser| parser.operand_of_command(Sort::Int))?;
        let head = self.tokens.since(start);
        let (invariant, variant) = self.unclosed(Self::loop_annotations)?;
        let (counter, body) = (Expr::new(Form::Variable(name), head), self.loop_body(start)?);
        let assign = |value| Command::new(Kind::Assign(name, value), head);
        let body = body.with(Kind::Seq(body.clone(), assign(counter.combine(Binary::Add, &Expr::number(1)))));
        let rounds =
            Kind::While { test: counter.combine(Binary::LessEqual, &last), invariant, variant, body };
        Ok(Kind::Seq(assign(first), Command::new(rounds, self.tokens.since(start))))
    }

    /// `repeat c until b` is `c; while not b do c`.
    fn repeating_loop(&mut self, start: Span) -> Result<Kind> {
        let body = self.enclosed(Self::sequence)?;
        self.expect_keyword("until").map_err(|error| error.label(start, "opened here"))?;
        let test = self.operand_of_command(Sort::Bool)?.not();
        let is_annotated = self.tokens.continues() && !(self.at_inner_assertion() && self.at_postcondition());
        let (invariant, variant) = if is_annotated { self.loop_annotations()? } else { (None, None) };
        let rounds = Kind::While { test, invariant, variant, body: body.clone() };
        Ok(Kind::Seq(body, Command::new(rounds, self.tokens.since(start))))
    }

    /// A block, or commands in braces.
    fn braces(&mut self) -> Result<Command> {
        if self.assertion_is_at(0) {
            return Err(self.stray_assertion());
        }
        let start = self.tokens.advance();
        let kind = self.enclosed(|parser| match parser.tokens.peek() {
            Token::RightBrace => Ok(Kind::Skip),
            _ if parser.eat_keyword("var") => parser.block(),
            _ => Ok(parser.sequence()?.kind().clone()),
        })?;
        self.tokens.close(Token::RightBrace, "`;` or `}`", start)?;
        Ok(Command::new(kind, self.tokens.since(start)))
    }

    fn block(&mut self) -> Result<Kind> {
        let name = self.variable("a variable")?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let initial = self.operand_of_command(Sort::Int)?;
        self.tokens.expect(Token::Semicolon, "`;`")?;
        Ok(Kind::Block(name, initial, self.sequence()?))
    }

    fn assignment(&mut self) -> Result<Kind> {
        if self.keyword_at(0, CLOSERS) && self.tokens.peek_at(1) != Token::Equal {
            return Err(self.tokens.expected("a command"));
        }
        let target = self.variable("a command")?;
        if self.tokens.eat(Token::Assign) {
            return Ok(Kind::Assign(target, self.operand_of_command(Sort::Int)?));
        }
        if !(self.tokens.eat(Token::LeftArrow)
            || (self.tokens.eat(Token::Less) && self.tokens.eat(Token::Minus)))
        {
            return Err(self.tokens.expected("`:=`"));
        }
        self.expect_keyword("call").map_err(|error| error.help("an assignment is written `x := a`"))?;
        let procedure = self.name("the name of a procedure")?;
        let argument = self.optionally_parenthesized(|parser| parser.operand_of_command(Sort::Int))?;
        Ok(Kind::CallWith {
            target,
            procedure,
            argument: argument.ok_or_else(|| self.tokens.expected("`(` and an argument"))?,
        })
    }
}
