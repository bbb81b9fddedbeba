//! The commands of the While family.

use super::family::{Change, Imperative};
use super::logic::{self, Task};
use super::program::{Extension, Program};
use super::semantics::{asm, big_step, big_step_static};
use super::state::{Outcome, State};
use super::syntax::{Kind, Parser, Phrase, Value};
use super::types::{self, Subject};
use super::{calculation, stepping};
use crate::family::{self, HasCommands, Request, Section, shared};
use crate::lexer::Token;
use crate::limits::Budget;
use crate::proof::{Formula, Recorder};
use crate::reply::{Content, Reply, Valuation};
use crate::settings::{Engine, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};

const ALL: &[Language] = &[Language::While, Language::WhileP, Language::WhileT];
const PLAIN: &[Language] = &[Language::While];
const TYPED: &[Language] = &[Language::WhileT];

const VERIFY: family::Usage = Section::While.command("verify", "{P} c {Q}", "prove or refute a Hoare triple");

impl HasCommands for Imperative {
    const COMMANDS: &'static [family::Command<Imperative>] = {
        use {Section::While, family::Command};
        &[
            Command::new(shared::TYPE, TYPED, Imperative::show_type),
            Command::new(shared::EQUIV, PLAIN, logic::equivalence),
            Command::new(shared::TRACE, ALL, stepping::trace),
            Command::new(shared::DERIVE, ALL, derive),
            Command::new(shared::DERIVE_STEP, ALL, stepping::derive_step),
            Command::new(shared::DERIVE_TYPE, TYPED, Imperative::derive_type),
            Command::new(shared::GRAPH, ALL, stepping::graph),
            Command::new(
                While.command("state", "[x = 1, …]", "show or replace the state").optional(),
                ALL,
                Imperative::replace_state,
            ),
            Command::new(While.command("compile", "c", "the ASM code of a command"), PLAIN, compile),
            Command::new(While.command("asm", "[i1, i2, …]", "run ASM code"), PLAIN, Imperative::run_code),
            Command::new(
                While.command("denote", "a|b|c", "the calculation of its denotation"),
                PLAIN,
                denote,
            ),
            Command::new(
                While.command("fix", "c", "the approximations of a loop's fixed point"),
                PLAIN,
                approximate,
            ),
            Command::new(
                While.command("unchecked", "c", "run a command of whilet without its type check"),
                TYPED,
                Imperative::run_unchecked,
            ),
            Command::new(
                While.command("vc", "{P} c {Q}", "the verification conditions of a Hoare triple"),
                PLAIN,
                |imperative, mut request| Ok(task(imperative, &mut request)?.list_conditions()),
            ),
            Command::new(VERIFY, PLAIN, |imperative, mut request| {
                task(imperative, &mut request)?.verify(request.host)
            }),
            Command::new(
                While.command("pre", "c {Q}", "the precondition that the rules compute"),
                PLAIN,
                |imperative, mut request| {
                    let (command, post) =
                        imperative.read(&mut request, |parser| parser.without_precondition())?;
                    logic::show_precondition(&command, &post)
                },
            ),
        ]
    };
}

impl Imperative {
    /// Reads a command, and returns its program and the state in which that starts.
    pub(super) fn program(&self, request: &mut Request) -> Result<(Program, State)> {
        self.prepare(&self.read(request, |parser| parser.command())?, request.settings.language)
    }

    fn run_unchecked(&mut self, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        let command = self.read(&mut request, |parser| parser.command())?;
        let program = Program::new(&command, &self.procedures, settings.language)?;
        let zeros = program.globals().into_iter().map(|(name, _)| (name, Value::ZERO));
        self.run(&program, self.extended(zeros, program.locals.iter().copied()), settings)
    }

    fn replace_state(&mut self, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        let entries = self.read(&mut request, |parser| {
            (!parser.tokens.at_phrase_end()).then(|| state_entries(parser)).transpose()
        })?;
        let is_new = entries.is_some();
        let state = entries.map_or_else(|| self.state.clone(), |entries| State::new(entries, []));
        if is_new
            && settings.language != Language::WhileT
            && state.values().iter().any(|value| matches!(value, Value::Bool(_)))
        {
            return Err(Diagnostic::new(ErrorKind::NotInLanguage, "only `whilet` has Boolean variables")
                .help("switch with `:lang whilet`"));
        }
        let content = Content::State(state.valuation());
        self.staged = Some(Change::State(state));
        Ok(Reply { is_confirmation: is_new, ..content.into() })
    }

