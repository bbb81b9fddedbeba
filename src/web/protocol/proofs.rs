//! Traces and derivations as flat lists. Each comes with the rules that it uses, with a legend that explains its
//! abbreviations, and with its LaTeX.

use super::errors::Failure;
use crate::proof::Run;
use serde::Serialize;

/// A rule as it stands on paper.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Rule {
    pub name: String,
    pub premises: Vec<String>,
    pub conclusion: String,
    /// Completes "this rule is for …".
    pub situation: String,
}

/// A computation in small steps.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Trace {
    pub moments: Vec<Moment>,
    /// The computation goes on after the last moment.
    pub is_cut_off: bool,
    pub rules: Vec<Rule>,
    /// An equation for each abbreviation.
    pub legend: Vec<Vec<Run>>,
    pub latex: String,
}

/// One state of a computation.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Moment {
    pub state: Vec<Run>,
    /// The rules of the step that led here, as positions in the `rules` of the trace.
    pub rules: Vec<usize>,
}

/// The trace of `:step`, which the page reveals one step at a time.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct StepwiseTrace {
    #[serde(flatten)]
    pub trace: Trace,
    /// Always true. The page tells the two kinds of trace apart by it.
    pub is_stepwise: bool,
    /// Why the last state has no step. It is shown only once the user has got there.
    pub error: Option<Failure>,
}

/// A derivation tree.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Derivation {
    /// Each judgement comes before those of its premises.
    pub nodes: Vec<Judgement>,
    pub rules: Vec<Rule>,
    /// An equation for each abbreviation.
    pub legend: Vec<Vec<Run>>,
    pub latex: String,
}

/// One node of a derivation.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Judgement {
    pub conclusion: Vec<Run>,
    /// A position in the `rules` of the derivation. A side condition has none, nor has a goal that no rule fits.
    pub rule: Option<usize>,
    /// What stands beside the bar.
    pub caption: String,
    /// How many premises it has.
    pub premises: usize,
    /// The derivation fails at this very node.
    pub has_failed: bool,
    /// It has more premises than are shown.
    pub is_cut_off: bool,
}

impl Trace {
    pub(super) fn characters(&self) -> usize {
        let states = self.moments.iter().map(|moment| &moment.state);
        states.chain(&self.legend).map(|formula| characters_in(formula)).sum()
    }
}

impl Derivation {
    pub(super) fn characters(&self) -> usize {
        let conclusions = self.nodes.iter().map(|node| &node.conclusion);
        conclusions.chain(&self.legend).map(|formula| characters_in(formula)).sum()
    }
}

pub(super) fn characters_in(formula: &[Run]) -> usize {
    formula.iter().map(|run| run.text.chars().count()).sum()
}
