//! Types.
//!
//! ```text
//! τ ::= int | bool | unit | τ -> τ | <m: τ; …> | μt. τ | NAME | (τ)
//!     | ζ(τ : attr a: τ; m: τ; …) | 'a | _ | τ where 'a <: τ, …
//! ```

use super::{Feature, Label, Member, Parser, TypeExpr, TypeKind};
use crate::lexer::{Descent, Token};
use crate::source::{Result, Span};

const TYPE_KEYWORDS: &[&str] = &["int", "bool", "unit", "mu", "zeta", "_"];

impl Parser<'_> {
    pub fn type_expr(&mut self) -> Result<TypeExpr> {
        let start = self.tokens.span();
        let body = self.arrow()?;
        if !(self.tokens.continues() && self.tokens.at_word("where")) {
            return Ok(body);
        }
        self.uses(Feature::Holes);
        let mut bounds = Vec::new();
        while bounds.is_empty()
            || (self.tokens.peek() == Token::Comma && self.tokens.peek_at(2) == Token::Subtype)
        {
            self.tokens.advance();
            if self.tokens.peek() != Token::TypeVariable {
                return Err(self.tokens.expected("a type variable, such as `'a`"));
            }
            let label = Label { span: self.tokens.span(), name: self.tokens.symbol() };
            self.tokens.expect(Token::Subtype, "`<:`")?;
            bounds.push(Member { label, is_attribute: false, ty: self.arrow()? });
        }
        Ok(self.type_node(start, TypeKind::Where(body, bounds)))
    }

    fn type_node(&self, start: Span, kind: TypeKind) -> TypeExpr {
        TypeExpr::new(kind, self.tokens.since(start))
    }

    pub(super) fn type_name(&mut self) -> Result<Label> {
        if TYPE_KEYWORDS.contains(&self.tokens.text()) {
            return Err(self.tokens.expected("a new name for a type"));
        }
        self.name("a name for a type")
    }

    fn arrow(&mut self) -> Result<TypeExpr> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let parameter = parser.type_atom()?;
            if !parser.tokens.continue_with(Token::Arrow) {
                return Ok(parameter);
            }
            let result = parser.arrow()?;
            Ok(parser.type_node(start, TypeKind::Arrow(parameter, result)))
        })
    }

    fn type_atom(&mut self) -> Result<TypeExpr> {
        let start = self.tokens.span();
        let kind = match (self.tokens.peek(), self.tokens.text()) {
            (Token::Mu, _) | (_, "mu") => self.recursive_type()?,
            (Token::Zeta, _) | (_, "zeta") => self.unclosed(Self::class_type)?,
            (Token::Less, _) => self.unclosed(Self::object_type)?,
            (Token::LeftParen, _) => {
                self.tokens.advance();
                let inside = self.unclosed(Self::type_expr)?;
                self.tokens.close(Token::RightParen, "`)`", start)?;
                return Ok(inside);
            }
            (Token::TypeVariable, _) => {
                self.uses(Feature::Holes);
                TypeKind::Variable(self.tokens.symbol())
            }
            (Token::Diamond, _) => self.type_token(TypeKind::Object(Vec::new())),
            (_, "int") => self.type_token(TypeKind::Int),
            (_, "bool") => self.type_token(TypeKind::Bool),
            (_, "unit") => self.type_token(TypeKind::Unit),
            (_, "_") => {
                self.uses(Feature::Holes);
                self.type_token(TypeKind::Hole)
            }
            _ => self.named_type()?,
        };
        Ok(self.type_node(start, kind))
    }

    fn type_token(&mut self, kind: TypeKind) -> TypeKind {
        self.tokens.advance();
        kind
    }

    fn named_type(&mut self) -> Result<TypeKind> {
        let Label { name, span } = self.name("a type")?;
        if self.recursion_variables.get(&name).is_some_and(|&binders| binders > 0) {
            return Ok(TypeKind::Recursion(name));
        }
        if let Some((_, used)) = self.defining.as_mut().filter(|(defined, _)| *defined == name) {
            *used = true;
            self.usage.note(Feature::RecursiveTypes, span);
            return Ok(TypeKind::Recursion(name));
        }
        let Some(definition) = self.globals.types.get(&name) else { return Ok(TypeKind::Unknown(name)) };
        definition.usage.features.iter().for_each(|(feature, _)| self.usage.note(*feature, span));
        Ok(TypeKind::Named(definition.clone()))
    }

    fn recursive_type(&mut self) -> Result<TypeKind> {
        self.uses(Feature::RecursiveTypes);
        self.tokens.advance();
        let name = self.type_name()?.name;
        self.tokens.expect(Token::Dot, "`.`")?;
        *self.recursion_variables.entry(name).or_default() += 1;
        let body = self.arrow()?;
        *self.recursion_variables.entry(name).or_default() -= 1;
        Ok(TypeKind::Mu(name, body))
    }

    fn members(&mut self, in_class: bool) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        while self.tokens.peek() == Token::Word {
            let is_attribute =
                in_class && self.tokens.peek_at(1) == Token::Word && self.tokens.eat_word("attr");
            let label = self.method_name()?;
            self.tokens.expect(Token::Colon, "`:`")?;
            members.push(Member { label, is_attribute, ty: self.type_expr()? });
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        self.tokens.eat(Token::EmptySet);
        Ok(members)
    }

    fn object_type(&mut self) -> Result<TypeKind> {
        let opening = self.tokens.advance();
        let methods = self.members(false)?;
        // In `let o: <m: int>= e`, the `>=` is two tokens.
        if self.tokens.at_word(">=") {
            self.tokens.skip_to(self.tokens.offset() + 1);
        } else {
            self.tokens.close(Token::Greater, "`;` or `>`", opening)?;
        }
        Ok(TypeKind::Object(methods))
    }

    fn class_type(&mut self) -> Result<TypeKind> {
        self.uses(Feature::ClassTypes);
        self.tokens.advance();
        let opening = self.tokens.expect(Token::LeftParen, "`(`")?;
        let this = self.type_expr()?;
        self.tokens.expect(Token::Colon, "`:` and the attributes and methods of the class")?;
        let members = self.members(true)?;
        self.tokens.close(Token::RightParen, "`;` or `)`", opening)?;
        Ok(TypeKind::Class(this, members))
    }
}
