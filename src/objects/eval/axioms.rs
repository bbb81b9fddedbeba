//! The results of some axioms, shared by the small-step engine, the big-step engine and the marker.
//!
//! Most axioms of the small steps have a big-step rule of the same name. Send-Exec takes `(method m = e; ω)#m` to
//! `e`; the small step ends there, and the big step goes on to evaluate `e`. So both get their term from here.
//!
//! `ω` is a row whose attributes are all values, and `ω#m` is the search for the method `m` in it.

use super::{stuck, substitution};
use crate::objects::syntax::{Kind, Label, Spelling, Term};
use crate::proof::Rule;
use crate::source::Result;

/// The two rules of one name.
#[derive(Clone, Copy)]
pub(crate) struct RulePair {
    pub small: Rule,
    pub big: Rule,
}

/// The [`RulePair`] of a name in `rules` or `rules_beyond`, as in `both!(rules::OP)`.
macro_rules! both {
    ($table:ident::$rule:ident) => {
        $crate::objects::eval::axioms::RulePair {
            small: $crate::objects::eval::$table::small::$rule,
            big: $crate::objects::eval::$table::big::$rule,
        }
    };
}
pub(super) use both;

/// What a redex is rewritten to, and by which rule.
pub(crate) struct Contraction {
    pub rules: RulePair,
    pub result: Term,
}

impl RulePair {
    #[inline]
    pub(super) fn give(self, result: Term) -> Contraction {
        Contraction { rules: self, result }
    }
}

/// The rules for a conditional of this spelling whose condition has turned out so.
#[inline]
pub(crate) fn conditional_rules(spelling: Spelling, condition: bool) -> RulePair {
    match (spelling, condition) {
        (Spelling::IfThen, true) => both!(rules_beyond::COND_1_TRUE),
        (Spelling::IfThen, false) => both!(rules_beyond::COND_1_FALSE),
        (Spelling::If | Spelling::And | Spelling::Or, true) => both!(rules::COND_TRUE),
        (Spelling::If | Spelling::And | Spelling::Or, false) => both!(rules::COND_FALSE),
    }
}

/// (Cond-True, Cond-False) the branch that `test` picks, if it is a Boolean.
#[inline]
pub(crate) fn take_branch(spelling: Spelling, test: &Term, yes: &Term, no: &Term) -> Option<Contraction> {
    let Kind::Bool(condition) = *test.opened().kind() else { return None };
    let branch = if condition { yes } else { no };
    Some(conditional_rules(spelling, condition).give(branch.clone()))
}

/// (While) `if test then (body; while test do body)`, for the loop `whole`.
pub(crate) fn unroll_loop(whole: &Term, test: &Term, body: &Term) -> Term {
    let again = whole.with(Kind::Sequence(body.clone(), whole.clone()));
    whole.with(Kind::Cond(Spelling::IfThen, test.clone(), again, whole.with(Kind::Unit)))
}

/// (Send-Unfold) `ω[o/self]#m`, for a `send` of `m` to the value `o = object (self) ω end`.
#[inline]
pub(crate) fn start_search(send: &Term, receiver: &Term, message: Label) -> Result<Term> {
    let Kind::Object(_, row) = receiver.opened().kind() else {
        return Err(stuck::not_understood(receiver, message));
    };
    substitution::require_substitutable(receiver, send.span())?;
    let row = substitution::for_self(row, receiver);
    Ok(send.with(Kind::Select { row, message, receiver: receiver.clone() }))
}

/// The next step of the `search`, which is `row#message`. There is none if the row is at its end.
#[inline]
pub(crate) fn continue_search(
    search: &Term,
    row: &Term,
    message: Label,
    receiver: &Term,
) -> Option<Contraction> {
    let search_in = |row| search.with(Kind::Select { row, message, receiver: receiver.clone() });
    match row.kind() {
        // (Send-Attr, Send-Cell) the value, or the cell, is substituted for the attribute in the rest of the row.
        Kind::Val(attribute, value, rest) => {
            let rules =
                if attribute.is_mutable { both!(rules_beyond::SEND_CELL) } else { both!(rules::SEND_ATTR) };
            Some(rules.give(search_in(substitution::for_attribute(rest, value))))
        }
        // (Send-Exec) the last definition of a method wins.
        Kind::Method(method, body, rest) if method.name == message.name && !rest.defines(message.name) => {
            Some(both!(rules::SEND_EXEC).give(body.clone()))
        }
        // (Send-Skip) this is another method, or one that is defined again later.
        Kind::Method(_, _, rest) => Some(both!(rules::SEND_SKIP).give(search_in(rest.clone()))),
        _ => None,
    }
}
