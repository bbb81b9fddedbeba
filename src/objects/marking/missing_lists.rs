//! An `inherit` whose list nobody has written, and whose base does not show its attributes yet.
//!
//! In `auto` a missing list is that of the base class. Where the base is a parameter, that is only known after some
//! steps, or from a premise. Until then the list is empty, and the attributes are read as free names.

use super::examiner::Examiner;
use super::sameness::outer_name;
use crate::objects::eval::{self, lists_exactly};
use crate::objects::syntax::{Depth, Heritage, Kind, Label, Term, rewrite};
use crate::settings::Language;
use crate::source::{Result, Symbol};

/// Whether the list of an `inherit` can be relied on: its base is a class that has these attributes, or oolam has
/// filled the list in.
fn is_vouched_for(heritage: &Heritage, base: &Term) -> bool {
    match base.opened().kind() {
        Kind::Class(_, row) if row.is_row() => lists_exactly(&heritage.attributes, &row.attribute_names()),
        _ => heritage.is_filled_in,
    }
}

impl Examiner<'_> {
    pub(super) fn lacks_list(&self, heritage: &Heritage) -> bool {
        self.language == Language::Auto && heritage.attributes.is_empty()
    }

    /// If both terms start with `inherit`, and one lacks the list that the other has, the attributes in that list.
    pub(super) fn listed_on_one_side(&self, wanted: &Term, found: &Term) -> Option<Vec<Symbol>> {
        let Kind::Inherit(wanted, wanted_base, _) = wanted.kind() else { return None };
        let Kind::Inherit(found, found_base, _) = found.kind() else { return None };
        let only_wanted_lacks_list = self.lacks_list(wanted) && !self.lacks_list(found);
        let only_found_lacks_list = self.lacks_list(found) && !self.lacks_list(wanted);
        // Where the base is a class, an empty list is not missing, but says that the class has no attributes.
        let base_is_class = matches!(wanted_base.opened().kind(), Kind::Class(..));
        let with_list = if only_wanted_lacks_list && is_vouched_for(found, found_base) {
            found
        } else if only_found_lacks_list && !base_is_class {
            wanted
        } else {
            return None;
        };
        Some(with_list.attributes.iter().map(|label| label.name).collect())
    }

    /// The row that `inherit … from class; rest` comes to, once its base has been evaluated to `class`.
    pub(super) fn inherited(&self, inherit: &Term, class: &Term, rest: &Term) -> Result<Term> {
        let Kind::Inherit(heritage, ..) = inherit.kind() else { unreachable!("only `inherit` inherits") };
        let unlisted = match class.opened().kind() {
            Kind::Class(_, row) if self.lacks_list(heritage) => row.attribute_names(),
            _ => Vec::new(),
        };
        if unlisted.is_empty() {
            return eval::concatenate(heritage, class, rest, inherit.span());
        }
        let filled_in = Heritage {
            attributes: unlisted.iter().map(|name| Label { name: *name, span: class.span() }).collect(),
            alias: heritage.alias,
            position: heritage.position,
            is_filled_in: true,
        };
        eval::concatenate(&filled_in, class, &under_attributes(rest, &unlisted), inherit.span())
    }
}

/// `rest`, as it would have been read below a list of these names.
fn under_attributes(rest: &Term, names: &[Symbol]) -> Term {
    rewrite(rest, Depth::default(), &|_, _| true, &|term, depth| name_under_attributes(term, depth, names))
}

/// What a name in the rest of the row becomes. `depth` counts the binders between the `inherit` and the name.
fn name_under_attributes(term: &Term, depth: Depth, names: &[Symbol]) -> Option<Term> {
    // The binder of an attribute from before the `inherit` is further away by the length of the list.
    if let Kind::Attribute { name, index } = *term.kind() {
        let shift = if index >= depth.attributes { names.len() as u32 } else { 0 };
        return Some(term.with(Kind::Attribute { name, index: index + shift }));
    }
    // A free name that is in the list is that attribute.
    let name = outer_name(term)?;
    let distance = names.iter().rev().position(|listed| *listed == name)?;
    Some(term.with(Kind::Attribute { name, index: depth.attributes + distance as u32 }))
}
