//! Reads the While family.
//!
//! ```text
//! phrase ::= c | e | proc p = c | proc p(x) = c
//! c      ::= c; c | c or c | c || c                          loosest first, nesting to the right
//!          | skip | x := e | if e then c else c | while e [{e}] do c | (c) | { var x = e; c }
//!          | raise X | try c catch X c | call p | y <- call p(e)
//! e      ::= e -> e | e || e | e && e | not e | e <= e | … | e + e | e - e | e * e | -e | e! | n | x | (e)
//! ```

use super::expression::Level;
use super::{Binary, Command, Expr, Form, Kind, Procedure, Sort, Triple, Unary, Value};
use crate::lexer::{Descent, Ending, Token, Tokens};
use crate::limits;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

pub(crate) const KEYWORDS: &[&str] = &[
    "skip", "if", "while", "raise", "try", "call", "then", "else", "do", "var", "or", "catch", "proc", "not",
    "true", "false", "tt", "ff",
];
const COMMAND_KEYWORDS: &[&str] = KEYWORDS.split_at(6).0;

pub(crate) enum Phrase {
    Command(Command),
    Expression(Expr),
    Procedure(Procedure),
}

pub(crate) struct Parser<'a> {
    pub tokens: &'a mut Tokens,
    language: Language,
    /// Held back, because a syntax error later in the phrase matters more.
    foreign: Option<Diagnostic>,
}

impl Descent for Parser<'_> {
    fn tokens(&mut self) -> &mut Tokens {
        self.tokens
    }
}

impl<'a> Parser<'a> {
    pub fn new(tokens: &'a mut Tokens, language: Language) -> Parser<'a> {
        tokens.continuing_words = vec!["then", "else", "do", "or", "catch"];
        Parser { tokens, language, foreign: None }
    }

    pub fn finish(self) -> Result<()> {
        let advice = match self.tokens.peek() {
            Token::Word if self.tokens.at_word("else") => Some(
                "this `else` has no `if`; `do`, `else` and `catch` take one command, so more need parentheses",
            ),
            Token::Word | Token::LeftBrace => Some("commands are separated by `;`"),
            Token::Slash => Some("While has no division"),
            _ => None,
        };
        self.tokens.finish_phrase().map_err(|error| error.maybe_help(advice))?;
        self.foreign.map_or(Ok(()), Err)
    }

    pub fn phrase(&mut self) -> Result<Phrase> {
        let documentation = self.tokens.documentation();
        if !self.tokens.eat_word("proc") {
            return if self.command_is_at(0) {
                self.command().map(Phrase::Command)
            } else {
                self.bare_expression()
            };
        }
        let (span, name) = (self.tokens.span(), self.name("a name for the procedure")?);
        let parameter = self.optionally_parenthesized(|parser| parser.name("a parameter"))?;
        self.tokens.expect(Token::Equal, "`=`")?;
        Ok(Phrase::Procedure(Procedure { name, span, parameter, body: self.command()?, documentation }))
    }

    fn bare_expression(&mut self) -> Result<Phrase> {
        let expression = self.expression(Level::Implication)?;
        self.check_sorts(&expression, expression.sort(), self.language != Language::WhileT);
        Ok(Phrase::Expression(expression))
    }

    fn optionally_parenthesized<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let opening = self.tokens.span();
        if !self.tokens.eat(Token::LeftParen) {
            return Ok(None);
        }
        let inside = self.unclosed(parse)?;
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        Ok(Some(inside))
    }

    pub fn name(&mut self, description: &str) -> Result<Symbol> {
        self.tokens.name(description, KEYWORDS)
    }

    /// Whether a command, and not an expression, starts so many tokens ahead.
    fn command_is_at(&mut self, mut distance: usize) -> bool {
        while self.tokens.peek_at(distance) == Token::LeftParen && distance <= limits::NESTING + 2 {
            distance += 1;
        }
        self.tokens.peek_at(distance) == Token::LeftBrace
            || COMMAND_KEYWORDS.contains(&self.tokens.text_at(distance))
            || matches!(self.tokens.peek_at(distance + 1), Token::Assign | Token::LeftArrow)
            || (self.tokens.peek_at(distance + 1) == Token::Less
                && self.tokens.text_at(distance + 3) == "call")
    }

    pub fn triple(&mut self) -> Result<Triple> {
        let pre = self.assertion("`{` and a precondition")?;
        let command = self.unclosed(Self::command)?;
        Ok(Triple { pre, command, post: self.assertion("`;`, or `{` and a postcondition")? })
    }

    fn assertion(&mut self, description: &str) -> Result<Expr> {
        let opening = self.tokens.expect(Token::LeftBrace, description)?;
        let assertion = self.unclosed(|parser| parser.expression(Level::Implication))?;
        self.tokens.close(Token::RightBrace, "`}`", opening)?;
        self.check_sorts(&assertion, Sort::Bool, true);
        Ok(assertion)
    }

