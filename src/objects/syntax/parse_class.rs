//! OCaml's declaration of a class, which is a `let` whose last `object` is a `class (self : Self)`.
//!
//! ```text
//! class [virtual] [['a, …]] c param* = ending
//! ending ::= object … end | fun param+ -> ending | let binding in ending | (ending) arg* | e
//! ```

use super::foreign::Foreign;
use super::parse_binding::{Bound, RecIsKept};
use super::parse_body::Form;
use super::parser::{OpenDefinition, RESERVED};
use super::{Feature, Kind, Parser, Phrase, Term};
use crate::lexer::{Descent, Token};
use crate::source::{Result, Span};
use std::rc::Rc;

/// The keywords that start an `ending` of their own.
const OPENERS: [&str; 6] = ["object", "let", "fun", "λ", "\\", "lambda"];

impl Parser<'_> {
    /// Whether a `class` comes next that declares a name, and does not start the thesis's `class … end`.
    pub(super) fn at_class_declaration(&mut self) -> bool {
        if !self.tokens.at_word("class") {
            return false;
        }
        match self.tokens.peek_at(1) {
            Token::Word => !RESERVED.contains(&self.tokens.text_at(1)) && self.tokens.text_at(1) != "ε",
            token => token == Token::LeftBracket,
        }
    }

    pub(super) fn class_declaration(&mut self) -> Result<Phrase> {
        self.uses(Feature::Extension("declarations `class c = …`"));
        let keyword = self.tokens.advance();
        if matches!(self.tokens.peek_at(1), Token::Word | Token::LeftBracket) {
            if self.tokens.at_word("type") {
                return Err(Foreign::ClassType.refusal(keyword.to(self.tokens.span())));
            }
            self.tokens.eat_word("virtual");
        }
        self.skip_type_arguments()?;
        let label = self.name("a name for the class")?;
        self.declaring = Some(OpenDefinition { name: label.name, is_used_as_type: false });
        let term = self.recursion(label.span, label, Self::class_definition, RecIsKept::IfMentioned)?;
        if self.tokens.at_word("and") && !self.is_defined("and") {
            return Err(Foreign::ClassAnd.refusal(self.tokens.span()));
        }
        self.usage.purity = self.purity(&term, 0);
        self.usage.is_deferred = !self.declares_class_term && self.must_defer(&term);
        if self.usage.is_deferred
            && let Kind::Rec(_, body) = term.kind()
            && let Kind::Class(..) = body.kind()
        {
            // That each unfolding makes new cells is just what OCaml means here.
            self.usage.allocating_rec.take_if(|place| *place == body.span());
        }
        Ok(Phrase::Class(Rc::new(self.variable_binder(label, None)), term))
    }

    /// `param* = ending`, after the name of the class.
    fn class_definition(&mut self) -> Result<Bound> {
        let start = self.tokens.span();
        let parameters = self.parameters()?;
        self.refuse_class_type()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        self.scope.note_class_arity(parameters.len() as u32);
        let term = self.function(start, parameters, Self::ending)?;
        Ok(Bound { annotation: None, term })
    }

    fn refuse_class_type(&self) -> Result<()> {
        if self.tokens.peek() == Token::Colon {
            return Err(Foreign::ClassType.refusal(self.tokens.span()));
        }
        Ok(())
    }

    /// `[τ, …]`, which says nothing that reconstruction does not find.
    pub(super) fn skip_type_arguments(&mut self) -> Result<()> {
        let opening = self.tokens.span();
        if self.tokens.peek() == Token::LeftBracket {
            self.uses(Feature::Extension("type arguments"));
            while self.tokens.eat(Token::LeftBracket) || self.tokens.eat(Token::Comma) {
                self.unclosed(Self::type_expr)?;
            }
            self.tokens.close(Token::RightBracket, "`,` or `]`", opening)?;
        }
        Ok(())
    }

    /// The right side of a declaration, in which the last `object` makes a class.
    fn ending(&mut self) -> Result<Term> {
        let start = self.tokens.span();
        let is_parenthesized = self.tokens.at_word("(") && OPENERS.contains(&self.tokens.text_at(1));
        self.nested(|parser| {
            if is_parenthesized { parser.parenthesized_ending(start) } else { parser.bare_ending(start) }
        })
    }

    /// `(ending) arg*`
    fn parenthesized_ending(&mut self, start: Span) -> Result<Term> {
        self.tokens.advance();
        let inside = self.unclosed(Self::ending)?;
        self.refuse_class_type()?;
        self.tokens.close(Token::RightParen, "`)`", start)?;
        self.arguments(start, inside)
    }

    fn bare_ending(&mut self, start: Span) -> Result<Term> {
        match self.tokens.text() {
            "object" => {
                let class = self.unclosed(|parser| parser.body(Form::Declared))?;
                Ok(self.node(start, class))
            }
            "let" => {
                self.tokens.advance();
                let binding = self.unclosed(Self::let_binding)?;
                self.let_body(start, binding, Self::ending)
            }
            opener if OPENERS.contains(&opener) => self.abstraction(Self::ending),
            _ => {
                self.skip_type_arguments()?;
                self.expect_class();
                self.declares_class_term = self.tokens.at_word("class");
                self.term()
            }
        }
    }
}
