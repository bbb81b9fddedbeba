//! Compares the term that a rule wants with the term that is found in the work, and finds where they differ.
//!
//! Sugar and the names of bound variables and of new cells make no difference: `λx. x && y` is the same as
//! `λz. if z then y else false`. A difference is reported at the smallest part that someone has written and that
//! holds all of it. For `f (1 + 2)` and `f (1 + 3)`, that is `2` and `3`.

use super::examiner::Examiner;
use crate::limits;
use crate::marking::Difference;
use crate::objects::eval::{CellId, Location, lists_exactly};
use crate::objects::syntax::{Binder, Heritage, Kind, Site, SuperCall, Term, TypeExpr, write_annotation};
use crate::objects::types::{Elaborator, Ty};
use crate::proof::Formula;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::{mem::discriminant, rc::Rc};

/// The parts at which two terms differ.
pub(super) struct Mismatch {
    pub wanted: Term,
    pub found: Term,
}

impl Mismatch {
    fn of(wanted: &Term, found: &Term) -> Mismatch {
        Mismatch { wanted: wanted.clone(), found: found.clone() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A defined name is the same as its value, and an annotation may be left out.
    Evaluation,
    /// Names and annotations count as they are written.
    Typing,
}

/// Two cells that are taken for one.
#[derive(Clone)]
pub(super) struct CellPair {
    pub wanted: Location,
    pub found: Location,
}

/// How many `inherit`s stand before the one that is being compared, in each of the two terms. A `super` call names its
/// base by that number. The numbers may differ, since a premise about the rest of a body starts counting at 0 again.
#[derive(Clone, Copy)]
struct BasePositions {
    wanted: u32,
    found: u32,
}

/// What has been learned so far in comparing two terms.
#[derive(Clone)]
pub(super) struct Comparison<'a> {
    examiner: &'a Examiner<'a>,
    purpose: Purpose,
    /// Says which cells must keep their names, besides those of the session.
    pub is_pinned: &'a dyn Fn(CellId) -> bool,
    /// By the wanted cell, in the order in which they have been met.
    pub pairs: IndexMap<CellId, CellPair, FxBuildHasher>,
    /// The found cells of those pairs.
    pub partners: FxHashSet<CellId>,
    /// One for each `inherit` around the parts that are being compared.
    bases: Vec<BasePositions>,
    /// The attributes of an enclosing `inherit` whose list only one of the terms has. In the other term they were
    /// parsed as free names; see `missing_lists`.
    unlisted: Vec<Symbol>,
    /// For typing: the binder of each found `let`, with that of the wanted one.
    pub lets: Vec<(Site, Rc<Binder>)>,
}

impl<'a> Comparison<'a> {
    pub fn new(examiner: &'a Examiner<'a>, purpose: Purpose) -> Comparison<'a> {
        Comparison {
            examiner,
            purpose,
            is_pinned: &|_| false,
            pairs: IndexMap::default(),
            partners: FxHashSet::default(),
            bases: Vec::new(),
            unlisted: Vec::new(),
            lets: Vec::new(),
        }
    }

    pub fn keeps_name(&self, cell: CellId) -> bool {
        (self.is_pinned)(cell) || !self.examiner.cells.is_of_work(cell)
    }

    /// Takes the two for one cell. Returns false if something so far speaks against that.
    pub fn pair(&mut self, wanted: &Location, found: &Location) -> bool {
        if let Some(known) = self.pairs.get(&wanted.id()) {
            return known.found.id() == found.id();
        }
        let is_renamed = wanted.id() != found.id();
        if is_renamed && (self.keeps_name(wanted.id()) || self.keeps_name(found.id())) {
            return false;
        }
        if !self.partners.insert(found.id()) {
            return false;
        }
        self.pairs.insert(wanted.id(), CellPair { wanted: wanted.clone(), found: found.clone() });
        true
    }

    /// Compares two terms, and fails with the parts at which they differ. The cells in them are paired on the way.
    pub fn terms(&mut self, wanted: &Term, found: &Term) -> Result<(), Mismatch> {
        if are_same_definition(wanted, found) || self.are_same_unlisted_attribute(wanted, found) {
            return Ok(());
        }
        let has_definition =
            matches!(wanted.kind(), Kind::Global(_)) || matches!(found.kind(), Kind::Global(_));
        if has_definition && self.purpose == Purpose::Evaluation {
            return self.compare_values_of_definitions(wanted, found);
        }
        // A shared node is the same as itself, but its cells would still have to be paired.
        if wanted.site() == found.site() && !wanted.reaches_store() {
            return Ok(());
        }
        if !self.agree_at_top(wanted, found) {
            return Err(Mismatch::of(wanted, found));
        }
        if let (Kind::Inherit(one, ..), Kind::Inherit(other, ..)) = (wanted.kind(), found.kind()) {
            let positions = BasePositions { wanted: one.position, found: other.position };
            return self.compare_children_of_inherits(wanted, found, positions);
        }
        self.compare_children(wanted, found)
    }