    pub fn command(&mut self) -> Result<Command> {
        self.chain(Kind::Seq, Self::continues_sequence, |parser| {
            parser.chain(
                Kind::Or,
                |parser| parser.tokens.continues() && parser.tokens.eat_word("or"),
                |parser| {
                    parser.chain(
                        Kind::Par,
                        |parser| parser.tokens.continue_with(Token::Or),
                        |parser| parser.nested(Self::simple_command),
                    )
                },
            )
        })
    }

    /// Takes a `;`, and says whether a command has to follow it.
    fn continues_sequence(&mut self) -> bool {
        self.tokens.continue_with(Token::Semicolon)
            && match self.tokens.peek() {
                Token::End => self.tokens.ending != Ending::Final,
                Token::RightParen | Token::RightBrace | Token::DoubleSemicolon | Token::Colon => false,
                _ => !self.tokens.at_word("proc"),
            }
    }

    fn chain(
        &mut self,
        join: fn(Command, Command) -> Kind,
        goes_on: fn(&mut Self) -> bool,
        part: fn(&mut Self) -> Result<Command>,
    ) -> Result<Command> {
        let (mut earlier, mut last) = (Vec::new(), part(self)?);
        while goes_on(self) {
            earlier.push(std::mem::replace(&mut last, part(self)?));
        }
        Ok(earlier.into_iter().rev().fold(last, |rest, first| {
            let span = first.span().to(rest.span());
            Command::new(join(first, rest), span)
        }))
    }

    fn simple_command(&mut self) -> Result<Command> {
        let start = self.tokens.span();
        if let Some(command) = self.optionally_parenthesized(Self::command)? {
            return Ok(command);
        }
        let kind = if self.tokens.eat_word("skip") {
            Kind::Skip
        } else if self.tokens.eat_word("if") {
            let test = self.unclosed(|parser| parser.operand_of_command(Sort::Bool))?;
            self.tokens.expect_word("then")?;
            let yes = self.unclosed(Self::command)?;
            self.tokens
                .expect_word("else")
                .map_err(|error| error.label(start, "this `if` needs an `else`, if only `else skip`"))?;
            Kind::If(test, yes, self.nested(Self::simple_command)?)
        } else if self.tokens.eat_word("while") {
            let test = self.unclosed(|parser| parser.operand_of_command(Sort::Bool))?;
            let invariant =
                (self.tokens.peek() == Token::LeftBrace).then(|| self.assertion("`{`")).transpose()?;
            self.tokens.expect_word("do")?;
            Kind::While { test, invariant, body: self.simple_body()? }
        } else if self.tokens.eat_word("raise") {
            Kind::Raise(self.name("the name of an exception")?)
        } else if self.tokens.eat_word("try") {
            let body = self.unclosed(Self::command)?;
            self.tokens.expect_word("catch")?;
            Kind::Try(body, self.name("the name of an exception")?, self.simple_body()?)
        } else if self.tokens.eat_word("call") {
            Kind::Call(self.name("the name of a procedure")?)
        } else if self.tokens.eat(Token::LeftBrace) {
            let block = self.unclosed(Self::block)?;
            self.tokens.close(Token::RightBrace, "`;` or `}`", start)?;
            block
        } else {
            self.assignment()?
        };
        Ok(Command::new(kind, self.tokens.since(start)))
    }

    /// A body in parentheses is one level of nesting, not two.
    fn simple_body(&mut self) -> Result<Command> {
        if self.tokens.peek() == Token::LeftParen {
            self.simple_command()
        } else {
            self.nested(Self::simple_command)
        }
    }

    fn block(&mut self) -> Result<Kind> {
        self.tokens.expect_word("var").map_err(|error| {
            error.help("braces make a block `{ var x = a; c }`; parentheses group commands")
        })?;
        let name = self.name("a variable")?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let initial = self.operand_of_command(Sort::Int)?;
        self.tokens.expect(Token::Semicolon, "`;`")?;
        Ok(Kind::Block(name, initial, self.command()?))
    }

    fn assignment(&mut self) -> Result<Kind> {
        let target = self.name("a command")?;
        if self.tokens.eat(Token::Assign) {
            return Ok(Kind::Assign(target, self.operand_of_command(Sort::Int)?));
        }
        if !(self.tokens.eat(Token::LeftArrow)
            || (self.tokens.eat(Token::Less) && self.tokens.eat(Token::Minus)))
        {
            return Err(self.tokens.expected("`:=`"));
        }
        self.tokens.expect_word("call")?;
        let procedure = self.name("the name of a procedure")?;
        let argument = self.optionally_parenthesized(|parser| parser.operand_of_command(Sort::Int))?;
        Ok(Kind::CallWith {
            target,
            procedure,
            argument: argument.ok_or_else(|| self.tokens.expected("`(` and an argument"))?,
        })
    }

    /// An expression inside a command, which outside `whilet` must be of this sort.
    pub fn operand_of_command(&mut self, sort: Sort) -> Result<Expr> {
        let expression = self.expression(Level::Implication)?;
        self.check_sorts(&expression, sort, false);
        Ok(expression)
    }

