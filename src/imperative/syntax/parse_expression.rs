//! Reads expressions and assertions.
//!
//! ```text
//! e ::= e <-> e | e -> e | e || e | e && e | not e | e <= e | …       loosest first
//!     | e + e | e - e | e * e | e / e | e mod e | -e | e ^ e | e!
//!     | n | x | (e) | f(e, …) | ∀x. e | ∃x. e | if e then e else e
//! ```

use super::expression::{Expr, Form};
use super::function::{Builtin, Callee};
use super::lacking;
use super::operator::{Binary, Level, Quantifier, Unary};
use super::parser::Parser;
use super::sorts::Setting;
use super::value::{Sort, Value};
use super::words::truth_in_capitals;
use crate::lexer::{Descent, Token, continues_name};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};

// Operators.
impl Parser<'_> {
    /// An expression inside a command, which outside `whilet` must be of this sort.
    pub fn operand_of_command(&mut self, sort: Sort) -> Result<Expr> {
        self.is_in_command = true;
        let expression = self.expression(Level::Loosest)?;
        self.is_in_command = false;
        self.check_sorts(&expression, sort, Setting::Program);
        Ok(expression)
    }

    /// Reads as far as it can with operators that bind at least as tightly as `loosest`.
    pub fn expression(&mut self, loosest: Level) -> Result<Expr> {
        let start = self.tokens.span();
        let mut left = self.prefixed()?;
        let mut operators = 0;
        // The right operand of the last operator, if that was a comparison.
        let mut last_compared: Option<Expr> = None;
        while let Some(operator) = self.next_operator()
            && operator.level() >= loosest
        {
            operators += 1;
            self.tokens.check_nesting(operators)?;
            self.tokens.advance();
            let right = self.right_operand(operator)?;
            let is_comparison = operator.level() == Level::Comparison;
            let form = match last_compared {
                // `a <= b < c` is `a <= b && b < c`.
                Some(middle) if is_comparison => {
                    let link =
                        self.spanning_from(middle.span(), Form::Binary(operator, middle, right.clone()));
                    Form::Binary(Binary::And, left, link)
                }
                _ => Form::Binary(operator, left, right.clone()),
            };
            last_compared = if is_comparison { Some(right) } else { None };
            left = self.spanning_from(start, form);
        }
        Ok(left)
    }

    /// The binary operator that goes on with the expression, if one does. It is not taken.
    fn next_operator(&mut self) -> Option<Binary> {
        let operator = self.operator_at(0)?;
        if !self.tokens.continues() {
            return None;
        }
        // In `x := 1 || x := 2` the sign joins two commands, which only `while` can have.
        let joins_commands = operator == Binary::Or
            && self.is_in_command
            && (self.command_is_surely_at(1)
                || (self.scope.language == Language::While && self.command_is_at(1)));
        if joins_commands { None } else { Some(operator) }
    }

    fn right_operand(&mut self, operator: Binary) -> Result<Expr> {
        if operator == Binary::Subtract
            && self.tokens.peek() == Token::Minus
            && self.tokens.touches_previous()
        {
            self.warn("`a -- b` is read as `a - (-b)`; a comment starts with `//`".into());
        }
        let level = operator.operand_levels().right;
        if operator == Binary::Implies {
            // It groups to the right, so a chain of them nests.
            self.nested(|parser| parser.expression(level))
        } else {
            self.expression(level)
        }
    }

    /// The expression that reaches from `start` to the last token taken.
    fn spanning_from(&self, start: Span, form: Form) -> Expr {
        Expr::new(form, self.tokens.since(start))
    }

    /// `not e`, `-e`, or what binds more tightly.
    fn prefixed(&mut self) -> Result<Expr> {
        let start = self.tokens.span();
        let is_not = matches!(self.tokens.peek(), Token::Not | Token::Bang)
            || self.tokens.at_word("not")
            || (self.tokens.at_word("NOT") && self.operand_is_at(1));
        if is_not {
            self.tokens.advance();
            let operand = self.nested(|parser| parser.expression(Level::Not))?;
            return Ok(self.spanning_from(start, Form::Unary(Unary::Not, operand)));
        }
        if !self.tokens.eat(Token::Minus) {
            return self.power();
        }
        let is_before_number = self.tokens.peek() == Token::Number;
        let operand = self.nested(Self::prefixed)?;
        let form = match operand.form() {
            Form::Literal(Value::Int(number)) if is_before_number => Form::Literal(Value::Int(-number)),
            _ => Form::Unary(Unary::Negate, operand),
        };
        Ok(self.spanning_from(start, form))
    }

    /// An atom, then any number of `!`, and then perhaps `^ e`.
    fn power(&mut self) -> Result<Expr> {
        let start = self.tokens.span();
        let mut base = self.atom()?;
        let mut factorials = 0;
        while self.tokens.continue_with(Token::Bang) {
            factorials += 1;
            self.tokens.check_nesting(factorials)?;
            base = self.spanning_from(start, Form::Unary(Unary::Factorial, base));
        }
        self.notice_floor_division();
        if !self.tokens.continue_with(Token::Caret) {
            return Ok(base);
        }
        let exponent = self.nested(Self::prefixed)?;
        Ok(self.spanning_from(start, Form::Binary(Binary::Power, base, exponent)))
    }

    /// Warns of Python's `7 // 2`, in which `// 2` is a comment here. It is called after an operand.
    fn notice_floor_division(&mut self) {
        let gap = &self.tokens.source.text[self.tokens.consumed()..self.tokens.offset()];
        let Some(comment) = gap.trim_start_matches([' ', '\t']).strip_prefix("//") else { return };
        let word = comment.lines().next().unwrap_or_default().trim().trim_end_matches([';', ')', ' ']);
        if !word.is_empty() && word.chars().all(continues_name) {
            self.warn(format!("`// {word}` is a comment; to divide, write `/ {word}`"));
        }
    }
}

