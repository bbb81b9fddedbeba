//! The state and procedures of a session, and the phrases that run on them.

use super::program::{Procedures, Program};
use super::state::{Outcome, Outcomes, State};
use super::syntax::{Command, Expr, Parser, Phrase, Procedure, Sort, Value};
use super::types::{self, Subject};
use super::{rules, semantics, syntax};
use crate::family::{Defined, Description, Family, Request};
use crate::lexer::Tokens;
use crate::limits::Budget;
use crate::proof::{Formula, Recorder, Region, RuleSet};
use crate::reply::{Binding, Content, FinalState, Reply};
use crate::settings::{Engine, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Imperative {
    pub(super) state: State,
    pub(super) procedures: Procedures,
    pub(super) staged: Option<Change>,
}

#[derive(Clone)]
pub(super) enum Change {
    State(State),
    Procedure(Rc<Procedure>),
}

impl Default for Imperative {
    fn default() -> Imperative {
        Imperative { state: State::new([], []), procedures: Procedures::default(), staged: None }
    }
}

/// Parses up to the end of the phrase.
pub(super) fn read<T>(
    tokens: &mut Tokens,
    settings: &Settings,
    parse: impl FnOnce(&mut Parser) -> Result<T>,
) -> Result<T> {
    let mut parser = Parser::new(tokens, settings.language);
    let parsed = parse(&mut parser)?;
    parser.finish().map(|()| parsed)
}

impl Family for Imperative {
    fn tidy(&mut self) {
        self.staged = None;
    }

    fn phrase(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        match read(tokens, settings, |parser| parser.phrase())? {
            Phrase::Command(command) => {
                let (program, state) = self.prepare(&command, settings.language)?;
                self.run(&program, state, settings)
            }
            Phrase::Expression(expression) => self.value_of(&expression, settings),
            Phrase::Procedure(procedure) => {
                procedure.extension().admit(settings.language, procedure.span)?;
                Program::without_procedures(&procedure.body, settings.language)?;
                let binding = Binding {
                    name: procedure.name,
                    ty: None,
                    value: None,
                    store: Default::default(),
                    line: procedure.heading(),
                };
                self.staged = Some(Change::Procedure(Rc::new(procedure)));
                Ok(Reply::from(Content::Binding(binding)).confirming())
            }
        }
    }

    fn commit(&mut self) {
        match self.staged.take() {
            Some(Change::State(state)) => self.state = state,
            Some(Change::Procedure(procedure)) => _ = self.procedures.insert(procedure.name, procedure),
            None => {}
        }
    }

    fn definitions(&self) -> Vec<Defined> {
        let procedures = self.procedures.values().map(|procedure| Defined {
            name: procedure.name,
            is_value: false,
            span: procedure.span,
        });
        procedures
            .chain(self.state.globals().map(|(name, _)| Defined {
                name,
                is_value: true,
                span: Span::NOWHERE,
            }))
            .collect()
    }

    fn describe(&self, defined: &Defined, _: &Settings) -> Description {
        let mut signature = Formula::default();
        if defined.is_value {
            self.state.get(defined.name).write(signature.name(defined.name).text(" = "));
            return Description { signature, documentation: None };
        }
        let procedure = &self.procedures[&defined.name];
        signature
            .open(Region::Block)
            .append(&procedure.heading())
            .text(" =")
            .space()
            .append(&procedure.body.formula(None))
            .close();
        Description { signature, documentation: procedure.documentation.clone() }
    }

    fn syntax(&self) -> &'static str {
        include_str!("syntax.txt")
    }

    fn keywords(&self) -> &'static [&'static str] {
        syntax::KEYWORDS
    }

    fn rule_sets(&self, _: Language) -> Vec<&'static RuleSet> {
        vec![rules::small::ALL, rules::big::ALL, rules::asm::ALL, rules::typing::ALL, rules::hoare::ALL]
    }
}

impl Imperative {
    /// The program for `command` and the state in which it starts. In `whilet` it is type checked.
    pub(super) fn prepare(&self, command: &Command, language: Language) -> Result<(Program, State)> {
        let program = Program::new(command, &self.procedures, language)?;
        let state = self.start(
            Subject::Command(command),
            &program.globals(),
            program.locals.iter().copied(),
            language,
        )?;
        Ok((program, state))
    }

    fn start(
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

    pub(super) fn integer_state(
        &self,
        globals: &[(Symbol, Span)],
        locals: impl Iterator<Item = Symbol>,
    ) -> Result<State> {
        if let Some((name, span)) =
            globals.iter().find(|(name, _)| matches!(self.state.global(*name), Some(Value::Bool(_))))
        {
            return Err(Diagnostic::new(
                ErrorKind::NotInLanguage,
                format!("`{name}` holds a Boolean, which only `whilet` allows"),
            )
            .label(*span, "used here")
            .help("go back with `:lang whilet`, or replace the state with `:state`"));
        }
        Ok(self.extended(globals.iter().map(|(name, _)| (*name, Value::ZERO)), locals))
    }

    fn value_of(&self, expression: &Expr, settings: &Settings) -> Result<Reply> {
        let globals: Vec<_> = expression.variables().collect();
        let state =
            self.start(Subject::Expression(expression), &globals, std::iter::empty(), settings.language)?;
        let mut value = Formula::default();
        state.value_of(expression)?.write(&mut value);
        Ok(Content::Term(value).into())
    }

    pub(super) fn run(&mut self, program: &Program, state: State, settings: &Settings) -> Result<Reply> {
        let mut budget = Budget::new(settings.max_steps);
        let outcomes = semantics::run(program, state, settings.engine, settings.language, &mut budget)?;
        let steps = (settings.engine == Engine::Small && program.is_deterministic()).then_some(budget.taken);
        Ok(Reply { steps, ..self.conclude(outcomes) })
    }

    /// Reports the outcomes. If there is just one, its state becomes the session's.
    pub(super) fn conclude(&mut self, Outcomes { mut all, diverges }: Outcomes) -> Reply {
        let order = |outcome: &Outcome| outcome.raised.map(Symbol::as_str);
        all.sort_by(|one, other| (one.state.values(), order(one)).cmp(&(other.state.values(), order(other))));
        self.staged = all.first().filter(|_| all.len() == 1).map(|only| Change::State(only.state.clone()));
        let as_final = |Outcome { state, raised }| FinalState { state: state.valuation(), raised };
        Content::Outcomes { all: all.into_iter().map(as_final).collect(), diverges }.into()
    }
}
