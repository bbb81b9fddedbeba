//! The questions that marking asks of the logic.

use super::decide::{Validity, ask_solver, decide_alone};
use super::effect::{Effect, LoopPolicy};
use super::hoare::Condition;
use super::verify::{Task, shown};
use crate::host::Host;
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Kind, Triple};
use crate::source::{Result, Span};

pub(crate) enum Ruling {
    Holds,
    Fails { message: String, place: Option<Span> },
    Unknown(String),
}

/// `written` is how the notes would put `claim`.
fn rule_on(claim: &Expr, written: &Expr, host: &dyn Host) -> Result<Ruling> {
    let text = || written.formula().brief();
    Ok(match decide_alone(claim, host)? {
        Validity::Valid => Ruling::Holds,
        Validity::Refuted(state) => Ruling::Fails {
            message: format!("`{}` is false in the state {}", text(), shown(&state)),
            place: None,
        },
        Validity::Unknown(silence) => {
            Ruling::Unknown(format!("`{}` is undecided: {}", text(), silence.reason))
        }
    })
}

/// Whether it holds in every state.
pub(crate) fn rule_on_assertion(claim: &Expr, host: &dyn Host) -> Result<Ruling> {
    rule_on(claim, claim, host)
}

/// Whether the variant of a loop makes it end, given that its body keeps `invariant`.
pub(crate) fn rule_on_ending(annotated: &Command, invariant: &Expr, host: &dyn Host) -> Result<Ruling> {
    let Kind::While { test, variant: Some(variant), body, .. } = annotated.kind().clone() else {
        unreachable!("only a loop has a variant")
    };
    // The decrease rests on the invariants of inner loops, so those have to be proved with it.
    if body.all_parts().any(|part| matches!(part.kind(), Kind::While { .. })) {
        let (pre, post) = (invariant.clone(), test.not().and(invariant));
        let command =
            annotated.with(Kind::While { test, invariant: Some(pre.clone()), variant: Some(variant), body });
        return Task::new(Triple { pre, command, post, is_total: true })?.ruling(host);
    }
    let mut ruling = Ruling::Holds;
    for condition in Condition::of_termination(0, &test, invariant, &variant, &body.without_assertions()) {
        match rule_on(&condition.claim(), &condition.formula(), host)? {
            Ruling::Holds => {}
            Ruling::Fails { message, place } => {
                return Ok(Ruling::Fails { message: format!("the variant does not work: {message}"), place });
            }
            unknown => ruling = unknown,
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
    let claim = invariant.implies(&effect.ends_with(None).and(&effect.value_of(invariant)));
    let is_patient = false;
    Ok(match ask_solver(&claim, &State::new([], []).covering(&claim), host, is_patient)? {
        Validity::Valid => Ruling::Holds,
        Validity::Refuted(state) => {
            Ruling::Fails { message: format!("it is lost from the state {}", shown(&state)), place: None }
        }
        Validity::Unknown(silence) => Ruling::Unknown(silence.reason),
    })
}
