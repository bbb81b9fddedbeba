//! The four rules once more, for marking: where the engines take one step of a term, this lists all that it has.

use super::marker::Marker;
use crate::lambda::term::{Kind, Redex, Term};
use crate::lambda::{reduce, rules};
use crate::limits;
use crate::marking::{Difference, Machine, Move, Passage, RuleWording};
use crate::proof::{Formula, Rule};
use crate::source::{Result, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

// The shared marker knows the parts of a term by their positions.
pub(super) const BODY: usize = 0;
pub(super) const FUNCTION: usize = 0;
pub(super) const ARGUMENT: usize = 1;

/// In written work the redex is the student's choice, so no strategy is spoken of.
impl RuleWording for Marker {
    fn situation(&self, rule: Rule) -> &'static str {
        if rule == rules::BETA {
            "a function applied to an argument"
        } else if rule == rules::APP_LEFT {
            "an application that steps in its function"
        } else if rule == rules::APP_RIGHT {
            "an application that steps in its argument"
        } else {
            "a function that steps in its body"
        }
    }
}

impl Machine for Marker {
    type State = Term;

    const FINAL: &'static str = "a normal form";
    /// This is the Church–Rosser theorem.
    const HAS_ONE_RESULT: bool = true;

    fn read_state(&mut self, text: &Passage) -> Result<Term> {
        self.read_term(text)
    }

    fn show(&self, term: &Term) -> Formula {
        self.print(term)
    }

    fn is_final(&self, term: &Term) -> bool {
        reduce::next_redex(term, self.strategy).is_none()
    }

    fn moves(&mut self, term: &Term) -> Result<Vec<Move<Term>>> {
        let can_step = |part: &Term| part.redex() != Redex::Nowhere;
        let mut moves = Vec::new();
        match term.kind() {
            Kind::App(function, argument) => {
                // (Beta) the argument is substituted for the parameter.
                if let Kind::Lambda(_, body) = function.kind() {
                    moves.push(Move::Axiom(rules::BETA, body.substitute(argument)));
                }
                // (Cong-App-L) the function steps.
                if can_step(function) {
                    moves.push(Move::Inside {
                        rule: rules::APP_LEFT,
                        position: FUNCTION,
                        part: function.clone(),
                    });
                }
                // (Cong-App-R) the argument steps.
                if can_step(argument) {
                    moves.push(Move::Inside {
                        rule: rules::APP_RIGHT,
                        position: ARGUMENT,
                        part: argument.clone(),
                    });
                }
            }
            Kind::Lambda(_, body) => {
                // (Cong-Lam) the body steps.
                if can_step(body) {
                    moves.push(Move::Inside { rule: rules::LAMBDA, position: BODY, part: body.clone() });
                }
            }
            Kind::Bound(_) | Kind::Level(_) | Kind::Free(_) | Kind::Named(_) => {}
        }
        Ok(moves)
    }

    fn plug(&self, outer: &Term, position: usize, inner: &Term) -> Term {
        match (outer.kind(), position) {
            (Kind::Lambda(parameter, _), BODY) => Term::lambda(*parameter, inner.clone()),
            (Kind::App(_, argument), FUNCTION) => Term::app(inner.clone(), argument.clone()),
            (Kind::App(function, _), ARGUMENT) => Term::app(function.clone(), inner.clone()),
            _ => unreachable!("the position is that of a move"),
        }
    }

    fn is_same(&self, one: &Term, other: &Term) -> bool {
        one == other
    }

    fn difference(&self, wanted: &Term, found: &Term, _before: Option<&Term>) -> Option<Difference> {
        self.compare(wanted, found)
    }

    fn fingerprint(&self, term: &Term) -> Option<u64> {
        Some(FxBuildHasher.hash_one(term))
    }

    fn is_in_turn(&self, term: &Term, rules: &[Rule]) -> bool {
        if !self.is_strategy_demanded {
            return true;
        }
        reduce::next_redex(term, self.strategy).is_some_and(|path| reduce::rules(&path) == rules)
    }

    fn with_capture(&self, term: &Term) -> Option<Term> {
        Some(captured(term, &mut Vec::new()))
    }
}

/// What a student gets who substitutes without renaming: each name belongs to the nearest λ that is called so.
/// For `λy'. y` that is `λy. y`. `binders` has the names of the λ around `term`, the nearest last.
fn captured(term: &Term, binders: &mut Vec<Symbol>) -> Term {
    let bound_by_nearest = |name: Symbol| match binders.iter().rev().position(|binder| *binder == name) {
        Some(index) => Term::bound(index as u32),
        None => term.clone(),
    };
    match term.written() {
        Kind::Free(name) => bound_by_nearest(*name),
        Kind::Named(definition) => bound_by_nearest(definition.name),
        Kind::Bound(index) => bound_by_nearest(binders[binders.len() - 1 - *index as usize]),
        Kind::Level(_) => term.clone(),
        Kind::App(function, argument) => {
            limits::deep(|| Term::app(captured(function, binders), captured(argument, binders)))
        }
        Kind::Lambda(name, body) => {
            binders.push(*name);
            let body = limits::deep(|| captured(body, binders));
            binders.pop();
            Term::lambda(*name, body)
        }
    }
}
