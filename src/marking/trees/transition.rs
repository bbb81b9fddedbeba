//! The judgement `e → e'`, for trees that derive one small step.
//!
//! A language that is a [`Machine`] needs no second statement of its rules for these. Each judgement of such a tree
//! is one of the machine's moves:
//!
//! ```text
//! (λx. x) (1 + 2) → (λx. x) 3   by App-Right      a move inside the part `1 + 2`
//!   1 + 2 → 3                   by Op             an axiom
//! ```

use super::premises::{Miss, Premises};
use crate::marking::fault::{Checked, misfit_in_words};
use crate::marking::reading::Passage;
use crate::marking::steps::{Machine, Move};
use crate::proof::Rule;
use crate::source::{Result, Span};

/// The judgement `before → after`.
pub(crate) struct Transition<State> {
    pub before: State,
    pub after: State,
    /// Where `before` is written.
    pub place: Span,
}

impl<State> Transition<State> {
    /// Parses `before → after`. Types and functions have arrows too, so each arrow is tried until both of its sides
    /// parse. Returns `None` if the text has no arrow at all, and so may be a judgement of another kind.
    pub fn read<M: Machine<State = State>>(machine: &mut M, text: &Passage) -> Option<Result<Self>> {
        let mut best_error = None;
        for (left, right) in text.splits_at_arrows() {
            let before = match machine.read_state(&left) {
                Ok(before) => before,
                Err(error) if error.is_cutoff() => return Some(Err(error)),
                Err(error) => {
                    best_error = best_error.or(Some(error));
                    continue;
                }
            };
            match machine.read_state(&right) {
                Ok(after) => return Some(Ok(Transition { before, after, place: left.span() })),
                Err(error) if error.is_cutoff() => return Some(Err(error)),
                // The left side has parsed, so this arrow is more likely to be the right one than any before it.
                Err(error) => best_error = Some(error),
            }
        }
        best_error.map(Err)
    }

    /// Checks this step as the conclusion of `rule`. `as_transition` picks the steps out of the language's
    /// judgements.
    pub fn check<'a, M: Machine<State = State>, J>(
        &self,
        machine: &mut M,
        rule: Rule,
        premises: &mut Premises<'a, J>,
        as_transition: fn(&'a J) -> Option<&'a Transition<State>>,
    ) -> Checked {
        let wanted = match self.move_by(machine, rule)? {
            Move::Axiom(_, result) => {
                premises.require_count(0, as_transition)?;
                result
            }
            Move::Inside { position, part, .. } => {
                premises.require_count(1, as_transition)?;
                let objection = |premise| self.objection_to(machine, &part, premise, rule);
                // If the premise is a gap, there is no telling what the result should be.
                let Some(premise) = premises.take(as_transition, objection)? else { return Ok(()) };
                machine.plug(&self.before, position, &premise.after)
            }
        };
        match machine.difference(&wanted, &self.after, Some(&self.before)) {
            Some(difference) => Err(difference.fault(&format!("{} gives", rule.name()))),
            None => Ok(()),
        }
    }

    /// The move that `rule` makes from the left side.
    fn move_by<M: Machine<State = State>>(&self, machine: &mut M, rule: Rule) -> Checked<Move<State>> {
        for possible_move in machine.moves(&self.before)? {
            let (Move::Axiom(its_rule, _) | Move::Inside { rule: its_rule, .. }) = &possible_move;
            if its_rule.name() == rule.name() {
                return Ok(possible_move);
            }
        }
        Err(misfit_in_words(rule, machine.situation(rule), self.place))
    }

    /// Why `premise` is not the step of `part` that `rule` needs, if it is not.
    fn objection_to<M: Machine<State = State>>(
        &self,
        machine: &M,
        part: &State,
        premise: &Transition<State>,
        rule: Rule,
    ) -> Option<Miss> {
        let difference = machine.difference(part, &premise.before, Some(part))?;
        let needed = format!("about `{}`", machine.show(part).brief());
        Some(Miss::far(difference.in_premise(rule, &needed, self.place)))
    }
}
