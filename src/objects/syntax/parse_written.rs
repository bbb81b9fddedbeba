//! What only written work has: the terms in the middle of a computation, and the subjects of premises.
//!
//! ```text
//! subject ::= e | row          atom ::= … | @n | (row)#m          row ::= … | cell a = @n; row
//! ```

use super::parse_body::Items;
use super::{Binder, Feature, Inherited, Kind, Label, Member, Parser, Term};
use crate::lexer::Token;
use crate::objects::eval::Location;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What surrounds the subject of a judgement.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// In evaluation, the objects and classes that it is part of, the nearest last.
    pub frames: Vec<Frame>,
    /// In typing, the names of `Γ`, each with its attributes if it is a class. They are read as free.
    pub context: Option<FxHashMap<Symbol, Vec<Inherited>>>,
    /// By their numbers.
    pub cells: Rc<FxHashMap<u64, Location>>,
}

/// An object or class, as far as the subject comes after it.
#[derive(Clone)]
pub(crate) struct Frame {
    pub this: Symbol,
    pub attributes: Vec<Inherited>,
    pub aliases: Vec<Option<Symbol>>,
}

impl Frame {
    pub fn new(this: Symbol) -> Frame {
        Frame { this, attributes: Vec::new(), aliases: Vec::new() }
    }
}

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
        let frames = self.reading.surroundings.as_ref().map_or(&[][..], |around| &around.frames);
        for Frame { this, attributes, aliases } in frames {
            self.scope.enter_body(*this, false);
            attributes.iter().for_each(|one| _ = self.scope.add_attribute(one.name, one.is_mutable));
            aliases.iter().for_each(|alias| _ = self.scope.add_base(*alias));
        }
        if !self.at_row() {
            return self.term();
        }
        if frames.is_empty() {
            self.scope
                .enter_body(Symbol::new(if self.written_context().is_some() { "" } else { "self" }), false);
        }
        self.bare_row()
    }

    /// `attr a: τ; m: τ; …`
    pub fn row_type(&mut self) -> Result<Vec<Member>> {
        let members = self.members(true)?;
        if members.is_empty() && self.tokens.eat(Token::LeftBrace) {
            self.tokens.expect(Token::RightBrace, "`}`")?;
        }
        Ok(members)
    }

    pub(super) fn at_row(&mut self) -> bool {
        let is_alone = matches!(self.tokens.peek_at(1), Token::End | Token::RightParen);
        self.reading.surroundings.is_some()
            && match self.tokens.text() {
                "val" | "method" | "inherit" => true,
                word @ ("ε" | "eps") => is_alone && !self.is_defined(word),
                _ => self.cell_is_at(0),
            }
    }

    pub(super) fn cell_is_at(&mut self, distance: usize) -> bool {
        if self.reading.surroundings.is_none() || self.tokens.text_at(distance) != "cell" {
            return false;
        }
        let is_annotated = self.tokens.peek_at(distance + 2) == Token::Colon;
        let ends_type = |at: &usize| matches!(self.tokens.peek_at(*at), Token::Equal | Token::End);
        let sign = if is_annotated { (distance + 3..).find(ends_type) } else { Some(distance + 2) };
        sign.is_some_and(|at| self.tokens.peek_at(at) == Token::Equal && self.tokens.text_at(at + 1) == "@")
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
        self.scope.enter_body(Symbol::new(""), false);
        let row = self.bare_row()?;
        self.scope.leave_body();
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        self.tokens.expect(Token::Hash, "`#` and a message")?;
        let (message, receiver) = (self.method_name()?, row.clone());
        Ok(self.node(opening, Kind::Select { row, message, receiver }))
    }

    /// `cell a [: τ] = @n`
    pub(super) fn cell(&mut self, rest: &Term) -> Result<Term> {
        let (start, label) = (self.tokens.advance(), self.name("an attribute name")?);
        let annotation = self.optional_annotation()?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let (place, location) = (self.tokens.span(), self.location()?);
        let cell = self.node(place, Kind::Cell(location));
        self.add_attribute(label, true)?;
        let binder = Binder { is_mutable: true, ..Binder::new(label, annotation) };
        Ok(self.node(start, Kind::Val(Rc::new(binder), cell, rest.clone())))
    }

    pub(super) fn at_location(&self) -> bool {
        self.reading.surroundings.is_some() && self.tokens.text() == "@"
    }

    pub(super) fn location(&mut self) -> Result<Location> {
        self.uses(Feature::Extension("references"));
        let (start, number) = (self.tokens.advance(), self.tokens.number()?);
        let cells = self.reading.surroundings.as_ref().map(|around| &around.cells);
        u64::try_from(number).ok().and_then(|number| cells?.get(&number).cloned()).ok_or_else(|| {
            Diagnostic::new(ErrorKind::Syntax, "no such location can stand here")
                .label(self.tokens.since(start), "here")
        })
    }

    /// The attributes of the class that `term` plainly is or gives. Not every term of a computation has a type to
    /// ask, so this fills in the list of an `inherit` where there is none.
    pub(super) fn evident_attributes(&self, mut term: &Term) -> Vec<Inherited> {
        if self.reading.surroundings.is_none() || self.language != Language::Auto {
            return Vec::new();
        }
        loop {
            term = match term.opened().kind() {
                Kind::App(next, _) | Kind::Lambda(_, next) | Kind::Rec(_, next) | Kind::Let(_, _, next) => {
                    next
                }
                Kind::Variable { name, .. } => {
                    return self.local_classes.get(name).cloned().unwrap_or_default();
                }
                Kind::Free(name) => {
                    return self
                        .written_context()
                        .and_then(|context| context.get(name))
                        .cloned()
                        .unwrap_or_default();
                }
                Kind::Class(_, body) => {
                    return body.items().flat_map(|item| self.attributes_of(item)).collect();
                }
                _ => return Vec::new(),
            };
        }
    }

    fn attributes_of(&self, item: &Term) -> Vec<Inherited> {
        match item.kind() {
            Kind::Val(binder, ..) => vec![Inherited { name: binder.name, is_mutable: binder.is_mutable }],
            Kind::Inherit(heritage, ..) => {
                let immutable = |&Label { name, .. }: &Label| Inherited { name, is_mutable: false };
                heritage.attributes.iter().map(immutable).collect()
            }
            _ => Vec::new(),
        }
    }
}
