//! Looks for names that nothing binds. A typing judgement that has one is never right, even if its premises are gaps.

use super::context::Context;
use crate::limits;
use crate::marking::{Checked, Premises, Reason};
use crate::objects::marking::judgement::Judgement;
use crate::objects::syntax::{Kind, Term};

pub(super) fn require_bound_names(
    subject: &Term,
    context: &Context,
    premises: &Premises<Judgement>,
) -> Checked {
    let mut pending = vec![subject];
    while let Some(term) = pending.pop() {
        limits::checkpoint();
        let may_have_free_names = term.is_irregular();
        if !may_have_free_names {
            continue;
        }
        match term.kind() {
            Kind::Free(name) => {
                // A name that the student has dropped from a context is blamed there, and again where it is looked
                // up. The judgements in between pass, unless a gap hides the look-up.
                let is_blamed_elsewhere = context.forgotten.contains(name) && !premises.has_gap();
                if !context.roles.contains_key(name) && !is_blamed_elsewhere {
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
