//! Hands a program to the semantics that the engine names.

use super::explore::Exploration;
use super::fast::Scoping;
use super::{asm, big_step, big_step_choice, big_step_static, continuation, denotational, fast, small_step};
use crate::imperative::program::Program;
use crate::imperative::state::{Outcome, Outcomes, State};
use crate::limits::Budget;
use crate::proof::Recorder;
use crate::settings::{Engine, Language};
use crate::source::Result;

/// Runs the program from `state`, or fails if the engine has no rules for it.
pub(crate) fn run(
    program: &Program,
    state: State,
    engine: Engine,
    language: Language,
    budget: &mut Budget,
) -> Result<Outcomes> {
    program.require(engine, language)?;
    if program.is_deterministic() {
        only_outcome(program, state, engine, language, budget).map(Outcomes::from)
    } else {
        all_outcomes(program, state, engine, budget)
    }
}

fn only_outcome(
    program: &Program,
    state: State,
    engine: Engine,
    language: Language,
    budget: &mut Budget,
) -> Result<Outcome> {
    let scoping = if language == Language::WhileP { Scoping::Static } else { Scoping::Dynamic };
    match engine {
        Engine::Small => small_step::run(program, state, budget),
        Engine::Big => match scoping {
            Scoping::Static => big_step_static::run(program, state, budget, &mut Recorder::default()),
            Scoping::Dynamic => big_step::run(program, state, budget, &mut Recorder::default()),
        },
        Engine::Asm => {
            let code = asm::compile(&program.command);
            asm::Machine::new(code, state).run(budget).map(Outcome::from)
        }
        Engine::Den => denotational::denote(&program.command).apply(state, budget).map(Outcome::from),
        Engine::Cont => continuation::run(&program.command, state, budget),
        Engine::Fast => fast::run(program, state, scoping, budget),
    }
}

fn all_outcomes(program: &Program, state: State, engine: Engine, budget: &mut Budget) -> Result<Outcomes> {
    let outcomes = match engine {
        Engine::Big => big_step_choice::outcomes(program, state, budget),
        Engine::Small => Exploration::EveryStep.outcomes(program, state, budget),
        Engine::Fast => Exploration::VisibleSteps.outcomes(program, state, budget),
        Engine::Asm | Engine::Den | Engine::Cont => unreachable!("these have neither choices nor threads"),
    };
    match outcomes {
        Err(error) if error.is_cutoff() => {
            Err(error.note("the search for all outcomes is incomplete, so none are shown"))
        }
        other => other,
    }
}
