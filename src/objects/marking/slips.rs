//! Recognises two common slips in a step: a redex out of turn, and a substitution that captures.

use super::configuration::Configuration;
use super::examiner::Examiner;
use super::sameness::{Comparison, Purpose, children, outer_name};
use crate::limits;
use crate::marking::Machine;
use crate::objects::syntax::{Kind, Term};
use crate::source::{Span, Symbol};

impl Examiner<'_> {
    /// Follows the one path along which the terms differ, and tries the axioms at each node of it.
    pub(super) fn contracted_out_of_turn(
        &mut self,
        before: &Configuration,
        after: &Configuration,
    ) -> Option<(String, Span)> {
        let (mut redex, mut result, mut is_next) = (before.term.clone(), after.term.clone(), true);
        loop {
            let congruence = self.congruence(&redex).filter(|_| is_next);
            let contraction = self.contraction(&before.with(redex.clone())).ok().flatten();
            if contraction.is_some_and(|(_, next)| self.is_same(&next, &after.with(result.clone()))) {
                // The right redex, with a slip elsewhere, is a wrong result.
                return (!is_next || congruence.is_some()).then(|| (self.term_text(&redex), result.span()));
            }
            let pairs = children(redex.opened()).into_iter().zip(children(result.opened())).enumerate();
            let differs = |(_, (one, other)): &(usize, (&Term, &Term))| {
                Comparison::new(self, Purpose::Evaluation).terms(one, other).is_err()
            };
            let differing: Vec<_> = pairs.filter(differs).collect();
            let [(position, (one, other))] = differing[..] else { return None };
            is_next = congruence.is_some_and(|(_, next)| next.min(1) == position);
            (redex, result) = (one.clone(), other.clone());
        }
    }
}

/// `term`, with each free name bound to the nearest binder that is called so.
pub(super) fn captured(term: &Term, binders: &mut Vec<Symbol>) -> Term {
    if let Some(name) = outer_name(term) {
        let nearest = binders.iter().rev().position(|binder| *binder == name);
        return nearest.map_or(term.clone(), |index| {
            term.with(Kind::Variable { name, index: index as u32, part: None })
        });
    }
    let own = match term.kind() {
        Kind::Lambda(x, _) | Kind::Rec(x, _) | Kind::Let(x, ..) => Some(x.name),
        _ => None,
    };
    term.with(term.kind().map_children(|child, under| {
        let outside = binders.len();
        binders.extend(own.filter(|_| under.variables > 0));
        let child = limits::deep(|| captured(child, binders));
        binders.truncate(outside);
        child
    }))
}
