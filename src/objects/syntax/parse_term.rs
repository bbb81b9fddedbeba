//! Terms, from the loosest construct to the tightest. `parse_atom` goes on from there, and `parse_data` and
//! `parse_state` add to each line.
//!
//! ```text
//! e    ::= λx[:τ]. e | λ param+ . e | fun param+ [: τ] -> e | rec x[:τ]. e
//!        | let [rec] binding in e | if e then e [else e]
//!        | e binop e | - e | op arg+ | new atom arg* | arg arg*
//! arg  ::= atom | arg#m
//! ```

use super::operator::Level;
use super::parse_binding::{Bound, RecIsKept};
use super::parser::RESERVED;
use super::{Binder, Coercion, Feature, Kind, Operands, Operator, Parser, Spelling, Term};
use crate::lexer::{Descent, Token};
use crate::limits::integer::Integer;
use crate::source::{Result, Span};
use std::rc::Rc;

const BINDER_KEYWORDS: &[&str] = &["λ", "\\", "lambda", "fun", "rec", "let", "if"];

impl Parser<'_> {
    pub fn term(&mut self) -> Result<Term> {
        self.nested(|parser| {
            let first = parser.statement()?;
            parser.sequence(first)
        })
    }

    /// A term that stops at a `;`, unless it ends in a form that takes one in.
    pub(super) fn statement(&mut self) -> Result<Term> {
        self.operators(Level::Assignment)
    }

    /// A term that reaches from `start` to the last token that has been taken.
    pub(super) fn node(&self, start: Span, kind: Kind) -> Term {
        Term::new(kind, self.tokens.since(start))
    }

    /// Whether one of the forms comes next that reach as far right as they can.
    pub(super) fn at_binder_keyword(&self) -> bool {
        BINDER_KEYWORDS.contains(&self.tokens.text())
            || (self.tokens.at_word("while") && self.is_special("while"))
    }

    /// The binary operator that comes next, if one does.
    pub(super) fn at_operator(&self) -> Option<Operator> {
        if self.tokens.at_word("mod") {
            Some(Operator::Modulo)
        } else {
            let compared = if self.is_extended() { Operands::Basic } else { Operands::Integers };
            Operator::of_token(self.tokens.peek(), compared)
        }
    }

    /// Takes the operator that comes next.
    pub(super) fn operator(&mut self, operator: Operator) -> Result<Term> {
        match operator {
            // A program may have given `mod` another meaning.
            Operator::Modulo => return self.occurrence(),
            Operator::Equal(_) | Operator::NotEqual(_) => self.usage.has_equality = true,
            Operator::Cons | Operator::Concatenate | Operator::Assign => {
                self.note_predefined(operator, self.tokens.span())
            }
            _ => {}
        }
        Ok(Term::new(Kind::Operator(operator), self.tokens.advance()))
    }

    /// Operands joined by operators that are at least as tight as `loosest`.
    fn operators(&mut self, loosest: Level) -> Result<Term> {
        let start = self.tokens.span();
        let mut left = self.operand()?;
        for length in 0.. {
            self.tokens.check_nesting(length)?;
            if !self.tokens.continues() {
                break;
            }
            let kind = match (self.tokens.peek(), self.at_operator()) {
                (Token::Or, _) if loosest <= Level::Or => self.disjunction(left)?,
                (Token::And, _) if loosest <= Level::And => self.conjunction(left)?,
                (Token::Less | Token::LeftArrow, _)
                    if loosest <= Level::Comparison && self.at_assignment(&left)? =>
                {
                    self.assignment(left, loosest)?
                }
                (_, Some(operator)) if loosest <= operator.level() => {
                    self.operation(start, left, operator)?
                }
                _ => break,
            };
            left = self.node(start, kind);
        }
        Ok(left)
    }

    /// `left || e`, from its sign on, which is `if left then true else e`.
    fn disjunction(&mut self, left: Term) -> Result<Kind> {
        let yes = Term::new(Kind::Bool(true), self.tokens.advance());
        let right = self.nested(|parser| parser.operators(Level::Or))?;
        Ok(Kind::Cond(Spelling::Or, left, yes, right))
    }

    /// `left && e`, from its sign on, which is `if left then e else false`.
    fn conjunction(&mut self, left: Term) -> Result<Kind> {
        let no = Term::new(Kind::Bool(false), self.tokens.advance());
        let right = self.nested(|parser| parser.operators(Level::And))?;
        Ok(Kind::Cond(Spelling::And, left, right, no))
    }

    /// `left op e`, from its operator on, which is `(op) left e`.
    fn operation(&mut self, start: Span, left: Term, operator: Operator) -> Result<Kind> {
        let function = self.operator(operator)?;
        let with_left = self.node(start, Kind::App(function, left));
        let level = operator.level().of_operands().right;
        // A chain that groups to the right is a recursion, which counts as nesting.
        let right = if level == operator.level() {
            self.nested(|parser| parser.operators(level))?
        } else {
            self.operators(level)?
        };
        if operator == Operator::Assign {
            self.open_end = Some(self.tokens.consumed());
        }
        Ok(Kind::App(with_left, right))
    }

    fn operand(&mut self) -> Result<Term> {
        if self.at_binder_keyword() {
            self.binder_form()
        } else if self.tokens.peek() == Token::Minus {
            self.negation()
        } else {
            self.application()
        }
    }

    /// `- n` is a negative number, and any other `- e` is `0 - e`.
    fn negation(&mut self) -> Result<Term> {
        let start = self.tokens.advance();
        let is_literal = self.tokens.peek() == Token::Number;
        let operand = self.nested(Self::operand)?;
        if is_literal && let Kind::Int(number) = operand.kind() {
            return Ok(self.node(start, Kind::Int(-number)));
        }
        let minus = Term::new(Kind::Operator(Operator::Subtract), start);
        let zero = Term::new(Kind::Int(Integer::ZERO), start);
        let zero_minus = Term::new(Kind::App(minus, zero), start);
        Ok(self.node(start, Kind::App(zero_minus, operand)))
    }

    /// The forms that reach as far right as they can.
    pub(super) fn binder_form(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        if self.tokens.eat_word("if") {
            return self.conditional(start);
        }
        if self.tokens.at_word("while") {
            return self.while_loop();
        }
        let form = if self.tokens.eat_word("let") {
            let binding = self.enclosed(Self::let_binding)?;
            self.let_body(start, binding, Self::term)
        } else if self.tokens.eat_word("rec") {
            let label = self.name("a name")?;
            self.recursion(start, label, Self::body_of_rec, RecIsKept::Always)
        } else {
            self.abstraction(Self::term)
        };
        self.open_end = Some(self.tokens.consumed());
        form
    }

    /// `[: τ]. e`, after `rec x`.
    fn body_of_rec(&mut self) -> Result<Bound> {
        let annotation = self.optional_annotation()?;
        self.tokens.expect(Token::Dot, "`.`")?;
        let term = self.term()?;
        Ok(Bound { annotation, term })
    }

    /// `if e then e [else e]`, after its `if`.
    fn conditional(&mut self, start: Span) -> Result<Term> {
        let test = self.enclosed(Self::term)?;
        self.tokens.expect_word("then").map_err(|error| self.explain_stray_token(error))?;
        let needs_else = self.reading.awaits_else || !self.is_extended();
        let branch = |parser: &mut Self| parser.nested(Self::statement);
        let yes = if needs_else { self.unclosed(branch)? } else { branch(self)? };
        if needs_else || self.tokens.at_word("else") {
            self.tokens
                .expect_word("else")
                .map_err(|error| error.label(start, "this `if` needs an `else`"))?;
            let no = branch(self)?;
            return Ok(self.node(start, Kind::Cond(Spelling::If, test, yes, no)));
        }
        self.usage.note(Feature::Extension("`if` without `else`"), start);
        self.lone_if_end = Some(self.tokens.consumed());
        let nothing = self.node(start, Kind::Unit);
        Ok(self.node(start, Kind::Cond(Spelling::IfThen, test, yes, nothing)))
    }

    /// `λ param+ . e` or `fun param+ [: τ] -> e`, where `body` reads the `e`.
    pub(super) fn abstraction(&mut self, body: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        let is_fun = self.tokens.at_word("fun");
        let start = self.tokens.advance();
        let parameters = if is_fun { self.parameters_of_fun()? } else { self.parameters_of_lambda()? };
        if is_fun && self.tokens.peek() == Token::Colon {
            return self.function(start, parameters, Self::result_type_and_body);
        }
        let separator = if is_fun {
            self.tokens.expect(Token::Arrow, "`->`")
        } else {
            self.tokens.expect(Token::Dot, "`.`")
        };
        let forms = "a function is `λx. e`, `λx: int. e`, `λ(x: int) y. e` or `fun x -> e`";
        separator.map_err(|error| error.help(forms))?;
        self.function(start, parameters, body)
    }

    /// `param+`
    fn parameters_of_fun(&mut self) -> Result<Vec<Rc<Binder>>> {
        let first = self.required_parameter()?;
        self.parameters_after(first)
    }

    /// `param+`, or the single `x: τ` of the thesis, which needs no parentheses.
    fn parameters_of_lambda(&mut self) -> Result<Vec<Rc<Binder>>> {
        let mut first = self.required_parameter()?;
        if first.annotation.is_some() || self.tokens.peek() != Token::Colon {
            return self.parameters_after(first);
        }
        self.annotate(&mut first)?;
        Ok(vec![self.needing_annotation(first)])
    }

    fn parameters_after(&mut self, first: Binder) -> Result<Vec<Rc<Binder>>> {
        let mut parameters = vec![self.needing_annotation(first)];
        parameters.extend(self.parameters()?);
        Ok(parameters)
    }

    /// `: τ -> e` after the parameters of `fun`, which is `(e : τ)`. An arrow in `τ` needs parentheses.
    fn result_type_and_body(&mut self) -> Result<Term> {
        self.uses(Feature::Extension("result types in `fun`"));
        self.tokens.advance();
        let to = self.unclosed(Self::product)?;
        self.tokens.expect(Token::Arrow, "`->`")?;
        let body = self.term()?;
        Ok(self.node(body.span(), Kind::Coerce(body, Rc::new(Coercion { from: None, to }))))
    }

    /// Whether the phrase goes on with something that can be an argument.
    pub(super) fn at_argument(&self) -> bool {
        if !self.tokens.continues() {
            return false;
        }
        match self.tokens.peek() {
            Token::Number | Token::LeftParen | Token::StarInParens | Token::OpenDuplication => true,
            Token::String | Token::LeftBracket | Token::Projection | Token::Bang => true,
            Token::Word => self.starts_argument(self.tokens.text()),
            _ => self.at_location(),
        }
    }

    fn starts_argument(&self, word: &str) -> bool {
        match word {
            "true" | "false" | "object" | "class" | "new" => true,
            "mod" => false,
            "while" | "do" | "done" => !self.is_special(word),
            "as" if self.open_bases > 0 => self.is_defined("as"),
            _ => !RESERVED.contains(&word),
        }
    }

    /// `arg arg*`, or an operator in front of its operands, as in `+ 1 2`.
    fn application(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        let Some(operator) = self.at_operator() else {
            let function = if self.at_connective() { self.applied_connective()? } else { self.argument()? };
            return self.arguments(start, function);
        };
        let function = self.operator(operator)?;
        // On paper, an operator that is the whole subject of a judgement has no parentheses.
        let is_subject = self.reading.surroundings.is_some()
            && self.tokens.peek() == Token::End
            && start.start == self.tokens.source.span(0..0).start;
        if operator == Operator::Modulo || is_subject || self.at_argument() {
            return self.arguments(start, function);
        }
        let advice = format!("as a value, the operator is written `({})`", operator.sign());
        Err(self.tokens.expected(&format!("an operand for `{}`", operator.sign())).help(advice))
    }

    /// Applies `function` to all the arguments that follow.
    pub(super) fn arguments(&mut self, start: Span, mut function: Term) -> Result<Term> {
        let mut length = 0;
        while self.at_argument() && !self.at_closing_epsilon() {
            length += 1;
            self.tokens.check_nesting(length)?;
            let argument = self.argument()?;
            function = self.node(start, Kind::App(function, argument));
        }
        Ok(function)
    }

    /// An atom, and the messages that are sent to it.
    pub(super) fn argument(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        let mut receiver = self.atom()?;
        let mut length = 0;
        while self.tokens.continue_with(Token::Hash) {
            length += 1;
            self.tokens.check_nesting(length)?;
            let message = self.method_name()?;
            self.usage.note(Feature::Objects, message.span);
            receiver = self.node(start, Kind::Send(receiver, message));
        }
        Ok(receiver)
    }
}
