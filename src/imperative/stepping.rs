//! The commands that show small steps: `:trace` follows one run, `:derive step` shows the derivation of the first
//! step, and `:graph` shows all runs.

use super::definitions::Imperative;
use super::program::Program;
use super::semantics::asm;
use super::semantics::small_step::{self, Step};
use super::state::{State, condition, configuration};
use super::syntax::{Command, Kind};
use crate::family::Request;
use crate::lexer::{Token, Tokens};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Derivation, Formula, Graph, Moment, Next, Successor, Trace, Transition, no_step};
use crate::reply::{Content, Reply};
use crate::settings::{Engine, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result};

/// `⟨c, σ⟩`
#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    command: Command,
    state: State,
}

impl Configuration {
    fn steps(&mut self, program: &Program) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        small_step::steps(program, &self.command, &mut self.state, &mut steps)?;
        Ok(steps)
    }

    fn after(&self, step: &Step) -> Configuration {
        let mut state = self.state.clone();
        step.apply(&mut state);
        Configuration { command: step.command.clone(), state }
    }

    /// From one side of a conclusion, the same side of its premise, which is about the part at `position`.
    fn enter_part(&mut self, position: usize) -> Result<()> {
        if let Kind::Block(local, initial, _) = self.command.kind() {
            self.state.assign(*local, initial)?;
        }
        let part =
            self.command.parts().nth(position).expect("a step keeps the command around its premise").clone();
        self.command = part;
        Ok(())
    }

    fn formula(&self) -> Formula {
        configuration(&self.command.formula(None), &self.state.formula(PRINTED_CHARACTERS))
    }

    fn in_judgement(&self) -> Formula {
        configuration(&self.command.in_judgement(), &self.state.in_judgement())
    }
}

/// A warning for the engines that have no steps or rules of their own.
pub(super) fn operational_note(settings: &Settings) -> Option<String> {
    match settings.engine {
        Engine::Den | Engine::Cont => Some(format!(
            "these are operational rules; `:denote` shows the equations of `{}`",
            settings.engine
        )),
        Engine::Small | Engine::Big | Engine::Asm | Engine::Fast => None,
    }
}

fn require_small_steps(language: Language) -> Result<()> {
    if language != Language::WhileP {
        return Ok(());
    }
    Err(Diagnostic::new(ErrorKind::NotInLanguage, "`whilep` has no small-step semantics")
        .help("`:derive` shows its big steps"))
}

/// `:trace`, on a command or on a list of instructions.
pub(super) fn trace(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let settings = request.settings;
    let mut budget = Budget::new(settings.max_steps);
    if settings.language == Language::While {
        skip_asm_prefix(request.tokens);
        if request.tokens.peek() == Token::LeftBracket {
            let (machine, warning) = imperative.machine(&mut request)?;
            return Ok(trace_of_machine(machine, budget).warn(warning));
        }
    }
    let (program, state) = imperative.program(&mut request)?;
    if settings.engine == Engine::Asm {
        program.require(Engine::Asm, settings.language)?;
        let machine = asm::Machine::new(asm::compile(&program.command), state);
        return Ok(trace_of_machine(machine, budget));
    }
    require_small_steps(settings.language)?;
    let mut current = Configuration { command: program.command.clone(), state };
    let moments = std::iter::repeat_with(move || show_and_step(&mut current, &program, &mut budget));
    Ok(Reply::from(Content::Trace(Trace::new(moments))).warn(operational_note(settings)))
}

/// Lets `:trace :asm […]` and `:trace asm […]` mean the same as `:trace […]`.
fn skip_asm_prefix(tokens: &mut Tokens) {
    let colons = if tokens.peek() == Token::Colon { 1 } else { 0 };
    if tokens.text_at(colons) == "asm" && tokens.peek_at(colons + 1) == Token::LeftBracket {
        tokens.eat(Token::Colon);
        tokens.advance();
    }
}

