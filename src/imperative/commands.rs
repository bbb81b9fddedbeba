//! The commands of the While family.

use super::definitions::{Change, Imperative};
use super::logic::{self, Task};
use super::program::{Extension, Program};
use super::semantics::{asm, big_step, big_step_static};
use super::state::{Outcome, State};
use super::syntax::{Kind, Parser, Phrase, Value};
use super::types::{self, Subject};
use super::{calculation, stepping};
use crate::family::Availability::{self, Everywhere};
use crate::family::{Command, HasCommands, Request, Section, Usage, shared};
use crate::lexer::Token;
use crate::limits::Budget;
use crate::proof::{Formula, Recorder};
use crate::reply::{Content, Reply, Valuation};
use crate::settings::{Engine, Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use indexmap::IndexMap;

const IN_WHILE: Availability = Availability::Only(&[Language::While]);
const IN_WHILET: Availability = Availability::Only(&[Language::WhileT]);

const SECTION: Section = Section::OfFamily("While");
const VERIFY: Usage = SECTION.command("verify", "{P} c {Q}", "prove or refute a Hoare triple");

impl HasCommands for Imperative {
    const COMMANDS: &'static [Command<Imperative>] = &[
        Command::new(shared::TYPE, IN_WHILET, show_type),
        Command::new(shared::EQUIV, IN_WHILE, logic::equivalence),
        Command::new(shared::TRACE, Everywhere, stepping::trace),
        Command::new(shared::DERIVE, Everywhere, derive),
        Command::new(shared::DERIVE_STEP, Everywhere, stepping::derive_step),
        Command::new(shared::DERIVE_TYPE, IN_WHILET, derive_type),
        Command::new(shared::GRAPH, Everywhere, stepping::graph),
        Command::new(
            SECTION.command("state", "[x = 1, …]", "show or replace the state").optional(),
            Everywhere,
            show_or_replace_state,
        ),
        Command::new(
            SECTION.command("compile", "c", "the ASM code of a command").short(&["c"]),
            IN_WHILE,
            compile,
        ),
        Command::new(
            SECTION.command("asm", "[i1, i2, …]", "run ASM code").short(&["as"]),
            IN_WHILE,
            run_code,
        ),
        Command::new(
            SECTION.command("denote", "a|b|c", "the calculation of its denotation"),
            IN_WHILE,
            denote,
        ),
        Command::new(
            SECTION.command("fix", "c", "the approximations of a loop's fixed point"),
            IN_WHILE,
            approximate,
        ),
        Command::new(
            SECTION.command("unchecked", "c", "run a command of whilet without its type check"),
            IN_WHILET,
            run_unchecked,
        ),
        Command::new(
            SECTION.command("vc", "{P} c {Q}", "the verification conditions of a Hoare triple"),
            IN_WHILE,
            list_conditions,
        ),
        Command::new(VERIFY, IN_WHILE, verify),
        Command::new(
            SECTION.command("pre", "c {Q}", "the precondition that the rules compute"),
            IN_WHILE,
            show_precondition,
        ),
    ];
}

/// Without the type check nothing tells which variables are Booleans, so each new one starts as 0.
fn run_unchecked(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let settings = request.settings;
    let command = imperative.read(&mut request, |parser| parser.command())?;
    let program = Program::new(&command, &imperative.procedures, settings.language)?;
    let zeros = program.globals().into_iter().map(|(name, _)| (name, Value::ZERO));
    let state = imperative.extended(zeros, program.locals.iter().copied());
    imperative.run(&program, state, settings)
}

fn show_or_replace_state(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let Some(state) = imperative.read(&mut request, optional_state)? else {
        return Ok(Content::State(imperative.state.valuation()).into());
    };
    let has_booleans = state.values().iter().any(|value| matches!(value, Value::Bool(_)));
    if has_booleans && request.settings.language != Language::WhileT {
        return Err(Diagnostic::new(ErrorKind::NotInLanguage, "only `whilet` has Boolean variables")
            .help("switch with `:lang whilet`"));
    }
    let reply = Reply::from(Content::State(state.valuation())).confirming();
    imperative.staged = Some(Change::State(state));
    Ok(reply)
}

/// `x = 1, y = 2`, also as states are printed: `[x ↦ 1, y ↦ 2]`. `None` if the phrase ends at once.
fn optional_state(parser: &mut Parser) -> Result<Option<State>> {
    if parser.tokens.at_phrase_end() {
        return Ok(None);
    }
    let opening = parser.tokens.span();
    let is_bracketed = parser.tokens.eat(Token::LeftBracket);
    let mut entries = IndexMap::new();
    let is_empty = is_bracketed && parser.tokens.peek() == Token::RightBracket;
    if !is_empty {
        add_entry(parser, &mut entries)?;
        while parser.tokens.eat(Token::Comma) {
            add_entry(parser, &mut entries)?;
        }
    }
    if is_bracketed {
        parser.tokens.close(Token::RightBracket, "`,` or `]`", opening)?;
    }
    Ok(Some(State::new(entries, [])))
}

