//! Decides whether an assertion holds in every state.
//!
//! Only the solver's plain `unsat` counts as a proof. A counterexample counts only if our own evaluator agrees,
//! or if a quantifier keeps it from telling and the solver has known every function in full.

use super::evaluator::{CHECK_EFFORT, Doubt, Evaluator, holds};
use super::instances::by_instances;
use super::smt::{self, Script, Unfolding};
use crate::host::{Host, Silence, SolverLimits};
use crate::imperative::state::State;
use crate::imperative::syntax::{Expr, Value};
use crate::limits;
use crate::source::{Result, wording};
use std::time::Duration;

pub(super) enum Validity {
    Valid,
    Refuted(State),
    Unknown(Silence),
}

/// How many nodes the search over small states may evaluate.
const SEARCH_EFFORT: usize = 300_000;

/// One run of the solver.
#[derive(Clone, Copy)]
struct Attempt {
    check: &'static str,
    seconds: u64,
}

const QUICK: Attempt = Attempt { check: "(check-sat)\n", seconds: 1 };
const PATIENT: Attempt = Attempt { seconds: 5, ..QUICK };
/// Multiplies polynomials out, which settles most of what defeats Z3's search.
const ALGEBRAIC: Attempt = Attempt {
    check: "(check-sat-using (then simplify solve-eqs cofactor-term-ite (using-params simplify :som true) smt))\n",
    ..PATIENT
};

enum Answer {
    Unsat,
    /// With its model, if that could be read.
    Sat(Option<State>),
    /// Another attempt may do better.
    Undecided(Silence),
    Failed(Silence),
}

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

/// A small state in which `assertion` is false. Such states are easy to read, and need no solver.
pub(super) fn search(assertion: &Expr, blank: &State) -> Result<Option<State>> {
    let mut evaluator = Evaluator::checking(CHECK_EFFORT);
    for state in
        small_states(blank).take(1 + SEARCH_EFFORT / (assertion.nodes().len() + blank.values().len()))
    {
        limits::poll()?;
        if evaluator.holds(assertion, &state) == Ok(false) {
            return Ok(Some(state));
        }
    }
    Ok(None)
}

/// `blank` has all the variables of `assertion`.
pub(super) fn decide(assertion: &Expr, blank: &State, host: &dyn Host) -> Result<Validity> {
    match search(assertion, blank)? {
        Some(state) => Ok(Validity::Refuted(state)),
        None => ask_solver(assertion, blank, host, true),
    }
}

/// As [`decide`], over the variables that the assertion has.
pub(super) fn decide_alone(assertion: &Expr, host: &dyn Host) -> Result<Validity> {
    decide(assertion, &State::new([], []).covering(assertion), host)
}

/// Unless it `is_patient`, it takes about a second at most.
pub(super) fn ask_solver(
    assertion: &Expr,
    blank: &State,
    host: &dyn Host,
    is_patient: bool,
) -> Result<Validity> {
    let unfolded =
        |levels, defines_factorial| Unfolding { levels, has_reserve: levels > 2, defines_factorial };
    if let Some(stronger) = by_instances(assertion) {
        let blank = blank.covering(&stronger);
        let script = smt::refutation(&stronger, &blank, unfolded(2, false));
        if matches!(answer(&script, &[QUICK], &blank, host)?, Answer::Unsat) {
            return Ok(Validity::Valid);
        }
    }
    let rounds: [(Unfolding, &[Attempt]); 3] = [
        (unfolded(2, false), if is_patient { &[QUICK, ALGEBRAIC] } else { &[QUICK] }),
        (unfolded(8, false), &[QUICK, ALGEBRAIC]),
        (unfolded(32, true), &[PATIENT]),
    ];
    let (mut round, mut doubt) = (0, Silence::because(""));
    while let Some((unfolding, attempts)) = rounds.get(round).filter(|_| is_patient || round == 0) {
        let script = smt::refutation(assertion, blank, *unfolding);
        match answer(&script, attempts, blank, host)? {
            Answer::Unsat => return Ok(Validity::Valid),
            Answer::Failed(silence) => return Ok(Validity::Unknown(silence)),
            Answer::Sat(model) => {
                let is_confirmed = |state: &State| match holds(assertion, state) {
                    Err(Doubt::Quantifier(_)) => script.is_exact,
                    truth => truth == Ok(false),
                };
                if let Some(state) = model.filter(is_confirmed) {
                    return Ok(Validity::Refuted(state));
                }
                doubt = Silence::because(
                    "the solver doubts it, but has no counterexample that stands up to a check",
                );
                round = if script.is_exact { rounds.len() } else { round + 1 };
            }
            // More equations would not help, but more time may.
            Answer::Undecided(silence) => {
                doubt = silence;
                round = (round + 1).max(rounds.len() - 1);
            }
        }
    }
    Ok(Validity::Unknown(doubt))
}

/// That of the first attempt that has one.
fn answer(script: &Script, attempts: &[Attempt], blank: &State, host: &dyn Host) -> Result<Answer> {
    let ask = |text: String, seconds| {
        let most = SolverLimits { time: Duration::from_secs(seconds), bytes: limits::memory_limit() };
        host.solve(&text, most, &limits::poll)
    };
    let mut doubt = None;
    for Attempt { check, seconds } in attempts {
        let question = format!("{}{check}", script.text);
        let silence = match ask(question.clone(), *seconds)?.as_deref() {
            Ok("unsat") => return Ok(Answer::Unsat),
            Ok("sat") if blank.values().is_empty() => return Ok(Answer::Sat(Some(blank.clone()))),
            Ok("sat") => {
                let values = ask(question + &smt::request_for_values(blank), PATIENT.seconds)?;
                return Ok(Answer::Sat(values.ok().and_then(|values| smt::model(&values, blank))));
            }
            Ok("unknown" | "timeout") => {
                Silence { may_pass: true, ..Silence::because("the solver could not decide it") }
            }
            Ok("") => Silence::because("the solver gave no answer"),
            Ok(other) => Silence::because(format!(
                "the solver's answer `{}` makes no sense",
                wording::shorten(other, 60)
            )),
            Err(silence) => silence.clone(),
        };
        // A solver other than Z3 fails on its tactics, which says nothing about the condition.
        match (silence.may_pass, &doubt) {
            (true, _) => doubt = Some(silence),
            (false, None) => return Ok(Answer::Failed(silence)),
            (false, Some(_)) => {}
        }
    }
    Ok(Answer::Undecided(doubt.expect("there is an attempt")))
}
