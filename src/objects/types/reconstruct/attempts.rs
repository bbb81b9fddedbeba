//! Decides whether a phrase needs guesses, and makes attempts at them until the checker accepts one.
//!
//! No single attempt finds a type for every phrase that has one. [`FIRST_CHOICES`] and [`LAST_RESORTS`] list them in
//! their order, and `docs/reconstruction.md` has a program that needs each. Most phrases take only one or two.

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
use crate::source::{Diagnostic, ErrorKind, Result, Span};
use std::rc::Rc;

const BOUNDED: Guesser = Guesser::Bounded;
const WIDENING: Guesser = Guesser::Plain { may_widen: true };
const NARROW: Guesser = Guesser::Plain { may_widen: false };

/// The first of these that the checker accepts gives the type, unless [`Typing::improve`] finds a more general one.
/// If no attempt at all is accepted, the error is that of one of these.
const FIRST_CHOICES: [Attempt; 4] = [
    // 1. The plain guesser is quick to put `Self` where any object would do.
    Attempt { guesser: BOUNDED, scope: Scope::InnermostLet, when: When::SelfIsWritten },
    // 2. This is quick, and its types are those of the program's own values.
    Attempt { guesser: WIDENING, scope: Scope::Phrase, when: When::Always },
    // 3. Without widening, the error points at the value that did not fit, and not at a method that was lost.
    Attempt { guesser: NARROW, scope: Scope::Phrase, when: When::WideningWasInVain },
    // 4. The plain guesser may have decided too early. This is the same attempt as the first.
    Attempt { guesser: BOUNDED, scope: Scope::InnermostLet, when: When::SelfIsNotWritten },
];

/// These come next, and count only if the checker accepts them.
const LAST_RESORTS: [Attempt; 3] = [
    // 5. A written `'a` may stand for a type that only a use outside its `let` tells.
    Attempt { guesser: BOUNDED, scope: Scope::Phrase, when: When::TypeVariableIsWritten },
    // 6. A written `'a` may have to be polymorphic in a phrase that only the plain guesser can type.
    Attempt { guesser: NARROW, scope: Scope::InnermostLet, when: When::TypeVariableIsWritten },
    // 7. The type of a local name may be one that only its uses tell.
    Attempt { guesser: BOUNDED, scope: Scope::NoInnerLets, when: When::Always },
];

/// A type of more parts is far too long to print, and guessing it a second time takes several times the work.
const MOST_PARTS_TO_IMPROVE: usize = 10_000;

#[derive(Clone, Copy)]
struct Attempt {
    guesser: Guesser,
    scope: Scope,
    when: When,
}

/// When an attempt is worth making.
#[derive(Clone, Copy)]
enum When {
    Always,
    SelfIsWritten,
    SelfIsNotWritten,
    TypeVariableIsWritten,
    /// The widening attempt has run out of fuel, or has widened something and was rejected all the same.
    WideningWasInVain,
}

/// What came of an attempt that did not run out of fuel.
enum Outcome {
    Accepted(Accepted),
    Rejected(Rejected),
}

struct Accepted {
    scheme: Scheme,
    proposal: Proposal,
}

struct Rejected {
    error: Diagnostic,
    /// There is none if the walk itself has failed.
    proposal: Option<Proposal>,
}

/// The latest rejection of each guesser among the first choices.
#[derive(Default)]
struct Rejections {
    plain: Option<Rejected>,
    bounded: Option<Rejected>,
}

