//! `:vc`, `:verify`, `:pre` and `:derive` on Hoare triples.

use super::condition::Condition;
use super::decide::{Patience, Validity, ask_solver};
use super::derivation::{self, LOGIC};
use super::generate::{Correctness, conditions, require_annotations};
use super::precondition::precondition;
use super::refutation::Refutation;
use super::ruling::Ruling;
use super::samples::small_counterexample;
use crate::host::{Host, Silence};
use crate::imperative::program::Program;
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Triple, Value};
use crate::proof::{Formula, Region};
use crate::reply::{self, Content, Reply, Verdict};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use std::rc::Rc;

/// A triple, and what has to hold for it to be proved.
pub(crate) struct Task {
    triple: Triple,
    /// Its command without the inner assertions, for running it.
    program: Program,
    conditions: Vec<Condition>,
}

/// The error is about the first condition that is false, or else about the first that is in doubt.
enum Finding {
    Proved,
    Refuted { counterexample: State, error: Diagnostic },
    Unknown(Diagnostic),
}

/// `:pre c {Q}`
pub(crate) fn show_precondition(command: &Command, post: &Expr) -> Result<Reply> {
    core_program(command)?;
    require_annotations(command, Correctness::Partial)?;
    Ok(Content::Term(precondition(command, post).formula()).into())
}

/// Fails unless the command is one of core While.
fn core_program(command: &Command) -> Result<Program> {
    Program::without_procedures(command, Language::While)?.require_core("Hoare logic")?;
    Program::without_procedures(&command.without_assertions(), Language::While)
}

impl Task {
    pub fn new(triple: Triple) -> Result<Task> {
        let program = core_program(&triple.command)?;
        let conditions = conditions(&triple)?;
        Ok(Task { triple, program, conditions })
    }

    /// `:vc`
    pub fn list_conditions(&self) -> Reply {
        Content::Conditions { all: self.conditions.iter().map(labelled).collect(), signs: LOGIC }.into()
    }

    /// `:verify`
    pub fn verify(&self, host: &dyn Host) -> Result<Reply> {
        let finding = self.examine(host)?;
        let mut reply = Reply::from(self.summary(&finding));
        if let Finding::Refuted { error, .. } | Finding::Unknown(error) = finding {
            reply.error = Some(error);
        }
        Ok(reply)
    }

    /// `:derive`
    pub fn derive(&self, max_nodes: usize, host: &dyn Host) -> Result<Reply> {
        let finding = self.examine(host)?;
        let root = derivation::derive(&self.triple, finding.counterexample(), max_nodes);
        let reply = Reply::from(Content::Derivation(Rc::new(root), Some(self.summary(&finding))));
        Ok(match finding {
            Finding::Proved => reply,
            Finding::Refuted { error, .. } => Reply { error: Some(error), ..reply },
            // The derivation is still worth having without a solver.
            Finding::Unknown(doubt) => reply.warn(Some(doubt.message.clone())),
        })
    }

    /// As `:verify`, for the marker.
    pub fn ruling(&self, host: &dyn Host) -> Result<Ruling> {
        Ok(match self.examine(host)? {
            Finding::Proved => Ruling::Holds,
            Finding::Refuted { error, .. } => {
                Ruling::Fails { message: error.message.clone(), place: error.span() }
            }
            Finding::Unknown(error) => Ruling::Unknown(error.message.clone()),
        })
    }

    fn examine(&self, host: &dyn Host) -> Result<Finding> {
        let blank = self.blank_state();
        // A plain mistake should not have to wait for the solver's work on another condition.
        for condition in &self.conditions {
            let claim = condition.claim();
            if let Some(state) = small_counterexample(&claim, &blank.covering(&claim))? {
                return self.refuted(condition, state);
            }
        }
        let mut first_doubt = None;
        for condition in &self.conditions {
            // Once one condition is in doubt the triple cannot be proved, and only a counterexample is of interest.
            let patience = if first_doubt.is_none() { Patience::Full } else { Patience::Little };
            let claim = condition.claim();
            match ask_solver(&claim, &blank.covering(&claim), host, patience)? {
                Validity::Refuted(state) => return self.refuted(condition, state),
                Validity::Unknown(silence) if first_doubt.is_none() => {
                    first_doubt = Some(undecided(condition, &silence))
                }
                Validity::Unknown(_) | Validity::Valid => {}
            }
        }
        Ok(first_doubt.map_or(Finding::Proved, Finding::Unknown))
    }

    /// It has every variable of the triple, so that the program can be run from a counterexample.
    fn blank_state(&self) -> State {
        let Triple { pre, command, post, .. } = &self.triple;
        let written = command.all_parts().flat_map(Command::expression_and_annotations).chain([pre, post]);
        let variables = written.flat_map(Expr::variable_names).chain(self.program.global_names());
        State::new(variables.map(|name| (name, Value::ZERO)), [])
    }

    fn refuted(&self, condition: &Condition, counterexample: State) -> Result<Finding> {
        let refutation = Refutation {
            triple: &self.triple,
            program: &self.program,
            all_conditions: &self.conditions,
            condition,
            counterexample: &counterexample,
        };
        let error = refutation.explain()?;
        Ok(Finding::Refuted { counterexample, error })
    }

    fn summary(&self, finding: &Finding) -> reply::Ruling {
        let verdict = match finding {
            Finding::Proved => Verdict::Proved { conditions: self.conditions.len() },
            Finding::Refuted { .. } => Verdict::Refuted,
            Finding::Unknown(_) => Verdict::Unknown,
        };
        reply::Ruling { counterexample: finding.counterexample().map(State::valuation), ..verdict.into() }
    }
}

impl Finding {
    fn counterexample(&self) -> Option<&State> {
        match self {
            Finding::Refuted { counterexample, .. } => Some(counterexample),
            Finding::Proved | Finding::Unknown(_) => None,
        }
    }
}

/// `body of loop 1: …`
fn labelled(condition: &Condition) -> Formula {
    let mut line = Formula::default();
    line.open(Region::Block);
    for (index, word) in format!("{}:", condition.origin).split(' ').enumerate() {
        line.text_if(index > 0, " ").name(Symbol::new(word));
    }
    line.space().append(&condition.as_in_notes().formula()).close();
    line
}

fn undecided(condition: &Condition, silence: &Silence) -> Diagnostic {
    let message = format!("{} is undecided: {}", condition.origin.description(), silence.reason);
    Diagnostic::new(ErrorKind::Unproved, message)
        .label(condition.span, "neither proved nor refuted")
        .note(format!("it is `{}`", condition.as_in_notes().brief()))
        .maybe_help(silence.advice)
}
