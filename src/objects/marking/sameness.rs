//! Compares terms up to sugar and the names of bound variables and of cells, and finds where they differ.

use super::examiner::Examiner;
use crate::limits;
use crate::marking::Difference;
use crate::objects::eval::{CellId, Location, lists_exactly};
use crate::objects::syntax::{Binder, Kind, Site, Term, TypeExpr, write_annotation};
use crate::objects::types::Elaborator;
use crate::proof::Formula;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::{mem::discriminant, rc::Rc};

/// The wanted part, and the found one.
pub(super) type Mismatch = [Term; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A defined name is its value, and an annotation may be left out.
    Evaluation,
    Typing,
}

#[derive(Clone)]
pub(super) struct Comparison<'a> {
    examiner: &'a Examiner<'a>,
    purpose: Purpose,
    /// The cells that keep their names, besides those of the session.
    pub pinned: &'a dyn Fn(CellId) -> bool,
    /// The wanted cells that have been met, each with the found one.
    pub cells: IndexMap<CellId, [Location; 2], FxBuildHasher>,
    pub images: FxHashSet<CellId>,
    /// The positions of the `inherit`s around, which a premise counts anew.
    bases: Vec<[u32; 2]>,
    /// The attributes that only one of the terms lists at an `inherit` around, and the other has as free names.
    unlisted: Vec<Symbol>,
    /// For each found `let`, the wanted one.
    pub lets: Vec<(Site, Rc<Binder>)>,
}

/// What it is called, if it is a name that no binder of the term binds.
pub(super) fn outer_name(term: &Term) -> Option<Symbol> {
    match term.kind() {
        Kind::Free(name) => Some(*name),
        Kind::Global(definition) => Some(definition.binder.name),
        _ => None,
    }
}

pub(super) fn children(term: &Term) -> Vec<&Term> {
    let mut children = Vec::new();
    term.kind().for_each_child(|child, _| children.push(child));
    children
}

/// Those that it shows, and for evaluation also those in its definitions.
pub(super) fn outer_names(term: &Term, purpose: Purpose) -> FxHashSet<Symbol> {
    let (mut names, mut seen, mut pending) = (FxHashSet::default(), FxHashSet::default(), vec![term]);
    while let Some(term) = pending.pop() {
        limits::checkpoint();
        names.extend(outer_name(term));
        let term = if purpose == Purpose::Evaluation && term.is_irregular() { term.opened() } else { term };
        if !term.is_shared() || seen.insert(term.site()) {
            names.extend(outer_name(term));
            term.kind().for_each_child(|child, _| pending.push(child));
        }
    }
    names
}

