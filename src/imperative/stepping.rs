//! The commands that show small steps: `:trace`, `:derive step` and `:graph`.

use super::family::Imperative;
use super::semantics::{asm, small_step};
use super::state::{State, condition, configuration};
use super::syntax::{Command, Kind};
use crate::family::Request;
use crate::lexer::{Token, Tokens};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Derivation, Graph, Moment, Next, Successor, Trace, Transition, no_step};
use crate::reply::{Content, Reply};
use crate::settings::{Engine, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result};

/// For the engines that have no steps or rules of their own.
pub(super) fn operational_note(settings: &Settings) -> Option<String> {
    matches!(settings.engine, Engine::Den | Engine::Cont).then(|| {
        format!("these are operational rules; `:denote` shows the equations of `{}`", settings.engine)
    })
}

/// Whether a list of instructions comes next. It may have `:asm` before it, which is taken.
fn at_code(tokens: &mut Tokens) -> bool {
    let before = usize::from(tokens.peek() == Token::Colon);
    if tokens.text_at(before) == "asm" && tokens.peek_at(before + 1) == Token::LeftBracket {
        (0..=before).for_each(|_| _ = tokens.advance());
    }
    tokens.peek() == Token::LeftBracket
}

fn trace_of_machine(mut machine: asm::Machine, mut budget: Budget) -> Reply {
    let moments = std::iter::repeat_with(move || Moment {
        parts: None,
        state: machine.formula(),
        next: machine
            .step(&mut budget)
            .map_or_else(Next::Failed, |rule| rule.map_or(Next::Done, |rule| Next::Step(vec![rule]))),
    });
    Content::Trace(Trace::new(moments)).into()
}

pub(super) fn trace(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let (settings, mut budget) = (request.settings, Budget::new(request.settings.max_steps));
    if settings.language == Language::While && at_code(request.tokens) {
        let (machine, warning) = imperative.machine(&mut request)?;
        return Ok(trace_of_machine(machine, budget).warn(warning));
    }
    let (program, mut state) = imperative.program(&mut request)?;
    if settings.engine == Engine::Asm {
        program.require(Engine::Asm, settings.language)?;
        return Ok(trace_of_machine(asm::Machine::new(asm::compile(&program.command), state), budget));
    }
    require_small_steps(settings.language)?;
    let mut command = program.command.clone();
    let moments = std::iter::repeat_with(move || {
        let (values, mut steps) = (state.formula(PRINTED_CHARACTERS), Vec::new());
        let found = small_step::steps(&program, &command, &mut state, &mut steps)
            .and_then(|()| budget.spend(steps.len().min(1) as u64));
        let shown =
            configuration(&command.formula(steps.first().map(small_step::Step::path).as_deref()), &values);
        let next = match (found, &steps[..]) {
            (Err(error), _) => Next::Failed(error),
            (Ok(()), []) => Next::Done,
            (Ok(()), [first, others @ ..]) => {
                first.apply(&mut state);
                command = first.command.clone();
                (if others.is_empty() { Next::Step } else { Next::Choice })(
                    first.rules.iter().rev().copied().collect(),
                )
            }
        };
        Moment::new(shown, next)
    });
    Ok(Reply::from(Content::Trace(Trace::new(moments))).warn(operational_note(settings)))
}

fn require_small_steps(language: Language) -> Result<()> {
    if language != Language::WhileP {
        return Ok(());
    }
    Err(Diagnostic::new(ErrorKind::NotInLanguage, "`whilep` has no small-step semantics")
        .help("`:derive` shows its big steps"))
}

pub(super) fn derive_step(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let ((program, mut state), settings) = (imperative.program(&mut request)?, request.settings);
    require_small_steps(settings.language)?;
    let mut steps = Vec::new();
    small_step::steps(&program, &program.command, &mut state, &mut steps)?;
    let step = steps.first().ok_or_else(|| no_step("a final configuration"))?;
    let mut after = (step.command.clone(), state.clone());
    step.apply(&mut after.1);
    let (mut sides, mut path, mut chain) =
        ([(program.command.clone(), state), after], step.path().into_iter(), Vec::new());
    for &rule in step.rules.iter().rev().take(settings.max_shown.saturating_add(1)) {
        let [before, after] = sides
            .each_ref()
            .map(|(command, state)| configuration(&command.in_judgement(), &state.in_judgement()));
        let side_condition = match &sides[0] {
            (command, state) if let Kind::If(test, ..) = command.kind() => {
                Some(condition(test, &state.in_judgement(), state.satisfies(test)?))
            }
            _ => None,
        };
        chain.push(Transition { rule, before, after, side_condition });
        if let Some(position) = path.next() {
            sides.iter_mut().try_for_each(|side| enter(side, position))?;
        }
    }
    let choice = (steps.len() > 1)
        .then(|| "several rules apply, and this is the first; `:graph` shows them all".into());
    Ok(Reply::from(Derivation::of_step(chain.into_iter(), settings.max_shown))
        .warn(operational_note(settings))
        .warn(choice))
}

/// Goes from one side of a conclusion to that of its premise. In a block, the state has the local value.
fn enter((command, state): &mut (Command, State), position: usize) -> Result<()> {
    if let Kind::Block(name, initial, _) = command.kind() {
        state.set(*name, state.value_of(initial)?);
    }
    let part = command.parts().nth(position).expect("a step keeps the command around its premise").clone();
    *command = part;
    Ok(())
}

pub(super) fn graph(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let ((program, state), settings) = (imperative.program(&mut request)?, request.settings);
    require_small_steps(settings.language)?;
    let successors = |(command, state): &(Command, State)| {
        let mut steps = Vec::new();
        small_step::steps(&program, command, &mut state.clone(), &mut steps)?;
        let successor = |step: small_step::Step| {
            let mut state = state.clone();
            step.apply(&mut state);
            Successor { rules: step.rules_from_root(), state: (step.command, state) }
        };
        Ok(steps.into_iter().map(successor).collect())
    };
    let label = |(command, state): &(Command, State)| {
        configuration(&command.formula(None), &state.formula(PRINTED_CHARACTERS))
    };
    let graph = Graph::explore((program.command.clone(), state), settings.max_shown, successors, label)?;
    Ok(Content::Graph(graph).into())
}