    /// Compares two terms of which at least one is a defined name, by what that name stands for.
    fn compare_values_of_definitions(&mut self, wanted: &Term, found: &Term) -> Result<(), Mismatch> {
        match limits::deep(|| self.terms(wanted.opened(), found.opened())) {
            // The work has only the name, so no part of its value can be pointed at.
            Err(_) if outer_name(found).is_some() => Err(Mismatch::of(wanted, found)),
            outcome => outcome,
        }
    }

    fn compare_children_of_inherits(
        &mut self,
        wanted: &Term,
        found: &Term,
        positions: BasePositions,
    ) -> Result<(), Mismatch> {
        let outer_unlisted = self.unlisted.len();
        self.bases.push(positions);
        if let Some(attributes) = self.examiner.listed_on_one_side(wanted, found) {
            self.unlisted.extend(attributes);
        }
        let outcome = self.compare_children(wanted, found);
        self.bases.pop();
        self.unlisted.truncate(outer_unlisted);
        outcome
    }

    /// If just one child differs, the mismatch is that child's. If several do, it is the whole.
    fn compare_children(&mut self, wanted: &Term, found: &Term) -> Result<(), Mismatch> {
        let mut first_mismatch = None;
        for (one, other) in children(wanted).into_iter().zip(children(found)) {
            let Err(mismatch) = limits::deep(|| self.terms(one, other)) else { continue };
            if first_mismatch.is_some() {
                return Err(Mismatch::of(wanted, found));
            }
            first_mismatch = Some(mismatch);
        }
        match first_mismatch {
            None => Ok(()),
            Some(mismatch) if is_written_by_itself(&mismatch.wanted, wanted) => Err(mismatch),
            Some(_) => Err(Mismatch::of(wanted, found)),
        }
    }

    /// Whether one term is an attribute in `unlisted`, and the other is the free name that it was taken for.
    fn are_same_unlisted_attribute(&self, wanted: &Term, found: &Term) -> bool {
        let stands_for =
            |term, attribute| self.unlisted.contains(&attribute) && outer_name(term) == Some(attribute);
        match (wanted.kind(), found.kind()) {
            (Kind::Attribute { name, .. }, _) => stands_for(found, *name),
            (_, Kind::Attribute { name, .. }) => stands_for(wanted, *name),
            _ => false,
        }
    }

    /// Whether they agree in all but their children.
    fn agree_at_top(&mut self, wanted: &Term, found: &Term) -> bool {
        use Kind::*;
        match (wanted.kind(), found.kind()) {
            (Int(one), Int(other)) => one == other,
            (Bool(one), Bool(other)) => one == other,
            (Text(one), Text(other)) => one == other,
            (Operator(one), Operator(other)) => {
                one.sign() == other.sign() && one.projection() == other.projection()
            }
            (Variable { index, part, .. }, Variable { index: other_index, part: other_part, .. }) => {
                index == other_index && part == other_part
            }
            (Attribute { name, .. }, Attribute { name: other, .. }) => name == other,
            (Free(_) | Global(_), _) => outer_name(wanted) == outer_name(found),
            (Let(one, ..), Let(other, ..)) => {
                if self.purpose == Purpose::Typing {
                    self.lets.push((other.site(), one.clone()));
                }
                self.binders_agree(one, other)
            }
            (Lambda(one, _), Lambda(other, _)) | (Rec(one, _), Rec(other, _)) => {
                self.binders_agree(one, other)
            }
            (Object(one, _), Object(other, _)) | (Class(one, _), Class(other, _)) => {
                self.binders_agree(one, other)
            }
            (Val(one, ..), Val(other, ..)) | (Method(one, ..), Method(other, ..)) => {
                one.name == other.name && self.binders_agree(one, other)
            }
            (Coerce(_, one), Coerce(_, other)) => {
                self.annotations_agree(one.from.as_ref(), other.from.as_ref())
                    && self.types_agree(&one.to, &other.to)
            }
            (Parts(one, ..), Parts(other, ..)) => one == other,
            (Location(one), Location(other)) | (Cell(one), Cell(other)) => self.pair(one, other),
            (Send(_, one), Send(_, other)) | (Select { message: one, .. }, Select { message: other, .. }) => {
                one.name == other.name
            }
            (Duplicate(one), Duplicate(other)) => {
                one.iter().map(|update| update.label.name).eq(other.iter().map(|update| update.label.name))
            }
            (Super(one), Super(other)) => self.super_calls_agree(one, other),
            (Inherit(one, ..), Inherit(other, ..)) => {
                have_same_list(one, other) || self.examiner.listed_on_one_side(wanted, found).is_some()
            }

            // These have nothing else to compare, so it is enough that the construct is the same.
            (Unit | Nil | Empty | SelfRef(_) | App(..) | Cond(..) | New(_), other)
            | (Sequence(..) | While(..) | SetAttribute(..), other) => {
                discriminant(wanted.kind()) == discriminant(other)
            }
            // These have their own case above, so the other term is of another construct.
            (Int(_) | Bool(_) | Text(_) | Operator(_) | Variable { .. } | Attribute { .. }, _) => false,
            (Let(..) | Lambda(..) | Rec(..) | Coerce(..) | Parts(..) | Location(_) | Cell(_), _) => false,
            (Object(..) | Val(..) | Method(..) | Send(..) | Select { .. } | Duplicate(_), _) => false,
            (Class(..) | Super(_) | Inherit(..), _) => false,
        }
    }

