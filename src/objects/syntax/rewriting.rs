//! The one walk that replaces names in a term, and the renumbering that is built on it.
//!
//! A name is *loose* in a part of a term if its binder stands outside the whole term. In `λy. x y`, the `x` is
//! loose and the `y` is not. Parts in which nothing is replaced are shared, not copied.

use super::{Depth, Kind, Term};
use crate::limits;

/// `term`, with each node replaced for which `replace` has a term. The walk skips the parts that `concerns`
/// rejects. Both functions are told under how many binders the node stands, counting on from `depth`.
pub(crate) fn rewrite(
    term: &Term,
    depth: Depth,
    concerns: &impl Fn(&Term, Depth) -> bool,
    replace: &impl Fn(&Term, Depth) -> Option<Term>,
) -> Term {
    if !concerns(term, depth) {
        return term.clone();
    }
    if let Some(replacement) = replace(term, depth) {
        return replacement;
    }
    let rewrite_child = |child: &Term, under| rewrite(child, depth.plus(under), concerns, replace);
    limits::deep(|| term.with(term.kind().map_children(rewrite_child)))
}

#[inline]
pub(crate) fn has_loose_variable(term: &Term, depth: Depth) -> bool {
    term.needs().variables > depth.variables
}

#[inline]
pub(crate) fn has_loose_attribute(term: &Term, depth: Depth) -> bool {
    term.needs().attributes > depth.attributes
}

/// `term`, moved under `count` more variable binders.
pub(crate) fn under_new_variables(term: &Term, count: u32) -> Term {
    if count == 0 {
        return term.clone();
    }
    let renumber = |term: &Term, _| match *term.kind() {
        Kind::Variable { name, index, part } => {
            Some(term.with(Kind::Variable { name, index: index + count, part }))
        }
        _ => None,
    };
    rewrite(term, Depth::default(), &has_loose_variable, &renumber)
}

/// `term`, moved under `count` more attribute binders.
pub(crate) fn under_new_attributes(term: &Term, count: u32) -> Term {
    if count == 0 {
        return term.clone();
    }
    let renumber = |term: &Term, _| match *term.kind() {
        Kind::Attribute { name, index } => Some(term.with(Kind::Attribute { name, index: index + count })),
        _ => None,
    };
    rewrite(term, Depth::default(), &has_loose_attribute, &renumber)
}