    /// What `phrase` asks to have typed, and the context that suits it.
    fn typing_goal<'p>(
        &self,
        phrase: &'p Phrase,
        settings: &Settings,
    ) -> Result<(Subject<'p>, types::Context)> {
        let (subject, globals) = match phrase {
            Phrase::Command(command) => (
                Subject::Command(command),
                Program::new(command, &self.procedures, settings.language)?.globals(),
            ),
            Phrase::Expression(expression) => {
                (Subject::Expression(expression), expression.variables().collect())
            }
            _ => unreachable!("nothing else has been read"),
        };
        Ok((subject, types::infer(subject, globals.into_iter().map(|(name, _)| name), &self.state)))
    }

    fn derive_type(&mut self, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        let phrase = self.read(&mut request, |parser| parser.command_or_expression())?;
        let (subject, context) = self.typing_goal(&phrase, settings)?;
        let mut recorder = Recorder::on(settings.max_shown);
        let outcome = types::check(subject, &context, &mut recorder);
        Reply::derivation(recorder, outcome)
    }

    fn show_type(&mut self, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        let phrase = self.read(&mut request, |parser| parser.command_or_expression())?;
        let (subject, context) = self.typing_goal(&phrase, settings)?;
        let ty =
            types::check(subject, &context, &mut Recorder::default())?.map(|sort| Formula::of(sort.name()));
        let shown = match ty.clone() {
            None => types::context_formula(&context),
            Some(ty) if context.is_empty() => ty,
            Some(mut ty) => ty.text(", in the context ").append(&types::context_formula(&context)).clone(),
        };
        let context =
            Valuation(context.iter().map(|(name, typed)| (*name, typed.sort.name().into())).collect());
        Ok(Content::Type { shown, ty, context: Some(context) }.into())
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
        Ok((asm::Machine::new(code, self.integer_state(&globals, std::iter::empty())?), warning))
    }

    fn run_code(&mut self, mut request: Request) -> Result<Reply> {
        let (machine, warning) = self.machine(&mut request)?;
        let last = machine.run(&mut Budget::new(request.settings.max_steps))?;
        Ok(self.conclude(Outcome::from(last).into()).warn(warning))
    }
}

/// `x = 1, y = 2`, also as states are printed: `[x ↦ 1, y ↦ 2]`.
fn state_entries(parser: &mut Parser) -> Result<Vec<(Symbol, Value)>> {
    let (opening, is_bracketed) = (parser.tokens.span(), parser.tokens.eat(Token::LeftBracket));
    let mut entries = indexmap::IndexMap::new();
    while !(is_bracketed && parser.tokens.peek() == Token::RightBracket)
        && (entries.is_empty() || parser.tokens.eat(Token::Comma))
    {
        let (span, name) = (parser.tokens.span(), parser.variable("a variable")?);
        if !(parser.tokens.eat(Token::MapsTo) || parser.tokens.eat(Token::Arrow)) {
            parser.tokens.expect(Token::Equal, "`=`")?;
        }
        if entries.insert(name, parser.literal("a number")?).is_some() {
            return Err(Diagnostic::new(ErrorKind::Syntax, format!("this state has `{name}` twice"))
                .label(span, "the second time"));
        }
    }
    if is_bracketed {
        parser.tokens.close(Token::RightBracket, "`,` or `]`", opening)?;
    }
    Ok(entries.into_iter().collect())
}

fn derive(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let settings = request.settings;
    let phrase = imperative.read(&mut request, |parser| match parser.at_triple() {
        true if settings.language != Language::While => {
            Err(VERIFY.unavailable(settings.language, Language::While))
        }
        true => parser.triple().map(Phrase::Triple),
        false => parser.command().map(Phrase::Command),
    })?;
    let (program, state) = match phrase {
        Phrase::Triple(triple) => return Task::new(triple)?.derive(settings.max_shown, request.host),
        Phrase::Command(command) => imperative.prepare(&command, settings.language)?,
        _ => unreachable!("nothing else has been read"),
    };
    if let Some(span) = program.extensions.get(&Extension::Parallelism) {
        return Err(Diagnostic::new(ErrorKind::NotInLanguage, "parallel threads have no big-step semantics")
            .label(*span, "used here")
            .help("`:trace` and `:graph` show their small steps"));
    }
    let run = if settings.language == Language::WhileP { big_step_static::run } else { big_step::run };
    let mut recorder = Recorder::on(settings.max_shown);
    let outcome = run(&program, state, &mut Budget::new(settings.max_steps), &mut recorder);
    let choice = (!program.is_deterministic()).then(|| "at each `or`, this derivation takes Or1".to_string());
    Ok(Reply::derivation(recorder, outcome)?.warn(stepping::operational_note(settings)).warn(choice))
}

fn task(imperative: &Imperative, request: &mut Request) -> Result<Task> {
    Task::new(imperative.read(request, |parser| parser.triple())?)
}

fn compile(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let (program, _) = imperative.program(&mut request)?;
    program.require_core("the compiler")?;
    Ok(Content::Code(asm::compile(&program.command).iter().map(asm::Instruction::formula).collect()).into())
}

fn approximate(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let (program, state) = imperative.program(&mut request)?;
    let Kind::While { test, body, .. } = program.command.kind() else {
        return Err(Diagnostic::command("`:fix` needs a loop")
            .label(program.command.span(), "this is not one `while`"));
    };
    program.require(Engine::Den, request.settings.language)?;
    Ok(Content::Approximations(calculation::approximate(test, body, state, request.settings)?).into())
}

fn denote(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let settings = request.settings;
    match imperative.read(&mut request, |parser| parser.command_or_expression())? {
        Phrase::Command(command) => {
            let (program, state) = imperative.prepare(&command, settings.language)?;
            calculation::of_command(&program, state, settings)
        }
        Phrase::Expression(expression) => {
            let state =
                imperative.integer_state(&Vec::from_iter(expression.variables()), std::iter::empty())?;
            calculation::of_expression(&expression, &state, settings.max_shown)
        }
        _ => unreachable!("nothing else has been read"),
    }
}