    /// Whether both send the same message to the same base class.
    fn super_calls_agree(&self, wanted: &SuperCall, found: &SuperCall) -> bool {
        let base = match self.bases.iter().rfind(|positions| positions.wanted == wanted.base) {
            Some(positions) => positions.found,
            None => wanted.base,
        };
        base == found.base && wanted.message.name == found.message.name
    }

    fn binders_agree(&self, wanted: &Binder, found: &Binder) -> bool {
        wanted.parts.len() == found.parts.len()
            && wanted.is_mutable == found.is_mutable
            && self.annotations_agree(wanted.annotation.as_ref(), found.annotation.as_ref())
    }

    /// The student may always add an annotation, but may leave one out only in an evaluation.
    fn annotations_agree(&self, wanted: Option<&TypeExpr>, found: Option<&TypeExpr>) -> bool {
        match (wanted, found) {
            (Some(wanted), Some(found)) => self.types_agree(wanted, found),
            (Some(_), None) => self.purpose == Purpose::Evaluation,
            (None, _) => true,
        }
    }

    /// Whether two written types read the same, or else mean the same.
    fn types_agree(&self, wanted: &TypeExpr, found: &TypeExpr) -> bool {
        if self.type_text(wanted) == self.type_text(found) {
            return true;
        }
        match (self.meaning(wanted), self.meaning(found)) {
            (Some(wanted), Some(found)) => self.examiner.are_equivalent(wanted, found),
            // Types have no say in evaluation, so there a doubt counts for the student.
            _ => self.purpose == Purpose::Evaluation,
        }
    }

    fn type_text(&self, ty: &TypeExpr) -> String {
        let mut out = Formula::with_limit(usize::MAX);
        write_annotation(ty, &self.examiner.session.globals, &mut out);
        out.flat(false)
    }

    /// The one type that `ty` means. There is none if it has a hole or an error.
    fn meaning(&self, ty: &TypeExpr) -> Option<Ty> {
        let globals = &self.examiner.session.globals;
        let meaning = Elaborator::default().elaborate(ty, &mut self.examiner.types(), globals);
        if ty.has_holes() { None } else { meaning.ok() }
    }
}

fn are_same_definition(wanted: &Term, found: &Term) -> bool {
    matches!((wanted.kind(), found.kind()), (Kind::Global(one), Kind::Global(other)) if Rc::ptr_eq(one, other))
}

fn have_same_list(wanted: &Heritage, found: &Heritage) -> bool {
    let names: Vec<Symbol> = found.attributes.iter().map(|label| label.name).collect();
    lists_exactly(&wanted.attributes, &names)
}

/// Whether `part` can be pointed at in `whole`. Nobody has written the `(+) 1` of `1 + 2`, or the rest of a tuple.
fn is_written_by_itself(part: &Term, whole: &Term) -> bool {
    match whole.kind() {
        Kind::App(function, _) if function.site() == part.site() => {
            !matches!(function.kind(), Kind::App(operator, _) if operator.is_binary_operator())
        }
        Kind::Parts(_, _, rest) => rest.site() != part.site(),
        _ => true,
    }
}

pub(super) fn children(term: &Term) -> Vec<&Term> {
    let mut children = Vec::new();
    term.kind().for_each_child(|child, _| children.push(child));
    children
}

/// What `term` is called, if it is a name that no binder binds: a free name or a defined one.
pub(super) fn outer_name(term: &Term) -> Option<Symbol> {
    match term.kind() {
        Kind::Free(name) => Some(*name),
        Kind::Global(definition) => Some(definition.binder.name),
        _ => None,
    }
}

/// Each [`outer_name`] in `term`. For evaluation, the free names inside its definitions count as well.
pub(super) fn outer_names(term: &Term, purpose: Purpose) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let mut pending = vec![term];
    while let Some(mut term) = pending.pop() {
        limits::checkpoint();
        names.extend(outer_name(term));
        // Only an irregular definition can have free names.
        if purpose == Purpose::Evaluation && term.is_irregular() {
            term = term.opened();
            names.extend(outer_name(term));
        }
        // A small graph of shared nodes can stand for a huge tree, so each is entered once.
        if !term.is_shared() || seen.insert(term.site()) {
            term.kind().for_each_child(|child, _| pending.push(child));
        }
    }
    names
}

impl Examiner<'_> {
    /// A mismatch in the words of a message, which says "`wanted` here, not `found`".
    pub(super) fn describe(&self, mismatch: Mismatch) -> Difference {
        let mut wanted = self.term_text(&mismatch.wanted);
        let found = self.term_text(&mismatch.found);
        // Two variables or cells may differ and still print alike. The message puts backticks around `wanted`, so the
        // ones in here close the first quotation and open the second.
        if wanted == found {
            wanted = format!("{wanted}` of another binder or cell than this `{found}");
        }
        Difference { wanted, found, place: mismatch.found.span() }
    }
}
