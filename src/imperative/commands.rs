//! The commands of the While family.

use super::family::{Change, Imperative, read};
use super::logic;
use super::program::{Extension, Program};
use super::semantics::denotational::{Functional, Image};
use super::semantics::{asm, big_step, big_step_static, small_step};
use super::state::{Outcome, State, configuration};
use super::syntax::{Command, Kind, Parser, Phrase, Value};
use super::types::{self, Subject};
use crate::family::{self, HasCommands, Request, Section, shared};
use crate::lexer::{Token, Tokens};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Formula, Graph, Moment, Next, Recorder, Successor, Trace};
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
            Command::new(shared::EQUIV, PLAIN, |imperative, request| {
                logic::equivalence(&imperative.procedures, request)
            }),
            Command::new(shared::TRACE, ALL, trace),
            Command::new(shared::DERIVE, ALL, derive),
            Command::new(shared::DERIVE_TYPE, TYPED, Imperative::derive_type),
            Command::new(shared::GRAPH, ALL, graph),
            Command::new(
                While.command("state", "[x = 1, …]", "show or replace the state").optional(),
                ALL,
                Imperative::replace_state,
            ),
            Command::new(While.command("compile", "c", "the ASM code of a command"), PLAIN, compile),
            Command::new(While.command("asm", "[i1, i2, …]", "run ASM code"), PLAIN, Imperative::run_code),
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
                |_, request| logic::list_conditions(request),
            ),
            Command::new(VERIFY, PLAIN, |_, request| logic::verify(request)),
        ]
    };
}

impl Imperative {
    /// Reads a command, and returns its program and the state in which that starts.
    fn program(&self, tokens: &mut Tokens, settings: &Settings) -> Result<(Program, State)> {
        self.prepare(&read(tokens, settings, |parser| parser.command())?, settings.language)
    }

    fn run_unchecked(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let command = read(tokens, settings, |parser| parser.command())?;
        let program = Program::new(&command, &self.procedures, settings.language)?;
        let zeros = program.globals().into_iter().map(|(name, _)| (name, Value::ZERO));
        self.run(&program, self.extended(zeros, program.locals.iter().copied()), settings)
    }