// Atoms, and the forms that start with a word or a sign of their own.
impl Parser<'_> {
    fn atom(&mut self) -> Result<Expr> {
        let start = self.tokens.span();
        if let Some(inside) = self.optionally_parenthesized(Self::inner_expression)? {
            return Ok(inside);
        }
        if let Some(quantifier) = self.next_quantifier() {
            return self.quantified(quantifier);
        }
        let is_conditional = self.tokens.at_word("if")
            || (self.tokens.at_word("IF") && self.defining.is_some() && self.operand_is_at(1));
        let form = if is_conditional {
            self.conditional()?
        } else if !self.name_is_at(0) || self.at_truth_in_capitals() {
            Form::Literal(self.literal("an expression")?)
        } else if self.tokens.peek_at(1) == Token::LeftParen && !self.tokens.is_first_on_line_at(1) {
            self.call()?
        } else {
            self.used_variable()?
        };
        Ok(self.spanning_from(start, form))
    }

    fn inner_expression(&mut self) -> Result<Expr> {
        self.nested(|parser| parser.expression(Level::Loosest))
    }

    fn used_variable(&mut self) -> Result<Form> {
        let styled = self.tokens.styled_name();
        let name = self.tokens.symbol();
        // `a[i]` is refused here, before the brackets can be taken for a variant or a postcondition.
        if self.tokens.peek() == Token::LeftBracket && self.tokens.touches_previous() {
            return Err(self.tokens.expected("an operator"));
        }
        Ok(Form::Variable(self.meant_variable(name, styled)))
    }

    /// `if e then e else e`
    fn conditional(&mut self) -> Result<Form> {
        self.tokens.advance();
        let test = self.unclosed(Self::inner_expression)?;
        self.expect_keyword("then")?;
        let yes = self.unclosed(Self::inner_expression)?;
        self.expect_keyword("else")?;
        let no = self.inner_expression()?;
        Ok(Form::Conditional(test, yes, no))
    }

    fn next_quantifier(&mut self) -> Option<Quantifier> {
        if self.tokens.peek() == Token::ForAll || self.at_word_before_name("forall") {
            Some(Quantifier::ForAll)
        } else if self.tokens.peek() == Token::Exists || self.at_word_before_name("exists") {
            Some(Quantifier::Exists)
        } else {
            None
        }
    }

    fn at_word_before_name(&mut self, word: &str) -> bool {
        self.keyword_at(0, &[word]) && self.name_is_at(1) && self.operand_is_at(1)
    }

    /// `∀x. e`, `∀x y, e` or `∀x, y. e`
    fn quantified(&mut self, quantifier: Quantifier) -> Result<Expr> {
        let start = self.tokens.advance();
        let commas_separate_names = self.at_names_with_commas_and_dot();
        let mut names = Vec::new();
        while names.is_empty()
            || self.name_is_at(0)
            || (commas_separate_names && self.tokens.eat(Token::Comma))
        {
            self.tokens.check_nesting(names.len())?;
            names.push(self.variable("a variable")?);
        }
        if !self.tokens.eat(Token::Comma) {
            let advice = "a quantifier ranges over the integers: write `∀k. 0 <= k < n -> …`";
            self.tokens.expect(Token::Dot, "`.`").map_err(|error| error.help(advice))?;
        }
        let mut body = self.inner_expression()?;
        for name in names.into_iter().rev() {
            body = self.spanning_from(start, Form::Quantified(quantifier, name, body));
        }
        Ok(body)
    }

    /// Whether `x, y, z.` comes next. Without that dot, the first comma ends the names.
    fn at_names_with_commas_and_dot(&mut self) -> bool {
        let mut distance = 0;
        while self.name_is_at(distance) && self.tokens.peek_at(distance + 1) == Token::Comma {
            distance += 2;
        }
        self.name_is_at(distance) && self.tokens.peek_at(distance + 1) == Token::Dot
    }

    /// `f(e, …)`
    fn call(&mut self) -> Result<Form> {
        let start = self.tokens.span();
        let name = self.tokens.symbol();
        let Some((callee, arity)) = self.callee_and_arity(name) else {
            return Err(self.unknown_function(name, start));
        };
        let arguments = self.list(Self::inner_expression)?;
        if arguments.len() != arity {
            let message = format!("`{name}` takes {}", wording::counted(arity, "argument"));
            let place = self.tokens.since(start);
            return Err(Diagnostic::new(ErrorKind::Syntax, message)
                .label(place, format!("this has {}", arguments.len())));
        }
        Ok(Form::Call(callee, arguments.into()))
    }

    /// The function that is being defined hides an earlier one, and that hides one that is built in.
    fn callee_and_arity(&self, name: Symbol) -> Option<(Callee, usize)> {
        if let Some(heading) = self.defining
            && heading.name == name
        {
            let sort = if self.known.defines_predicate { Sort::Bool } else { Sort::Int };
            return Some((Callee::Itself(name, sort), heading.arity));
        }
        if let Some(function) = self.scope.functions.get(&name) {
            return Some((Callee::Defined(function.clone()), function.parameters.len()));
        }
        let builtin = Builtin::ALL.into_iter().find(|builtin| name.is(builtin.name()))?;
        Some((Callee::Builtin(builtin), builtin.arity()))
    }

    fn unknown_function(&self, name: Symbol, place: Span) -> Diagnostic {
        if let Some(error) = lacking::command_like_call(name.as_str(), place) {
            return error;
        }
        if self.is_in_command {
            return lacking::function_in_command(place);
        }
        let defined = self.scope.functions.keys().map(|name| name.as_str());
        Diagnostic::new(ErrorKind::Unbound, format!("there is no function `{name}`"))
            .label(place, "called here")
            .suggest(name.as_str(), defined.chain(Builtin::ALL.map(Builtin::name)))
            .help(format!("`fun {name}(…) = …` defines one for assertions; a product is `{name} * (…)`"))
    }

    /// Whether `True` or `False` comes next, and is no variable.
    fn at_truth_in_capitals(&self) -> bool {
        if truth_in_capitals(self.tokens.text()).is_none() {
            return false;
        }
        let name = Symbol::new(self.tokens.text());
        !self.known.assigned_truths.contains(&name) && !(self.scope.has_variable)(name)
    }

    /// A number, perhaps with a `-`, or a truth value. `description` says in an error what was expected.
    pub fn literal(&mut self, description: &str) -> Result<Value> {
        if self.tokens.peek() == Token::Number {
            return self.tokens.number().map(Value::Int);
        }
        if self.tokens.eat(Token::Minus) {
            let number = self.tokens.number()?;
            return Ok(Value::Int(-number));
        }
        let truth = if self.tokens.at_word("true") || self.tokens.at_word("tt") {
            true
        } else if self.tokens.at_word("false") || self.tokens.at_word("ff") {
            false
        } else {
            truth_in_capitals(self.tokens.text()).ok_or_else(|| self.tokens.expected(description))?
        };
        self.tokens.advance();
        Ok(Value::Bool(truth))
    }
}
