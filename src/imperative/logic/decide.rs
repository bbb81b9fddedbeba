//! Decides whether an assertion holds in every state.
//!
//! Only the solver's plain `unsat` counts as a proof. A counterexample counts only if our own evaluator agrees,
//! or if a quantifier keeps it from telling and the solver has known every function in full.
//!
//! The solver knows a recursive function only as far as its equation has been unfolded. So it is asked in up to three
//! rounds, each of which unfolds further.

use super::evaluator::{Doubt, holds};
use super::instances::by_instances;
use super::samples::{blank_state, small_counterexample};
use super::smt::{self, Script, Unfolding};
use super::solver::{ALGEBRAIC, Answer, Attempt, PATIENT, QUICK, answer};
use crate::host::{Host, Silence};
use crate::imperative::state::State;
use crate::imperative::syntax::Expr;
use crate::source::Result;

pub(super) enum Validity {
    Valid,
    Refuted(State),
    Unknown(Silence),
}

#[derive(Clone, Copy)]
pub(super) enum Patience {
    Full,
    /// One quick round, of about a second.
    Little,
}

struct Round {
    unfolding: Unfolding,
    attempts: &'static [Attempt],
}

const SHALLOW: Unfolding = Unfolding { levels: 2, has_reserve: false, defines_factorial: false };
const DEEPER: Unfolding = Unfolding { levels: 8, has_reserve: true, defines_factorial: false };
const DEEPEST: Unfolding = Unfolding { levels: 32, has_reserve: true, defines_factorial: true };

impl Patience {
    fn rounds(self) -> &'static [Round] {
        match self {
            Patience::Little => &[Round { unfolding: SHALLOW, attempts: &[QUICK] }],
            Patience::Full => &[
                Round { unfolding: SHALLOW, attempts: &[QUICK, ALGEBRAIC] },
                Round { unfolding: DEEPER, attempts: &[QUICK, ALGEBRAIC] },
                Round { unfolding: DEEPEST, attempts: &[PATIENT] },
            ],
        }
    }
}

/// Tries small states first, and then the solver.
pub(super) fn decide(assertion: &Expr, host: &dyn Host) -> Result<Validity> {
    let blank = blank_state(assertion);
    match small_counterexample(assertion, &blank)? {
        Some(state) => Ok(Validity::Refuted(state)),
        None => ask_solver(assertion, &blank, host, Patience::Full),
    }
}

/// `blank` has all the variables of `assertion`, and any others that a counterexample should show.
pub(super) fn ask_solver(
    assertion: &Expr,
    blank: &State,
    host: &dyn Host,
    patience: Patience,
) -> Result<Validity> {
    if is_proved_by_instances(assertion, blank, host)? {
        return Ok(Validity::Valid);
    }
    let mut rounds = patience.rounds();
    let mut doubt = Silence::because("");
    while let [round, later_rounds @ ..] = rounds {
        rounds = later_rounds;
        let script = smt::refutation(assertion, blank, round.unfolding);
        match answer(&script, round.attempts, blank, host)? {
            Answer::Unsat => return Ok(Validity::Valid),
            Answer::Failed(silence) => return Ok(Validity::Unknown(silence)),
            Answer::Sat(Some(state)) if is_counterexample(&state, assertion, &script) => {
                return Ok(Validity::Refuted(state));
            }
            Answer::Sat(_) => {
                doubt = Silence::because(
                    "the solver doubts it, but has no counterexample that stands up to a check",
                );
                // There is nothing more to unfold.
                if script.is_exact {
                    break;
                }
            }
            Answer::Undecided(silence) => {
                doubt = silence;
                // More equations would not help, but more time may, and the last round has the most.
                if let [.., last] = rounds {
                    rounds = std::slice::from_ref(last);
                }
            }
        }
    }
    Ok(Validity::Unknown(doubt))
}

/// Whether the solver quickly proves what `instances` makes of an assertion with quantifiers.
fn is_proved_by_instances(assertion: &Expr, blank: &State, host: &dyn Host) -> Result<bool> {
    let Some(stronger) = by_instances(assertion) else { return Ok(false) };
    let blank = blank.covering(&stronger);
    let script = smt::refutation(&stronger, &blank, SHALLOW);
    let answer = answer(&script, &[QUICK], &blank, host)?;
    Ok(matches!(answer, Answer::Unsat))
}

fn is_counterexample(model: &State, assertion: &Expr, script: &Script) -> bool {
    match holds(assertion, model) {
        Ok(truth) => !truth,
        Err(Doubt::Quantifier(_)) => script.is_exact,
        Err(Doubt::Failure(_)) => false,
    }
}
