//! `:denote` on a command: picks the semantics, lets it fill a sheet, and writes the last line.

use super::notation::prefixed;
use super::sheet::{End, Sheet};
use super::{continuation, direct};
use crate::imperative::program::{Extension, Program};
use crate::imperative::semantics;
use crate::imperative::state::{Outcome, State};
use crate::limits::{self, Budget, PRINTED_CHARACTERS};
use crate::proof::{Calculation, Formula};
use crate::reply::{Content, Reply};
use crate::settings::{Engine, Settings};
use crate::source::{Diagnostic, ErrorKind, Result};

/// How far a calculation that is cut off is run for its result, unless the user has set a limit.
const UNSHOWN_STEPS: u64 = 1_000_000;

#[derive(Clone, Copy)]
enum Style {
    /// `D⟦c⟧σ`
    Direct,
    /// `C⟦c⟧ k σ`
    Continuations,
}

/// Under the engine `cont` this calculates `C⟦c⟧ k σ`, and otherwise `D⟦c⟧σ`.
pub(crate) fn of_command(program: &Program, state: State, settings: &Settings) -> Result<Reply> {
    let style = if settings.engine == Engine::Cont { Style::Continuations } else { Style::Direct };
    style.require_equations(program)?;
    let given = prefixed("σ = ", &state.with_locals());
    let mut sheet = Sheet::new(state.clone(), settings.max_shown);
    let end = match style {
        Style::Direct => direct::calculate(program, &mut sheet)?,
        Style::Continuations => continuation::calculate(program, &mut sheet)?,
    };
    let result = match end {
        End::Outcome { raised } => {
            let outcome = Outcome { state: sheet.state.clone(), raised };
            style.conclude(Formula::default(), outcome, &mut sheet)
        }
        End::Never => {
            let remark = Formula::of("as the loop has been in this state before");
            sheet.write_with_remark(Formula::of("⊥"), Some(remark));
            Content::Outcomes { all: Vec::new(), diverges: true }
        }
        End::OutOfRoom => match style.run_unshown(program, state, settings)? {
            Some(outcome) => style.conclude(Formula::of("… = "), outcome, &mut sheet),
            None => Content::Nothing,
        },
    };
    let is_cut_off = matches!(end, End::OutOfRoom);
    let calculation =
        Calculation { given, start: sheet.start.unwrap_or_default(), equations: sheet.equations, is_cut_off };
    Ok(Content::Calculation(calculation, Box::new(result)).into())
}

impl Style {
    fn engine(self) -> Engine {
        match self {
            Style::Direct => Engine::Den,
            Style::Continuations => Engine::Cont,
        }
    }

    fn require_equations(self, program: &Program) -> Result<()> {
        let uncovered = program.extensions.iter().find(|(used, _)| !used.is_covered_by(self.engine()));
        let Some((extension, span)) = uncovered else { return Ok(()) };
        let letter = match self {
            Style::Direct => "D",
            Style::Continuations => "C",
        };
        let advice = match extension {
            Extension::Exceptions => "after `:engine cont`, `:denote` shows C, which has them",
            _ => "`:trace` shows its small steps",
        };
        let message = format!("{letter} has no equations for {}", extension.description());
        Err(Diagnostic::new(ErrorKind::NotInLanguage, message).label(*span, "used here").help(advice))
    }

    /// The outcome of a calculation that is too long to be shown, unless it is too long to be run as well.
    fn run_unshown(self, program: &Program, start: State, settings: &Settings) -> Result<Option<Outcome>> {
        let mut budget = Budget::new(Some(settings.max_steps.unwrap_or(UNSHOWN_STEPS)));
        match semantics::run(program, start, self.engine(), settings.language, &mut budget) {
            Ok(mut outcomes) => Ok(Some(outcomes.all.pop().expect("these engines give one outcome"))),
            Err(error) if error.kind == ErrorKind::Limit => {
                // A limit on the whole phrase, such as its time, still has to be reported.
                limits::poll()?;
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Completes `last_line` with the outcome, writes it, and returns the outcome as the result.
    fn conclude(self, mut last_line: Formula, outcome: Outcome, sheet: &mut Sheet) -> Content {
        if let Style::Continuations = self {
            match outcome.raised {
                Some(exception) => last_line.text("S(").name(exception).text(") "),
                None => last_line.text("k "),
            };
        }
        last_line.append(&outcome.state.formula(PRINTED_CHARACTERS));
        sheet.write_with_remark(last_line, None);
        Content::Outcomes { all: vec![outcome.into()], diverges: false }
    }
}
