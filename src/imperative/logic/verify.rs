//! `:vc`, `:verify` and `:derive` on Hoare triples.

use super::assertion::Flattened;
use super::decide::{Verdict, decide, small_states};
use super::hoare::{self, Condition, Duty, Origin, Prover};
use super::solver::Silence;
use crate::family::{Proof, Reply, Verb};
use crate::imperative::program::Program;
use crate::imperative::read;
use crate::imperative::semantics::explore::Exploration;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Triple, Value};
use crate::proof::{Formula, Region};
use crate::settings::Settings;
use crate::source::limits::{Budget, PRINTED_CHARACTERS};
use crate::source::{Diagnostic, ErrorKind, Result, Tokens, wording};

/// The first condition that is false, or else the first that is in doubt.
enum Finding<'a> {
    Proved,
    Refuted(&'a Condition, State),
    Unknown(&'a Condition, Silence),
}

pub(crate) fn hoare_command(verb: Verb, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
    let triple = read(tokens, settings, |parser| parser.triple())?;
    let program = Program::without_procedures(&triple.command, settings.language)?;
    program.require_core("Hoare logic")?;
    let conditions = hoare::conditions(&triple)?;
    if verb == Verb::Vc {
        let line = |condition: &Condition| {
            let lead = format!("{}:", condition.origin);
            let formula = Formula::default()
                .open(Region::Block)
                .name(crate::source::Symbol::new(&lead))
                .space()
                .append(&condition.formula.formula())
                .close()
                .clone();
            formula.render(settings.style())
        };
        return Ok(Reply::text(wording::joined(conditions.iter().map(line), "\n")));
    }

    let in_assertions = conditions
        .iter()
        .map(|condition| &condition.formula)
        .chain([&triple.post])
        .flat_map(|formula| formula.variables());
    let blank = State::new(in_assertions.chain(program.globals()).map(|(name, _)| (name, Value::ZERO)), []);
    let finding = examine(&conditions, &blank)?;
    let mut reply = match &finding {
        Finding::Proved => {
            Reply::text(format!("proved ({})", wording::counted(conditions.len(), "condition")))
                .field("value", "proved")
        }
        Finding::Refuted(condition, state) => {
            let error = refutation(&triple, &program, condition, state)?;
            Reply { error: Some(error), ..Reply::text("refuted") }
                .field("value", "refuted")
                .field("counterexample", state.to_json())
        }
        Finding::Unknown(condition, silence) => {
            let error = Diagnostic::new(
                ErrorKind::Unproved,
                format!("the condition for the {} is undecided: {}", condition.origin, silence.reason),
            )
            .label(condition.span, "neither proved nor refuted")
            .note(format!("it is `{}`", condition.formula.formula().brief()))
            .maybe_help(silence.advice());
            Reply { error: Some(error), ..Reply::text("unknown") }.field("value", "unknown")
        }
    };
    if verb == Verb::Derive {
        let counterexample = if let Finding::Refuted(_, state) = &finding { Some(state) } else { None };
        reply.text.clear();
        reply.proof =
            Some(Proof::Derivation(Prover { room: settings.max_shown, counterexample }.prove(&triple)?));
        // The derivation is still worth having without a solver.
        reply
            .warnings
            .extend(reply.error.take_if(|_| counterexample.is_none()).map(|doubt| doubt.message.clone()));
    }
    Ok(reply)
}

fn examine<'a>(conditions: &'a [Condition], blank: &State) -> Result<Finding<'a>> {
    let mut finding = Finding::Proved;
    for condition in conditions {
        match (decide(&condition.formula, blank)?, &finding) {
            (Verdict::Refuted(state), _) => return Ok(Finding::Refuted(condition, state)),
            (Verdict::Unknown(silence), Finding::Proved) => finding = Finding::Unknown(condition, silence),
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
        found => crate::source::limits::poll().map(|()| found.ok()),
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
