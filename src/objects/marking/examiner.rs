//! What one work is marked in, and how its parts are parsed and shown.

use super::configuration::CellNames;
use crate::marking::{Passage, Wording};
use crate::objects::Objects;
use crate::objects::eval::Order;
use crate::objects::syntax::{Frame, Parser, Printer, Reading, Site, Surroundings, Term, TypeExpr, Usage};
use crate::objects::types::{Choices, Elaborator, Relation, Ty, Types};
use crate::proof::Formula;
use crate::settings::Language;
use crate::source::{Result, Symbol};
use rustc_hash::FxHashMap;
use std::cell::RefMut;

pub(super) struct Examiner<'a> {
    pub session: &'a Objects,
    pub language: Language,
    pub order: Order,
    pub cells: CellNames,
    /// Around the judgement of evaluation that is being read.
    pub frames: Vec<Frame>,
    /// Knows the type variables of the judgements, which are rigid.
    pub variables: Elaborator,
    /// What the `'a` in annotations stand for: as accepted, and with the rule that is being tried.
    pub annotated: FxHashMap<Symbol, Ty>,
    pub tried: FxHashMap<Symbol, Ty>,
    /// What the weak variables of definitions stand for.
    pub weak: Choices,
    /// Whether the term of a `let` may make cells. Only the root has all the binders that this depends on.
    pub allocating: FxHashMap<Site, bool>,
}

impl Wording for Examiner<'_> {}

impl<'a> Examiner<'a> {
    pub fn new(session: &'a Objects, language: Language) -> Examiner<'a> {
        let (cells, frames, variables, annotated, tried, weak, allocating) = Default::default();
        let order = session.setting(language).order;
        Examiner { session, language, order, cells, frames, variables, annotated, tried, weak, allocating }
    }

    pub fn types(&self) -> RefMut<'a, Types> {
        self.session.types.borrow_mut()
    }

    pub fn parse<T>(&self, text: &Passage, parse: fn(&mut Parser) -> Result<T>) -> Result<T> {
        let reading = Reading { surroundings: Some(Surroundings::default()), ..Reading::default() };
        self.session.read_as(&mut text.tokens(), self.language, &reading, parse).map(|(parsed, _)| parsed)
    }

    /// A term or a row.
    pub fn parse_subject(&self, text: &Passage, around: Surroundings) -> Result<(Term, Usage)> {
        self.session.read_subject(&text.tokens(), self.language, around)
    }

    pub fn type_expr(&self, text: &Passage) -> Result<TypeExpr> {
        self.parse(text, |parser| parser.type_expr())
    }

    pub fn elaborate(&mut self, ty: &TypeExpr) -> Result<Ty> {
        let types = &mut self.types();
        self.variables.elaborate(ty, types, &self.session.globals)
    }

    /// Gives the variables that the last judgement has introduced their bounds.
    pub fn settle_bounds(&mut self) -> Result<()> {
        let types = &mut self.types();
        self.variables.settle(types, &self.session.globals)
    }

    /// Reads a text whose type variables are its own.
    pub fn apart<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = (std::mem::take(&mut self.variables), std::mem::take(&mut self.weak));
        let outcome = read(self).and_then(|parsed| self.settle_bounds().map(|()| parsed));
        (self.variables, self.weak) = outer;
        outcome
    }

    pub fn are_equivalent(&self, one: Ty, other: Ty) -> bool {
        self.types().holds(Relation::Equivalent, one, other)
    }

    /// Why the relation fails, if it does.
    pub fn obstacle(&self, relation: Relation, left: Ty, right: Ty) -> Option<String> {
        let difference = self.types().compare(relation, left, right).err()?;
        Some(difference.describe(&mut self.variables.writer(), &self.types(), &self.session.globals))
    }

    pub fn type_text(&self, ty: Ty) -> String {
        self.variables.writer().write(ty, &self.types(), &self.session.globals).brief()
    }

    pub fn formula(&self, term: &Term) -> Formula {
        Printer::for_judgement(&self.session.globals).with_cell_names(&self.cells.names).print(term)
    }

    pub fn term_text(&self, term: &Term) -> String {
        self.formula(term).brief()
    }
}
