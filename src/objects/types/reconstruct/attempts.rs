//! Proposes annotations where a phrase needs some, in several ways if need be, and has the checker decide.

use super::blame;
use super::generality::is_more_general;
use super::infer::Inference;
use super::options::{Guesser, Scope};
use super::proposal::Proposal;
use crate::objects::syntax::{Feature, InheritedAttributes};
use crate::objects::types::errors::allocating_rec;
use crate::objects::types::graph::{Shape, survey};
use crate::objects::types::{Guesses, Scheme, Ty, Types, Typing};
use crate::proof::Recorder;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub guesser: Guesser,
    pub scope: Scope,
}

const fn attempt(guesser: Guesser, scope: Scope) -> Attempt {
    Attempt { guesser, scope }
}

const WIDENING: Attempt = attempt(Guesser::Plain { may_widen: true }, Scope::Phrase);
const NARROW: Attempt = attempt(Guesser::Plain { may_widen: false }, Scope::Phrase);
const BOUNDED: Attempt = attempt(Guesser::Bounded, Scope::InnermostLet);
const LAST_RESORTS: [Attempt; 3] = [
    attempt(Guesser::Bounded, Scope::Phrase),
    attempt(Guesser::Plain { may_widen: false }, Scope::InnermostLet),
    attempt(Guesser::Bounded, Scope::NoInnerLets),
];

/// A type of more parts is far too long to print, and guessing it a second time takes several times the work.
const MOST_PARTS_TO_IMPROVE: usize = 10_000;

/// What came of an attempt that did not run out of fuel.
struct Outcome {
    /// `None` if the walk itself failed.
    proposal: Option<Proposal>,
    verdict: Result<Scheme>,
}