fn add_entry(parser: &mut Parser, entries: &mut IndexMap<Symbol, Value>) -> Result<()> {
    let place = parser.tokens.span();
    let name = parser.variable("a variable")?;
    if !(parser.tokens.eat(Token::MapsTo) || parser.tokens.eat(Token::Arrow)) {
        parser.tokens.expect(Token::Equal, "`=`")?;
    }
    let value = parser.literal("a number")?;
    if entries.insert(name, value).is_some() {
        return Err(Diagnostic::new(ErrorKind::Syntax, format!("this state has `{name}` twice"))
            .label(place, "the second time"));
    }
    Ok(())
}

/// What `phrase` asks to have typed, and the context that suits it.
fn typing_goal<'p>(
    imperative: &Imperative,
    phrase: &'p Phrase,
    settings: &Settings,
) -> Result<(Subject<'p>, types::Context)> {
    let (subject, globals) = match phrase {
        Phrase::Command(command) => {
            let program = Program::new(command, &imperative.procedures, settings.language)?;
            (Subject::Command(command), program.globals())
        }
        Phrase::Expression(expression) => (Subject::Expression(expression), expression.variables().collect()),
        _ => unreachable!("nothing else has been read"),
    };
    let context = types::infer(subject, globals.into_iter().map(|(name, _)| name), &imperative.state);
    Ok((subject, context))
}

fn derive_type(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let phrase = imperative.read(&mut request, |parser| parser.command_or_expression())?;
    let (subject, context) = typing_goal(imperative, &phrase, request.settings)?;
    let mut recorder = Recorder::on(request.settings.max_shown);
    let outcome = types::check(subject, &context, &mut recorder);
    Reply::derivation(recorder, outcome)
}

fn show_type(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let phrase = imperative.read(&mut request, |parser| parser.command_or_expression())?;
    let (subject, context) = typing_goal(imperative, &phrase, request.settings)?;
    let sort = types::check(subject, &context, &mut Recorder::default())?;
    let ty = sort.map(|sort| Formula::of(sort.name()));
    let shown = match ty.clone() {
        // A command has no type, only a context in which it is well typed.
        None => types::context_formula(&context),
        Some(ty) if context.is_empty() => ty,
        Some(mut ty) => ty.text(", in the context ").append(&types::context_formula(&context)).clone(),
    };
    let sorts = context.iter().map(|(name, typed)| (*name, typed.sort.name().into()));
    Ok(Content::Type { shown, ty, context: Some(Valuation(sorts.collect())) }.into())
}

fn run_code(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let (machine, warning) = imperative.machine(&mut request)?;
    let last = machine.run(&mut Budget::new(request.settings.max_steps))?;
    Ok(imperative.conclude(Outcome::from(last).into()).warn(warning))
}

/// `:derive` takes a Hoare triple or a command.
fn derive(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let settings = request.settings;
    match imperative.read(&mut request, |parser| triple_or_command(parser, settings.language))? {
        Phrase::Triple(triple) => Task::new(triple)?.derive(settings.max_shown, request.host),
        Phrase::Command(command) => {
            let (program, state) = imperative.prepare(&command, settings.language)?;
            derive_big_step(&program, state, settings)
        }
        _ => unreachable!("nothing else has been read"),
    }
}

fn triple_or_command(parser: &mut Parser, language: Language) -> Result<Phrase> {
    if !parser.at_triple() {
        return parser.command().map(Phrase::Command);
    }
    if language != Language::While {
        return Err(VERIFY.unavailable(language.into(), Language::While.into()));
    }
    parser.triple().map(Phrase::Triple)
}

fn derive_big_step(program: &Program, state: State, settings: &Settings) -> Result<Reply> {
    if let Some(span) = program.extensions.get(&Extension::Parallelism) {
        return Err(Diagnostic::new(ErrorKind::NotInLanguage, "parallel threads have no big-step semantics")
            .label(*span, "used here")
            .help("`:trace` and `:graph` show their small steps"));
    }
    let run = if settings.language == Language::WhileP { big_step_static::run } else { big_step::run };
    let mut recorder = Recorder::on(settings.max_shown);
    let outcome = run(program, state, &mut Budget::new(settings.max_steps), &mut recorder);
    let mut reply = Reply::derivation(recorder, outcome)?.warn(stepping::operational_note(settings));
    if !program.is_deterministic() {
        reply.warnings.push("at each `or`, this derivation takes Or1".into());
    }
    Ok(reply)
}

fn list_conditions(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let triple = imperative.read(&mut request, |parser| parser.triple())?;
    Ok(Task::new(triple)?.list_conditions())
}

fn verify(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let triple = imperative.read(&mut request, |parser| parser.triple())?;
    Task::new(triple)?.verify(request.host)
}

fn show_precondition(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let (command, postcondition) = imperative.read(&mut request, |parser| parser.without_precondition())?;
    logic::show_precondition(&command, &postcondition)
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
            let globals: Vec<_> = expression.variables().collect();
            let state = imperative.integer_state(&globals, std::iter::empty())?;
            calculation::of_expression(&expression, &state, settings.max_shown)
        }
        _ => unreachable!("nothing else has been read"),
    }
}
