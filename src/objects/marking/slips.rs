//! Recognises two common slips in a step, so that the mark can name them.
//!
//! - A redex out of turn: `(1 + 2) + (3 + 4) → (1 + 2) + 7`.
//! - A substitution that captures: `(λx. λy. x) y → λy. y`.

use super::configuration::Configuration;
use super::examiner::Examiner;
use super::sameness::{Comparison, Purpose, children, outer_name};
use crate::limits;
use crate::marking::EarlyStep;
use crate::objects::eval::congruence;
use crate::objects::syntax::{Binds, Kind, Term};
use crate::source::Symbol;

/// The child that a step has changed.
struct ChangedChild {
    position: usize,
    before: Term,
    after: Term,
}

impl Examiner<'_> {
    /// If the step has rewritten a redex that was not in turn, that redex and the place of its result.
    ///
    /// Follows the one path along which the terms differ, and tries the axioms at each node of it.
    pub(super) fn contracted_out_of_turn(
        &mut self,
        before: &Configuration,
        after: &Configuration,
    ) -> Option<EarlyStep> {
        let mut redex = before.term.clone();
        let mut result = after.term.clone();
        // Whether the congruences lead from the root to `redex`.
        let mut is_reached = true;
        loop {
            // The congruence that leads on from there, if there is one.
            let rule_inside = if is_reached { congruence(&redex, self.order) } else { None };
            if self.is_step_by_axiom(&before.with(redex.clone()), &after.with(result.clone())) {
                let is_in_turn = is_reached && rule_inside.is_none();
                // The right redex, with a slip elsewhere, is just a wrong result.
                if is_in_turn {
                    return None;
                }
                return Some(EarlyStep { redex: self.term_text(&redex), place_of_result: result.span() });
            }
            let changed = self.only_changed_child(&redex, &result)?;
            is_reached =
                rule_inside.is_some_and(|congruence| usize::from(congruence.child) == changed.position);
            redex = changed.before;
            result = changed.after;
        }
    }

    /// Whether some axiom takes `before` to `after`.
    fn is_step_by_axiom(&mut self, before: &Configuration, after: &Configuration) -> bool {
        match self.reduction(before) {
            Ok(Some(reduction)) => self.mismatch(&reduction.after, after, None).is_none(),
            Ok(None) | Err(_) => false,
        }
    }

    /// The child in which the terms differ, if there is exactly one.
    fn only_changed_child(&self, before: &Term, after: &Term) -> Option<ChangedChild> {
        let pairs = children(before.opened()).into_iter().zip(children(after.opened()));
        let mut changed = Vec::new();
        for (position, (before, after)) in pairs.enumerate() {
            if Comparison::new(self, Purpose::Evaluation).terms(before, after).is_err() {
                changed.push(ChangedChild { position, before: before.clone(), after: after.clone() });
            }
        }
        if changed.len() == 1 { changed.pop() } else { None }
    }
}

/// `term`, with each free name bound to the nearest binder that is called so.
pub(super) fn with_free_names_captured(term: &Term) -> Term {
    capture(term, &mut Vec::new())
}

/// `variables` has the names of the binders around `term`, the nearest last.
fn capture(term: &Term, variables: &mut Vec<Symbol>) -> Term {
    if let Some(name) = outer_name(term) {
        return match variables.iter().rev().position(|variable| *variable == name) {
            Some(index) => term.with(Kind::Variable { name, index: index as u32, part: None }),
            None => term.clone(),
        };
    }
    term.with(term.kind().map_children_with_binders(|child, binds| capture_in_child(child, binds, variables)))
}

fn capture_in_child(child: &Term, binds: Binds, variables: &mut Vec<Symbol>) -> Term {
    let outside = variables.len();
    if let Binds::Variable(x) = binds {
        variables.push(x.name);
    }
    let child = limits::deep(|| capture(child, variables));
    variables.truncate(outside);
    child
}
