//! `:vc`, `:verify`, `:pre` and `:derive` on Hoare triples.

use super::decide::{Validity, ask_solver, search, small_states};
use super::derivation::{LOGIC, Prover};
use super::evaluator::{CHECK_EFFORT, Evaluator};
use super::hoare::{self, Condition, Duty, Origin, Rest};
use super::rulings;
use crate::host::{Host, Silence};
use crate::imperative::program::Program;
use crate::imperative::semantics::explore::Exploration;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Command, Expr, Kind, Triple, Value};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Formula, Region};
use crate::reply::{Content, Reply, Ruling, Verdict};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use std::rc::Rc;

/// The first condition that is false, or else the first that is in doubt.
enum Finding<'a> {
    Proved,
    Refuted(&'a Condition, State),
    Unknown(&'a Condition, Silence),
}

/// A triple, and what has to hold for it to be proved.
pub(crate) struct Task {
    triple: Triple,
    program: Program,
    conditions: Vec<Condition>,
}

fn core_program(command: &Command) -> Result<Program> {
    Program::without_procedures(command, Language::While)?.require_core("Hoare logic")?;
    Program::without_procedures(&command.without_assertions(), Language::While)
}

pub(crate) fn show_precondition(command: &Command, post: &Expr) -> Result<Reply> {
    core_program(command)?;
    hoare::require_annotations(command, false)?;
    Ok(Content::Term(hoare::precondition(command, post).formula()).into())
}

impl Task {
    pub fn new(triple: Triple) -> Result<Task> {
        let program = core_program(&triple.command)?;
        Ok(Task { conditions: hoare::conditions(&triple)?, triple, program })
    }

    pub fn list_conditions(&self) -> Reply {
        let line = |condition: &Condition| {
            let mut line = Formula::default();
            line.open(Region::Block);
            for (index, word) in format!("{}:", condition.origin).split(' ').enumerate() {
                line.text_if(index > 0, " ").name(Symbol::new(word));
            }
            line.space().append(&condition.formula().formula()).close();
            line
        };
        Content::Conditions { all: self.conditions.iter().map(line).collect(), signs: LOGIC }.into()
    }

    pub fn verify(&self, host: &dyn Host) -> Result<Reply> {
        let (ruling, error) = self.rule_on(&self.examine(host)?)?;
        Ok(Reply { error, ..ruling.into() })
    }

    pub fn ruling(&self, host: &dyn Host) -> Result<rulings::Ruling> {
        let finding = self.examine(host)?;
        Ok(match (self.rule_on(&finding)?.1, finding) {
            (None, _) => rulings::Ruling::Holds,
            (Some(error), Finding::Refuted(..)) => {
                rulings::Ruling::Fails { message: error.message.clone(), place: error.span() }
            }
            (Some(error), _) => rulings::Ruling::Unknown(error.message.clone()),
        })
    }

    pub fn derive(&self, max_nodes: usize, host: &dyn Host) -> Result<Reply> {
        let finding = self.examine(host)?;
        let (ruling, mut error) = self.rule_on(&finding)?;
        let counterexample = if let Finding::Refuted(_, state) = &finding { Some(state) } else { None };
        let root = Prover { room: max_nodes, counterexample }.prove(&self.triple);
        // The derivation is still worth having without a solver.
        let doubt = error.take_if(|_| counterexample.is_none()).map(|doubt| doubt.message.clone());
        Ok(Reply { error, ..Content::Derivation(Rc::new(root), Some(ruling)).into() }.warn(doubt))
    }

    fn examine(&self, host: &dyn Host) -> Result<Finding<'_>> {
        let Triple { pre, command, post, .. } = &self.triple;
        let written = command.all_parts().flat_map(hoare::assertions_of).chain([pre, post]);
        let variables = written.flat_map(Expr::variables).chain(self.program.globals());
        let blank = State::new(variables.map(|(name, _)| (name, Value::ZERO)), []);
        let claims = || self.conditions.iter().map(|condition| (condition, condition.claim()));
        // A plain mistake should not have to wait for the solver's work on another condition.
        for (condition, claim) in claims() {
            if let Some(state) = search(&claim, &blank.covering(&claim))? {
                return Ok(Finding::Refuted(condition, state));
            }
        }
        let mut finding = Finding::Proved;
        for (condition, claim) in claims() {
            let can_be_proved = matches!(finding, Finding::Proved);
            match ask_solver(&claim, &blank.covering(&claim), host, can_be_proved)? {
                Validity::Refuted(state) => return Ok(Finding::Refuted(condition, state)),
                Validity::Unknown(silence) if can_be_proved => finding = Finding::Unknown(condition, silence),
                _ => {}
            }
        }
        Ok(finding)
    }

    fn rule_on(&self, finding: &Finding) -> Result<(Ruling, Option<Diagnostic>)> {
        Ok(match finding {
            Finding::Proved => (Verdict::Proved { conditions: self.conditions.len() }.into(), None),
            Finding::Refuted(condition, state) => {
                let ruling = Ruling { counterexample: Some(state.valuation()), ..Verdict::Refuted.into() };
                (ruling, Some(self.refutation(condition, state)?))
            }
            Finding::Unknown(condition, silence) => {
                let message = format!("{} is undecided: {}", described(condition.origin), silence.reason);
                let error = Diagnostic::new(ErrorKind::Unproved, message)
                    .label(condition.span, "neither proved nor refuted")
                    .note(format!("it is `{}`", condition.formula().formula().brief()))
                    .maybe_help(silence.advice);
                (Verdict::Unknown.into(), Some(error))
            }
        })
    }

    fn refutation(&self, condition: &Condition, state: &State) -> Result<Diagnostic> {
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
            Origin::Loop(_, Duty::Bound) => {
                ("a round of the loop may start with its variant below 0", "this variant")
            }
            Origin::Loop(_, Duty::Decrease) => {
                ("the body of the loop does not make its variant smaller", "this variant")
            }
            Origin::Assertion(_) => {
                ("the assertion does not give what must hold where it stands", "this assertion")
            }
        };
        let error = Diagnostic::new(ErrorKind::Unproved, format!("{claim}, in the state {}", shown(state)))
            .label(condition.span, label)
            .note(format!("{} is `{}`", described(condition.origin), condition.formula().formula().brief()));
        let passes_loop = matches!(&*condition.rest, Rest::Decreases(body, _)
            if body.all_parts().any(|part| matches!(part.kind(), Kind::While { .. })));
        let primes =
            "a primed name is what an inner loop leaves in a variable; only its invariant tells of that";
        self.try_runs(if passes_loop { error.note(primes) } else { error }, condition.origin, state)
    }

    /// Runs the program, to tell a false triple from one whose annotations are at fault.
    fn try_runs(&self, error: Diagnostic, origin: Origin, suspect: &State) -> Result<Diagnostic> {
        let (mut evaluator, mut runs, mut all_end) = (Evaluator::checking(CHECK_EFFORT), 0, true);
        let candidates = std::iter::once(suspect.clone()).chain(small_states(suspect).take(20_000));
        let starts: Vec<State> = candidates
            .filter(|start| evaluator.holds(&self.triple.pre, start) == Ok(true))
            .take(200)
            .collect();
        let mut evaluator = Evaluator::checking(CHECK_EFFORT);
        for start in starts {
            let steps = if start == *suspect { 200_000 } else { 1_000 };
            let ending =
                match sample(&self.program, start.clone(), steps)?.map(|mut outcomes| outcomes.all.pop()) {
                    Some(Some(end)) if evaluator.holds(&self.triple.post, &end.state) == Ok(false) => {
                        format!("ends in {}, where the postcondition fails", shown(&end.state))
                    }
                    Some(None) if self.triple.is_total => "never ends".into(),
                    outcome => {
                        runs += usize::from(matches!(outcome, Some(Some(_))));
                        all_end &= outcome.is_some();
                        continue;
                    }
                };
            return Ok(error
                .note(format!("the triple itself is false: from {} the program {ending}", shown(&start))));
        }
        let culprit = match origin {
            Origin::Loop(_, Duty::Bound | Duty::Decrease) => {
                "the variant is probably wrong, or the invariant too weak"
            }
            _ if self.conditions.iter().any(|condition| matches!(condition.origin, Origin::Assertion(_))) => {
                "an assertion in the program is probably too weak or wrong"
            }
            _ => "an invariant is probably too weak or wrong",
        };
        let has_held = runs > 0 && (all_end || !self.triple.is_total) && self.conditions.len() > 1;
        Ok(error.maybe_help(
            has_held.then(|| format!("the triple held on every run that was tried, so {culprit}")),
        ))
    }
}

fn described(origin: Origin) -> String {
    format!("the condition for {}{origin}", if matches!(origin, Origin::Assertion(_)) { "" } else { "the " })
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
