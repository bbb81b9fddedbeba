//! What the page gets when it runs a text: an answer for each phrase, and the state of the session afterwards.

use super::errors::Failure;
use super::proofs::{Derivation, StepwiseTrace, Trace, characters_in};
use crate::marking::Outline;
use crate::proof::Run;
use serde::Serialize;

/// What has happened since the last request, while a text is run.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Progress {
    pub answers: Vec<Answer>,
    pub downloads: Vec<Download>,
    /// No phrase of the text is left to run.
    pub is_finished: bool,
    pub language: &'static str,
    pub awaiting: Awaiting,
}

/// A file that a command such as `:save` has written.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Download {
    pub name: String,
    pub text: String,
}

/// What the next input will be taken for. A quiz waits for a rule or a term.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Awaiting {
    Phrase,
    Rule,
    Term,
}

/// The answer to one phrase.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Answer {
    pub content: Option<Content>,
    pub warnings: Vec<String>,
    pub remarks: Vec<String>,
    pub error: Option<Failure>,
    /// The line that `--json` would print, if the page has asked for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub record: Option<String>,
}

/// The main part of an answer. The page draws each kind in a way of its own.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Content {
    Formula {
        formula: Vec<Run>,
    },
    Text {
        text: String,
        latex: Option<String>,
    },
    Trace(Trace),
    #[serde(rename = "trace")]
    StepwiseTrace(StepwiseTrace),
    Derivation(Derivation),
    Graph {
        /// In DOT, the language of Graphviz.
        text: String,
    },
    Marking {
        work: Outline,
    },
}

impl Content {
    /// How many characters count towards `max-output`. LaTeX and the statements of rules do not.
    pub fn characters(&self) -> usize {
        match self {
            Content::Formula { formula } => characters_in(formula),
            Content::Text { text, .. } | Content::Graph { text } => text.chars().count(),
            Content::Trace(trace) => trace.characters(),
            Content::StepwiseTrace(stepwise) => stepwise.trace.characters(),
            Content::Derivation(derivation) => derivation.characters(),
            Content::Marking { work } => work.text.chars().count(),
        }
    }
}
