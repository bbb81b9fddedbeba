//! The questions that the marker of written work asks of the logic.

use super::assertions::where_test_fails;
use super::condition::Condition;
use super::decide::{Patience, Validity, ask_solver, decide};
use super::effect::{Effect, LoopPolicy};
use super::ruling::Ruling;
use super::samples::{blank_state, shown};
use super::verify::Task;
use crate::host::Host;
use crate::imperative::syntax::{Command, Expr, Kind, Triple};
use crate::source::Result;

/// Whether `claim` holds in every state.
pub(crate) fn rule_on_assertion(claim: &Expr, host: &dyn Host) -> Result<Ruling> {
    rule_on(claim, claim, host)
}

/// `written` is how the notes would put `claim`.
fn rule_on(claim: &Expr, written: &Expr, host: &dyn Host) -> Result<Ruling> {
    Ok(match decide(claim, host)? {
        Validity::Valid => Ruling::Holds,
        Validity::Refuted(state) => {
            let message = format!("`{}` is false in the state {}", written.brief(), shown(&state));
            Ruling::Fails { message, place: None }
        }
        Validity::Unknown(silence) => {
            Ruling::Unknown(format!("`{}` is undecided: {}", written.brief(), silence.reason))
        }
    })
}

/// Whether the variant of a loop makes it end, given that its body keeps `invariant`.
pub(crate) fn rule_on_ending(the_loop: &Command, invariant: &Expr, host: &dyn Host) -> Result<Ruling> {
    let Kind::While { test, variant: Some(variant), body, .. } = the_loop.kind().clone() else {
        unreachable!("only a loop has a variant")
    };
    // The decrease rests on the invariants of inner loops, so those have to be proved with it.
    if body.has_loop() {
        let pre = invariant.clone();
        let post = where_test_fails(&test, invariant);
        let command =
            the_loop.with(Kind::While { test, invariant: Some(pre.clone()), variant: Some(variant), body });
        return Task::new(Triple { pre, command, post, is_total: true })?.ruling(host);
    }
    let mut ruling = Ruling::Holds;
    for condition in Condition::of_termination(0, &test, invariant, &variant, &body.without_assertions()) {
        match rule_on(&condition.claim(), &condition.as_in_notes(), host)? {
            Ruling::Holds => {}
            Ruling::Fails { message, place } => {
                return Ok(Ruling::Fails { message: format!("the variant does not work: {message}"), place });
            }
            Ruling::Unknown(reason) => ruling = Ruling::Unknown(reason),
        }
    }
    Ok(ruling)
}

/// Whether each run of `body` that starts in `invariant` ends in it, if it ends, and raises no exception.
/// The solver gets about a second.
pub(crate) fn rule_on_invariant(invariant: &Expr, body: &Command, host: &dyn Host) -> Result<Ruling> {
    let Some(effect) = Effect::of(body, LoopPolicy::Forget) else {
        return Ok(Ruling::Unknown("the body has a call or threads".into()));
    };
    let ends_normally = effect.ends_with(None);
    let claim = invariant.implies(&ends_normally.and(&effect.value_of(invariant)));
    Ok(match ask_solver(&claim, &blank_state(&claim), host, Patience::Little)? {
        Validity::Valid => Ruling::Holds,
        Validity::Refuted(state) => {
            Ruling::Fails { message: format!("it is lost from the state {}", shown(&state)), place: None }
        }
        Validity::Unknown(silence) => Ruling::Unknown(silence.reason),
    })
}
