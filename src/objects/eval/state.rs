//! What both substituting engines do for loops and mutable attributes.

use super::{Store, stuck};
use crate::limits;
use crate::objects::syntax::{Binder, Kind, Spelling, Term};
use crate::source::{Result, Span};
use std::rc::Rc;

/// What a term is evaluated in.
#[derive(Clone)]
pub(crate) struct Setting {
    pub store: Rc<Store>,
    pub order: Order,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    ByValue,
    ByName,
}

impl Order {
    /// Whether this function has to be given a value.
    #[inline]
    pub fn is_strict_in(self, function: &Term) -> bool {
        self == Order::ByValue || matches!(function.opened().kind(), Kind::Operator(_) | Kind::App(..))
    }
}

/// `if e1 then (e2; while e1 do e2)`
pub(super) fn unrolled(whole: &Term, test: &Term, body: &Term) -> Term {
    let again = whole.with(Kind::Sequence(body.clone(), whole.clone()));
    whole.with(Kind::Cond(Spelling::IfThen, test.clone(), again, whole.with(Kind::Unit)))
}

/// Whether this is a `val mutable` that has no cell yet.
#[inline]
pub(super) fn lacks_cell(attribute: &Binder, value: &Term) -> bool {
    attribute.is_mutable && !matches!(value.kind(), Kind::Cell(_))
}

/// The right side of `cell a = ℓ; r`, for `val mutable a = v; r`.
pub(super) fn new_cell(value: &Term, rest: &Term, store: &Store, place: Span) -> Result<Term> {
    if !value.is_substitutable() {
        return Err(stuck::not_substitutable(place));
    }
    let mut distance = 0;
    for item in rest.items().take_while(|item| item.is_irregular()) {
        let Kind::Val(_, later, _) = item.kind() else { continue };
        if mentions_attribute(later, distance) {
            return Err(stuck::attribute_mentions_cell(later.span()));
        }
        distance += 1;
    }
    Ok(value.with(Kind::Cell(store.allocate(value))))
}

fn mentions_attribute(term: &Term, index: u32) -> bool {
    let mut is_found = matches!(term.kind(), Kind::Attribute { index: own, .. } if *own == index);
    if term.needs().attributes > index {
        term.kind().for_each_child(|child, under| {
            is_found = is_found || limits::deep(|| mentions_attribute(child, index + under.attributes));
        });
    }
    is_found
}
