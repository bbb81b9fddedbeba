//! Reads Hoare triples, and the assertions inside their commands.
//!
//! ```text
//! triple ::= {P} c {Q} | [P] c [Q]           {{P}} is {P}; in c, {R} may stand wherever a command may
//! ```

use super::command::{Command, Kind, Triple};
use super::expression::{Expr, Form};
use super::operator::{Binary, Level};
use super::parser::Parser;
use super::sorts::Setting;
use super::value::Sort;
use crate::lexer::{Descent, Ending, Token};
use crate::limits;
use crate::source::{Diagnostic, ErrorKind, Result};

/// What may stand between the condition of a loop and its body.
#[derive(Default)]
pub(super) struct Annotations {
    pub invariant: Option<Expr>,
    pub variant: Option<Expr>,
}

// The grammar.
impl Parser<'_> {
    pub fn triple(&mut self) -> Result<Triple> {
        let start = self.tokens.offset();
        let is_total = self.tokens.peek() == Token::LeftBracket;
        let pre = self.assertion("`{` and a precondition")?;
        self.tokens.eat(Token::Entails);
        let command = self.command_of_triple(start)?;
        let post = self.postcondition(if is_total { Token::LeftBracket } else { Token::LeftBrace })?;
        Ok(Triple { pre, command, post, is_total })
    }

    /// `c {Q}`
    pub fn without_precondition(&mut self) -> Result<(Command, Expr)> {
        let command = self.command_of_triple(self.tokens.offset())?;
        let post = self.postcondition(Token::LeftBrace)?;
        Ok((command, post))
    }

    fn command_of_triple(&mut self, start_of_triple: usize) -> Result<Command> {
        self.triple_start = Some(start_of_triple);
        self.unclosed(Self::command)
    }

    /// It has to open with the same `bracket` as the precondition.
    fn postcondition(&mut self, bracket: Token) -> Result<Expr> {
        let sign = if bracket == Token::LeftBracket { '[' } else { '{' };
        let description = format!("`;`, or `{sign}` and a postcondition");
        if self.tokens.peek() == bracket {
            return self.assertion(&description);
        }
        let error = self.tokens.expected(&description);
        if self.at_inner_assertion() {
            return Err(error.help("a partial triple is `{P} c {Q}`, and a total one `[P] c [Q]`"));
        }
        Err(error)
    }

    pub(super) fn inner_assertion(&mut self) -> Result<Command> {
        let assertion = self.assertion("`{`")?;
        Ok(Command::new(Kind::Assert(assertion.clone()), assertion.span()))
    }

    /// `{I}`, `inv {I}` and `[v]`, in either order.
    pub(super) fn loop_annotations(&mut self) -> Result<Annotations> {
        let mut invariant = None;
        let mut variant = None;
        while self.tokens.continues() {
            if invariant.is_none() && self.keyword_at(0, &["inv", "invariant"]) {
                self.tokens.advance();
                invariant = Some(self.assertion("`{` and an invariant")?);
            } else if invariant.is_none() && self.assertion_is_at(0) {
                invariant = Some(self.assertion("`{`")?);
            } else if variant.is_none() && self.at_variant() {
                variant = Some(self.bracketed("`[`", Sort::Int)?);
            } else {
                break;
            }
        }
        Ok(Annotations { invariant, variant })
    }

    fn assertion(&mut self, description: &str) -> Result<Expr> {
        self.bracketed(description, Sort::Bool)
    }

    /// `{e}`, `{{e}}` or `[e]`. `description` says in an error what was expected.
    fn bracketed(&mut self, description: &str, sort: Sort) -> Result<Expr> {
        let opening = self.tokens.span();
        let is_square = self.tokens.eat(Token::LeftBracket);
        if !is_square {
            self.tokens.expect(Token::LeftBrace, description)?;
        }
        let is_double = !is_square && self.tokens.eat(Token::LeftBrace);
        self.statement_start = self.tokens.offset();
        let expression = self.unclosed(|parser| parser.expression(Level::Loosest))?;
        if is_square {
            self.tokens.close(Token::RightBracket, "`]`", opening)?;
        } else {
            self.tokens.close(Token::RightBrace, "`}`", opening)?;
        }
        if is_double {
            self.tokens.close(Token::RightBrace, "`}`", opening)?;
        }
        self.check_sorts(&expression, sort, Setting::Assertion);
        Ok(expression)
    }

    /// The error for an assertion where there is no triple.
    pub(super) fn stray_assertion(&mut self) -> Diagnostic {
        let start = self.tokens.span();
        let assertion = match self.assertion("`{`") {
            Ok(assertion) => assertion,
            Err(error) => return error,
        };
        let error =
            Diagnostic::new(ErrorKind::Syntax, "expected a command, but these braces hold an assertion")
                .label(self.tokens.since(start), "here")
                .help("assertions belong in a triple, which starts with its precondition: `{P} c {Q}`");
        if let Form::Binary(Binary::Equal, left, _) = assertion.form()
            && let Form::Variable(_) = left.form()
        {
            return error.help("if this is C's assignment, write `:=` for `=`");
        }
        error
    }
}

