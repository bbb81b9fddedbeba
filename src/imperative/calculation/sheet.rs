//! What the calculations of `D⟦c⟧σ` and `C⟦c⟧ k σ` share: the numbered states, and the lines so far.

use super::{continuation, direct, expression::meaning};
use crate::imperative::program::{Extension, Program};
use crate::imperative::semantics;
use crate::imperative::state::{Outcome, State, condition};
use crate::imperative::syntax::{Command, Expr, Kind, Value};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Calculation, Equation, Formula, Region};
use crate::reply::{Content, Reply};
use crate::settings::{Engine, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use rustc_hash::FxHashSet;

/// How far a calculation that is cut off is run for its result.
const UNSHOWN_STEPS: u64 = 1_000_000;

pub(super) struct Sheet {
    pub state: State,
    /// The subscript of that state.
    number: usize,
    start: Option<Formula>,
    equations: Vec<Equation>,
    /// For the next line.
    remark: Option<Formula>,
    has_decided: bool,
    room: usize,
    /// The states in which each run of a loop has been at its test.
    visits: FxHashSet<(usize, State)>,
}

pub(super) enum End {
    /// With the last side, which has the state written out.
    Outcome(Option<Symbol>, Formula),
    /// A loop has come back to a state.
    Never,
    OutOfRoom,
}

/// `⟦c⟧`
pub(super) fn brackets(letter: &'static str, command: &Command) -> Formula {
    let region = match command.kind() {
        Kind::While { .. } => Region::Background("w"),
        _ => Region::Foldable("c"),
    };
    Formula::of(letter).text("⟦").enclose(region, &command.in_judgement()).text("⟧").clone()
}

/// `IF(B⟦b⟧, yes, no)`
pub(super) fn conditional(test: &Expr, yes: &Formula, no: &Formula) -> Formula {
    let mut out = Formula::of("IF(");
    out.open(Region::Block).append(&meaning(test)).text(",").gap().append(yes).text(",").gap().append(no);
    out.close().text(")").clone()
}

/// `F`, `F₁`, …
pub(super) fn numbered(letter: &'static str, number: usize) -> Formula {
    Formula::of(letter).subscript(number).clone()
}

pub(super) fn fixed_point(functional: usize) -> Formula {
    Formula::of("FIX(").append(&numbered("F", functional)).text(")").clone()
}

/// `[x ↦ 1]`
pub(super) fn update(name: Symbol, value: &Value) -> Formula {
    let mut out = Formula::of("[");
    value.write(out.name(name).text(" ↦ "));
    out.text("]").clone()
}

impl Sheet {
    pub fn state_name(&self) -> Formula {
        numbered("σ", self.number)
    }

    pub fn is_full(&self) -> bool {
        self.equations.len() >= self.room
    }

    /// Whether a test has just been decided, which no line has said yet.
    pub fn has_reason(&self) -> bool {
        self.has_decided
    }

    pub fn write(&mut self, side: Formula) {
        self.has_decided = false;
        match self.start {
            None => self.start = Some(side),
            Some(_) => self.equations.push(Equation { side, remark: self.remark.take() }),
        }
    }

    /// Lets the next line say what `name` stands for.
    pub fn define(&mut self, name: &Formula, meaning: &Formula) {
        match &mut self.remark {
            Some(earlier) => earlier.text(" and").gap(),
            none => none.insert(Formula::of("where ")),
        }
        .append(name)
        .text(" = ")
        .append(meaning);
    }

    /// Lets the next line say why a loop has been unfolded.
    pub fn unfold(&mut self, functional: usize) {
        let fixed = fixed_point(functional);
        let mut remark = Formula::of("as ");
        remark
            .append(&fixed)
            .text(" = ")
            .append(&numbered("F", functional))
            .text("(")
            .append(&fixed)
            .text(")");
        self.remark = Some(remark);
    }

    /// Whether `test` holds, which the next line says.
    pub fn decide(&mut self, test: &Expr) -> Result<bool> {
        let truth = self.state.satisfies(test)?;
        self.remark = Some(Formula::of("as ").append(&condition(test, &self.state_name(), truth)).clone());
        self.has_decided = true;
        Ok(truth)
    }

    /// `σ[x ↦ A⟦a⟧σ]`
    pub fn assigned(&self, target: Symbol, value: &Expr) -> Formula {
        let mut out = self.state_name();
        out.text("[").name(target).text(" ↦ ").append(&meaning(value)).append(&self.state_name()).text("]");
        out
    }

    /// Goes on to the next state, and returns the old value.
    pub fn set(&mut self, target: Symbol, value: Value) -> Value {
        let old = self.state.set(target, value);
        self.number += 1;
        self.define(&self.state_name(), &self.state.with_locals());
        old
    }

    /// Whether this `run` of a loop has been in this state before.
    pub fn repeats(&mut self, run: usize) -> bool {
        !self.visits.insert((run, self.state.clone()))
    }
}

/// Under the engine `cont` that is `C⟦c⟧ k σ`, and otherwise `D⟦c⟧σ`.
pub(crate) fn of_command(program: &Program, state: State, settings: &Settings) -> Result<Reply> {
    let engine = if settings.engine == Engine::Cont { Engine::Cont } else { Engine::Den };
    require_equations(program, engine)?;
    let given = Formula::of("σ = ").append(&state.with_locals()).clone();
    let (number, start, equations, remark, has_decided, visits) = Default::default();
    let mut sheet = Sheet {
        state: state.clone(),
        number,
        start,
        equations,
        remark,
        has_decided,
        room: settings.max_shown,
        visits,
    };
    let end = if engine == Engine::Cont { continuation::calculate } else { direct::calculate }(
        program, &mut sheet,
    )?;
    let (is_cut_off, last) = (matches!(end, End::OutOfRoom), sheet.state.formula(PRINTED_CHARACTERS));
    let result = match end {
        End::Outcome(raised, mut side) => {
            sheet.remark = None;
            sheet.write(side.append(&last).clone());
            Content::Outcomes {
                all: vec![Outcome { state: sheet.state.clone(), raised }.into()],
                diverges: false,
            }
        }
        End::Never => {
            sheet.remark = Some(Formula::of("as the loop has been in this state before"));
            sheet.write(Formula::of("⊥"));
            Content::Outcomes { all: Vec::new(), diverges: true }
        }
        End::OutOfRoom => {
            let budget = &mut Budget::new(settings.max_steps.or(Some(UNSHOWN_STEPS)));
            match semantics::run(program, state, engine, settings.language, budget) {
                Ok(mut outcomes) => {
                    let outcome = outcomes.all.pop().expect("these engines give one outcome");
                    let mut side = Formula::of("… = ");
                    side.append(&if engine == Engine::Cont {
                        continuation::last(outcome.raised)
                    } else {
                        Formula::default()
                    });
                    sheet.remark = None;
                    sheet.write(side.append(&outcome.state.formula(PRINTED_CHARACTERS)).clone());
                    Content::Outcomes { all: vec![outcome.into()], diverges: false }
                }
                Err(error) if error.kind == ErrorKind::Limit => {
                    crate::limits::poll().map(|()| Content::Nothing)?
                }
                Err(error) => return Err(error),
            }
        }
    };
    let calculation =
        Calculation { given, start: sheet.start.unwrap_or_default(), equations: sheet.equations, is_cut_off };
    Ok(Content::Calculation(calculation, Box::new(result)).into())
}

fn require_equations(program: &Program, engine: Engine) -> Result<()> {
    let Some((extension, span)) = program.extensions.iter().find(|(used, _)| !used.is_covered_by(engine))
    else {
        return Ok(());
    };
    let letter = if engine == Engine::Cont { "C" } else { "D" };
    let advice = match extension {
        Extension::Exceptions => "after `:engine cont`, `:denote` shows C, which has them",
        _ => "`:trace` shows its small steps",
    };
    Err(Diagnostic::new(
        ErrorKind::NotInLanguage,
        format!("{letter} has no equations for {}", extension.description()),
    )
    .label(*span, "used here")
    .help(advice))
}
