//! Reads Hoare triples, and the assertions inside their commands.
//!
//! ```text
//! triple ::= {P} c {Q} | [P] c [Q]           {{P}} is {P}; in c, {R} may stand wherever a command may
//! ```

use super::{Binary, Command, Expr, Form, Kind, Level, Parser, Sort, Triple};
use crate::lexer::{Descent, Ending, Token};
use crate::limits;
use crate::source::{Diagnostic, ErrorKind, Result};

impl Parser<'_> {
    pub fn at_triple(&mut self) -> bool {
        self.tokens.peek() == Token::LeftBracket || self.assertion_is_at(0)
    }

    pub fn triple(&mut self) -> Result<Triple> {
        let (start, is_total) = (self.tokens.offset(), self.tokens.peek() == Token::LeftBracket);
        let pre = self.assertion("`{` and a precondition")?;
        self.tokens.eat(Token::Entails);
        let (command, post) = self.command_and_postcondition(start, is_total)?;
        Ok(Triple { pre, command, post, is_total })
    }

    /// `c {Q}`
    pub fn without_precondition(&mut self) -> Result<(Command, Expr)> {
        self.command_and_postcondition(self.tokens.offset(), false)
    }

    fn command_and_postcondition(&mut self, start: usize, is_total: bool) -> Result<(Command, Expr)> {
        self.triple = Some(start);
        let command = self.unclosed(Self::command)?;
        let (bracket, sign) = if is_total { (Token::LeftBracket, '[') } else { (Token::LeftBrace, '{') };
        let description = format!("`;`, or `{sign}` and a postcondition");
        if self.tokens.peek() != bracket {
            let advice = "a partial triple is `{P} c {Q}`, and a total one `[P] c [Q]`";
            return Err(self
                .tokens
                .expected(&description)
                .maybe_help(self.at_inner_assertion().then_some(advice)));
        }
        Ok((command, self.assertion(&description)?))
    }

    /// Whether braces open there that hold an assertion, and neither a block nor commands.
    pub(super) fn assertion_is_at(&mut self, distance: usize) -> bool {
        let is_double = self.tokens.peek_at(distance + 1) == Token::LeftBrace;
        let inside = distance + 1 + usize::from(is_double);
        let is_block =
            self.keyword_at(inside, &["var"]) && (self.name_is_at(inside + 1) || !self.name_is_at(inside));
        self.tokens.peek_at(distance) == Token::LeftBrace
            && !(is_block || self.tokens.peek_at(inside) == Token::RightBrace || self.holds_commands(inside))
            && (!is_double || {
                let closing = self.closing_bracket(inside);
                self.tokens.peek_at(closing + 1) == Token::RightBrace
            })
    }

    /// Whether the braces before `inside` hold commands. An assertion may start with `if` too.
    fn holds_commands(&mut self, inside: usize) -> bool {
        let first = self.after_parentheses(inside);
        if self.tokens.text_at(first) != "if" {
            return self.command_is_at(inside);
        }
        let mut rest = (first..).inspect(|_| limits::checkpoint());
        let verdict = |distance| match self.tokens.peek_at(distance) {
            Token::RightBrace => Some(false),
            Token::End | Token::Semicolon => Some(true),
            Token::LeftParen => None,
            _ => (self.tokens.text_at(distance) != "if" && self.command_is_at(distance)).then_some(true),
        };
        rest.find_map(verdict).unwrap_or(true)
    }

    /// An assertion holds no braces or square brackets, so the next one closes it.
    fn closing_bracket(&mut self, mut distance: usize) -> usize {
        while !matches!(self.tokens.peek_at(distance), Token::RightBrace | Token::RightBracket | Token::End) {
            limits::checkpoint();
            distance += 1;
        }
        distance
    }

    fn assertion(&mut self, description: &str) -> Result<Expr> {
        self.bracketed(description, Sort::Bool)
    }

    /// `{e}`, `{{e}}` or `[e]`
    fn bracketed(&mut self, description: &str, sort: Sort) -> Result<Expr> {
        let (opening, is_square) = (self.tokens.span(), self.tokens.eat(Token::LeftBracket));
        if !is_square {
            self.tokens.expect(Token::LeftBrace, description)?;
        }
        let is_double = !is_square && self.tokens.eat(Token::LeftBrace);
        self.statement = self.tokens.offset();
        let expression = self.unclosed(|parser| parser.expression(Level::Loosest))?;
        let (closing, sign) =
            if is_square { (Token::RightBracket, "`]`") } else { (Token::RightBrace, "`}`") };
        for _ in 0..=usize::from(is_double) {
            self.tokens.close(closing, sign, opening)?;
        }
        self.check_sorts(&expression, sort, true);
        Ok(expression)
    }

    /// The invariant and the variant, where a loop has them.
    pub(super) fn loop_annotations(&mut self) -> Result<(Option<Expr>, Option<Expr>)> {
        let (mut invariant, mut variant) = (None, None);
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
        Ok((invariant, variant))
    }

    /// After `until b {I}`, square brackets may also hold the postcondition.
    fn at_variant(&mut self) -> bool {
        self.tokens.peek() == Token::LeftBracket && !(self.triple.is_some() && self.at_postcondition())
    }

    pub(super) fn at_inner_assertion(&mut self) -> bool {
        self.triple.is_some() && self.at_triple()
    }

    pub(super) fn inner_assertion(&mut self) -> Result<Command> {
        let assertion = self.assertion("`{`")?;
        Ok(Command::new(Kind::Assert(assertion.clone()), assertion.span()))
    }

    /// Adds `command` to a sequence. The assertion just before a loop with no invariant becomes that.
    pub(super) fn add_after_assertions(&self, mut command: Command, items: &mut Vec<Command>) {
        if let Kind::While { test, invariant: None, variant, body } = command.kind().clone()
            && let Some(Kind::Assert(assertion)) = items.last().map(Command::kind)
        {
            command = command.with(Kind::While { test, invariant: Some(assertion.clone()), variant, body });
            items.pop();
        }
        items.push(command);
    }

    /// Whether the assertion that comes next is the last of its triple: the one that ends its first line, or else
    /// the last one before an empty line, `;;` or a command.
    pub(super) fn at_postcondition(&mut self) -> bool {
        let Some(start) = self.triple.filter(|_| self.enclosing == 0) else { return false };
        let closing = self.closing_bracket(0) + usize::from(self.tokens.peek_at(1) == Token::LeftBrace);
        let is_on_first_line = self.tokens.offset_at(closing) <= self.tokens.source.line_around(start).end;
        let mut distance = closing + 1;
        let goes_on = match self.tokens.peek_at(distance) {
            Token::End | Token::DoubleSemicolon => false,
            Token::Semicolon | Token::Entails => true,
            _ => !self.tokens.is_first_on_line_at(distance) || self.keyword_at(distance, &["else", "do"]),
        };
        if goes_on || is_on_first_line {
            return !goes_on;
        }
        while !self.tokens.follows_empty_line_at(distance) {
            limits::checkpoint();
            match self.tokens.peek_at(distance) {
                Token::DoubleSemicolon => break,
                Token::Colon if self.tokens.is_first_on_line_at(distance) => break,
                Token::End => {
                    self.expects_more |= self.tokens.ending != Ending::Final;
                    break;
                }
                Token::LeftBracket => return false,
                _ if self.assertion_is_at(distance) => return false,
                _ => distance += 1,
            }
        }
        true
    }

    /// The error for an assertion where there is no triple.
    pub(super) fn stray_assertion(&mut self) -> Diagnostic {
        let start = self.tokens.span();
        self.assertion("`{`").map_or_else(std::convert::identity, |assertion| {
            let is_like_c = matches!(assertion.form(), Form::Binary(Binary::Equal, left, _) if matches!(left.form(), Form::Variable(_)));
            Diagnostic::new(ErrorKind::Syntax, "expected a command, but these braces hold an assertion")
                .label(self.tokens.since(start), "here")
                .help("assertions belong in a triple, which starts with its precondition: `{P} c {Q}`")
                .maybe_help(is_like_c.then_some("if this is C's assignment, write `:=` for `=`"))
        })
    }
}
