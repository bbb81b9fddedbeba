//! Puts the row of an object or class together again from its layers, as Inherit-Exec would have made it.
//!
//! The methods of a layer are terms of the program's text. They get values for the names that they have captured,
//! their attributes are numbered anew for the whole row, and each `s#m` becomes the body of the inherited method.

use super::environment::{Name, items_with_depth};
use super::layout::{end_of_base, start_of_last_bases};
use super::program::Body;
use crate::objects::eval::inheritance::for_super;
use crate::objects::syntax::{
    Binder, Depth, Kind, SuperCall, Term, has_loose_attribute, has_loose_variable, rewrite,
    under_new_attributes,
};
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The terms for the free names of some code.
pub(super) type Meanings = FxHashMap<Name, Term>;

/// One body's share of a row, with the meanings of what it has captured.
pub(super) struct ReadLayer<'a> {
    pub body: &'a Body,
    pub for_methods: Meanings,
    pub for_attributes: Meanings,
}

/// `term`, with the `meanings` in the place of its free variables and attributes.
pub(super) fn substitute_all(term: &Term, meanings: &Meanings) -> Term {
    substitute_in_method(term, meanings, 0, |_| unreachable!("no attribute belongs to the row"))
}

/// As [`substitute_all`], but the nearest `row_attributes` belong to the row, and get the indices that `index_of` gives.
fn substitute_in_method(
    term: &Term,
    meanings: &Meanings,
    row_attributes: u32,
    index_of: impl Fn(Symbol) -> u32,
) -> Term {
    let concerns = |term: &Term, depth| has_loose_variable(term, depth) || has_loose_attribute(term, depth);
    let replace = |term: &Term, depth: Depth| match *term.kind() {
        Kind::Variable { index, part, .. } => {
            Some(meanings[&Name::Variable(index - depth.variables)].part(part))
        }
        Kind::Attribute { name, index } if index - depth.attributes < row_attributes => {
            Some(term.with(Kind::Attribute { name, index: depth.attributes + index_of(name) }))
        }
        Kind::Attribute { index, .. } => {
            Some(meanings[&Name::Attribute(index - depth.attributes - row_attributes)].clone())
        }
        _ => None,
    };
    rewrite(term, Depth::default(), &concerns, &replace)
}

/// The self of an object or class, which is that of its last layer.
pub(super) fn self_binder(layers: &[ReadLayer]) -> Rc<Binder> {
    match layers.last().map(|layer| layer.body.term.kind()) {
        Some(Kind::Object(this, _) | Kind::Class(this, _)) => this.clone(),
        _ => unreachable!("every object and class has a body of its own"),
    }
}

/// The rows of the layers, one after another. `attribute` gives each `val` its right side, from its position among
/// the attributes, its written term and its layer.
pub(super) fn row(layers: &[ReadLayer], mut attribute: impl FnMut(usize, &Term, &ReadLayer) -> Term) -> Term {
    let mut items = Vec::new();
    let mut so_far = RowSoFar::default();
    for (index, layer) in layers.iter().enumerate() {
        let first = start_of_last_bases(index, layer.body.bases, |earlier| so_far.firsts[earlier]);
        so_far.firsts.push(first);
        for (item, depth) in items_with_depth(&layer.body.term) {
            match item.kind() {
                Kind::Val(binder, term, rest) => {
                    let position = so_far.positions.len();
                    let value = attribute(position, term, layer);
                    so_far.positions.insert(binder.name, position as u32);
                    items.push(item.with(Kind::Val(binder.clone(), value, rest.clone())));
                }
                // With nothing inherited and nothing captured, a method is as it was written.
                Kind::Method(..) if layers.len() == 1 && layer.for_methods.is_empty() => {
                    items.push(item.clone())
                }
                Kind::Method(binder, term, rest) => {
                    let body = so_far.add_method(binder.name, term, depth, layer);
                    items.push(item.with(Kind::Method(binder.clone(), body, rest.clone())));
                }
                // The row of an `inherit` has come with the earlier layers.
                _ => {}
            }
        }
    }
    Term::prepend(items, Term::new(Kind::Empty, Span::NOWHERE))
}

/// What a method has to know about the part of the row before it.
#[derive(Default)]
struct RowSoFar {
    /// The position of each attribute.
    positions: FxHashMap<Symbol, u32>,
    /// For each layer up to the present one, the first layer that it inherits, or its own position.
    firsts: Vec<usize>,
    /// The definitions of each method.
    methods: FxHashMap<Symbol, Vec<ReadMethod>>,
}

struct ReadMethod {
    layer: usize,
    body: Term,
    /// How many attributes of the row stand before it.
    attributes: u32,
}

impl RowSoFar {
    /// Notes a method of the present `layer`, which stands under `depth` in its own body. Returns its body in the row.
    fn add_method(&mut self, name: Symbol, written: &Term, depth: Depth, layer: &ReadLayer) -> Term {
        let attributes = self.positions.len() as u32;
        let index_of = |attribute| attributes - 1 - self.positions[&attribute];
        let body = substitute_in_method(written, &layer.for_methods, depth.attributes, index_of);
        let body = for_super(&body, &|call, _| self.inherited_body(call, layer));
        let method = ReadMethod { layer: self.firsts.len() - 1, body: body.clone(), attributes };
        self.methods.entry(name).or_default().push(method);
        body
    }

    /// What `s#m` stands for at this point of the row, in the present `layer`.
    fn inherited_body(&self, call: &SuperCall, layer: &ReadLayer) -> Option<Term> {
        let end =
            end_of_base(self.firsts.len() - 1, layer.body.bases, call.base, |earlier| self.firsts[earlier]);
        let method = self.methods[&call.message.name].iter().rfind(|method| method.layer < end)?;
        Some(under_new_attributes(&method.body, self.positions.len() as u32 - method.attributes))
    }
}
