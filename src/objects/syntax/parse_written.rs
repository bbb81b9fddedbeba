//! What only written work has: the terms in the middle of a computation, and the subjects of premises.
//!
//! ```text
//! subject ::= e | row          atom ::= … | @n | (row)#m          row ::= … | cell a = @n; row
//! ```

use super::parse_item::Items;
use super::parse_type::MembersOf;
use super::{Binder, Feature, Frame, Inherited, Kind, Label, Member, Parser, Term};
use crate::lexer::Token;
use crate::objects::eval::Location;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The name for a self that a term must not mention. No program can write it.
const UNNAMED_SELF: &str = "";

impl Term {
    /// Whether it is a row or a class body, and no expression.
    pub fn is_body(&self) -> bool {
        matches!(self.kind(), Kind::Empty | Kind::Val(..) | Kind::Method(..) | Kind::Inherit(..))
    }

    /// A row as the body of a class, and any other term itself.
    pub fn as_expression(&self) -> Term {
        if !self.is_body() {
            return self.clone();
        }
        let this = Binder::new(Label { name: Symbol::new("self"), span: self.span() }, None);
        self.with(Kind::Class(Rc::new(this), self.clone()))
    }
}

impl<'a> Parser<'a> {
    /// The `Γ` of a typing judgement, whose rules see to what is in scope.
    pub(super) fn written_context(&self) -> Option<&'a FxHashMap<Symbol, Vec<Inherited>>> {
        self.reading.surroundings.as_ref()?.context.as_ref()
    }

    /// A term or a row.
    pub fn subject(&mut self) -> Result<Term> {
        let frames: &[Frame] = match &self.reading.surroundings {
            Some(surroundings) => &surroundings.frames,
            None => &[],
        };
        for frame in frames {
            self.enter_frame(frame);
        }
        if !self.at_row() {
            return self.term();
        }
        if frames.is_empty() {
            // In a typing judgement, it is up to the context what `self` means.
            let this = if self.written_context().is_some() { UNNAMED_SELF } else { "self" };
            self.scope.enter_body(Symbol::new(this), false);
        }
        self.bare_row()
    }

    fn enter_frame(&mut self, frame: &Frame) {
        self.scope.enter_body(frame.this, false);
        for attribute in &frame.attributes {
            self.scope.add_attribute(attribute.name, attribute.is_mutable);
        }
        for alias in &frame.aliases {
            self.scope.add_base(*alias);
        }
    }

    /// `attr a: τ; m: τ; …`
    pub fn row_type(&mut self) -> Result<Vec<Member>> {
        let members = self.members(MembersOf::Class)?;
        if members.is_empty() && self.tokens.eat(Token::LeftBrace) {
            self.tokens.expect(Token::RightBrace, "`}`")?;
        }
        Ok(members)
    }

    /// Whether a row comes next without an object or class around it, as only written work may have it.
    pub(super) fn at_row(&mut self) -> bool {
        let is_alone = matches!(self.tokens.peek_at(1), Token::End | Token::RightParen);
        if self.reading.surroundings.is_none() {
            return false;
        }
        match self.tokens.text() {
            "val" | "method" | "inherit" => true,
            word @ ("ε" | "eps") => is_alone && !self.is_defined(word),
            _ => self.cell_is_at(0),
        }
    }

    /// Whether `cell a [: τ] = @` starts so many tokens ahead. Anywhere else, `cell` is an ordinary name.
    pub(super) fn cell_is_at(&mut self, distance: usize) -> bool {
        if self.reading.surroundings.is_none() || self.tokens.text_at(distance) != "cell" {
            return false;
        }
        let mut sign = distance + 2;
        if self.tokens.peek_at(sign) == Token::Colon {
            while !matches!(self.tokens.peek_at(sign), Token::Equal | Token::End) {
                sign += 1;
            }
        }
        self.tokens.peek_at(sign) == Token::Equal && self.tokens.text_at(sign + 1) == "@"
    }

    fn bare_row(&mut self) -> Result<Term> {
        self.uses(Feature::Objects);
        let empty = Term::new(Kind::Empty, self.tokens.span());
        let Items { terms, .. } = self.items(&empty)?;
        self.tokens.eat_word("eps");
        Ok(Term::prepend(terms, empty))
    }

    /// `(ω)#m`, after its `(`.
    pub(super) fn search(&mut self, opening: Span) -> Result<Term> {
        self.scope.enter_body(Symbol::new(UNNAMED_SELF), false);
        let row = self.bare_row()?;
        self.scope.leave_body();
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        self.tokens.expect(Token::Hash, "`#` and a message")?;
        let message = self.method_name()?;
        // The work does not show which object the row came from.
        let receiver = row.clone();
        Ok(self.node(opening, Kind::Select { row, message, receiver }))
    }

    /// `cell a [: τ] = @n`
    pub(super) fn cell(&mut self, empty: &Term) -> Result<Term> {
        let start = self.tokens.advance();
        let label = self.name("an attribute name")?;
        let annotation = self.optional_annotation()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let place = self.tokens.span();
        let location = self.location()?;
        let cell = self.node(place, Kind::Cell(location));
        self.add_attribute(label, true)?;
        let binder = Binder { is_mutable: true, ..Binder::new(label, annotation) };
        Ok(self.node(start, Kind::Val(Rc::new(binder), cell, empty.clone())))
    }

    pub(super) fn at_location(&self) -> bool {
        self.reading.surroundings.is_some() && self.tokens.text() == "@"
    }

    /// `@n`
    pub(super) fn location(&mut self) -> Result<Location> {
        self.uses(Feature::Extension("references"));
        let start = self.tokens.advance();
        let number = self.tokens.number()?;
        if let Some(surroundings) = &self.reading.surroundings
            && let Ok(number) = u64::try_from(number)
            && let Some(location) = surroundings.cells.get(&number)
        {
            return Ok(location.clone());
        }
        Err(Diagnostic::new(ErrorKind::Syntax, "no such location can stand here")
            .label(self.tokens.since(start), "here"))
    }

    /// The attributes of the class that `term` plainly is or gives. Not every term of a computation has a type to
    /// ask, so this fills in the list of an `inherit` where there is none.
    pub(super) fn evident_attributes(&self, mut term: &Term) -> Vec<Inherited> {
        if self.reading.surroundings.is_none() || self.language != Language::Auto {
            return Vec::new();
        }
        while let Kind::App(inner, _)
        | Kind::Lambda(_, inner)
        | Kind::Rec(_, inner)
        | Kind::Let(_, _, inner) = term.opened().kind()
        {
            term = inner;
        }
        let known = match term.opened().kind() {
            Kind::Class(_, body) => return body.items().flat_map(attributes_of).collect(),
            Kind::Variable { name, .. } => self.local_classes.get(name),
            Kind::Free(name) => self.written_context().and_then(|context| context.get(name)),
            _ => None,
        };
        known.cloned().unwrap_or_default()
    }
}

/// The attributes that one item of a class body brings. A list does not say which of them are mutable.
fn attributes_of(item: &Term) -> Vec<Inherited> {
    match item.kind() {
        Kind::Val(binder, ..) => vec![Inherited { name: binder.name, is_mutable: binder.is_mutable }],
        Kind::Inherit(heritage, ..) => heritage
            .attributes
            .iter()
            .map(|label| Inherited { name: label.name, is_mutable: false })
            .collect(),
        _ => Vec::new(),
    }
}
