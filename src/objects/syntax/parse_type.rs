//! Types, from the loosest construct to the tightest: `where`, `->`, `*`, `list` and `ref`, and the atoms.
//!
//! ```text
//! τ ::= int | bool | unit | τ -> τ | <m: τ; …> | μt. τ | NAME | (τ) | string | τ * τ * … | τ list | τ ref
//!     | ζ(τ : attr a: τ; m: τ; …) | 'a | _ | Self | <m: τ; ..> | #c | τ where clause, …
//! clause ::= 'a <: τ | τ <: 'a [<: τ]
//! ```

use super::foreign::Foreign;
use super::parser::RESERVED;
use super::{Clause, Feature, Former, Label, Member, Parser, TypeExpr, TypeKind};
use crate::lexer::{Descent, Token};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

const TYPE_KEYWORDS: &[&str] = &["int", "bool", "unit", "mu", "zeta", "_"];

/// Whether `word` is one small Greek letter, perhaps with an index or primes, as books write a type variable.
pub(super) fn is_greek_letter(word: &str) -> bool {
    let index = word.strip_prefix(|letter| matches!(letter, 'α'..='ω' | 'ϕ' | 'ϑ'));
    index.is_some_and(|index| index.chars().all(|sign| sign.is_numeric() || sign == '\''))
}

/// Only the type of a class has attributes among its members.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MembersOf {
    Object,
    Class,
}

