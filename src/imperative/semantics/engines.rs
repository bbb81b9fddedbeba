//! Hands a program to the semantics that the engine names.

use super::explore::Exploration;
use super::{asm, big_step, big_step_choice, big_step_static, continuation, denotational, fast, small_step};
use crate::imperative::program::Program;
use crate::imperative::state::{Outcome, Outcomes, State};
use crate::limits::Budget;
use crate::proof::Recorder;
use crate::settings::{Engine, Language};
use crate::source::Result;

pub(crate) fn run(
    program: &Program,
    state: State,
    engine: Engine,
    language: Language,
    budget: &mut Budget,
) -> Result<Outcomes> {
    program.require(engine, language)?;
    if !program.is_deterministic() {
        let outcomes = match engine {
            Engine::Big => big_step_choice::outcomes(program, state, budget),
            Engine::Small => Exploration::EveryStep.outcomes(program, state, budget),
            _ => Exploration::VisibleSteps.outcomes(program, state, budget),
        };
        let partial = "the search for all outcomes is incomplete, so none are shown";
        return outcomes.map_err(|error| if error.is_cutoff() { error.note(partial) } else { error });
    }
    let outcome = match engine {
        Engine::Small => small_step::run(program, state, budget),
        Engine::Big if language == Language::WhileP => {
            big_step_static::run(program, state, budget, &mut Recorder::default())
        }
        Engine::Big => big_step::run(program, state, budget, &mut Recorder::default()),
        Engine::Asm => {
            asm::Machine::new(asm::compile(&program.command), state).run(budget).map(Outcome::from)
        }
        Engine::Den => denotational::denote(&program.command).apply(state, budget).map(Outcome::from),
        Engine::Cont => continuation::run(&program.command, state, budget),
        Engine::Fast => fast::run(program, state, language == Language::WhileP, budget),
    };
    outcome.map(Outcomes::from)
}
