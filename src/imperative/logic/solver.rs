//! Runs the solver on a script, and reads its answer.

use super::smt::{self, Script};
use crate::host::{Host, Silence, SolverLimits};
use crate::imperative::state::State;
use crate::limits;
use crate::source::{Result, wording};
use std::time::Duration;

/// One run of the solver.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// The command that ends the script.
    check: &'static str,
    seconds: u64,
}

pub(super) const QUICK: Attempt = Attempt { check: "(check-sat)\n", seconds: 1 };
pub(super) const PATIENT: Attempt = Attempt { seconds: 5, ..QUICK };
/// Multiplies polynomials out, which settles most of what defeats Z3's search.
pub(super) const ALGEBRAIC: Attempt = Attempt {
    check: "(check-sat-using (then simplify solve-eqs cofactor-term-ite (using-params simplify :som true) smt))\n",
    ..PATIENT
};

pub(super) enum Answer {
    Unsat,
    /// With its model, if that could be read.
    Sat(Option<State>),
    /// Another attempt may do better.
    Undecided(Silence),
    /// There is no solver, or it does not work.
    Failed(Silence),
}

/// Makes the attempts in turn, until one decides. A model gives values to the variables of `blank`.
pub(super) fn answer(
    script: &Script,
    attempts: &[Attempt],
    blank: &State,
    host: &dyn Host,
) -> Result<Answer> {
    let (first, others) = attempts.split_first().expect("there is an attempt");
    let mut doubt = match first.run(script, blank, host)? {
        Answer::Undecided(silence) => silence,
        answer => return Ok(answer),
    };
    for attempt in others {
        match attempt.run(script, blank, host)? {
            Answer::Undecided(silence) => doubt = silence,
            // A solver other than Z3 fails on its tactics, which says nothing about the condition.
            Answer::Failed(_) => {}
            answer => return Ok(answer),
        }
    }
    Ok(Answer::Undecided(doubt))
}

impl Attempt {
    fn run(self, script: &Script, blank: &State, host: &dyn Host) -> Result<Answer> {
        let question = format!("{}{}", script.text, self.check);
        let output = match ask(&question, self.seconds, host)? {
            Ok(output) => output,
            Err(silence) if silence.may_pass => return Ok(Answer::Undecided(silence)),
            Err(silence) => return Ok(Answer::Failed(silence)),
        };
        Ok(match output.as_str() {
            "unsat" => Answer::Unsat,
            "sat" => Answer::Sat(fetch_model(question, blank, host)?),
            "unknown" | "timeout" => Answer::Undecided(Silence {
                may_pass: true,
                ..Silence::because("the solver could not decide it")
            }),
            "" => Answer::Failed(Silence::because("the solver gave no answer")),
            other => {
                let reason = format!("the solver's answer `{}` makes no sense", wording::shorten(other, 60));
                Answer::Failed(Silence::because(reason))
            }
        })
    }
}

/// Asks a question whose answer is `sat` again, this time for the values of the variables.
fn fetch_model(question: String, blank: &State, host: &dyn Host) -> Result<Option<State>> {
    if blank.values().is_empty() {
        return Ok(Some(blank.clone()));
    }
    let request = question + &smt::request_for_values(blank);
    match ask(&request, PATIENT.seconds, host)? {
        Ok(output) => Ok(smt::read_model(&output, blank)),
        Err(_) => Ok(None),
    }
}

/// What the solver prints, or why it prints nothing. The outer error stops the whole phrase, as Ctrl-C does.
fn ask(text: &str, seconds: u64, host: &dyn Host) -> Result<Result<String, Silence>> {
    let allowed = SolverLimits { time: Duration::from_secs(seconds), bytes: limits::memory_limit() };
    host.solve(text, allowed, &limits::poll)
}
