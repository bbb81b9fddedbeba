//! `:equiv c1, c2 [on x, y]`: whether two programs can end in the same ways, as far as those variables show.
//!
//! Programs without loops go to the solver whole. Unless that proves them equivalent, both are run on small states to
//! find a difference. If there is none, programs with loops are compared part by part.

use super::congruence::Congruence;
use super::decide::Validity;
use super::same_effect::have_same_effect;
use super::samples::{shown, small_states, try_run};
use crate::family::Request;
use crate::host::{Host, Silence};
use crate::imperative::definitions::Imperative;
use crate::imperative::program::Program;
use crate::imperative::state::{Outcome, Outcomes, State};
use crate::imperative::syntax::{Command, Parser, Value};
use crate::lexer::{Descent, Token};
use crate::reply::{Reply, Ruling, Verdict};
use crate::source::{Result, Symbol, wording};
use indexmap::IndexSet;
use std::collections::BTreeSet;

const SMALL_STATES: usize = 400;
const STEPS_FROM_EACH_STATE: u64 = 2_000;
const NOT_PROVABLE: &str = "no difference turned up on small states, but only programs without loops, calls and \
                            threads can be proved equivalent";

/// What stands after `:equiv`.
struct Question {
    first: Command,
    second: Command,
    /// The variables after `on`.
    listed: Vec<Symbol>,
}

struct Comparison {
    first: Program,
    second: Program,
    observed: Vec<Symbol>,
    /// It has 0 for every variable of either program, and for each that is observed.
    blank: State,
}

pub(crate) fn equivalence(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let question = imperative.read(&mut request, parse)?;
    let language = request.settings.language;
    let first = Program::new(&question.first, &imperative.procedures, language)?;
    let second = Program::new(&question.second, &imperative.procedures, language)?;
    let ruling = Comparison::new(first, second, question.listed).decide(request.host)?;
    Ok(ruling.into())
}

fn parse(parser: &mut Parser) -> Result<Question> {
    let first = parser.unclosed(Parser::command)?;
    parser.tokens.expect(Token::Comma, "`,` and a second command")?;
    let second = parser.command()?;
    let mut listed = Vec::new();
    if parser.tokens.continues() && parser.tokens.eat_word("on") {
        listed.push(parser.name("a variable")?);
        while parser.tokens.continue_with(Token::Comma) {
            listed.push(parser.name("a variable")?);
        }
    }
    Ok(Question { first, second, listed })
}

impl Comparison {
    /// If no variables are listed, all globals are observed.
    fn new(first: Program, second: Program, listed: Vec<Symbol>) -> Comparison {
        let globals: IndexSet<Symbol> =
            first.global_names().chain(second.global_names()).chain(listed.iter().copied()).collect();
        let locals = first.locals.iter().chain(&second.locals).copied();
        let blank = State::new(globals.iter().map(|name| (*name, Value::ZERO)), locals);
        let observed = if listed.is_empty() { globals.into_iter().collect() } else { listed };
        Comparison { first, second, observed, blank }
    }

    fn decide(&self, host: &dyn Host) -> Result<Ruling> {
        let as_wholes = have_same_effect(&self.first.command, &self.second.command, &self.observed, host)?;
        let mut states: Vec<State> = small_states(&self.blank).take(SMALL_STATES).collect();
        match &as_wholes {
            Some(Validity::Valid) => return Ok(Verdict::True.into()),
            Some(Validity::Refuted(model)) => states.push(self.state_from(model)),
            Some(Validity::Unknown(_)) | None => {}
        }
        for state in states {
            if let Some(difference) = self.difference_from(&state)? {
                return Ok(Ruling {
                    counterexample: Some(state.valuation()),
                    ..Verdict::False.because(difference)
                });
            }
        }
        match as_wholes {
            None => self.compare_by_parts(host),
            Some(Validity::Unknown(silence)) => Ok(unknown(Some(&silence))),
            Some(Validity::Valid | Validity::Refuted(_)) => Ok(unknown(None)),
        }
    }

    /// The solver's model has only the variables of its claim.
    fn state_from(&self, model: &State) -> State {
        let value = |name| model.global(name).cloned().unwrap_or(Value::ZERO);
        self.blank.with_values(self.blank.globals().map(|(name, _)| value(name)))
    }

    fn compare_by_parts(&self, host: &dyn Host) -> Result<Ruling> {
        let mut variables: Vec<Symbol> = self.blank.globals().map(|(name, _)| name).collect();
        variables.extend(&self.first.locals);
        variables.extend(&self.second.locals);
        let mut congruence = Congruence { variables: &variables, host, silence: None };
        if congruence.proves(&self.first.command, &self.second.command, &self.observed)? {
            Ok(Verdict::True.into())
        } else {
            Ok(unknown(congruence.silence.as_ref()))
        }
    }

    /// Says how the programs differ from this state, if they do and it can be found out quickly.
    fn difference_from(&self, state: &State) -> Result<Option<String>> {
        let first = try_run(&self.first, state.clone(), STEPS_FROM_EACH_STATE)?;
        let second = try_run(&self.second, state.clone(), STEPS_FROM_EACH_STATE)?;
        let (Some(first), Some(second)) = (first, second) else { return Ok(None) };
        let first = self.observations(&first);
        let second = self.observations(&second);
        if first == second {
            return Ok(None);
        }
        Ok(Some(format!(
            "from {}, the first {} and the second {}",
            shown(state),
            how_it_ends(&first),
            how_it_ends(&second)
        )))
    }

    fn observations(&self, outcomes: &Outcomes) -> BTreeSet<String> {
        outcomes.all.iter().map(|outcome| self.observation(outcome)).collect()
    }

    /// `raise X, [x ↦ 1]`, with only the observed variables.
    fn observation(&self, outcome: &Outcome) -> String {
        let values = self.observed.iter().map(|name| (*name, outcome.state.get(*name).clone()));
        let state = State::new(values, []).formula(usize::MAX).flat(false);
        match outcome.raised {
            Some(exception) => format!("raise {exception}, {state}"),
            None => state,
        }
    }
}

fn how_it_ends(observations: &BTreeSet<String>) -> String {
    if observations.is_empty() {
        "never ends".into()
    } else {
        format!("ends in {}", wording::shorten(&wording::joined(observations, " or "), 300))
    }
}

/// If the solver has failed to answer, that is given as the reason.
fn unknown(silence: Option<&Silence>) -> Ruling {
    let reason = match silence {
        Some(Silence { reason, advice: Some(advice), .. }) => format!("{reason}; {advice}"),
        Some(Silence { reason, .. }) => reason.to_string(),
        None => NOT_PROVABLE.to_string(),
    };
    Verdict::Unknown.because(reason)
}
