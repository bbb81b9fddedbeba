//! The kinds of answer.
//!
//! A family answers a phrase with a [`Reply`], whose [`Content`] holds formulas, traces and trees. Nothing here has
//! been laid out yet, so each front end can show the same reply in its own way.

use super::Approximations;
use crate::marking::Marking;
use crate::proof::{Calculation, Cells, Derivation, Formula, Graph, Recorder, Sign, Style, Trace};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use std::rc::Rc;

/// `:latex` lays out the cases of `:fix` for fewer columns than a page has, since their signs are wider on paper.
const CASES_ON_PAPER: Style = Style { width: 56, ascii: false, color: false };

#[derive(Default)]
pub(crate) struct Reply {
    pub content: Content,
    /// It only confirms a definition or setting, so `:load` does not show it.
    pub is_confirmation: bool,
    /// How many small steps it took.
    pub steps: Option<u64>,
    pub warnings: Vec<String>,
    /// Lines below a proof, which JSON has among the warnings.
    pub remarks: Vec<String>,
    /// A failure may still have content, such as a derivation as far as it got.
    pub error: Option<Diagnostic>,
}

#[derive(Default)]
pub(crate) enum Content {
    #[default]
    Nothing,
    /// Says what the session has just done. As it has been done, `max-output` does not apply.
    Notice(String),
    /// Help, a listing, or a turn of a dialogue.
    Prose(String),
    Binding(Binding),
    Term(Formula),
    /// A type. `shown` uses the names of `type` definitions, and `ty` has what these stand for.
    /// A command of While_T has no type, and only a `context`.
    Type {
        shown: Formula,
        ty: Option<Formula>,
        context: Option<Valuation>,
    },
    Ruling(Ruling),
    /// The state of a While session.
    State(Valuation),
    /// The states in which a program can end, and whether it can also run for ever.
    Outcomes {
        all: Vec<FinalState>,
        diverges: bool,
    },
    /// Instructions of ASM.
    Code(Vec<Formula>),
    /// The verification conditions of a triple, each with its origin.
    Conditions {
        all: Vec<Formula>,
        signs: &'static [Sign],
    },
    Approximations(Approximations),
    /// A calculation and what it comes to: a `Term` or `Outcomes`, or `Nothing` if that is not known.
    Calculation(Calculation, Box<Content>),
    Trace(Trace),
    /// The derivation of a Hoare triple comes with the ruling on its side conditions.
    Derivation(Rc<Derivation>, Option<Ruling>),
    Graph(Graph),
    Marking(Marking),
}

/// A definition, or the value of an expression.
pub(crate) struct Binding {
    pub name: Symbol,
    pub ty: Option<Formula>,
    pub value: Option<Formula>,
    /// The cells that the value mentions.
    pub store: Cells,
    /// All of it, as the language writes it: `x : int = 1`.
    pub line: Formula,
}

/// The answer to a question of yes or no.
pub(crate) struct Ruling {
    pub verdict: Verdict,
    pub reason: Option<String>,
    pub counterexample: Option<Valuation>,
}

#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    True,
    False,
    Proved { conditions: usize },
    Refuted,
    Unknown,
}

/// Variables with their values, or their types.
pub(crate) struct Valuation(pub Vec<(Symbol, Rc<str>)>);

/// One way for a While program to end.
pub(crate) struct FinalState {
    pub state: Valuation,
    /// The exception that nothing has caught.
    pub raised: Option<Symbol>,
}

impl Content {
    /// What `:latex` sets of code, conditions or a calculation.
    pub fn lines(&self) -> Vec<Formula> {
        match self {
            Content::Code(code) => numbered(code),
            Content::Conditions { all, .. } => all.clone(),
            Content::Approximations(chain) => [chain.at_state(), chain.as_functions(CASES_ON_PAPER)].concat(),
            Content::Calculation(calculation, _) => calculation.lines(),
            _ => Vec::new(),
        }
    }

    /// The signs in [`Content::lines`] that are written otherwise on paper.
    pub fn signs(&self) -> &'static [Sign] {
        if let Content::Conditions { signs, .. } = self { signs } else { &[] }
    }
}

/// Each instruction after its position.
fn numbered(code: &[Formula]) -> Vec<Formula> {
    if code.is_empty() {
        return vec![Formula::of("[]")];
    }
    let mut lines = Vec::new();
    for (position, instruction) in code.iter().enumerate() {
        let mut line = Formula::default();
        line.integer(&position.into()).text(": ").append(instruction);
        lines.push(line);
    }
    lines
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Verdict::True => "true",
            Verdict::False => "false",
            Verdict::Proved { .. } => "proved",
            Verdict::Refuted => "refuted",
            Verdict::Unknown => "unknown",
        }
    }

    pub fn because(self, reason: String) -> Ruling {
        Ruling { reason: Some(reason), ..self.into() }
    }
}

impl From<Verdict> for Ruling {
    fn from(verdict: Verdict) -> Ruling {
        Ruling { verdict, reason: None, counterexample: None }
    }
}

impl From<Content> for Reply {
    fn from(content: Content) -> Reply {
        Reply { content, ..Reply::default() }
    }
}

impl From<Derivation> for Reply {
    fn from(root: Derivation) -> Reply {
        Content::Derivation(Rc::new(root), None).into()
    }
}

impl From<Ruling> for Reply {
    fn from(ruling: Ruling) -> Reply {
        Content::Ruling(ruling).into()
    }
}

impl From<Verdict> for Reply {
    fn from(verdict: Verdict) -> Reply {
        Ruling::from(verdict).into()
    }
}

impl Reply {
    pub fn prose(text: impl Into<String>) -> Reply {
        Content::Prose(text.into()).into()
    }

    pub fn notice(text: impl Into<String>) -> Reply {
        Content::Notice(text.into()).into()
    }

    /// What `recorder` saw of a derivation that ended in `outcome`.
    pub fn derivation<T>(recorder: Recorder, outcome: Result<T>) -> Result<Reply> {
        let error = match outcome {
            Ok(_) => None,
            Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
            // To run out of room is no failure: the tree shows where it was cut off.
            Err(error) if error.kind == ErrorKind::Limit && recorder.has_overflowed() => None,
            Err(error) => Some(error),
        };
        let has_failed = error.as_ref().is_some_and(|error| !error.is_cutoff());
        match (recorder.finish(has_failed), error) {
            (Some(root), error) => Ok(Reply { error, ..root.into() }),
            (None, Some(error)) => Err(error),
            (None, None) => Ok(Reply::default()),
        }
    }

    /// Marks the reply as one that only confirms a definition or setting.
    pub fn confirming(self) -> Reply {
        Reply { is_confirmation: true, ..self }
    }

    pub fn warn(mut self, warnings: impl IntoIterator<Item = String>) -> Reply {
        self.warnings.extend(warnings);
        self
    }

    /// Whether `max-output` applies.
    pub fn is_bounded(&self) -> bool {
        !matches!(self.content, Content::Nothing | Content::Notice(_))
    }
}