    fn check_sorts(&mut self, expression: &Expr, sort: Sort, is_assertion: bool) {
        let mut pending = vec![(expression, sort)];
        while let (Some((expression, wanted)), None) = (pending.pop(), &self.foreign) {
            let foreign = |message: String, label| {
                Some(Diagnostic::new(ErrorKind::NotInLanguage, message).label(expression.span(), label))
            };
            match expression.form() {
                Form::Unary(Unary::Factorial, _) if !is_assertion => {
                    self.foreign =
                        foreign("the factorial belongs to assertions only".into(), "not in programs");
                }
                _ if expression.sort() != wanted && self.language != Language::WhileT => {
                    let (needed, found) = if wanted == Sort::Int {
                        ("an arithmetic", "this is a Boolean")
                    } else {
                        ("a Boolean", "this is a number")
                    };
                    let message = format!(
                        "`{}` needs {needed} expression here; only `whilet` has one sort of expression",
                        self.language
                    );
                    self.foreign = foreign(message, found)
                        .map(|error| error.help("`:lang whilet` has Boolean variables"));
                }
                Form::Unary(operator, operand) => pending.push((operand, operator.sort())),
                Form::Binary(operator, left, right) => {
                    pending.extend([right, left].map(|operand| (operand, operator.operand_sort())))
                }
                Form::Literal(_) | Form::Variable(_) => {}
            }
        }
    }

    fn binary_operator(&mut self) -> Option<Binary> {
        Some(match self.tokens.peek() {
            _ if !self.tokens.continues() => return None,
            Token::Plus => Binary::Add,
            Token::Minus => Binary::Subtract,
            Token::Star => Binary::Multiply,
            Token::LessEqual => Binary::LessEqual,
            Token::Less => Binary::Less,
            Token::Greater => Binary::Greater,
            Token::GreaterEqual => Binary::GreaterEqual,
            Token::Equal | Token::DoubleEqual => Binary::Equal,
            Token::BangEqual | Token::NotEqual | Token::Diamond => Binary::NotEqual,
            Token::And => Binary::And,
            // In `x := 1 || x := 2` it joins two commands.
            Token::Or if !self.command_is_at(1) => Binary::Or,
            Token::Arrow | Token::Implies => Binary::Implies,
            _ => return None,
        })
    }

    fn expression(&mut self, loosest: Level) -> Result<Expr> {
        let start = self.tokens.span();
        let (mut left, mut length) = (self.prefixed()?, 0);
        while let Some(operator) = self.binary_operator().filter(|operator| operator.level() >= loosest) {
            length += 1;
            self.tokens.check_nesting(length)?;
            self.tokens.advance();
            let level = operator.operand_levels()[1];
            let right = if operator == Binary::Implies {
                self.nested(|parser| parser.expression(level))
            } else {
                self.expression(level)
            }?;
            left = self.node(start, Form::Binary(operator, left, right));
        }
        Ok(left)
    }

    fn node(&self, start: Span, form: Form) -> Expr {
        Expr::new(form, self.tokens.since(start))
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let start = self.tokens.span();
        if self.tokens.eat_word("not") || self.tokens.eat(Token::Not) {
            let operand = self.nested(|parser| parser.expression(Level::Not))?;
            return Ok(self.node(start, Form::Unary(Unary::Not, operand)));
        }
        if self.tokens.eat(Token::Minus) {
            let is_literal = self.tokens.peek() == Token::Number;
            let operand = self.nested(Self::prefixed)?;
            return Ok(self.node(
                start,
                match operand.form() {
                    Form::Literal(Value::Int(number)) if is_literal => Form::Literal(Value::Int(-number)),
                    _ => Form::Unary(Unary::Negate, operand),
                },
            ));
        }
        let (mut operand, mut length) = (self.atom()?, 0);
        while self.tokens.continue_with(Token::Bang) {
            length += 1;
            self.tokens.check_nesting(length)?;
            operand = self.node(start, Form::Unary(Unary::Factorial, operand));
        }
        Ok(operand)
    }

    fn atom(&mut self) -> Result<Expr> {
        let start = self.tokens.span();
        if let Some(inside) = self.optionally_parenthesized(|parser| {
            parser.nested(|parser| parser.expression(Level::Implication))
        })? {
            return Ok(inside);
        }
        let form = if self.tokens.at_name(KEYWORDS) {
            Form::Variable(self.tokens.symbol())
        } else {
            Form::Literal(self.literal("an expression")?)
        };
        Ok(self.node(start, form))
    }

    pub fn literal(&mut self, description: &str) -> Result<Value> {
        if self.tokens.peek() == Token::Number {
            return self.tokens.number().map(Value::Int);
        }
        if self.tokens.eat(Token::Minus) {
            return Ok(Value::Int(-self.tokens.number()?));
        }
        let truth = ["true", "tt", "false", "ff"].iter().position(|word| self.tokens.eat_word(word));
        truth.map(|position| Value::Bool(position < 2)).ok_or_else(|| self.tokens.expected(description))
    }
}
