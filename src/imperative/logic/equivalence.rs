//! `:equiv c1, c2 [on x, y]`: whether two programs can end in the same ways, as far as those variables show.

use super::congruence::Congruence;
use super::decide::{Validity, small_states};
use super::same_effect::have_same_effect;
use super::verify::{sample, shown};
use crate::family::Request;
use crate::host::Silence;
use crate::imperative::Imperative;
use crate::imperative::program::Program;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Command, Parser, Value};
use crate::lexer::{Descent, Token};
use crate::reply::{Reply, Ruling, Verdict};
use crate::source::{Result, Symbol, wording};
use indexmap::IndexSet;
use std::collections::BTreeSet;

struct Comparison {
    programs: [Program; 2],
    observed: Vec<Symbol>,
}

fn parse(parser: &mut Parser) -> Result<([Command; 2], Vec<Symbol>)> {
    let first = parser.unclosed(Parser::command)?;
    parser.tokens.expect(Token::Comma, "`,` and a second command")?;
    let (second, mut observed) = (parser.command()?, Vec::new());
    if parser.tokens.continues() && parser.tokens.eat_word("on") {
        while observed.is_empty() || parser.tokens.continue_with(Token::Comma) {
            observed.push(parser.name("a variable")?);
        }
    }
    Ok(([first, second], observed))
}

pub(crate) fn equivalence(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let ([first, second], listed) = imperative.read(&mut request, parse)?;
    let (procedures, Request { settings, host, .. }) = (&imperative.procedures, request);
    let programs = [
        Program::new(&first, procedures, settings.language)?,
        Program::new(&second, procedures, settings.language)?,
    ];
    let globals: IndexSet<Symbol> =
        programs.iter().flat_map(Program::globals).map(|(name, _)| name).chain(listed.clone()).collect();
    let blank = State::new(
        globals.iter().map(|name| (*name, Value::ZERO)),
        programs.iter().flat_map(|program| program.locals.clone()),
    );
    let comparison = Comparison {
        observed: if listed.is_empty() { globals.into_iter().collect() } else { listed },
        programs,
    };

    let mut suspects: Vec<State> = small_states(&blank).take(400).collect();
    let mut doubt = "no difference turned up on small states, but only programs without loops, calls and threads can be proved equivalent".to_string();
    let validity = have_same_effect(&first, &second, &comparison.observed, host)?;
    match &validity {
        Some(Validity::Valid) => return Ok(Verdict::True.into()),
        Some(Validity::Refuted(state)) => {
            let value = |(name, _)| state.global(name).cloned().unwrap_or(Value::ZERO);
            suspects.push(blank.with_values(blank.globals().map(value)))
        }
        Some(Validity::Unknown(silence)) => doubt = explained(silence),
        None => {}
    }
    for state in suspects {
        if let Some(difference) = comparison.difference_at(&state)? {
            return Ok(Ruling {
                counterexample: Some(state.valuation()),
                ..Verdict::False.because(difference)
            }
            .into());
        }
    }
    let variables = Vec::from_iter(
        blank
            .globals()
            .map(|(name, _)| name)
            .chain(comparison.programs.iter().flat_map(|program| program.locals.clone())),
    );
    let mut congruence = Congruence { variables: &variables, host, silence: None };
    if validity.is_none() && congruence.proves(&first, &second, &comparison.observed)? {
        return Ok(Verdict::True.into());
    }
    Ok(Verdict::Unknown.because(congruence.silence.as_ref().map_or(doubt, explained)).into())
}

fn explained(silence: &Silence) -> String {
    wording::joined([Some(&*silence.reason), silence.advice].into_iter().flatten(), "; ")
}

impl Comparison {
    fn difference_at(&self, state: &State) -> Result<Option<String>> {
        let run = |program| sample(program, state.clone(), 2_000);
        let (Some(first), Some(second)) = (run(&self.programs[0])?, run(&self.programs[1])?) else {
            return Ok(None);
        };
        let visible = |outcomes: &Outcomes| -> BTreeSet<String> {
            let describe = |outcome: &crate::imperative::state::Outcome| {
                let values = State::new(
                    self.observed.iter().map(|name| (*name, outcome.state.get(*name).clone())),
                    [],
                );
                outcome.raised.map_or(String::new(), |exception| format!("raise {exception}, "))
                    + &values.formula(usize::MAX).flat(false)
            };
            outcomes.all.iter().map(describe).collect()
        };
        let (first, second) = (visible(&first), visible(&second));
        let ends = |ends: &BTreeSet<String>| {
            if ends.is_empty() {
                "never ends".into()
            } else {
                format!("ends in {}", wording::shorten(&wording::joined(ends, " or "), 300))
            }
        };
        Ok((first != second).then(|| {
            format!("from {}, the first {} and the second {}", shown(state), ends(&first), ends(&second))
        }))
    }
}
