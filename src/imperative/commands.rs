//! The commands of the While family.

use super::program::{Extension, Program};
use super::semantics::denotational::{Functional, Image};
use super::semantics::{asm, big_step, big_step_static, small_step};
use super::state::{Outcome, State, configuration};
use super::syntax::{Command, Kind, Parser, Phrase, Value};
use super::types::{self, Subject};
use super::{Change, Imperative, logic, read, rules};
use crate::family::{Proof, Reply, Verb};
use crate::proof::{Formula, Graph, Moment, Next, Recorder, Successor};
use crate::settings::{Engine, Language, Settings};
use crate::source::limits::{Budget, PRINTED_CHARACTERS};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol, Token, Tokens, wording};

impl Imperative {
    pub(super) fn command(&mut self, verb: Verb, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
        let language = settings.language;
        let is_triple = tokens.peek() == Token::LeftBrace && tokens.text_at(1) != "var";
        match (verb, language) {
            (Verb::State, _) => self.replace_state(tokens, settings),
            (Verb::Type | Verb::DeriveType, Language::WhileT) => self.ask_type(verb, tokens, settings),
            (Verb::Asm, Language::While) => self.run_code(&mut *tokens, settings),
            (Verb::Equiv, Language::While) => logic::equivalence(&self.procedures, tokens, settings),
            (Verb::Vc | Verb::Verify, Language::While) => logic::hoare_command(verb, tokens, settings),
            (Verb::Derive, Language::While) if is_triple => logic::hoare_command(verb, tokens, settings),
            (Verb::Derive, _) if is_triple => Err(Verb::Verify.unavailable(language)),
            (Verb::Unchecked, Language::WhileT) => {
                let program = Program::new(
                    &read(tokens, settings, |parser| parser.command())?,
                    &self.procedures,
                    language,
                )?;
                let zeros = program.globals().into_iter().map(|(name, _)| (name, Value::ZERO));
                self.run(&program, self.extended(zeros, program.locals.iter().copied()), settings)
            }
            (Verb::Trace | Verb::Derive | Verb::Graph, _) | (Verb::Compile | Verb::Fix, Language::While) => {
                let (program, state) =
                    self.prepare(&read(tokens, settings, |parser| parser.command())?, language)?;
                match verb {
                    Verb::Trace => trace(program, state, settings),
                    Verb::Derive => derive(&program, state, settings),
                    Verb::Graph => graph(&program, state, settings),
                    Verb::Compile => compile(&program, settings),
                    _ => approximate(&program, state, settings),
                }
            }
            _ => Err(verb.unavailable(language)),
        }
    }

    fn replace_state(&mut self, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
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
        let reply = Reply::text(state.formula(usize::MAX).render_hanging(settings.style()));
        self.staged = Some(Change::State(state));
        Ok(Reply { is_confirmation: is_new, ..reply })
    }

