//! Names that nothing binds. A typing judgement that has one is never right.

use super::context::Context;
use crate::limits;
use crate::marking::{Checked, Reason};
use crate::objects::syntax::{Kind, Term};

/// A name that a slip in a context has dropped has been blamed there, and will be again where it is looked up. So the
/// judgements in between pass, unless a gap hides the look-up.
pub(super) fn require_bound_names(subject: &Term, context: &Context, has_gap: bool) -> Checked {
    let mut pending = vec![subject];
    while let Some(term) = pending.pop() {
        limits::checkpoint();
        match term.kind() {
            _ if !term.is_irregular() => {}
            Kind::Free(name) => {
                let is_excused = context.forgotten.contains(name) && !has_gap;
                if !context.roles.contains_key(name) && !is_excused {
                    return Err(Reason::Result.at(term.span(), format!("the context has no `{name}`")));
                }
            }
            // Without a list, any name in the rest may turn out to be an attribute of the base.
            Kind::Inherit(heritage, base, _) if heritage.attributes.is_empty() => pending.push(base),
            kind => kind.for_each_child(|child, _| pending.push(child)),
        }
    }
    Ok(())
}