// Braces may hold an assertion, a block or commands, and an assertion may be an inner one or the postcondition.
// These functions look ahead to tell which.
impl Parser<'_> {
    pub fn at_triple(&mut self) -> bool {
        self.tokens.peek() == Token::LeftBracket || self.assertion_is_at(0)
    }

    pub(super) fn at_inner_assertion(&mut self) -> bool {
        self.triple_start.is_some() && self.at_triple()
    }

    /// After `until b {I}`, square brackets may also hold the postcondition.
    fn at_variant(&mut self) -> bool {
        self.tokens.peek() == Token::LeftBracket && !self.at_postcondition()
    }

    /// Whether braces open there that hold an assertion.
    pub(super) fn assertion_is_at(&mut self, distance: usize) -> bool {
        if self.tokens.peek_at(distance) != Token::LeftBrace {
            return false;
        }
        let is_double = self.tokens.peek_at(distance + 1) == Token::LeftBrace;
        let inside = if is_double { distance + 2 } else { distance + 1 };
        let is_block =
            self.keyword_at(inside, &["var"]) && (self.name_is_at(inside + 1) || !self.name_is_at(inside));
        let is_empty = self.tokens.peek_at(inside) == Token::RightBrace;
        if is_block || is_empty || self.holds_commands(inside) {
            return false;
        }
        if is_double {
            // `{{P}}` is an assertion, but `{{P} c}` is a command that starts with one.
            let closing = self.closing_bracket(inside);
            return self.tokens.peek_at(closing + 1) == Token::RightBrace;
        }
        true
    }

    /// Whether the braces before `inside` hold commands.
    fn holds_commands(&mut self, inside: usize) -> bool {
        let mut distance = self.after_parentheses(inside);
        if self.tokens.text_at(distance) != "if" {
            return self.command_is_at(inside);
        }
        // An assertion may start with `if` too, so it depends on whether a command turns up in the branches.
        loop {
            limits::checkpoint();
            match self.tokens.peek_at(distance) {
                Token::RightBrace => return false,
                Token::End | Token::Semicolon => return true,
                Token::LeftParen => {}
                _ if self.tokens.text_at(distance) != "if" && self.command_is_at(distance) => return true,
                _ => {}
            }
            distance += 1;
        }
    }

    /// An assertion holds no braces or square brackets, so the next one closes it.
    fn closing_bracket(&mut self, mut distance: usize) -> usize {
        while !matches!(self.tokens.peek_at(distance), Token::RightBrace | Token::RightBracket | Token::End) {
            limits::checkpoint();
            distance += 1;
        }
        distance
    }

    /// Whether the assertion that comes next is the last of its triple: the one that ends its first line, or else
    /// the last one before an empty line, `;;` or a command of the prompt.
    pub(super) fn at_postcondition(&mut self) -> bool {
        let Some(start_of_triple) = self.triple_start else { return false };
        if self.open_constructs > 0 {
            return false;
        }
        let mut closing = self.closing_bracket(0);
        if self.tokens.peek_at(1) == Token::LeftBrace {
            closing += 1;
        }
        if self.triple_plainly_goes_on_at(closing + 1) {
            return false;
        }
        let is_on_first_line =
            self.tokens.offset_at(closing) <= self.tokens.source.line_around(start_of_triple).end;
        is_on_first_line || !self.paragraph_has_assertion_from(closing + 1)
    }

    fn triple_plainly_goes_on_at(&mut self, distance: usize) -> bool {
        match self.tokens.peek_at(distance) {
            Token::End | Token::DoubleSemicolon => false,
            Token::Semicolon | Token::Entails => true,
            _ => !self.tokens.is_first_on_line_at(distance) || self.keyword_at(distance, &["else", "do"]),
        }
    }

    /// If the input ends first, and more lines may come, this also notes that the phrase should wait for them.
    fn paragraph_has_assertion_from(&mut self, mut distance: usize) -> bool {
        while !self.tokens.follows_empty_line_at(distance) {
            limits::checkpoint();
            match self.tokens.peek_at(distance) {
                Token::DoubleSemicolon => break,
                Token::Colon if self.tokens.is_first_on_line_at(distance) => break,
                Token::End => {
                    self.expects_more |= self.tokens.ending != Ending::Final;
                    break;
                }
                Token::LeftBracket => return true,
                _ if self.assertion_is_at(distance) => return true,
                _ => distance += 1,
            }
        }
        false
    }
}