    fn ask_type(&self, verb: Verb, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
        let phrase = read(tokens, settings, |parser| parser.phrase())?;
        let (subject, globals) = match &phrase {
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
        let context = types::infer(subject, globals.into_iter().map(|(name, _)| name), &self.state);
        if verb == Verb::DeriveType {
            let mut recorder = Recorder::on(settings.max_shown);
            let outcome = types::check(subject, &context, &mut recorder);
            return Reply::derivation(recorder, outcome);
        }
        let (mut text, mut reply) = (types::context_formula(&context), Reply::default());
        if let Some(sort) = types::check(subject, &context, &mut Recorder::default())? {
            text = Formula::of(sort.name())
                .text_if(!context.is_empty(), ", in the context ")
                .append(&if context.is_empty() { Formula::default() } else { text })
                .clone();
            reply = reply.field("type", sort.name());
        }
        reply.text = text.render_hanging(settings.style());
        Ok(reply.field(
            "context",
            context
                .iter()
                .map(|(name, typed)| (name.as_str(), typed.sort.name()))
                .collect::<serde_json::Value>(),
        ))
    }

    fn run_code(&mut self, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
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
        Ok(self.conclude(Outcome::from(last).into(), settings).warn(warning))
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

fn trace(program: Program, mut state: State, settings: &Settings) -> Result<Reply> {
    let mut budget = Budget::new(settings.max_steps);
    if settings.engine == Engine::Asm {
        program.require(Engine::Asm, settings.language)?;
        let mut machine = asm::Machine::new(asm::compile(&program.command), state);
        let moments = std::iter::repeat_with(move || Moment {
            state: machine.formula(),
            next: machine
                .step(&mut budget)
                .map_or_else(Next::Failed, |rule| rule.map_or(Next::Done, |rule| Next::Step(vec![rule]))),
        });
        return Ok(Reply::proof(Proof::Trace(rules::asm::ALL, Box::new(moments))));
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
        Moment { state: shown, next }
    });
    Ok(Reply::proof(Proof::Trace(rules::small::ALL, Box::new(moments))))
}

fn require_small_steps(language: Language) -> Result<()> {
    if language != Language::WhileP {
        return Ok(());
    }
    Err(Diagnostic::new(ErrorKind::NotInLanguage, "`whilep` has no small-step semantics")
        .help("`:derive` shows its big steps"))
}

fn derive(program: &Program, state: State, settings: &Settings) -> Result<Reply> {
    if let Some(span) = program.extensions.get(&Extension::Parallelism) {
        return Err(Diagnostic::new(ErrorKind::NotInLanguage, "parallel threads have no big-step semantics")
            .label(*span, "used here")
            .help("`:trace` and `:graph` show their small steps"));
    }
    let run = if settings.language == Language::WhileP { big_step_static::run } else { big_step::run };
    let mut recorder = Recorder::on(settings.max_shown);
    let outcome = run(program, state, &mut Budget::new(settings.max_steps), &mut recorder);
    let choice = (!program.is_deterministic()).then(|| "at each `or`, this derivation takes Or1".to_string());
    Ok(Reply::derivation(recorder, outcome)?.warn(choice))
}

fn graph(program: &Program, state: State, settings: &Settings) -> Result<Reply> {
    require_small_steps(settings.language)?;
    let successors = |(command, state): &(Command, State)| {
        let mut steps = Vec::new();
        small_step::steps(program, command, &mut state.clone(), &mut steps)?;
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
    Ok(Reply::proof(Proof::Graph(Graph::explore(
        (program.command.clone(), state),
        settings.max_shown,
        successors,
        label,
    )?)))
}

fn compile(program: &Program, settings: &Settings) -> Result<Reply> {
    program.require_core("the compiler")?;
    let code: Vec<Formula> = asm::compile(&program.command).iter().map(asm::Instruction::formula).collect();
    let digits = code.len().saturating_sub(1).to_string().len();
    let lines = code
        .iter()
        .enumerate()
        .map(|(position, instruction)| format!("{position:digits$}: {}", instruction.flat(settings.ascii)));
    let text = if code.is_empty() { "[]".into() } else { wording::joined(lines, "\n") };
    Ok(Reply::text(text).field("code", code.iter().map(Formula::for_json).collect::<Vec<_>>()))
}

/// `:fix`: the chain `Fⁿ(⊥)` at the current state.
fn approximate(program: &Program, state: State, settings: &Settings) -> Result<Reply> {
    let Kind::While { test, body, .. } = program.command.kind() else {
        return Err(Diagnostic::command("`:fix` needs a loop")
            .label(program.command.span(), "this is not one `while`"));
    };
    program.require(Engine::Den, settings.language)?;
    let (functional, mut budget, style) =
        (Functional::new(test.clone(), body), Budget::new(settings.max_steps), settings.style());
    let row = |lead: String, state: &State, trail: &str| {
        let state = state.formula(PRINTED_CHARACTERS).render_hanging(style.narrowed(lead.len()));
        format!("{}{state}{}", style.notation(&lead), style.notation(trail))
    };
    let mut lines = vec![row("σ = ".into(), &state, ""), style.notation("F^0(⊥)(σ) = ⊥")];
    let mut pending = state;
    for n in 1..=settings.max_shown {
        match functional.apply(pending, &mut budget)? {
            Image::Defined(result) => {
                lines.push(row(format!("F^{n}(⊥)(σ) = "), &result, ""));
                return Ok(Reply::text(lines.join("\n")).field("value", n.to_string()));
            }
            Image::Deferred(next) => pending = next,
        }
        lines.push(row(format!("F^{n}(⊥)(σ) = ⊥("), &pending, ") = ⊥"));
    }
    lines.push(format!(
        "(still undefined; `:set max-shown {}` goes further)",
        settings.max_shown.saturating_mul(5)
    ));
    Ok(Reply::text(lines.join("\n")))
}
