//! OCaml's declaration of a class, which is a `let` whose last `object` is a `class (self : Self)`.
//!
//! ```text
//! class [virtual] [['a, …]] c param* = ending
//! ending ::= object … end | fun param+ -> ending | let binding in ending | (ending) arg* | e
//! ```

use super::foreign::Foreign;
use super::parse_body::Form;
use super::parser::RESERVED;
use super::{Feature, Kind, Parser, Phrase, Term};
use crate::lexer::{Descent, Token};
use crate::source::Result;
use std::rc::Rc;

impl Parser<'_> {
    pub(super) fn at_class_declaration(&mut self) -> bool {
        self.tokens.at_word("class")
            && match self.tokens.peek_at(1) {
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
        self.declaring = Some((label.name, false));
        let definition = |parser: &mut Self| {
            let (start, parameters) = (parser.tokens.span(), parser.parameters()?);
            if parser.tokens.peek() == Token::Colon {
                return Err(Foreign::ClassType.refusal(parser.tokens.span()));
            }
            parser.tokens.expect(Token::Equal, "`=`")?;
            parser.scope.note_class_arity(parameters.len() as u32);
            Ok((None, parser.function(start, parameters, Self::ending)?))
        };
        let names_its_type = |parser: &Self| parser.declaring.is_some_and(|(_, is_used)| is_used);
        let term = self.recursion(label.span, label, definition, names_its_type)?;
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

    fn ending(&mut self) -> Result<Term> {
        const OPENERS: [&str; 6] = ["object", "let", "fun", "λ", "\\", "lambda"];
        let start = self.tokens.span();
        let is_parenthesized = self.tokens.at_word("(") && OPENERS.contains(&self.tokens.text_at(1));
        self.nested(|parser| match parser.tokens.text() {
            "object" => {
                let class = parser.unclosed(|parser| parser.body(Form::Declared))?;
                Ok(parser.node(start, class))
            }
            "let" => {
                parser.tokens.advance();
                let binding = parser.unclosed(Self::let_binding)?;
                parser.let_body(start, binding, Self::ending)
            }
            opener if OPENERS.contains(&opener) => parser.abstraction(Self::ending),
            _ if is_parenthesized => {
                parser.tokens.advance();
                let inside = parser.unclosed(Self::ending)?;
                if parser.tokens.peek() == Token::Colon {
                    return Err(Foreign::ClassType.refusal(parser.tokens.span()));
                }
                parser.tokens.close(Token::RightParen, "`)`", start)?;
                parser.arguments(start, inside)
            }
            _ => {
                parser.skip_type_arguments()?;
                parser.expect_class();
                parser.declares_class_term = parser.tokens.at_word("class");
                parser.term()
            }
        })
    }
}
