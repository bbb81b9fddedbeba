//! The small steps of the object calculi, in the form that the marker of all families takes: one rule at a time.
//!
//! For `(1 + 2) 3` the one move is App-Left, into `1 + 2`; for that part it is Op, which gives `3`. The rules that
//! lead into a term are the engine's own `congruence`s, and `redexes` has the axioms.

use super::configuration::Configuration;
use super::examiner::Examiner;
use super::slips;
use crate::marking::{Difference, EarlyStep, Machine, Move, Passage};
use crate::objects::eval::{Congruence, congruence};
use crate::objects::syntax::{Kind, Term};
use crate::proof::Formula;
use crate::source::Result;

impl Machine for Examiner<'_> {
    type State = Configuration;

    const FINAL: &'static str = "a value";
    const HAS_ONE_RESULT: bool = true;

    fn read_state(&mut self, text: &Passage) -> Result<Configuration> {
        self.configuration(text)
    }

    fn show(&self, state: &Configuration) -> Formula {
        self.configuration_formula(state)
    }

    fn is_final(&self, state: &Configuration) -> bool {
        state.term.is_value()
    }

    fn moves(&mut self, state: &Configuration) -> Result<Vec<Move<Configuration>>> {
        if let Some(congruence) = congruence(&state.term, self.order) {
            return Ok(vec![move_inside(state, congruence)]);
        }
        match self.reduction(state)? {
            Some(reduction) => Ok(vec![Move::Axiom(reduction.rule, reduction.after)]),
            None => Ok(Vec::new()),
        }
    }

    fn plug(&self, outer: &Configuration, position: usize, inner: &Configuration) -> Configuration {
        inner.with(with_part(&outer.term, position, inner.term.clone()))
    }

    fn is_same(&self, one: &Configuration, other: &Configuration) -> bool {
        self.mismatch(one, other, None).is_none()
    }

    fn difference(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        before: Option<&Configuration>,
    ) -> Option<Difference> {
        self.configuration_difference(wanted, found, before.map(|before| &before.store))
    }

    fn early_step(&mut self, before: &Configuration, after: &Configuration) -> Option<EarlyStep> {
        self.contracted_out_of_turn(before, after)
    }

    fn with_capture(&self, state: &Configuration) -> Option<Configuration> {
        Some(state.with(slips::with_free_names_captured(&state.term)))
    }
}

/// The move to the part that a congruence steps in.
///
/// The position is that of a child of the node, except in a tuple or list. `(1, 2, 3 + 4)` is a chain of nodes, each
/// with one element and the rest. But on paper one rule goes straight to `3 + 4`, so the position is that of the
/// element, here 2.
fn move_inside(state: &Configuration, congruence: Congruence) -> Move<Configuration> {
    let term = &state.term;
    if let Kind::Parts(..) = term.kind() {
        let mut parts = term.parts().enumerate();
        let (position, part) = parts.find(|(_, part)| !part.is_value()).expect("the whole is no value");
        return Move::Inside { rule: congruence.rule, position, part: state.with(part.clone()) };
    }
    let child = term.kind().clone().child_mut(congruence.child).clone();
    Move::Inside { rule: congruence.rule, position: congruence.child.into(), part: state.with(child) }
}

/// `term`, with `part` at a position that [`move_inside`] has given.
fn with_part(term: &Term, position: usize, part: Term) -> Term {
    if let Kind::Parts(collection, ..) = term.kind() {
        let mut parts: Vec<Term> = term.parts().cloned().collect();
        parts[position] = part;
        return Term::collection(*collection, parts, term.span());
    }
    let mut kind = term.kind().clone();
    *kind.child_mut(position as u8) = part;
    term.with(kind)
}
