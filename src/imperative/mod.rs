//! The While family: its semantics, the type system of While_T, and Hoare logic.

mod commands;
mod logic;
mod program;
mod rules;
mod semantics;
mod state;
mod syntax;
mod types;

use crate::family::{Defined, Description, Family, Reply, Verb};
use crate::proof::{Formula, Recorder, Region, RuleSet};
use crate::settings::{Engine, Language, Settings};
use crate::source::limits::Budget;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, Tokens, wording};
use program::{Procedures, Program};
use state::{Outcome, Outcomes, State};
use std::rc::Rc;
use syntax::{Command, Expr, Parser, Phrase, Procedure, Sort, Value};
use types::Subject;

#[derive(Clone)]
pub(crate) struct Imperative {
    state: State,
    procedures: Procedures,
    staged: Option<Change>,
}

#[derive(Clone)]
enum Change {
    State(State),
    Procedure(Rc<Procedure>),
}

impl Default for Imperative {
    fn default() -> Imperative {
        Imperative { state: State::new([], []), procedures: Procedures::default(), staged: None }
    }
}

/// Parses up to the end of the phrase.
fn read<T>(
    tokens: &mut Tokens,
    settings: &Settings,
    parse: impl FnOnce(&mut Parser) -> Result<T>,
) -> Result<T> {
    let mut parser = Parser::new(tokens, settings.language);
    let parsed = parse(&mut parser)?;
    parser.finish().map(|()| parsed)
}

impl Family for Imperative {
    fn answer(&mut self, verb: Verb, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
        self.staged = None;
        if verb != Verb::Phrase {
            return self.command(verb, tokens, settings);
        }
        match read(tokens, settings, |parser| parser.phrase())? {
            Phrase::Command(command) => {
                let (program, state) = self.prepare(&command, settings.language)?;
                self.run(&program, state, settings)
            }
            Phrase::Expression(expression) => self.value_of(&expression, settings),
            Phrase::Procedure(procedure) => {
                procedure.extension().admit(settings.language, procedure.span)?;
                Program::without_procedures(&procedure.body, settings.language)?;
                let reply = Reply::text(procedure.heading().flat(settings.ascii))
                    .field("name", procedure.name.as_str());
                self.staged = Some(Change::Procedure(Rc::new(procedure)));
                Ok(reply.confirming())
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

    fn rule_sets(&self) -> &'static [&'static RuleSet] {
        &[rules::small::ALL, rules::big::ALL, rules::asm::ALL, rules::typing::ALL, rules::hoare::ALL]
    }
}

impl Imperative {
    /// The program for `command` and the state in which it starts. In `whilet` it is type checked.
    fn prepare(&self, command: &Command, language: Language) -> Result<(Program, State)> {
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
    fn extended(
        &self,
        defaults: impl Iterator<Item = (Symbol, Value)>,
        locals: impl Iterator<Item = Symbol>,
    ) -> State {
        State::new(self.state.globals().map(|(name, value)| (name, value.clone())).chain(defaults), locals)
    }

    fn integer_state(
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
        Ok(Reply::formula("value", &value, settings))
    }

    fn run(&mut self, program: &Program, state: State, settings: &Settings) -> Result<Reply> {
        let mut budget = Budget::new(settings.max_steps);
        let outcomes = semantics::run(program, state, settings.engine, settings.language, &mut budget)?;
        let reply = self.conclude(outcomes, settings);
        Ok(if settings.engine == Engine::Small && program.is_deterministic() {
            reply.field("steps", budget.taken)
        } else {
            reply
        })
    }

    /// Reports the outcomes. If there is just one, its state becomes the session's.
    fn conclude(&mut self, Outcomes { mut all, diverges }: Outcomes, settings: &Settings) -> Reply {
        let order = |outcome: &Outcome| outcome.raised.map(Symbol::as_str);
        all.sort_by(|one, other| (one.state.values(), order(one)).cmp(&(other.state.values(), order(other))));
        let style = settings.style();
        let describe = |outcome: &Outcome, indent: &'static str| {
            let mut line = Formula::of(indent);
            outcome
                .raised
                .into_iter()
                .for_each(|exception| _ = line.text("raise ").name(exception).text(", "));
            line.append(&outcome.state.formula(usize::MAX)).render_hanging(style)
        };
        let mut lines = Vec::new();
        if all.len() != 1 || diverges {
            let unchanged = if all.len() > 1 { ", so the state stays as it was" } else { "" };
            lines.push(format!(
                "{}{unchanged}{}",
                wording::counted(all.len(), "outcome"),
                if all.is_empty() { "" } else { ":" }
            ));
        }
        let indent = if lines.is_empty() { "" } else { "  " };
        lines.extend(all.iter().take(settings.max_shown).map(|outcome| describe(outcome, indent)));
        if let Some(more @ 1..) = all.len().checked_sub(settings.max_shown) {
            lines.push(format!("  and {more} more; `:set max-shown {}` lists them all", all.len()));
        }
        lines.extend(diverges.then(|| {
            if all.is_empty() { "it runs for ever" } else { "it may also run for ever" }.to_string()
        }));

        let as_json = |outcome: &Outcome| -> serde_json::Value {
            let raised = outcome.raised.map(|exception| ("raised", exception.as_str().into()));
            std::iter::once(("state", outcome.state.to_json())).chain(raised).collect()
        };
        let reply =
            Reply::text(lines.join("\n")).field("outcomes", all.iter().map(as_json).collect::<Vec<_>>());
        self.staged = all.pop().filter(|_| all.is_empty()).map(|only| Change::State(only.state));
        if diverges { reply.field("diverges", true) } else { reply }
    }
}