impl<'a> Comparison<'a> {
    pub fn new(examiner: &'a Examiner<'a>, purpose: Purpose) -> Comparison<'a> {
        let (cells, images, bases, unlisted, lets) = Default::default();
        Comparison { examiner, purpose, pinned: &|_| false, cells, images, bases, unlisted, lets }
    }

    pub fn keeps_name(&self, cell: CellId) -> bool {
        (self.pinned)(cell) || !self.examiner.cells.is_of_work(cell)
    }

    /// Takes the two for one cell, if nothing so far speaks against it.
    pub fn pair(&mut self, wanted: &Location, found: &Location) -> bool {
        if let Some([_, known]) = self.cells.get(&wanted.id()) {
            return known.id() == found.id();
        }
        let may_differ = !self.keeps_name(wanted.id()) && !self.keeps_name(found.id());
        let is_possible = (may_differ || wanted.id() == found.id()) && self.images.insert(found.id());
        self.cells.extend(is_possible.then(|| (wanted.id(), [wanted.clone(), found.clone()])));
        is_possible
    }

    pub fn terms(&mut self, wanted: &Term, found: &Term) -> Result<(), Mismatch> {
        let whole = || [wanted.clone(), found.clone()];
        match (wanted.kind(), found.kind()) {
            (Kind::Global(one), Kind::Global(other)) if Rc::ptr_eq(one, other) => return Ok(()),
            _ if self.are_one_unlisted_attribute(wanted, found) => return Ok(()),
            (Kind::Global(_), _) | (_, Kind::Global(_)) if self.purpose == Purpose::Evaluation => {
                let inside = limits::deep(|| self.terms(wanted.opened(), found.opened()));
                return inside.map_err(|part| if outer_name(found).is_some() { whole() } else { part });
            }
            _ if wanted.site() == found.site() && !wanted.reaches_store() => return Ok(()),
            _ if !self.heads(wanted, found) => return Err(whole()),
            _ => {}
        }
        let outer_bases = self.bases.len();
        let outer_unlisted = self.unlisted.len();
        if let (Kind::Inherit(one, ..), Kind::Inherit(other, ..)) = (wanted.kind(), found.kind()) {
            self.bases.push([one.position, other.position]);
            self.unlisted.extend(self.examiner.listed_on_one_side(wanted, found).into_iter().flatten());
        }
        let pairs = children(wanted).into_iter().zip(children(found));
        let mut mismatches: Vec<_> =
            pairs.filter_map(|(one, other)| limits::deep(|| self.terms(one, other)).err()).take(2).collect();
        self.bases.truncate(outer_bases);
        self.unlisted.truncate(outer_unlisted);
        // Nobody has written `op e` or the rest of a tuple as a term of its own.
        let is_written = |[part, _]: &Mismatch| match wanted.kind() {
            Kind::App(function, _) if function.site() == part.site() => {
                !matches!(function.kind(), Kind::App(operator, _) if operator.is_binary_operator())
            }
            Kind::Parts(_, _, rest) => rest.site() != part.site(),
            _ => true,
        };
        match mismatches.pop() {
            None => Ok(()),
            Some(only) if mismatches.is_empty() && is_written(&only) => Err(only),
            Some(_) => Err(whole()),
        }
    }

    fn are_one_unlisted_attribute(&self, wanted: &Term, found: &Term) -> bool {
        match (wanted.kind(), found.kind()) {
            (Kind::Attribute { name, .. }, _) => {
                self.unlisted.contains(name) && outer_name(found) == Some(*name)
            }
            (_, Kind::Attribute { name, .. }) => {
                self.unlisted.contains(name) && outer_name(wanted) == Some(*name)
            }
            _ => false,
        }
    }

    /// Whether they agree in all but their children.
    fn heads(&mut self, wanted: &Term, found: &Term) -> bool {
        use Kind::*;
        match (wanted.kind(), found.kind()) {
            (Int(one), Int(other)) => one == other,
            (Bool(one), Bool(other)) => one == other,
            (Text(one), Text(other)) => one == other,
            (Operator(one), Operator(other)) => {
                one.sign() == other.sign() && one.projection() == other.projection()
            }
            (Variable { index, part, .. }, Variable { index: other, part: its, .. }) => {
                (index, part) == (other, its)
            }
            (Attribute { name, .. }, Attribute { name: other, .. }) => name == other,
            (Free(_) | Global(_), _) => outer_name(wanted) == outer_name(found),
            (Let(one, ..), Let(other, ..)) => {
                self.lets.extend((self.purpose == Purpose::Typing).then(|| (other.site(), one.clone())));
                self.binders(one, other)
            }
            (Lambda(one, _), Lambda(other, _)) | (Rec(one, _), Rec(other, _)) => self.binders(one, other),
            (Object(one, _), Object(other, _)) | (Class(one, _), Class(other, _)) => self.binders(one, other),
            (Val(one, ..), Val(other, ..)) | (Method(one, ..), Method(other, ..)) => {
                one.name == other.name && self.binders(one, other)
            }
            (Coerce(_, one), Coerce(_, other)) => {
                self.annotations(one.from.as_ref(), other.from.as_ref())
                    && self.annotations(Some(&one.to), Some(&other.to))
            }
            (Parts(one, ..), Parts(other, ..)) => one == other,
            (Location(one), Location(other)) | (Cell(one), Cell(other)) => self.pair(one, other),
            (Send(_, one), Send(_, other)) | (Select { message: one, .. }, Select { message: other, .. }) => {
                one.name == other.name
            }
            (Duplicate(one), Duplicate(other)) => {
                one.iter().map(|a| a.label.name).eq(other.iter().map(|a| a.label.name))
            }
            (Super(one), Super(other)) => {
                let renumbered = self
                    .bases
                    .iter()
                    .rev()
                    .find(|[own, _]| *own == one.base)
                    .map_or(one.base, |[_, its]| *its);
                (renumbered, one.message.name) == (other.base, other.message.name)
            }
            (Inherit(one, ..), Inherit(other, ..)) => {
                let names = Vec::from_iter(other.attributes.iter().map(|label| label.name));
                lists_exactly(&one.attributes, &names)
                    || self.examiner.listed_on_one_side(wanted, found).is_some()
            }
            (one, other) => discriminant(one) == discriminant(other),
        }
    }

    fn binders(&self, wanted: &Binder, found: &Binder) -> bool {
        (wanted.parts.len(), wanted.is_mutable) == (found.parts.len(), found.is_mutable)
            && self.annotations(wanted.annotation.as_ref(), found.annotation.as_ref())
    }

    fn annotations(&self, wanted: Option<&TypeExpr>, found: Option<&TypeExpr>) -> bool {
        let (is_lenient, globals) = (self.purpose == Purpose::Evaluation, &self.examiner.session.globals);
        let (Some(wanted), Some(found)) = (wanted, found) else { return is_lenient || wanted.is_none() };
        let text = |ty: &TypeExpr| {
            let mut out = Formula::with_limit(usize::MAX);
            write_annotation(ty, globals, &mut out);
            out.flat(false)
        };
        let meaning = |ty: &TypeExpr| {
            Elaborator::default()
                .elaborate(ty, &mut self.examiner.types(), globals)
                .ok()
                .filter(|_| !ty.has_holes())
        };
        text(wanted) == text(found)
            || meaning(wanted)
                .zip(meaning(found))
                .map_or(is_lenient, |(one, other)| self.examiner.are_equivalent(one, other))
    }
}

impl Examiner<'_> {
    pub(super) fn describe(&self, [wanted, found]: Mismatch) -> Difference {
        let (place, mut wanted_text, found) = (found.span(), self.term_text(&wanted), self.term_text(&found));
        if wanted_text == found {
            wanted_text += "` of another binder or cell than this `";
            wanted_text += &found;
        }
        Difference { wanted: wanted_text, found, place }
    }
}
