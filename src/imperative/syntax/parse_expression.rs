//! Reads expressions and assertions.
//!
//! ```text
//! e ::= e <-> e | e -> e | e || e | e && e | not e | e <= e | …       loosest first
//!     | e + e | e - e | e * e | e / e | e mod e | -e | e ^ e | e!
//!     | n | x | (e) | f(e, …) | ∀x. e | ∃x. e | if e then e else e
//! ```

use super::{Binary, Builtin, Callee, Expr, Form, Level, Parser, Quantifier, Sort, Unary, Value, lacking};
use crate::lexer::{Descent, Token, continues_name};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};

impl Parser<'_> {
    /// An expression inside a command, which outside `whilet` must be of this sort.
    pub fn operand_of_command(&mut self, sort: Sort) -> Result<Expr> {
        self.is_in_command = true;
        let expression = self.expression(Level::Loosest)?;
        self.is_in_command = false;
        self.check_sorts(&expression, sort, false);
        Ok(expression)
    }

    pub(super) fn operator_at(&mut self, distance: usize) -> Option<Binary> {
        Some(match self.tokens.peek_at(distance) {
            Token::Plus => Binary::Add,
            Token::Minus => Binary::Subtract,
            Token::Star => Binary::Multiply,
            Token::Slash => Binary::Divide,
            Token::Percent => Binary::Modulo,
            Token::Caret => Binary::Power,
            Token::LessEqual => Binary::LessEqual,
            Token::Less => Binary::Less,
            Token::Greater => Binary::Greater,
            Token::GreaterEqual => Binary::GreaterEqual,
            Token::Equal | Token::DoubleEqual => Binary::Equal,
            Token::BangEqual | Token::NotEqual | Token::Diamond => Binary::NotEqual,
            Token::And => Binary::And,
            Token::Or | Token::Bar => Binary::Or,
            Token::Arrow | Token::Implies => Binary::Implies,
            Token::Iff => Binary::Iff,
            Token::Word if self.keyword_at(distance, &["and"]) => Binary::And,
            Token::Word if self.keyword_at(distance, &["or"]) => Binary::Or,
            Token::Word if self.keyword_at(distance, &["div"]) => Binary::Divide,
            Token::Word if self.keyword_at(distance, &["mod"]) => Binary::Modulo,
            _ => return None,
        })
    }

    fn binary_operator(&mut self) -> Option<Binary> {
        let operator = self.operator_at(0).filter(|_| self.tokens.continues())?;
        // In `x := 1 || x := 2` the sign joins two commands, which only `while` can have.
        let joins_commands = operator == Binary::Or
            && self.is_in_command
            && (self.command_is_surely_at(1)
                || (self.scope.language == Language::While && self.command_is_at(1)));
        (!joins_commands).then_some(operator)
    }

    pub fn expression(&mut self, loosest: Level) -> Result<Expr> {
        let start = self.tokens.span();
        let (mut left, mut length, mut compared) = (self.prefixed()?, 0, None::<Expr>);
        while let Some(operator) = self.binary_operator().filter(|operator| operator.level() >= loosest) {
            length += 1;
            self.tokens.check_nesting(length)?;
            self.tokens.advance();
            if operator == Binary::Subtract
                && self.tokens.peek() == Token::Minus
                && self.tokens.touches_previous()
            {
                self.warn("`a -- b` is read as `a - (-b)`; a comment starts with `//`".into());
            }
            let level = operator.operand_levels().right;
            let right = if operator == Binary::Implies {
                self.nested(|parser| parser.expression(level))
            } else {
                self.expression(level)
            }?;
            // `a <= b < c` is `a <= b && b < c`.
            let is_comparison = operator.level() == Level::Comparison;
            let form = match std::mem::replace(&mut compared, is_comparison.then(|| right.clone())) {
                Some(middle) if is_comparison => {
                    let link = self.node(middle.span(), Form::Binary(operator, middle, right));
                    Form::Binary(Binary::And, left, link)
                }
                _ => Form::Binary(operator, left, right),
            };
            left = self.node(start, form);
        }
        Ok(left)
    }

    fn node(&self, start: Span, form: Form) -> Expr {
        Expr::new(form, self.tokens.since(start))
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let start = self.tokens.span();
        let is_not = matches!(self.tokens.peek(), Token::Not | Token::Bang)
            || self.tokens.at_word("not")
            || (self.tokens.at_word("NOT") && self.operand_is_at(1));
        if is_not {
            self.tokens.advance();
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
        self.notice_floor_division();
        if !self.tokens.continue_with(Token::Caret) {
            return Ok(operand);
        }
        let exponent = self.nested(Self::prefixed)?;
        Ok(self.node(start, Form::Binary(Binary::Power, operand, exponent)))
    }

    /// Python's `7 // 2`, after an operand.
    fn notice_floor_division(&mut self) {
        let gap = &self.tokens.source.text[self.tokens.consumed()..self.tokens.offset()];
        let Some(comment) = gap.trim_start_matches([' ', '\t']).strip_prefix("//") else { return };
        let word = comment.lines().next().unwrap_or_default().trim().trim_end_matches([';', ')', ' ']);
        if !word.is_empty() && word.chars().all(continues_name) {
            self.warn(format!("`// {word}` is a comment; to divide, write `/ {word}`"));
        }
    }

    fn atom(&mut self) -> Result<Expr> {
        let start = self.tokens.span();
        if let Some(inside) = self.optionally_parenthesized(Self::inner_expression)? {
            return Ok(inside);
        }
        let form = if let Some(quantifier) = self.quantifier() {
            return self.quantified(quantifier);
        } else if self.tokens.at_word("if")
            || (self.tokens.at_word("IF") && self.defining.is_some() && self.operand_is_at(1))
        {
            self.conditional()?
        } else if !self.name_is_at(0) || self.at_truth_in_capitals() {
            Form::Literal(self.literal("an expression")?)
        } else if self.tokens.peek_at(1) == Token::LeftParen && !self.tokens.is_first_on_line_at(1) {
            self.call()?
        } else {
            let styled = self.tokens.styled_name();
            let name = self.tokens.symbol();
            if self.tokens.peek() == Token::LeftBracket && self.tokens.touches_previous() {
                return Err(self.tokens.expected("an operator"));
            }
            Form::Variable(self.meant_variable(name, styled))
        };
        Ok(self.node(start, form))
    }

    fn inner_expression(&mut self) -> Result<Expr> {
        self.nested(|parser| parser.expression(Level::Loosest))
    }

    fn conditional(&mut self) -> Result<Form> {
        self.tokens.advance();
        let test = self.unclosed(Self::inner_expression)?;
        self.expect_keyword("then")?;
        let yes = self.unclosed(Self::inner_expression)?;
        self.expect_keyword("else")?;
        Ok(Form::Conditional(test, yes, self.inner_expression()?))
    }

    fn quantifier(&mut self) -> Option<Quantifier> {
        let mut at_word = |word| self.keyword_at(0, &[word]) && self.name_is_at(1) && self.operand_is_at(1);
        match (at_word("forall"), at_word("exists"), self.tokens.peek()) {
            (true, _, _) | (_, _, Token::ForAll) => Some(Quantifier::ForAll),
            (_, true, _) | (_, _, Token::Exists) => Some(Quantifier::Exists),
            _ => None,
        }
    }

    /// `∀x. e`, `∀x y, e` or `∀x, y. e`
    fn quantified(&mut self, quantifier: Quantifier) -> Result<Expr> {
        let (start, mut names) = (self.tokens.advance(), Vec::new());
        let mut distance = 0;
        while self.name_is_at(distance) && self.tokens.peek_at(distance + 1) == Token::Comma {
            distance += 2;
        }
        let has_commas = self.name_is_at(distance) && self.tokens.peek_at(distance + 1) == Token::Dot;
        while names.is_empty() || self.name_is_at(0) || (has_commas && self.tokens.eat(Token::Comma)) {
            self.tokens.check_nesting(names.len())?;
            names.push(self.variable("a variable")?);
        }
        if !self.tokens.eat(Token::Comma) {
            let advice = "a quantifier ranges over the integers: write `∀k. 0 <= k < n -> …`";
            self.tokens.expect(Token::Dot, "`.`").map_err(|error| error.help(advice))?;
        }
        let body = self.inner_expression()?;
        Ok(names
            .into_iter()
            .rev()
            .fold(body, |body, name| self.node(start, Form::Quantified(quantifier, name, body))))
    }

    fn call(&mut self) -> Result<Form> {
        let (start, name) = (self.tokens.span(), self.tokens.symbol());
        let (functions, sort) =
            (self.scope.functions, if self.known.defines_predicate { Sort::Bool } else { Sort::Int });
        let builtin = Builtin::ALL.into_iter().find(|builtin| name.is(builtin.name()));
        let callee = match (self.defining, functions.get(&name), builtin) {
            (Some((own, arity)), ..) if own == name => Some((Callee::Itself(name, sort), arity)),
            (_, Some(function), _) => Some((Callee::Defined(function.clone()), function.parameters.len())),
            (.., builtin) => builtin.map(|builtin| (Callee::Builtin(builtin), builtin.arity())),
        };
        let Some((callee, arity)) = callee else { return Err(self.unknown_function(name, start)) };
        let arguments = self.list(Self::inner_expression)?;
        if arguments.len() != arity {
            let message = format!("`{name}` takes {}", wording::counted(arity, "argument"));
            let place = self.tokens.since(start);
            return Err(Diagnostic::new(ErrorKind::Syntax, message)
                .label(place, format!("this has {}", arguments.len())));
        }
        Ok(Form::Call(callee, arguments.into()))
    }

    fn unknown_function(&self, name: Symbol, place: Span) -> Diagnostic {
        let defined = self.scope.functions.keys().map(|name| name.as_str());
        lacking::called(name.as_str(), place, self.is_in_command).unwrap_or_else(|| {
            Diagnostic::new(ErrorKind::Unbound, format!("there is no function `{name}`"))
                .label(place, "called here")
                .suggest(name.as_str(), defined.chain(Builtin::ALL.map(Builtin::name)))
                .help(format!("`fun {name}(…) = …` defines one for assertions; a product is `{name} * (…)`"))
        })
    }

    pub(super) fn truth_in_capitals(&self) -> Option<bool> {
        match self.tokens.text() {
            "True" | "TRUE" => Some(true),
            "False" | "FALSE" => Some(false),
            _ => None,
        }
    }

    /// `True` is a variable of the programs that assign it.
    fn at_truth_in_capitals(&self) -> bool {
        self.truth_in_capitals().is_some() && {
            let name = Symbol::new(self.tokens.text());
            !(self.known.variables.contains(&name) || (self.scope.has_variable)(name))
        }
    }

    pub fn literal(&mut self, description: &str) -> Result<Value> {
        if self.tokens.peek() == Token::Number {
            return self.tokens.number().map(Value::Int);
        }
        if self.tokens.eat(Token::Minus) {
            return Ok(Value::Int(-self.tokens.number()?));
        }
        let position = ["true", "tt", "false", "ff"].iter().position(|word| self.tokens.at_word(word));
        let truth = position.map(|position| position < 2).or(self.truth_in_capitals());
        let truth = truth.ok_or_else(|| self.tokens.expected(description))?;
        self.tokens.advance();
        Ok(Value::Bool(truth))
    }
}