/// One line of a trace. `current` moves on by its first step, and the line marks the part that this step rewrites.
fn show_and_step(current: &mut Configuration, program: &Program, budget: &mut Budget) -> Moment {
    let state = current.state.formula(PRINTED_CHARACTERS);
    let mut steps = Vec::new();
    let mut search = small_step::steps(program, &current.command, &mut current.state, &mut steps);
    if search.is_ok() {
        search = budget.spend(if steps.is_empty() { 0 } else { 1 });
    }
    let command = match steps.first() {
        Some(step) => current.command.formula(Some(&step.path())),
        None => current.command.formula(None),
    };
    let next = match (search, steps.first()) {
        (Err(error), _) => Next::Failed(error),
        (Ok(()), None) => Next::Done,
        (Ok(()), Some(step)) => {
            step.apply(&mut current.state);
            current.command = step.command.clone();
            if steps.len() == 1 {
                Next::Step(step.rules_from_root())
            } else {
                Next::Choice(step.rules_from_root())
            }
        }
    };
    Moment::new(configuration(&command, &state), next)
}

fn trace_of_machine(mut machine: asm::Machine, mut budget: Budget) -> Reply {
    let moments = std::iter::repeat_with(move || {
        let state = machine.formula();
        let next = match machine.step(&mut budget) {
            Ok(Some(rule)) => Next::Step(vec![rule]),
            Ok(None) => Next::Done,
            Err(error) => Next::Failed(error),
        };
        Moment { parts: None, state, next }
    });
    Content::Trace(Trace::new(moments)).into()
}

/// `:derive step`
pub(super) fn derive_step(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let settings = request.settings;
    let (program, state) = imperative.program(&mut request)?;
    require_small_steps(settings.language)?;
    let mut start = Configuration { command: program.command.clone(), state };
    let steps = start.steps(&program)?;
    let step = steps.first().ok_or_else(|| no_step("a final configuration"))?;
    // One more than can be shown, so that the derivation notices that it is cut off.
    let transitions = transitions_of(step, start, settings.max_shown.saturating_add(1))?;
    let derivation = Derivation::of_step(transitions.into_iter(), settings.max_shown);
    let choice = (steps.len() > 1)
        .then(|| "several rules apply, and this is the first; `:graph` shows them all".into());
    Ok(Reply::from(derivation).warn(operational_note(settings)).warn(choice))
}

/// The judgements in the derivation of a step, from the root up to the axiom, but at most so many.
fn transitions_of(step: &Step, mut before: Configuration, most: usize) -> Result<Vec<Transition>> {
    let mut after = before.after(step);
    let mut path = step.path().into_iter();
    let mut transitions = Vec::new();
    for rule in step.rules_from_root().into_iter().take(most) {
        let side_condition = side_condition(&before)?;
        transitions.push(Transition {
            rule,
            before: before.in_judgement(),
            after: after.in_judgement(),
            side_condition,
        });
        if let Some(position) = path.next() {
            before.enter_part(position)?;
            after.enter_part(position)?;
        }
    }
    Ok(transitions)
}

/// That of IfTT or IfFF. No other is shown.
fn side_condition(before: &Configuration) -> Result<Option<Formula>> {
    let Kind::If(test, ..) = before.command.kind() else { return Ok(None) };
    let truth = before.state.satisfies(test)?;
    Ok(Some(condition(test, &before.state.in_judgement(), truth)))
}

/// `:graph`
pub(super) fn graph(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let settings = request.settings;
    let (program, state) = imperative.program(&mut request)?;
    require_small_steps(settings.language)?;
    let start = Configuration { command: program.command.clone(), state };
    let graph =
        Graph::explore(start, settings.max_shown, |from| successors(from, &program), Configuration::formula)?;
    Ok(Content::Graph(graph).into())
}

fn successors(from: &Configuration, program: &Program) -> Result<Vec<Successor<Configuration>>> {
    let steps = from.clone().steps(program)?;
    Ok(steps
        .iter()
        .map(|step| Successor { rules: step.rules_from_root(), state: from.after(step) })
        .collect())
}
