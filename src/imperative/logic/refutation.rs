//! Explains a verification condition that is false.
//!
//! Either the triple itself is false, or it is true and its annotations are at fault. The student needs to know which,
//! so the program is run from some states that meet its precondition.

use super::condition::{Condition, Duty, Origin, Rest};
use super::evaluator::Evaluator;
use super::samples::{shown, small_states, try_run};
use crate::imperative::program::Program;
use crate::imperative::state::State;
use crate::imperative::syntax::Triple;
use crate::source::{Diagnostic, ErrorKind, Result};

/// So many small states are tried on the precondition, and so many of those that meet it are run.
const MOST_CANDIDATES: usize = 20_000;
const MOST_RUNS: usize = 200;
const STEPS_FROM_COUNTEREXAMPLE: u64 = 200_000;
const STEPS_FROM_OTHER_STATES: u64 = 1_000;

pub(super) struct Refutation<'a> {
    pub triple: &'a Triple,
    pub program: &'a Program,
    pub all_conditions: &'a [Condition],
    /// The one that is false in `counterexample`.
    pub condition: &'a Condition,
    pub counterexample: &'a State,
}

/// What the runs say about the triple.
enum Evidence {
    /// Completes "the triple itself is false: …".
    False(String),
    HeldOnEveryRun,
    Inconclusive,
}

impl Refutation<'_> {
    pub fn explain(&self) -> Result<Diagnostic> {
        let origin = self.condition.origin;
        let message = format!("{}, in the state {}", what_fails(origin), shown(self.counterexample));
        let mut error = Diagnostic::new(ErrorKind::Unproved, message)
            .label(self.condition.span, what_is_at_fault(origin))
            .note(format!("{} is `{}`", origin.description(), self.condition.as_in_notes().brief()));
        if let Rest::Decreases { body, .. } = &*self.condition.rest
            && body.has_loop()
        {
            error = error.note(
                "a primed name is what an inner loop leaves in a variable; only its invariant tells of that",
            );
        }
        let has_annotations = self.all_conditions.len() > 1;
        Ok(match self.run_program()? {
            Evidence::False(run) => error.note(format!("the triple itself is false: {run}")),
            Evidence::HeldOnEveryRun if has_annotations => {
                error.help(format!("the triple held on every run that was tried, so {}", self.likely_cause()))
            }
            Evidence::HeldOnEveryRun | Evidence::Inconclusive => error,
        })
    }

    fn run_program(&self) -> Result<Evidence> {
        let mut evaluator = Evaluator::checking();
        let mut has_one_ended = false;
        let mut was_one_too_long = false;
        for start in self.starting_states() {
            let steps = if start == *self.counterexample {
                STEPS_FROM_COUNTEREXAMPLE
            } else {
                STEPS_FROM_OTHER_STATES
            };
            let Some(outcomes) = try_run(self.program, start.clone(), steps)? else {
                was_one_too_long = true;
                continue;
            };
            let failure =
                |ending: &str| Evidence::False(format!("from {} the program {ending}", shown(&start)));
            match outcomes.all.last() {
                Some(end) if evaluator.holds(&self.triple.post, &end.state) == Ok(false) => {
                    return Ok(failure(&format!(
                        "ends in {}, where the postcondition fails",
                        shown(&end.state)
                    )));
                }
                Some(_) => has_one_ended = true,
                None if self.triple.is_total => return Ok(failure("never ends")),
                None => {}
            }
        }
        let may_not_end = self.triple.is_total && was_one_too_long;
        Ok(if has_one_ended && !may_not_end { Evidence::HeldOnEveryRun } else { Evidence::Inconclusive })
    }

    /// Of the counterexample and the small states, those that meet the precondition.
    fn starting_states(&self) -> Vec<State> {
        let mut evaluator = Evaluator::checking();
        let small = small_states(self.counterexample).take(MOST_CANDIDATES);
        let candidates = std::iter::once(self.counterexample.clone()).chain(small);
        candidates
            .filter(|start| evaluator.holds(&self.triple.pre, start) == Ok(true))
            .take(MOST_RUNS)
            .collect()
    }

    fn likely_cause(&self) -> &'static str {
        let has_inner_assertions =
            self.all_conditions.iter().any(|condition| matches!(condition.origin, Origin::Assertion(_)));
        if let Origin::Loop(_, Duty::Bound | Duty::Decrease) = self.condition.origin {
            "the variant is probably wrong, or the invariant too weak"
        } else if has_inner_assertions {
            "an assertion in the program is probably too weak or wrong"
        } else {
            "an invariant is probably too weak or wrong"
        }
    }
}

fn what_fails(origin: Origin) -> &'static str {
    match origin {
        Origin::Entry => "the precondition does not give what the program needs at its start",
        Origin::Loop(_, Duty::Preservation) => "the body of the loop does not preserve its invariant",
        Origin::Loop(_, Duty::Exit) => "the invariant does not give what must hold after the loop",
        Origin::Loop(_, Duty::Bound) => "a round of the loop may start with its variant below 0",
        Origin::Loop(_, Duty::Decrease) => "the body of the loop does not make its variant smaller",
        Origin::Assertion(_) => "the assertion does not give what must hold where it stands",
    }
}

fn what_is_at_fault(origin: Origin) -> &'static str {
    match origin {
        Origin::Entry => "this precondition",
        Origin::Loop(_, Duty::Preservation | Duty::Exit) => "this invariant",
        Origin::Loop(_, Duty::Bound | Duty::Decrease) => "this variant",
        Origin::Assertion(_) => "this assertion",
    }
}