impl Typing<'_> {
    /// The type of the phrase, and the guesses that led to it.
    pub fn infer(&self, types: &mut Types, recorder: &mut Recorder) -> Result<(Scheme, Guesses)> {
        if let Some(body) = self.usage.allocating_rec {
            return Err(allocating_rec(body));
        }
        if !self.should_guess(types) {
            let scheme = self.check(&mut Guesses::default(), types, recorder)?;
            return Ok((scheme, Guesses::default()));
        }
        match self.best_outcome(types) {
            Outcome::Accepted(Accepted { scheme, proposal }) => {
                self.record_derivation(&proposal, types, recorder)?;
                Ok((scheme, proposal.guesses))
            }
            Outcome::Rejected(Rejected { error, proposal: Some(proposal) }) => {
                self.record_derivation(&proposal, types, recorder)?;
                Err(blame::explain(error, &proposal.blames, self, types))
            }
            Outcome::Rejected(Rejected { error, proposal: None }) => Err(error),
        }
    }

    /// The attempts are checked without a record, so if a derivation is wanted, the chosen one is checked again.
    fn record_derivation(
        &self,
        proposal: &Proposal,
        types: &mut Types,
        recorder: &mut Recorder,
    ) -> Result<()> {
        if recorder.is_on()
            && let Err(error) = self.check(&mut proposal.guesses.clone(), types, recorder)
        {
            return Err(blame::explain(error, &proposal.blames, self, types));
        }
        Ok(())
    }

    /// The attributes of the class at each `inherit`, as far as a quick guess can tell.
    pub fn inherited_attributes(&self, types: &mut Types) -> InheritedAttributes {
        let mut inference = Inference::new(self, NARROW, Scope::InnermostLet, types);
        // An error will come up again when the phrase is typed.
        let _ = inference.phrase();
        inference.notes.inherited
    }

    /// Only `auto` guesses, and a phrase that has all its annotations gets the answer that the checker alone gives.
    fn should_guess(&self, types: &mut Types) -> bool {
        if self.system.language != Language::Auto {
            return false;
        }
        if self.leaves_something_open() {
            return true;
        }
        // Only a guess can tell that `=` compares something other than integers. If that is no help either, the
        // error is the one that the phrase has without guesses.
        self.usage.has_equality
            && self.check(&mut Guesses::default(), types, &mut Recorder::default()).is_err()
            && matches!(self.best_outcome(types), Outcome::Accepted(_))
    }

    /// Whether an annotation is missing or has a hole, or some name that is used has more than one type.
    fn leaves_something_open(&self) -> bool {
        self.usage.lacks_annotations
            || self.usage.has_polymorphic_constant
            || self.usage.has(Feature::Holes)
            || self.usage.has(Feature::SelfTypes)
            || !self.global_schemes().all(|scheme| is_one_type(&scheme))
    }

    /// Goes through the two lists of attempts.
    fn best_outcome(&self, types: &mut Types) -> Outcome {
        let mut rejections = Rejections::default();
        for attempt in FIRST_CHOICES {
            if !self.is_worth_making(attempt, &rejections) {
                continue;
            }
            let Some(outcome) = self.run(attempt.guesser, attempt.scope, types) else { continue };
            let is_bounded = attempt.guesser == BOUNDED;
            match outcome {
                Outcome::Accepted(bounded) if is_bounded => return Outcome::Accepted(bounded),
                Outcome::Accepted(plain) => return Outcome::Accepted(self.improve(plain, types)),
                Outcome::Rejected(bounded) if is_bounded => rejections.bounded = Some(bounded),
                Outcome::Rejected(plain) => rejections.plain = Some(plain),
            }
        }
        for attempt in LAST_RESORTS {
            if self.is_worth_making(attempt, &rejections)
                && let Some(Outcome::Accepted(accepted)) = self.run(attempt.guesser, attempt.scope, types)
            {
                return Outcome::Accepted(accepted);
            }
        }
        Outcome::Rejected(self.most_helpful(rejections))
    }

    fn is_worth_making(&self, attempt: Attempt, rejections: &Rejections) -> bool {
        match attempt.when {
            When::Always => true,
            When::SelfIsWritten => self.usage.has(Feature::SelfTypes),
            When::SelfIsNotWritten => !self.usage.has(Feature::SelfTypes),
            When::TypeVariableIsWritten => !self.usage.type_variables.is_empty(),
            When::WideningWasInVain => match &rejections.plain {
                Some(widening) => widening.proposal.as_ref().is_some_and(|proposal| proposal.has_widened),
                None => true,
            },
        }
    }

    /// Guesses once, and has the checker decide. There is no outcome if the guesser runs out of fuel.
    fn run(&self, guesser: Guesser, scope: Scope, types: &mut Types) -> Option<Outcome> {
        let mut inference = Inference::new(self, guesser, scope, types);
        let walked = inference.phrase();
        if !inference.solver.has_fuel() {
            return None;
        }
        if let Err(error) = walked {
            return Some(Outcome::Rejected(Rejected { error, proposal: None }));
        }
        let proposal = Proposal::new(inference.notes, inference.solver);
        Some(match self.check(&mut proposal.guesses.clone(), types, &mut Recorder::default()) {
            Ok(scheme) => Outcome::Accepted(Accepted { scheme, proposal }),
            Err(error) => Outcome::Rejected(Rejected { error, proposal: Some(proposal) }),
        })
    }

    /// The bounded guess if its type is more general than that of the `plain` one, and otherwise the plain one.
    fn improve(&self, plain: Accepted, types: &mut Types) -> Accepted {
        if self.may_be_improved(&plain.scheme, types)
            && let Some(Outcome::Accepted(mut bounded)) = self.run(BOUNDED, Scope::InnermostLet, types)
            && is_more_general(&bounded.scheme, &plain.scheme, types)
        {
            // The plain guesser goes on with its own type in later phrases. But a definition with state keeps just
            // one type, so that no cell is written at one type and read at another.
            if !self.usage.purity.is_impure {
                bounded.scheme.plainer = Some(Rc::new(plain.scheme));
            }
            return bounded;
        }
        plain
    }

    /// Whether the bounded guesser may find a better type than this `plain` one, at a bearable cost.
    fn may_be_improved(&self, plain: &Scheme, types: &Types) -> bool {
        // With `Self`, it has had its turn already.
        if self.usage.has(Feature::SelfTypes) {
            return false;
        }
        // It gives a written `'a` a narrower scope, and so may generalise more.
        if !self.usage.type_variables.is_empty() {
            return true;
        }
        // Without objects there is no subtyping, and unification has found the most general type.
        let parts = survey(plain.ty, |ty| types.shape(ty).children(), |_| false);
        let is_object = |ty: Ty| matches!(types.shape(ty), Shape::Object(_) | Shape::Class { .. });
        parts.len() <= MOST_PARTS_TO_IMPROVE && parts.into_iter().any(|(ty, _)| is_object(ty))
    }

    /// The rejection to report. The plain guesser's error tells more, since its types are those of the program's
    /// own values, and not just what is asked of them. But it will not do if it would mislead.
    fn most_helpful(&self, rejections: Rejections) -> Rejected {
        let plain = rejections.plain.expect("without widening, the plain guesser needs no fuel");
        let Some(bounded) = rejections.bounded else { return plain };
        // The plain error would then show a type for a definition that the user has never seen.
        let uses_plainer_type = self.global_schemes().any(|scheme| scheme.plainer.is_some());
        if uses_plainer_type || !is_confirmed(&plain.error, &bounded) { bounded } else { plain }
    }
}

fn is_one_type(scheme: &Scheme) -> bool {
    scheme.variables.is_empty() && scheme.weak.is_empty() && scheme.plainer.is_none()
}

/// Whether an `error` of the plain guesser is the program's fault, and not that of the guess: it is an unbound name,
/// or the bounded guesser has met trouble at the same place.
fn is_confirmed(error: &Diagnostic, bounded: &Rejected) -> bool {
    if error.kind == ErrorKind::Unbound {
        return true;
    }
    let Some(place) = error.span() else { return false };
    let mut troubles: Vec<Span> = bounded.error.span().into_iter().collect();
    if let Some(proposal) = &bounded.proposal {
        troubles.extend(&proposal.conflicts);
    }
    troubles.iter().any(|trouble| trouble.overlaps(place))
}
