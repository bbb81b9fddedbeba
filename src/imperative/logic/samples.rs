//! Tries assertions and programs on small states. A counterexample that is found here is easy to read, and needs no
//! solver.
//!
//! A *blank* state has 0 in every variable. It says which variables the states that are tried should have.

use super::evaluator::Evaluator;
use crate::imperative::program::Program;
use crate::imperative::semantics::explore::Exploration;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Expr, Value};
use crate::limits::{self, Budget, PRINTED_CHARACTERS};
use crate::source::{ErrorKind, Result};

/// How many nodes the search for a counterexample may evaluate.
const SEARCH_EFFORT: usize = 300_000;
/// How many of the values 0, 1, -1, 2, -2, … are tried for a variable.
const SMALL_VALUES: i64 = 200;

/// The blank state with the variables of `assertion`.
pub(super) fn blank_state(assertion: &Expr) -> State {
    State::new([], []).covering(assertion)
}

/// A state as a message shows it.
pub(super) fn shown(state: &State) -> String {
    state.formula(PRINTED_CHARACTERS).brief()
}

/// States with the variables of `blank`: first the one of zeros, then those of 0 and 1, then those with -1, and so on.
pub(super) fn small_states(blank: &State) -> impl Iterator<Item = State> {
    let variables = blank.globals().len();
    let values = if variables == 0 { 1 } else { SMALL_VALUES };
    (0..values)
        .flat_map(move |highest| ranks_up_to(highest, variables))
        .map(move |ranks| blank.with_values(ranks.into_iter().map(value_of_rank)))
}

/// The value at this position in the list 0, 1, -1, 2, -2, …
fn value_of_rank(rank: i64) -> Value {
    let number = if rank % 2 == 1 { (rank + 1) / 2 } else { -rank / 2 };
    Value::Int(number.into())
}

/// All lists of so many ranks in which the highest is `highest`.
fn ranks_up_to(highest: i64, length: usize) -> impl Iterator<Item = Vec<i64>> {
    std::iter::successors(Some(vec![0; length]), move |ranks| count_up(ranks, highest))
        .filter(move |ranks| highest == 0 || ranks.contains(&highest))
}

/// The next number, as an odometer counts whose first digit turns fastest. There is none after the last.
fn count_up(digits: &[i64], highest_digit: i64) -> Option<Vec<i64>> {
    let position = digits.iter().position(|digit| *digit < highest_digit)?;
    let mut next = digits.to_vec();
    next[..position].fill(0);
    next[position] += 1;
    Some(next)
}

/// A small state in which `assertion` is false.
pub(super) fn small_counterexample(assertion: &Expr, blank: &State) -> Result<Option<State>> {
    let effort_for_one = assertion.nodes().len() + blank.values().len();
    let mut evaluator = Evaluator::checking();
    for state in small_states(blank).take(1 + SEARCH_EFFORT / effort_for_one) {
        limits::poll()?;
        if evaluator.holds(assertion, &state) == Ok(false) {
            return Ok(Some(state));
        }
    }
    Ok(None)
}

/// The outcomes of a program from `state`, if so many steps are enough to find them. It fails only if the whole
/// phrase has to stop, as on Ctrl-C.
pub(super) fn try_run(program: &Program, state: State, steps: u64) -> Result<Option<Outcomes>> {
    match Exploration::Sample.outcomes(program, state, &mut Budget::new(Some(steps))) {
        Err(error) if error.kind == ErrorKind::Interrupted => Err(error),
        found => {
            limits::poll()?;
            Ok(found.ok())
        }
    }
}