impl Typing<'_> {
    /// The type of the phrase, and the guesses that led to it.
    pub fn infer(&self, types: &mut Types, recorder: &mut Recorder) -> Result<(Scheme, Guesses)> {
        if let Some(body) = self.usage.allocating_rec {
            return Err(allocating_rec(body));
        }
        let is_plain = |scheme: Scheme| {
            scheme.variables.is_empty() && scheme.weak.is_empty() && scheme.plainer.is_none()
        };
        let needs_guesses = self.usage.lacks_annotations
            || self.usage.has_polymorphic_constant
            || self.usage.has(Feature::Holes)
            || self.usage.has(Feature::SelfTypes)
            || !self.global_schemes().all(is_plain);
        let is_auto = self.system.language == Language::Auto;
        // Only a guess can tell that `=` compares something other than integers.
        let is_doubtful = is_auto
            && !needs_guesses
            && self.usage.has_equality
            && self.check(&mut Guesses::default(), types, &mut Recorder::default()).is_err()
            && self.best_outcome(types).verdict.is_ok();
        if !is_auto || !(needs_guesses || is_doubtful) {
            return Ok((self.check(&mut Guesses::default(), types, recorder)?, Guesses::default()));
        }
        let Outcome { proposal, mut verdict } = self.best_outcome(types);
        let Some(proposal) = proposal else { return verdict.map(|scheme| (scheme, Guesses::default())) };
        if recorder.is_on() {
            verdict = self.check(&mut proposal.guesses.clone(), types, recorder).and(verdict);
        }
        match verdict {
            Ok(scheme) => Ok((scheme, proposal.guesses)),
            Err(error) => Err(blame::explain(error, &proposal.blames, self, types)),
        }
    }

    /// The attributes of the class at each `inherit`, as far as a quick guess can tell.
    pub fn inherited_attributes(&self, types: &mut Types) -> InheritedAttributes {
        let mut inference = Inference::new(self, NARROW.guesser, Scope::InnermostLet, types);
        // An error will come up again when the phrase is typed.
        _ = inference.phrase();
        inference.notes.inherited
    }

    fn best_outcome(&self, types: &mut Types) -> Outcome {
        let is_accepted = |outcome: &Outcome| outcome.verdict.is_ok();
        // `Self` is better left open, which the plain guess does not try to do.
        let mut bounded = self.usage.has(Feature::SelfTypes).then(|| self.outcome(BOUNDED, types));
        if let Some(Some(outcome)) = bounded.take_if(|outcome| outcome.as_ref().is_some_and(is_accepted)) {
            return outcome;
        }
        let plain = self.plain_outcome(types);
        let names_variables = !self.usage.type_variables.is_empty();
        if plain.verdict.as_ref().is_ok_and(|scheme| !names_variables && !may_be_improved(scheme, types)) {
            return plain;
        }
        let bounded = bounded.unwrap_or_else(|| self.outcome(BOUNDED, types));
        match (&plain.verdict, bounded) {
            (Ok(old), Some(Outcome { proposal, verdict: Ok(new) })) if is_more_general(&new, old, types) => {
                Outcome {
                    proposal,
                    verdict: Ok(Scheme {
                        plainer: (!self.usage.purity.is_impure).then(|| Rc::new(old.clone())),
                        ..new
                    }),
                }
            }
            (Ok(_), _) => plain,
            (Err(_), Some(bounded)) if is_accepted(&bounded) => bounded,
            (Err(error), bounded) => {
                let differs = |attempt: &Attempt| names_variables || attempt.scope == Scope::NoInnerLets;
                let mut resorts = LAST_RESORTS.into_iter().filter(differs);
                let accepted = resorts.find_map(|attempt| self.outcome(attempt, types).filter(is_accepted));
                let shows_other_types = self.global_schemes().any(|scheme| scheme.plainer.is_some());
                accepted
                    .or(bounded.filter(|bounded| shows_other_types || !is_real(error, bounded)))
                    .unwrap_or(plain)
            }
        }
    }

    /// Widening only happens where the narrow guess is doomed. If the wide one fails too, the narrow one has the
    /// better error: it points at the value that did not fit, not at a method that was lost.
    fn plain_outcome(&self, types: &mut Types) -> Outcome {
        let is_final = |wide: &Outcome| {
            wide.verdict.is_ok() || wide.proposal.as_ref().is_none_or(|wide| !wide.has_widened)
        };
        let outcome = self.outcome(WIDENING, types).filter(is_final);
        outcome.or_else(|| self.outcome(NARROW, types)).expect("the narrow guess needs no fuel")
    }

    fn outcome(&self, attempt: Attempt, types: &mut Types) -> Option<Outcome> {
        let mut inference = Inference::new(self, attempt.guesser, attempt.scope, types);
        let walked = inference.phrase();
        inference.solver.has_fuel().then_some(())?;
        if let Err(error) = walked {
            return Some(Outcome { proposal: None, verdict: Err(error) });
        }
        let proposal = Proposal::new(inference.notes, inference.solver);
        let verdict = self.check(&mut proposal.guesses.clone(), types, &mut Recorder::default());
        Some(Outcome { proposal: Some(proposal), verdict })
    }
}

/// Whether the bounded guess may find a better type than this plain one, at a bearable cost. Without objects there is
/// no subtyping, and unification finds the most general type.
fn may_be_improved(scheme: &Scheme, types: &Types) -> bool {
    let parts = survey(scheme.ty, |ty| types.shape(ty).children(), |_| false);
    let is_object = |ty: Ty| matches!(types.shape(ty), Shape::Object(_) | Shape::Class { .. });
    parts.len() <= MOST_PARTS_TO_IMPROVE && parts.into_iter().any(|(ty, _)| is_object(ty))
}

/// Whether the error of the plain guess is no fault of that guess. It then tells more, since its types are those
/// of the program's own values, and not just what is asked of them.
fn is_real(error: &Diagnostic, bounded: &Outcome) -> bool {
    let conflicts = bounded.proposal.iter().flat_map(|proposal| &proposal.conflicts);
    let mut places = conflicts.copied().chain(bounded.verdict.as_ref().err().and_then(Diagnostic::span));
    error.kind == ErrorKind::Unbound
        || error.span().is_some_and(|place| places.any(|other| other.overlaps(place)))
}
