//! What is known while one piece of work is marked, and how its terms and types are parsed, compared and shown.
//!
//! The other files of this folder add their own methods to the [`Examiner`].

use super::configuration::CellNames;
use crate::marking::{Passage, RuleWording};
use crate::objects::Objects;
use crate::objects::eval::Order;
use crate::objects::syntax::{Frame, Parser, Printer, Reading, Site, Surroundings, Term, TypeExpr, Usage};
use crate::objects::types::{Choices, Condition, Elaborator, Relation, Ty, Types};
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
    /// The objects and classes around the subject of the evaluation that is being read.
    pub frames: Vec<Frame>,
    /// Turns written types into nodes. An `'a` is the same variable in all judgements of the work.
    pub elaborator: Elaborator,
    /// What each `'a` in the annotations of the term stands for, going by the entries that were right so far.
    pub annotation_variables: FxHashMap<Symbol, Ty>,
    /// The same, with the choices of the rule that is being tried. They are kept only if its entry is right.
    pub tentative_annotation_variables: FxHashMap<Symbol, Ty>,
    /// What the weak variables of definitions stand for. Each is one type in the whole tree.
    pub weak_variables: Choices,
    /// For the binder of each `let`, whether its term may make cells. That depends on the binders around it, which only
    /// the root of the tree has, so it is handed up from conclusion to premise.
    pub may_allocate: FxHashMap<Site, bool>,
}

impl RuleWording for Examiner<'_> {}

impl<'a> Examiner<'a> {
    pub fn new(session: &'a Objects, language: Language) -> Examiner<'a> {
        Examiner {
            session,
            language,
            order: session.setting(language).order,
            cells: CellNames::default(),
            frames: Vec::new(),
            elaborator: Elaborator::default(),
            annotation_variables: FxHashMap::default(),
            tentative_annotation_variables: FxHashMap::default(),
            weak_variables: Choices::default(),
            may_allocate: FxHashMap::default(),
        }
    }

    /// The session's graph of types. This borrow has to end before another method here looks at a type.
    pub fn types(&self) -> RefMut<'a, Types> {
        self.session.types.borrow_mut()
    }

    pub fn parse<T>(&self, text: &Passage, parse: fn(&mut Parser) -> Result<T>) -> Result<T> {
        let reading = Reading { surroundings: Some(Surroundings::default()), ..Reading::default() };
        let (parsed, _) = self.session.read_as(&mut text.tokens(), self.language, &reading, parse)?;
        Ok(parsed)
    }

    /// Parses what a judgement is about: a term or a row.
    pub fn parse_subject(&self, text: &Passage, around: Surroundings) -> Result<(Term, Usage)> {
        self.session.read_subject(&text.tokens(), self.language, around)
    }

    pub fn parse_type(&self, text: &Passage) -> Result<TypeExpr> {
        self.parse(text, |parser| parser.type_expr())
    }

    pub fn elaborate(&mut self, written: &TypeExpr) -> Result<Ty> {
        let mut types = self.types();
        self.elaborator.elaborate(written, &mut types, &self.session.globals)
    }

    pub fn read_type(&mut self, text: &Passage) -> Result<Ty> {
        let written = self.parse_type(text)?;
        self.elaborate(&written)
    }

    /// Gives the type variables that the last judgement has introduced their bounds.
    pub fn settle_bounds(&mut self) -> Result<()> {
        let mut types = self.types();
        self.elaborator.settle(&mut types, &self.session.globals)
    }

    /// Reads a text whose `'a` has nothing to do with the `'a` of any other, such as the goal of an exercise.
    pub fn with_own_type_variables<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer_elaborator = std::mem::take(&mut self.elaborator);
        let outer_weak_variables = std::mem::take(&mut self.weak_variables);
        let outcome = read(self).and_then(|parsed| {
            self.settle_bounds()?;
            Ok(parsed)
        });
        self.elaborator = outer_elaborator;
        self.weak_variables = outer_weak_variables;
        outcome
    }

    pub fn are_equivalent(&self, one: Ty, other: Ty) -> bool {
        self.types().holds(Relation::Equivalent, one, other)
    }

    pub fn is_subtype(&self, lower: Ty, upper: Ty) -> bool {
        self.types().holds(Relation::Subtype, lower, upper)
    }

    /// Why the condition is false, if it is: "in method `m`, `int` does not match `bool`".
    pub fn obstacle(&self, condition: Condition) -> Option<String> {
        let difference = self.types().test(condition).err()?;
        Some(difference.describe(&mut self.elaborator.writer(), &self.types(), &self.session.globals))
    }

    pub fn type_text(&self, ty: Ty) -> String {
        self.elaborator.writer().write(ty, &self.types(), &self.session.globals).brief()
    }

    /// As [`Examiner::type_text`], with `…` for a type that a gap hides.
    pub fn type_text_or_dots(&self, ty: Option<Ty>) -> String {
        match ty {
            Some(ty) => self.type_text(ty),
            None => "…".into(),
        }
    }

    pub fn formula(&self, term: &Term) -> Formula {
        Printer::for_judgement(&self.session.globals).with_cell_names(&self.cells.names).print(term)
    }

    pub fn term_text(&self, term: &Term) -> String {
        self.formula(term).brief()
    }
}
