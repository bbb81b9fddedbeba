//! An `inherit` whose list nobody has written, and whose base does not show its attributes yet.
//!
//! In `auto` a missing list is that of the base class. Where the base is a parameter, that is only known after some
//! steps, or from a premise. Until then the list is empty, and the attributes are read as free names.

use super::examiner::Examiner;
use super::sameness::outer_name;
use crate::objects::eval::{self, lists_exactly, rewrite};
use crate::objects::syntax::{Depth, Heritage, Kind, Label, Term};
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
        let listed = match (self.lacks_list(wanted), self.lacks_list(found)) {
            (true, false) if is_vouched_for(found, found_base) => found,
            // Where the base is a class, an empty list is not missing, but that class's own.
            (false, true) if !matches!(wanted_base.opened().kind(), Kind::Class(..)) => wanted,
            _ => return None,
        };
        Some(listed.attributes.iter().map(|label| label.name).collect())
    }

    /// The result of Inherit, for the class that the base has become.
    pub(super) fn inherited(&self, inherit: &Term, class: &Term, rest: &Term) -> Result<Term> {
        let Kind::Inherit(heritage, ..) = inherit.kind() else { unreachable!("only `inherit` inherits") };
        match class.opened().kind() {
            Kind::Class(_, row) if self.lacks_list(heritage) && !row.attribute_names().is_empty() => {
                let names = row.attribute_names();
                let attributes = names.iter().map(|name| Label { name: *name, span: class.span() }).collect();
                let filled = Heritage {
                    attributes,
                    alias: heritage.alias,
                    position: heritage.position,
                    is_filled_in: true,
                };
                eval::concatenate(&filled, class, &under_attributes(rest, &names), inherit.span())
            }
            _ => eval::concatenate(heritage, class, rest, inherit.span()),
        }
    }
}

/// `rest`, as it would have been read below a list of these names.
fn under_attributes(rest: &Term, names: &[Symbol]) -> Term {
    let replace = |term: &Term, depth: Depth| {
        if let Kind::Attribute { name, index } = *term.kind() {
            let shift = if index >= depth.attributes { names.len() as u32 } else { 0 };
            return Some(term.with(Kind::Attribute { name, index: index + shift }));
        }
        let name = outer_name(term)?;
        let distance = names.iter().rev().position(|listed| *listed == name)?;
        Some(term.with(Kind::Attribute { name, index: depth.attributes + distance as u32 }))
    };
    rewrite(rest, Depth::default(), &|_, _| true, &replace)
}
