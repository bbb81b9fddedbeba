//! `:vc`, `:verify` and `:derive` on Hoare triples.

use super::assertion::Flattened;
use super::decide::{Validity, decide, small_states};
use super::hoare::{self, Condition, Duty, Origin, Prover};
use crate::family::Request;
use crate::host::{Host, Silence};
use crate::imperative::family::read;
use crate::imperative::program::Program;
use crate::imperative::semantics::explore::Exploration;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Triple, Value};
use crate::lexer::Tokens;
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Formula, Region};
use crate::reply::{Content, Reply, Ruling, Verdict};
use crate::settings::Settings;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use std::rc::Rc;

/// The first condition that is false, or else the first that is in doubt.
enum Finding<'a> {
    Proved,
    Refuted(&'a Condition, State),
    Unknown(&'a Condition, Silence),
}

/// A triple, and what has to hold for it to be proved.
struct Task {
    triple: Triple,
    program: Program,
    conditions: Vec<Condition>,
}

impl Task {
    fn read(tokens: &mut Tokens, settings: &Settings) -> Result<Task> {
        let triple = read(tokens, settings, |parser| parser.triple())?;
        let program = Program::without_procedures(&triple.command, settings.language)?;
        program.require_core("Hoare logic")?;
        Ok(Task { conditions: hoare::conditions(&triple)?, triple, program })
    }

    fn examine(&self, host: &dyn Host) -> Result<Finding<'_>> {
        let assertions =
            self.conditions.iter().map(|condition| &condition.formula).chain([&self.triple.post]);
        let variables = assertions.flat_map(|formula| formula.variables()).chain(self.program.globals());
        examine(&self.conditions, &State::new(variables.map(|(name, _)| (name, Value::ZERO)), []), host)
    }

    fn rule_on(&self, finding: &Finding) -> Result<(Ruling, Option<Diagnostic>)> {
        Ok(match finding {
            Finding::Proved => (Verdict::Proved { conditions: self.conditions.len() }.into(), None),
            Finding::Refuted(condition, state) => {
                let ruling = Ruling { counterexample: Some(state.valuation()), ..Verdict::Refuted.into() };
                (ruling, Some(refutation(&self.triple, &self.program, condition, state)?))
            }
            Finding::Unknown(condition, silence) => {
                let message =
                    format!("the condition for the {} is undecided: {}", condition.origin, silence.reason);
                let error = Diagnostic::new(ErrorKind::Unproved, message)
                    .label(condition.span, "neither proved nor refuted")
                    .note(format!("it is `{}`", condition.formula.formula().brief()))
                    .maybe_help(silence.advice);
                (Verdict::Unknown.into(), Some(error))
            }
        })
    }
}

pub(crate) fn list_conditions(Request { tokens, settings, .. }: Request) -> Result<Reply> {
    let line = |condition: &Condition| {
        let (mut line, lead) = (Formula::default(), Symbol::new(&format!("{}:", condition.origin)));
        line.open(Region::Block).name(lead).space().append(&condition.formula.formula()).close();
        line
    };
    Ok(Content::Conditions(Task::read(tokens, settings)?.conditions.iter().map(line).collect()).into())
}

pub(crate) fn verify(Request { tokens, settings, host }: Request) -> Result<Reply> {
    let task = Task::read(tokens, settings)?;
    let (ruling, error) = task.rule_on(&task.examine(host)?)?;
    Ok(Reply { error, ..ruling.into() })
}

pub(crate) fn derive_triple(Request { tokens, settings, host }: Request) -> Result<Reply> {
    let task = Task::read(tokens, settings)?;
    let finding = task.examine(host)?;
    let (ruling, mut error) = task.rule_on(&finding)?;
    let counterexample = if let Finding::Refuted(_, state) = &finding { Some(state) } else { None };
    let root = Prover { room: settings.max_shown, counterexample }.prove(&task.triple)?;
    // The derivation is still worth having without a solver.
    let doubt = error.take_if(|_| counterexample.is_none()).map(|doubt| doubt.message.clone());
    Ok(Reply { error, ..Content::Derivation(Rc::new(root), Some(ruling)).into() }.warn(doubt))
}

fn examine<'a>(conditions: &'a [Condition], blank: &State, host: &dyn Host) -> Result<Finding<'a>> {
    let mut finding = Finding::Proved;
    for condition in conditions {
        match (decide(&condition.formula, blank, host)?, &finding) {
            (Validity::Refuted(state), _) => return Ok(Finding::Refuted(condition, state)),
            (Validity::Unknown(silence), Finding::Proved) => finding = Finding::Unknown(condition, silence),
            _ => {}
        }
    }
    Ok(finding)
}

pub(super) fn shown(state: &State) -> String {
    state.formula(PRINTED_CHARACTERS).brief()
}

/// The outcomes from `state`, if they can be found quickly. The outer error is Ctrl-C.
pub(super) fn sample(program: &Program, state: State, steps: u64) -> Result<Option<Outcomes>> {
    match Exploration::Sample.outcomes(program, state, &mut Budget::new(Some(steps))) {
        Err(error) if error.kind == ErrorKind::Interrupted => Err(error),
        found => crate::limits::poll().map(|()| found.ok()),
    }
}

fn refutation(
    triple: &Triple,
    program: &Program,
    condition: &Condition,
    state: &State,
) -> Result<Diagnostic> {
    let (claim, label) = match condition.origin {
        Origin::Entry => {
            ("the precondition does not give what the program needs at its start", "this precondition")
        }
        Origin::Loop(_, Duty::Preservation) => {
            ("the body of the loop does not preserve its invariant", "this invariant")
        }
        Origin::Loop(_, Duty::Exit) => {
            ("the invariant does not give what must hold after the loop", "this invariant")
        }
    };
    let error = Diagnostic::new(ErrorKind::Unproved, format!("{claim}, in the state {}", shown(state)))
        .label(condition.span, label)
        .note(format!(
            "the condition for the {} is `{}`",
            condition.origin,
            condition.formula.formula().brief()
        ));

    let (pre, post) = (Flattened::new(&triple.pre), Flattened::new(&triple.post));
    let candidates = std::iter::once(state.clone()).chain(small_states(state).take(20_000));
    let mut runs = 0;
    for start in candidates.filter(|start| pre.holds_in(start) == Ok(true)).take(200) {
        let steps = if start == *state { 200_000 } else { 1_000 };
        let Some(end) = sample(program, start.clone(), steps)?.and_then(|mut outcomes| outcomes.all.pop())
        else {
            continue;
        };
        runs += 1;
        if post.holds_in(&end.state) == Ok(false) {
            let (start, end) = (shown(&start), shown(&end.state));
            return Ok(error.note(format!("the triple itself is false: from {start} the program ends in {end}, where the postcondition fails")));
        }
    }
    Ok(error.maybe_help((runs > 0).then_some(
        "the triple held on every run that was tried, so an invariant is probably too weak or wrong",
    )))
}
