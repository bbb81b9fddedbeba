//! Decides whether an assertion holds in every state.
//!
//! Only the solver's plain `unsat` counts as a proof. A counterexample counts only if our own evaluator
//! agrees, wherever it came from.

use super::assertion::Flattened;
use super::smt;
use crate::host::{Host, Silence};
use crate::imperative::state::State;
use crate::imperative::syntax::{Expr, Value};
use crate::limits;
use crate::source::{Result, wording};

pub(super) enum Validity {
    Valid,
    Refuted(State),
    Unknown(Silence),
}

/// How many nodes the search over small states may evaluate.
const SEARCH_EFFORT: usize = 300_000;

/// States like `blank`, those with small values first: 0, then 1, -1, 2, and so on.
pub(super) fn small_states(blank: &State) -> impl Iterator<Item = State> {
    let count = blank.globals().len();
    let shell = move |largest: i64| {
        // Counts in base `largest + 1`, and keeps what no smaller base has given.
        let next = move |digits: &Vec<i64>| {
            let position = digits.iter().position(|digit| *digit < largest)?;
            Some([&vec![0; position], &[digits[position] + 1][..], &digits[position + 1..]].concat())
        };
        std::iter::successors(Some(vec![0; count]), next)
            .filter(move |digits| largest == 0 || digits.contains(&largest))
    };
    let value = |digit: i64| Value::Int(if digit % 2 == 1 { (digit + 1) / 2 } else { -digit / 2 }.into());
    (0..if count == 0 { 1 } else { 200 })
        .flat_map(shell)
        .map(move |digits| blank.with_values(digits.into_iter().map(value)))
}

/// `blank` has all the variables of `assertion`.
pub(super) fn decide(assertion: &Expr, blank: &State, host: &dyn Host) -> Result<Validity> {
    let assertion = Flattened::new(assertion);
    // Searching first gives counterexamples that are easy to read, and needs no solver.
    for state in small_states(blank).take(1 + SEARCH_EFFORT / (assertion.nodes.len() + blank.values().len()))
    {
        limits::poll()?;
        if assertion.holds_in(&state) == Ok(false) {
            return Ok(Validity::Refuted(state));
        }
    }
    let script = smt::refutation(&assertion, blank);
    let unknown = |reason: String| Ok(Validity::Unknown(Silence::because(reason)));
    match host.solve(&script, limits::memory_limit(), &limits::poll)?.as_deref() {
        Ok("unsat") => return Ok(Validity::Valid),
        Ok("sat") => {}
        Ok("unknown" | "timeout") => return unknown("the solver could not decide it".into()),
        Ok("") => return unknown("the solver gave no answer".into()),
        Ok(other) => {
            return unknown(format!("the solver's answer `{}` makes no sense", wording::shorten(other, 60)));
        }
        Err(silence) => return Ok(Validity::Unknown(silence.clone())),
    }
    let answer =
        host.solve(&(script + &smt::request_for_values(blank)), limits::memory_limit(), &limits::poll)?;
    match answer.ok().and_then(|answer| smt::model(&answer, blank)) {
        Some(state) if assertion.holds_in(&state) == Ok(false) => Ok(Validity::Refuted(state)),
        _ => unknown("the solver doubts it, but has no counterexample that stands up to a check".into()),
    }
}
