//! The state, the procedures and the functions of a session, and how a program is read and run among them.

use super::program::{Procedures, Program};
use super::semantics::asm;
use super::state::{Outcome, Outcomes, State};
use super::syntax::{Command, Expr, Function, Functions, Kind, Parser, Procedure, Scope, Sort, Value};
use super::types::{self, Subject};
use super::{logic, semantics, syntax};
use crate::family::{MOST_WARNINGS, Request};
use crate::limits::Budget;
use crate::proof::{Formula, Recorder};
use crate::reply::{Content, FinalState, Reply};
use crate::settings::{Engine, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Imperative {
    pub(super) state: State,
    pub(super) procedures: Procedures,
    /// The functions that assertions may call.
    pub(super) functions: Functions,
    /// What the last phrase wants to change.
    pub(super) staged: Option<Change>,
}

#[derive(Clone)]
pub(super) enum Change {
    State(State),
    Procedure(Rc<Procedure>),
    Function(Rc<Function>),
}

impl Default for Imperative {
    fn default() -> Imperative {
        Imperative {
            state: State::new([], []),
            procedures: Procedures::default(),
            functions: Functions::default(),
            staged: None,
        }
    }
}

impl Imperative {
    /// Parses up to the end of the phrase, and shows the warnings about how it is written.
    pub(super) fn read<T>(
        &self,
        request: &mut Request,
        parse: impl Fn(&mut Parser) -> Result<T>,
    ) -> Result<T> {
        let scope = Scope {
            language: request.settings.language,
            functions: &self.functions,
            has_variable: &|name| self.has_variable(name),
        };
        let (parsed, warnings) = syntax::read(request.tokens, scope, parse)?;
        for warning in warnings.into_iter().take(MOST_WARNINGS) {
            (request.warn)(warning);
        }
        Ok(parsed)
    }

    /// Whether the state has this variable, or a procedure assigns to it.
    fn has_variable(&self, name: Symbol) -> bool {
        let mut parts = self.procedures.values().flat_map(|procedure| procedure.body.all_parts());
        self.state.global(name).is_some()
            || parts.any(|part| matches!(*part.kind(), Kind::Assign(target, _) if target == name))
    }

    /// Reads a command, and returns its program and the state in which that starts.
    pub(super) fn program(&self, request: &mut Request) -> Result<(Program, State)> {
        let command = self.read(request, |parser| parser.command())?;
        self.prepare(&command, request.settings.language)
    }

    /// The machine for code that was written by hand, and a warning if that is not closed.
    pub(super) fn machine(&self, request: &mut Request) -> Result<(asm::Machine, Option<String>)> {
        let code = self.read(request, asm::Instruction::parse_list)?;
        let globals: Vec<_> = code.iter().flat_map(asm::Instruction::variables).collect();
        let warning = asm::first_escape(&code).map(|position| {
            format!(
                "this code is not closed: instruction {position} jumps outside the positions 0 to {}",
                code.len()
            )
        });
        let state = self.integer_state(&globals, std::iter::empty())?;
        Ok((asm::Machine::new(code, state), warning))
    }

    /// The program for `command` and the state in which it starts. In `whilet` it is type checked.
    pub(super) fn prepare(&self, command: &Command, language: Language) -> Result<(Program, State)> {
        let program = Program::new(command, &self.procedures, language)?;
        let locals = program.locals.iter().copied();
        let state = self.first_state(Subject::Command(command), &program.globals(), locals, language)?;
        Ok((program, state))
    }

    /// The session's state, in which each new variable is 0, or `false` if `whilet` finds it to be a Boolean.
    fn first_state(
        &self,
        subject: Subject,
        globals: &[(Symbol, Span)],
        locals: impl Iterator<Item = Symbol>,
        language: Language,
    ) -> Result<State> {
        if language != Language::WhileT {
            return self.integer_state(globals, locals);
        }
        let context = types::infer(subject, globals.iter().map(|(name, _)| *name), &self.state);
        types::check(subject, &context, &mut Recorder::default())?;
        let initial = |sort| if sort == Sort::Int { Value::ZERO } else { Value::Bool(false) };
        Ok(self.extended(context.iter().map(|(name, typed)| (*name, initial(typed.sort))), locals))
    }

    /// The session's state, with `defaults` for the variables that it lacks.
    pub(super) fn extended(
        &self,
        defaults: impl Iterator<Item = (Symbol, Value)>,
        locals: impl Iterator<Item = Symbol>,
    ) -> State {
        State::new(self.state.globals().map(|(name, value)| (name, value.clone())).chain(defaults), locals)
    }

    /// The session's state, in which each new variable is 0. Fails if one of the `globals` holds a Boolean.
    pub(super) fn integer_state(
        &self,
        globals: &[(Symbol, Span)],
        locals: impl Iterator<Item = Symbol>,
    ) -> Result<State> {
        for (name, place) in globals {
            if let Some(Value::Bool(_)) = self.state.global(*name) {
                let message = format!("`{name}` holds a Boolean, which only `whilet` allows");
                return Err(Diagnostic::new(ErrorKind::NotInLanguage, message)
                    .label(*place, "used here")
                    .help("go back with `:lang whilet`, or replace the state with `:state`"));
            }
        }
        Ok(self.extended(globals.iter().map(|(name, _)| (*name, Value::ZERO)), locals))
    }

    /// The value of an expression in the session's state.
    pub(super) fn value_of(&self, expression: &Expr, settings: &Settings) -> Result<Formula> {
        let globals: Vec<_> = expression.variables().collect();
        let state = self.first_state(
            Subject::Expression(expression),
            &globals,
            std::iter::empty(),
            settings.language,
        )?;
        let value = logic::value_of(expression, &state, Budget::new(settings.max_steps))?;
        let mut printed = Formula::default();
        value.write(&mut printed);
        Ok(printed)
    }

    /// Runs the program from `state` with the chosen engine, and reports its outcomes.
    pub(super) fn run(&mut self, program: &Program, state: State, settings: &Settings) -> Result<Reply> {
        let mut budget = Budget::new(settings.max_steps);
        let outcomes = semantics::run(program, state, settings.engine, settings.language, &mut budget)?;
        let mut reply = self.conclude(outcomes);
        // A search for all outcomes has no one number of steps.
        if settings.engine == Engine::Small && program.is_deterministic() {
            reply.steps = Some(budget.taken);
        }
        Ok(reply)
    }

    /// Reports the outcomes, sorted. If there is just one, its state is staged to become the session's.
    pub(super) fn conclude(&mut self, Outcomes { mut all, diverges }: Outcomes) -> Reply {
        let exception = |outcome: &Outcome| outcome.raised.map(Symbol::as_str);
        all.sort_by(|one, other| {
            one.state.values().cmp(other.state.values()).then_with(|| exception(one).cmp(&exception(other)))
        });
        self.staged = if all.len() == 1 { Some(Change::State(all[0].state.clone())) } else { None };
        Content::Outcomes { all: all.into_iter().map(FinalState::from).collect(), diverges }.into()
    }
}