impl Parser<'_> {
    pub fn type_expr(&mut self) -> Result<TypeExpr> {
        let start = self.tokens.span();
        let body = self.arrow()?;
        if !(self.tokens.continues() && self.tokens.at_word("where")) {
            return Ok(body);
        }
        self.uses(Feature::Holes);
        self.tokens.advance();
        let first = self.arrow()?;
        let mut clauses = vec![self.clause(first)?];
        while self.tokens.peek() == Token::Comma {
            // After the comma there may also be the second type of a command.
            let bookmark = self.tokens.clone();
            self.tokens.advance();
            let first = self.arrow()?;
            if self.tokens.peek() != Token::Subtype {
                *self.tokens = bookmark;
                break;
            }
            clauses.push(self.clause(first)?);
        }
        Ok(self.type_node(start, TypeKind::Where(body, clauses)))
    }

    /// The rest of a clause, after its first type.
    fn clause(&mut self, first: TypeExpr) -> Result<Clause> {
        let is_variable = |ty: &TypeExpr| matches!(ty.kind(), TypeKind::Variable(_) | TypeKind::OwnSelf);
        self.tokens.expect(Token::Subtype, "`<:`")?;
        let second = self.arrow()?;
        if is_variable(&first) {
            return Ok(Clause { lower: None, variable: first, upper: Some(second) });
        }
        if !is_variable(&second) {
            return Err(Diagnostic::new(ErrorKind::Syntax, "`where` bounds a type variable, such as `'a`")
                .label(first.span().to(second.span()), "neither side is one"));
        }
        let upper = if self.tokens.continue_with(Token::Subtype) { Some(self.arrow()?) } else { None };
        Ok(Clause { lower: Some(first), variable: second, upper })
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

    /// `τ [-> τ]`
    fn arrow(&mut self) -> Result<TypeExpr> {
        self.nested(|parser| {
            let start = parser.tokens.span();
            let parameter = parser.product()?;
            if !parser.tokens.continue_with(Token::Arrow) {
                return Ok(parameter);
            }
            let result = parser.arrow()?;
            Ok(parser.type_node(start, TypeKind::Arrow(parameter, result)))
        })
    }

    /// `τ [* τ * …]`
    pub(super) fn product(&mut self) -> Result<TypeExpr> {
        let start = self.tokens.span();
        let mut parts = vec![self.postfixed()?];
        while (self.tokens.peek() == Token::Star || self.tokens.at_word("×")) && self.tokens.continues() {
            self.uses(Feature::Extension("tuples"));
            self.tokens.advance();
            parts.push(self.postfixed()?);
        }
        self.check_tuple_size(parts.len(), start)?;
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            self.type_node(start, TypeKind::Data(Former::Tuple, parts))
        })
    }

    /// An atom, with any number of `list` and `ref` behind it.
    fn postfixed(&mut self) -> Result<TypeExpr> {
        let start = self.tokens.span();
        let mut ty = self.type_atom()?;
        for length in 0.. {
            self.tokens.check_nesting(length)?;
            let (former, what) = match self.tokens.text() {
                "list" if self.tokens.continues() => (Former::List, "lists"),
                "ref" if self.tokens.continues() => (Former::Ref, "references"),
                _ => break,
            };
            self.uses(Feature::Extension(what));
            self.tokens.advance();
            ty = self.type_node(start, TypeKind::Data(former, vec![ty]));
        }
        self.refuse_postfix(&ty)?;
        Ok(ty)
    }

    /// Nothing else but a keyword can follow a type, so a name is the start of a type of another language.
    fn refuse_postfix(&mut self, ty: &TypeExpr) -> Result<()> {
        // Before a colon it is a method, after a missing `;`.
        let is_name = self.tokens.at_name(RESERVED)
            && self.tokens.continues()
            && self.tokens.peek_at(1) != Token::Colon;
        let foreign = match (ty.kind(), self.tokens.text()) {
            (_, "where" | "ε" | "and") => return Ok(()),
            (_, word) if !is_name || Foreign::of_word(word).is_some() => return Ok(()),
            (TypeKind::Unknown(name), _) if name.is("Rec") => Foreign::RecursiveType,
            (_, "as") => Foreign::TypeAlias,
            (_, "of") => Foreign::Variants,
            _ => Foreign::TypeParameters,
        };
        Err(foreign.refusal(ty.span().to(self.tokens.span())))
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
                let name = self.tokens.symbol();
                self.written_variable(name, start)
            }
            (Token::Hash, _) => self.heir_type()?,
            (Token::LeftBrace, _) => return Err(Foreign::Records.refusal(start)),
            (_, "|") => return Err(Foreign::Variants.refusal(start)),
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

    /// Takes the one token that is this type.
    fn type_token(&mut self, kind: TypeKind) -> TypeKind {
        self.tokens.advance();
        kind
    }

    /// `'a` or `α`, which the enclosing class may have made its `Self`.
    fn written_variable(&mut self, name: Symbol, place: Span) -> TypeKind {
        self.usage.note(Feature::Holes, place);
        let is_self = self.classes.last().is_some_and(|class| class.self_variable == Some(name));
        if is_self { TypeKind::OwnSelf } else { self.type_variable(name, place) }
    }

    fn type_variable(&mut self, name: Symbol, place: Span) -> TypeKind {
        let extent = self.usage.type_variables.entry(name).or_insert(place);
        *extent = extent.to(place);
        TypeKind::Variable(name)
    }

    /// `#c`
    fn heir_type(&mut self) -> Result<TypeKind> {
        self.uses(Feature::Extension("types `#c`"));
        self.uses(Feature::Holes);
        self.tokens.advance();
        let label = self.name("the name of a class")?;
        if self.is_being_declared(label.name) {
            return Err(Diagnostic::new(ErrorKind::Syntax, "`#c` cannot be used inside the class `c`")
                .label(label.span, "its methods are not known yet")
                .help(format!("write `{}` for its objects, or `Self` for objects like self", label.name)));
        }
        Ok(TypeKind::Heir(label, self.globals.values.get(&label.name).cloned()))
    }

    /// What a name means as a type. The nearest meaning wins: a μ, then what is being defined, then a definition.
    fn named_type(&mut self) -> Result<TypeKind> {
        let Label { name, span } = self.name("a type")?;
        if self.recursion_variables.get(&name).is_some_and(|&binders| binders > 0) {
            return Ok(TypeKind::Recursion(name));
        }
        if let Some(definition) = &mut self.defining
            && definition.name == name
        {
            definition.is_used_as_type = true;
            self.usage.note(Feature::RecursiveTypes, span);
            return Ok(TypeKind::Recursion(name));
        }
        if let Some(class) = &mut self.declaring
            && class.name == name
        {
            class.is_used_as_type = true;
            return Ok(TypeKind::Variable(name));
        }
        let Some(definition) = self.globals.types.get(&name) else {
            return Ok(self.undefined_type(name, span));
        };
        for (feature, _) in &definition.usage.features {
            self.usage.note(*feature, span);
        }
        Ok(TypeKind::Named(definition.clone()))
    }

    /// `string`, `Self` and the Greek letters have their meanings unless a program defines them.
    fn undefined_type(&mut self, name: Symbol, span: Span) -> TypeKind {
        if name.is("string") {
            self.usage.note(Feature::Strings, span);
            TypeKind::Data(Former::Text, Vec::new())
        } else if name.is("Self") {
            self.usage.note(Feature::SelfTypes, span);
            if self.classes.is_empty() { self.type_variable(name, span) } else { TypeKind::OwnSelf }
        } else if is_greek_letter(name.as_str()) {
            self.written_variable(name, span)
        } else {
            TypeKind::Unknown(name)
        }
    }

    /// `μt. τ`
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

    /// `[attr [mutable]] m: τ; …`
    pub(super) fn members(&mut self, owner: MembersOf) -> Result<Vec<Member>> {
        let mut members = Vec::new();
        while self.tokens.peek() == Token::Word {
            let is_attribute = owner == MembersOf::Class
                && self.tokens.peek_at(1) == Token::Word
                && self.tokens.eat_word("attr");
            let is_mutable =
                is_attribute && self.tokens.at_word("mutable") && self.tokens.peek_at(1) == Token::Word;
            if is_mutable {
                self.uses(Feature::Extension("mutable attributes"));
                self.tokens.advance();
            }
            let label = self.method_name()?;
            self.tokens.expect(Token::Colon, "`:`")?;
            let ty = self.type_expr()?;
            if self.end_of_ellipsis().is_none() {
                self.refuse_quantifier(Some(&ty))?;
            }
            members.push(Member { label, is_attribute, is_mutable, ty });
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        self.tokens.eat(Token::EmptySet);
        Ok(members)
    }

    /// Where the `..` of an open type ends, if it comes next.
    fn end_of_ellipsis(&self) -> Option<usize> {
        self.tokens.end_of_sign("..").or_else(|| self.tokens.end_of_sign("…"))
    }

    /// `<m: τ; …>` or `<m: τ; ..>`
    fn object_type(&mut self) -> Result<TypeKind> {
        let opening = self.tokens.advance();
        let methods = self.members(MembersOf::Object)?;
        let ellipsis = self.end_of_ellipsis();
        let is_open = ellipsis.is_some();
        if let Some(end) = ellipsis {
            self.uses(Feature::Extension("open types `<m: τ; ..>`"));
            self.uses(Feature::Holes);
            self.tokens.skip_to(end);
        }
        // In `let o: <m: int>= e`, the `>=` is two tokens.
        if self.tokens.peek() == Token::GreaterEqual
            && let Some(end) = self.tokens.end_of_sign(">")
        {
            self.tokens.skip_to(end);
        } else {
            self.tokens.close(Token::Greater, "`;` or `>`", opening)?;
        }
        Ok(if is_open { TypeKind::Open(methods) } else { TypeKind::Object(methods) })
    }

    /// `ζ(τ : attr a: τ; m: τ; …)`
    fn class_type(&mut self) -> Result<TypeKind> {
        self.uses(Feature::ClassTypes);
        self.tokens.advance();
        let opening = self.tokens.expect(Token::LeftParen, "`(`")?;
        let this = self.type_expr()?;
        self.tokens.expect(Token::Colon, "`:` and the attributes and methods of the class")?;
        let members = self.members(MembersOf::Class)?;
        self.tokens.close(Token::RightParen, "`;` or `)`", opening)?;
        Ok(TypeKind::Class(this, members))
    }
}
