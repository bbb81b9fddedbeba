//! The state, procedures and functions of a session, and the phrases that run on them.

use super::dialect::DIALECT;
use super::program::{Procedures, Program};
use super::state::{Outcome, Outcomes, State};
use super::syntax::{
    Command, Expr, Form, Function, Functions, Kind, Parser, Phrase, Procedure, Scope, Sort, Value,
};
use super::types::{self, Subject};
use super::{logic, marking, rules, semantics, syntax};
use crate::family::{Defined, Description, Family, MOST_WARNINGS, Request};
use crate::lexer::{Dialect, Token, Tokens};
use crate::limits::Budget;
use crate::marking::{Marking, Task};
use crate::proof::{Formula, Recorder, Region, RuleSet};
use crate::reply::{Binding, Content, FinalState, Reply};
use crate::settings::{Engine, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Imperative {
    pub(super) state: State,
    pub(super) procedures: Procedures,
    pub(super) functions: Functions,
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
        let (procedures, functions, staged) = Default::default();
        Imperative { state: State::new([], []), procedures, functions, staged }
    }
}

impl Family for Imperative {
    fn tidy(&mut self) {
        self.staged = None;
    }

    fn phrase(&mut self, mut request: Request) -> Result<Reply> {
        let phrase = self.read(&mut request, |parser| parser.phrase())?;
        let Request { settings, host, warn, .. } = request;
        let (name, line, change) = match phrase {
            Phrase::Command(command) => {
                let (program, state) = self.prepare(&command, settings.language)?;
                return self.run(&program, state, settings);
            }
            Phrase::Expression(expression) => {
                if let Form::Variable(name) = expression.form()
                    && let Some(warning) = wording::warning_on_command(name.as_str())
                    && self.state.global(*name).is_none()
                {
                    warn(warning);
                }
                return self.value_of(&expression, settings);
            }
            Phrase::Triple(triple) => {
                require_logic("Hoare triples", triple.pre.span(), settings.language)?;
                return logic::Task::new(triple)?.verify(host);
            }
            Phrase::Procedure(procedure) => {
                procedure.extension().admit(settings.language, procedure.span)?;
                Program::without_procedures(&procedure.body, settings.language)?;
                (procedure.name, procedure.heading(), Change::Procedure(Rc::new(procedure)))
            }
            Phrase::Function(function) => {
                require_logic("functions for assertions", function.span, settings.language)?;
                logic::require_termination(&function, host)?;
                (function.name, function.heading(), Change::Function(Rc::new(function)))
            }
        };
        self.staged = Some(change);
        let binding = Binding { name, ty: None, value: None, store: Default::default(), line };
        Ok(Reply::from(Content::Binding(binding)).confirming())
    }

    fn commit(&mut self) {
        match self.staged.take() {
            Some(Change::State(state)) => self.state = state,
            Some(Change::Procedure(procedure)) => _ = self.procedures.insert(procedure.name, procedure),
            Some(Change::Function(function)) => _ = self.functions.insert(function.name, function),
            None => {}
        }
    }

    fn mark(&self, task: Task) -> Result<Marking> {
        marking::mark(self, task)
    }

    fn definitions(&self) -> Vec<Defined> {
        let procedures = self.procedures.values().map(|procedure| (procedure.name, procedure.span));
        let functions = self.functions.values().map(|function| (function.name, function.span));
        (procedures.chain(functions).map(|(name, span)| Defined { name, is_value: false, span }))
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
        let (heading, body, documentation) = match self.functions.get(&defined.name) {
            Some(function) if function.span == defined.span => {
                (function.heading(), function.body.formula(), &function.documentation)
            }
            _ => {
                let procedure = &self.procedures[&defined.name];
                (procedure.heading(), procedure.body.formula(None), &procedure.documentation)
            }
        };
        signature.open(Region::Block).append(&heading).text(" =").space().append(&body).close();
        Description { signature, documentation: documentation.clone() }
    }

    fn reads_as_name(&self, tokens: &mut Tokens) -> bool {
        matches!(tokens.peek_at(1), Token::Assign | Token::LeftArrow | Token::Less)
    }

    fn dialect(&self) -> &'static Dialect {
        DIALECT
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

fn require_logic(what: &str, place: Span, language: Language) -> Result<()> {
    if language == Language::While {
        return Ok(());
    }
    Err(Diagnostic::new(ErrorKind::NotInLanguage, format!("`{language}` does not have {what}; `while` does"))
        .label(place, format!("not in `{language}`"))
        .help("switch with `:lang while`"))
}

impl Imperative {
    /// A call finds its procedure when it runs, so new procedures stay too.
    pub fn keep_only(&mut self, names: &[Symbol], before: &Imperative) {
        self.state = before.state.clone();
        self.functions.retain(|name, _| names.contains(name));
        for (name, function) in &before.functions {
            self.functions.entry(*name).or_insert_with(|| function.clone());
        }
        let given = before.procedures.iter().filter(|(name, _)| !names.contains(name));
        self.procedures.extend(given.map(|(name, procedure)| (*name, procedure.clone())));
    }

    /// Parses up to the end of the phrase, and shows the warnings about how it is written.
    pub(super) fn read<T>(
        &self,
        request: &mut Request,
        parse: impl Fn(&mut Parser) -> Result<T>,
    ) -> Result<T> {
        let is_assigned =
            |name, part: &Command| matches!(*part.kind(), Kind::Assign(target, _) if target == name);
        let has_variable = &|name| {
            let mut bodies = self.procedures.values().flat_map(|procedure| procedure.body.all_parts());
            self.state.global(name).is_some() || bodies.any(|part| is_assigned(name, part))
        };
        let scope = Scope { language: request.settings.language, functions: &self.functions, has_variable };
        let (parsed, warnings) = syntax::read(request.tokens, scope, parse)?;
        warnings.into_iter().take(MOST_WARNINGS).for_each(&mut request.warn);
        Ok(parsed)
    }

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
        logic::value_of(expression, &state, Budget::new(settings.max_steps))?.write(&mut value);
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
        Content::Outcomes { all: all.into_iter().map(FinalState::from).collect(), diverges }.into()
    }
}
