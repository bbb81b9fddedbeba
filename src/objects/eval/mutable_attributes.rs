//! How a mutable attribute gets its cell: Attr-Cell turns `val mutable a = v; r` into `cell a = ℓ; r`.

use super::{Store, stuck};
use crate::limits;
use crate::objects::syntax::{Binder, Kind, Term};
use crate::source::{Result, Span};

/// Whether this is a `val mutable` that has no cell yet.
#[inline]
pub(crate) fn lacks_cell(attribute: &Binder, value: &Term) -> bool {
    attribute.is_mutable && !matches!(value.kind(), Kind::Cell(_))
}

/// The right side of `cell a = ℓ; rest`, for `val mutable a = value; rest`.
pub(super) fn new_cell(value: &Term, rest: &Term, store: &Store, place: Span) -> Result<Term> {
    if !value.is_substitutable() {
        return Err(stuck::not_substitutable(place));
    }
    // The index that `a` has at the next attribute. Only an irregular row has an attribute that mentions another.
    let mut index = 0;
    for item in rest.items().take_while(|item| item.is_irregular()) {
        let Kind::Val(_, later, _) = item.kind() else { continue };
        if mentions_attribute(later, index) {
            return Err(stuck::attribute_mentions_cell(later.span()));
        }
        index += 1;
    }
    Ok(value.with(Kind::Cell(store.allocate(value))))
}

fn mentions_attribute(term: &Term, wanted: u32) -> bool {
    let mut is_found = matches!(term.kind(), Kind::Attribute { index, .. } if *index == wanted);
    if term.needs().attributes > wanted {
        term.kind().for_each_child(|child, under| {
            is_found = is_found || limits::deep(|| mentions_attribute(child, wanted + under.attributes));
        });
    }
    is_found
}
