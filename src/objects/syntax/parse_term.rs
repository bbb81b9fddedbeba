//! Terms, from the loosest construct to the tightest. `parse_data` and `parse_state` add to each line.
//!
//! ```text
//! e    ::= λx[:τ]. e | λ param+ . e | fun param+ [: τ] -> e | rec x[:τ]. e
//!        | let [rec] binding in e | if e then e [else e]
//!        | e binop e | - e | op arg+ | new atom arg* | arg arg*
//! arg  ::= atom | arg#m
//! atom ::= n | true | false | () | x | (op) | (e) | begin e end | s#m
//!        | (e : τ) | (e : τ <: τ) | (e :> τ) | (e : τ :> τ)
//!        | object … end | class … end | {< … >}
//! ```

use super::foreign::Foreign;
use super::operator::Level;
use super::parser::RESERVED;
use super::{Coercion, Feature, Kind, Operands, Operator, Parser, Spelling, Term};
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

    pub(super) fn node(&self, start: Span, kind: Kind) -> Term {
        Term::new(kind, self.tokens.since(start))
    }

    pub(super) fn at_binder_keyword(&self) -> bool {
        BINDER_KEYWORDS.contains(&self.tokens.text())
            || (self.tokens.at_word("while") && self.is_special("while"))
    }

    fn at_operator(&self) -> Option<Operator> {
        if self.tokens.at_word("mod") {
            Some(Operator::Modulo)
        } else {
            let compared = if self.is_extended() { Operands::Basic } else { Operands::Integers };
            Operator::of_token(self.tokens.peek(), compared)
        }
    }

    fn operator(&mut self, operator: Operator) -> Result<Term> {
        match operator {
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
            let constant = |truth, span| Term::new(Kind::Bool(truth), span);
            let kind = match (self.tokens.peek(), self.at_operator()) {
                _ if !self.tokens.continues() => break,
                (Token::Or, _) if loosest <= Level::Or => {
                    let yes = constant(true, self.tokens.advance());
                    Kind::Cond(Spelling::Or, left, yes, self.nested(|parser| parser.operators(Level::Or))?)
                }
                (Token::And, _) if loosest <= Level::And => {
                    let no = constant(false, self.tokens.advance());
                    Kind::Cond(Spelling::And, left, self.nested(|parser| parser.operators(Level::And))?, no)
                }
                (Token::Less | Token::LeftArrow, _)
                    if loosest <= Level::Comparison && self.at_assignment(&left)? =>
                {
                    self.assignment(left, loosest)?
                }
                (_, Some(operator)) if loosest <= operator.level() => {
                    let function = self.operator(operator)?;
                    let (partial, super::operator::OperandLevels { right: level, .. }) =
                        (self.node(start, Kind::App(function, left)), operator.level().of_operands());
                    let right = if level == operator.level() {
                        self.nested(|parser| parser.operators(level))?
                    } else {
                        self.operators(level)?
                    };
                    if operator == Operator::Assign {
                        self.open_end = Some(self.tokens.consumed());
                    }
                    Kind::App(partial, right)
                }
                _ => break,
            };
            left = self.node(start, kind);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        if self.at_binder_keyword() {
            return self.binder_form();
        }
        if !self.tokens.eat(Token::Minus) {
            return self.application();
        }
        let is_literal = self.tokens.peek() == Token::Number;
        let operand = self.nested(Self::operand)?;
        if let (true, Kind::Int(number)) = (is_literal, operand.kind()) {
            return Ok(self.node(start, Kind::Int(-number)));
        }
        let [minus, zero] =
            [Kind::Operator(Operator::Subtract), Kind::Int(Integer::ZERO)].map(|kind| Term::new(kind, start));
        Ok(self.node(start, Kind::App(Term::new(Kind::App(minus, zero), start), operand)))
    }

    /// The forms that reach as far right as they can.
    fn binder_form(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        let form = if self.tokens.eat_word("let") {
            let binding = self.enclosed(Self::let_binding)?;
            self.let_body(start, binding, Self::term)
        } else if self.tokens.eat_word("if") {
            return self.conditional(start);
        } else if self.tokens.at_word("while") {
            return self.while_loop();
        } else if self.tokens.eat_word("rec") {
            let body = |parser: &mut Self| {
                let annotation = parser.optional_annotation()?;
                parser.tokens.expect(Token::Dot, "`.`")?;
                Ok((annotation, parser.term()?))
            };
            let label = self.name("a name")?;
            self.recursion(start, label, body, |_| true)
        } else {
            self.abstraction(Self::term)
        };
        self.open_end = Some(self.tokens.consumed());
        form
    }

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

    pub(super) fn abstraction(&mut self, body: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        let is_fun = self.tokens.at_word("fun");
        let start = self.tokens.advance();
        let mut parameters = Vec::new();
        if let Some(mut first) = self.parameter()? {
            let is_annotated = !is_fun && first.annotation.is_none() && self.tokens.peek() == Token::Colon;
            if is_annotated {
                self.annotate(&mut first)?;
            }
            parameters.push(self.demanding(first));
            parameters.extend(if is_annotated { Vec::new() } else { self.parameters()? });
        }
        if parameters.is_empty() {
            self.name("a parameter")?;
        }
        if is_fun && self.tokens.peek() == Token::Colon {
            return self.function(start, parameters, Self::result_type_and_body);
        }
        let (separator, description) = if is_fun { (Token::Arrow, "`->`") } else { (Token::Dot, "`.`") };
        let forms = "a function is `λx. e`, `λx: int. e`, `λ(x: int) y. e` or `fun x -> e`";
        self.tokens.expect(separator, description).map_err(|error| error.help(forms))?;
        self.function(start, parameters, body)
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

    pub(super) fn at_argument(&self) -> bool {
        use Token::*;
        self.tokens.continues()
            && match self.tokens.peek() {
                Number | LeftParen | StarInParens | OpenDuplication => true,
                String | LeftBracket | Projection | Bang => true,
                Word => match self.tokens.text() {
                    "true" | "false" | "object" | "class" | "new" => true,
                    "mod" => false,
                    word @ ("while" | "do" | "done") => !self.is_special(word),
                    "as" if self.open_bases > 0 => self.is_defined("as"),
                    word => !RESERVED.contains(&word),
                },
                _ => self.at_location(),
            }
    }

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

    pub(super) fn atom(&mut self) -> Result<Term> {
        if self.at_connective() {
            return Ok(self.connective());
        }
        let start = self.tokens.span();
        let kind = match (self.tokens.peek(), self.tokens.text()) {
            (Token::Number, _) => Kind::Int(self.number()?),
            (Token::LeftBrace, _) => return Err(Foreign::Records.refusal(start)),
            (Token::Word, "begin") if self.is_special("begin") => return self.enclosed(Self::block),
            (Token::Word, word @ ("do" | "done")) if self.is_special(word) => {
                return Err(self.tokens.expected("a term"));
            }
            (Token::String, _) => self.string()?,
            (Token::Projection, _) => self.projection()?,
            (Token::LeftBracket, _) => return self.unclosed(Self::list),
            (Token::Bang, _) => return self.dereference(),
            (Token::LeftParen, _) => return self.enclosed(Self::parenthesized),
            (Token::StarInParens, _) => return self.operator(Operator::Multiply),
            (Token::OpenDuplication, _) => self.unclosed(Self::duplication)?,
            (Token::Word, "object" | "class") => self.enclosed(Self::object_or_class)?,
            (Token::Word, word @ ("true" | "false")) => {
                let truth = word == "true";
                return Ok(Term::new(Kind::Bool(truth), self.tokens.advance()));
            }
            (Token::Word, "new") => return self.instantiation(),
            _ if self.at_location() => Kind::Location(self.location()?),
            _ if self.tokens.at_name(RESERVED) => return self.occurrence(),
            _ => return Err(self.tokens.expected("a term")),
        };
        Ok(self.node(start, kind))
    }

    /// `begin e end`
    fn block(&mut self) -> Result<Term> {
        self.uses(Feature::Extension("`begin … end`"));
        let opening = self.tokens.advance();
        let inside = if self.tokens.at_word("end") { self.node(opening, Kind::Unit) } else { self.term()? };
        self.tokens
            .expect_word("end")
            .map_err(|error| self.explain_stray_token(error.label(opening, "opened here")))?;
        Ok(inside)
    }

    fn coercion(&mut self) -> Result<Option<Coercion>> {
        let first = self.optional_annotation()?;
        match self.tokens.peek() {
            Token::CoerceTo => self.uses(Feature::Extension("`:>`")),
            Token::Subtype if first.is_some() => self.uses(Feature::Coercions),
            _ => return Ok(first.map(|to| Coercion { from: None, to })),
        }
        self.tokens.advance();
        Ok(Some(Coercion { from: first, to: self.type_expr()? }))
    }

    fn parenthesized(&mut self) -> Result<Term> {
        let opening = self.tokens.advance();
        if self.tokens.eat(Token::RightParen) {
            return Ok(self.node(opening, Kind::Unit));
        }
        if self.at_row() {
            return self.nested(|parser| parser.search(opening));
        }
        let mut term = match self.at_operator() {
            Some(operator) if self.tokens.peek_at(1) == Token::RightParen => self.operator(operator)?,
            // The form and its parentheses are one level of nesting.
            _ if self.at_binder_keyword() && !self.tokens.at_word("while") => {
                let form = self.binder_form()?;
                self.sequence(form)?
            }
            _ => self.term()?,
        };
        if self.tokens.peek() == Token::Comma {
            term = self.tuple(opening, term)?;
        }
        let coercion = self.coercion()?;
        self.tokens
            .close(Token::RightParen, "`)`", opening)
            .map_err(|error| self.explain_stray_token(error))?;
        if let Some(coercion) = coercion {
            term = self.node(opening, Kind::Coerce(term, Rc::new(coercion)));
        }
        Ok(term)
    }
}
