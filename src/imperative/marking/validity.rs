//! Puts the marker's questions to the logic, and turns the answers into marks.
//!
//! A claim that is refuted makes its entry wrong. One that the solver leaves open makes it undecided.

use crate::host::Host;
use crate::imperative::logic::{self, Ruling};
use crate::imperative::syntax::{Command, Expr, Triple};
use crate::marking::{Checked, Fault, Reason};
use crate::source::Span;
use rustc_hash::FxHashMap;

pub(super) struct Validities<'a> {
    host: &'a dyn Host,
    /// An implication often comes up twice, for Cons and as its side condition, and the solver is slow.
    known: FxHashMap<Expr, Ruling>,
}

impl<'a> Validities<'a> {
    pub fn new(host: &'a dyn Host) -> Validities<'a> {
        Validities { host, known: FxHashMap::default() }
    }

    /// Checks that `claim` holds in every state.
    pub fn require_valid(&mut self, claim: &Expr, place: Span) -> Checked {
        if !self.known.contains_key(claim) {
            let ruling = logic::rule_on_assertion(claim, self.host)?;
            self.known.insert(claim.clone(), ruling);
        }
        require_holds(&self.known[claim], place)
    }

    /// Checks that the variant of a loop makes it end, given that its body keeps `invariant`.
    pub fn require_termination(&self, annotated_loop: &Command, invariant: &Expr, place: Span) -> Checked {
        let ruling = logic::rule_on_ending(annotated_loop, invariant, self.host)?;
        require_holds(&ruling, place)
    }

    /// Checks that the annotations in a triple prove it.
    pub fn require_proved(&self, annotated: Triple, place: Span) -> Checked {
        let ruling = logic::Task::new(annotated)?.ruling(self.host)?;
        require_holds(&ruling, place)
    }
}

fn require_holds(ruling: &Ruling, place_of_claim: Span) -> Checked {
    match ruling {
        Ruling::Holds => Ok(()),
        Ruling::Fails { message, place } => Err(Reason::Result.at(place.unwrap_or(place_of_claim), message)),
        Ruling::Unknown(reason) => Err(Fault::Undecided(reason.clone())),
    }
}