    fn replace_state(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let entries = read(tokens, settings, |parser| {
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
            Phrase::Procedure(_) => {
                return Err(Diagnostic::command("only a command or an expression has a type"));
            }
        };
        Ok((subject, types::infer(subject, globals.into_iter().map(|(name, _)| name), &self.state)))
    }

    fn derive_type(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let phrase = read(tokens, settings, |parser| parser.phrase())?;
        let (subject, context) = self.typing_goal(&phrase, settings)?;
        let mut recorder = Recorder::on(settings.max_shown);
        let outcome = types::check(subject, &context, &mut recorder);
        Reply::derivation(recorder, outcome)
    }

    fn show_type(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let phrase = read(tokens, settings, |parser| parser.phrase())?;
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

    fn run_code(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let code = read(tokens, settings, asm::Instruction::parse_list)?;
        let globals: Vec<_> = code.iter().flat_map(asm::Instruction::variables).collect();
        let warning = asm::first_escape(&code).map(|position| {
            format!(
                "this code is not closed: instruction {position} jumps outside the positions 0 to {}",
                code.len()
            )
        });
        let machine = asm::Machine::new(code, self.integer_state(&globals, std::iter::empty())?);
        let last = machine.run(&mut Budget::new(settings.max_steps))?;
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
        let (span, name) = (parser.tokens.span(), parser.name("a variable")?);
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

fn trace(imperative: &mut Imperative, Request { tokens, settings, .. }: Request) -> Result<Reply> {
    let (program, mut state) = imperative.program(tokens, settings)?;
    let mut budget = Budget::new(settings.max_steps);
    if settings.engine == Engine::Asm {
        program.require(Engine::Asm, settings.language)?;
        let mut machine = asm::Machine::new(asm::compile(&program.command), state);
        let moments = std::iter::repeat_with(move || Moment {
            parts: None,
            state: machine.formula(),
            next: machine
                .step(&mut budget)
                .map_or_else(Next::Failed, |rule| rule.map_or(Next::Done, |rule| Next::Step(vec![rule]))),
        });
        return Ok(Content::Trace(Trace::new(moments)).into());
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
    Ok(Content::Trace(Trace::new(moments)).into())
}

fn require_small_steps(language: Language) -> Result<()> {
    if language != Language::WhileP {
        return Ok(());
    }
    Err(Diagnostic::new(ErrorKind::NotInLanguage, "`whilep` has no small-step semantics")
        .help("`:derive` shows its big steps"))
}

fn derive(imperative: &mut Imperative, request: Request) -> Result<Reply> {
    let is_triple = request.tokens.peek() == Token::LeftBrace && request.tokens.text_at(1) != "var";
    match request.settings.language {
        Language::While if is_triple => return logic::derive_triple(request),
        language if is_triple => return Err(VERIFY.unavailable(language, Language::While)),
        _ => {}
    }
    let Request { tokens, settings, .. } = request;
    let (program, state) = imperative.program(tokens, settings)?;
    if let Some(span) = program.extensions.get(&Extension::Parallelism) {
        return Err(Diagnostic::new(ErrorKind::NotInLanguage, "parallel threads have no big-step semantics")
            .label(*span, "used here")
            .help("`:trace` and `:graph` show their small steps"));
    }
    let run = if settings.language == Language::WhileP { big_step_static::run } else { big_step::run };
    let mut recorder = Recorder::on(settings.max_shown);
    let outcome = run(&program, state, &mut Budget::new(settings.max_steps), &mut recorder);
    let choice = (!program.is_deterministic()).then(|| "at each `or`, this derivation takes Or1".to_string());
    Ok(Reply::derivation(recorder, outcome)?.warn(choice))
}

fn graph(imperative: &mut Imperative, Request { tokens, settings, .. }: Request) -> Result<Reply> {
    let (program, state) = imperative.program(tokens, settings)?;
    require_small_steps(settings.language)?;
    let successors = |(command, state): &(Command, State)| {
        let mut steps = Vec::new();
        small_step::steps(&program, command, &mut state.clone(), &mut steps)?;
        let successor = |step: small_step::Step| {
            let mut state = state.clone();
            step.apply(&mut state);
            Successor { rules: step.rules.into_iter().rev().collect(), state: (step.command, state) }
        };
        Ok(steps.into_iter().map(successor).collect())
    };
    let label = |(command, state): &(Command, State)| {
        configuration(&command.formula(None), &state.formula(PRINTED_CHARACTERS))
    };
    let graph = Graph::explore((program.command.clone(), state), settings.max_shown, successors, label)?;
    Ok(Content::Graph(graph).into())
}

fn compile(imperative: &mut Imperative, Request { tokens, settings, .. }: Request) -> Result<Reply> {
    let (program, _) = imperative.program(tokens, settings)?;
    program.require_core("the compiler")?;
    Ok(Content::Code(asm::compile(&program.command).iter().map(asm::Instruction::formula).collect()).into())
}

/// `:fix`: the chain `Fⁿ(⊥)` at the current state.
fn approximate(imperative: &mut Imperative, Request { tokens, settings, .. }: Request) -> Result<Reply> {
    let (program, state) = imperative.program(tokens, settings)?;
    let Kind::While { test, body, .. } = program.command.kind() else {
        return Err(Diagnostic::command("`:fix` needs a loop")
            .label(program.command.span(), "this is not one `while`"));
    };
    program.require(Engine::Den, settings.language)?;
    let (functional, mut budget) = (Functional::new(test.clone(), body), Budget::new(settings.max_steps));
    let (mut pending, mut state) = (vec![state.formula(PRINTED_CHARACTERS)], state);
    for _ in 0..settings.max_shown {
        match functional.apply(state, &mut budget)? {
            Image::Defined(last) => {
                return Ok(Content::Approximations {
                    pending,
                    result: Some(last.formula(PRINTED_CHARACTERS)),
                }
                .into());
            }
            Image::Deferred(next) => state = next,
        }
        pending.push(state.formula(PRINTED_CHARACTERS));
    }
    Ok(Content::Approximations { pending, result: None }.into())
}
