//! Turns traces and derivations into the flat lists that the page draws.
//!
//! Long parts of a formula are abbreviated, as on a blackboard, and a legend explains them. Each rule is sent once,
//! and the steps and nodes refer to it by its position.

use super::protocol::{self, Judgement, Moment};
use crate::proof::latex::{self, Form};
use crate::proof::{Derivation, Formula, Legend, Rule, Run, Trace};
use crate::settings::Settings;

/// How many characters a state of a trace may have before its parts are abbreviated.
const STATE_WIDTH: usize = 90;
/// The same for a judgement, of which several stand side by side.
const JUDGEMENT_WIDTH: usize = 48;

pub(super) fn trace(trace: &Trace, settings: &Settings) -> protocol::Trace {
    let states: Vec<Formula> = trace.moments.iter().map(|moment| moment.state.clone()).collect();
    let abbreviated = abbreviate(&states, STATE_WIDTH, settings);
    let mut used_rules = UsedRules::default();
    let mut moments = Vec::new();
    for (index, state) in abbreviated.formulas.into_iter().enumerate() {
        let rules_of_step = trace.rules_into(index).unwrap_or_default();
        let rules = rules_of_step.iter().map(|rule| used_rules.position_of(*rule)).collect();
        moments.push(Moment { state, rules });
    }
    protocol::Trace {
        moments,
        is_cut_off: trace.last().rules().is_some(),
        rules: used_rules.statements(),
        legend: abbreviated.legend,
        latex: latex::trace(trace, settings.style(), Form::Fragment).text,
    }
}

pub(super) fn derivation(root: &Derivation, settings: &Settings) -> protocol::Derivation {
    let conclusions: Vec<Formula> = root.nodes().map(Derivation::conclusion).collect();
    let abbreviated = abbreviate(&conclusions, JUDGEMENT_WIDTH, settings);
    let mut used_rules = UsedRules::default();
    let mut nodes = Vec::new();
    for (node, conclusion) in root.nodes().zip(abbreviated.formulas) {
        nodes.push(Judgement {
            conclusion,
            rule: node.rule.map(|rule| used_rules.position_of(rule)),
            caption: node.caption(),
            premises: node.premises.len(),
            has_failed: node.failed,
            is_cut_off: node.cut_off,
        });
    }
    protocol::Derivation {
        nodes,
        rules: used_rules.statements(),
        legend: abbreviated.legend,
        latex: latex::derivation(root, settings.style(), Form::Fragment).text,
    }
}

/// The rules of a proof, in the order of their first use.
#[derive(Default)]
struct UsedRules(Vec<Rule>);

impl UsedRules {
    /// Adds the rule if it is new.
    fn position_of(&mut self, rule: Rule) -> usize {
        if let Some(position) = self.0.iter().position(|used| *used == rule) {
            return position;
        }
        self.0.push(rule);
        self.0.len() - 1
    }

    fn statements(&self) -> Vec<protocol::Rule> {
        self.0.iter().copied().map(statement).collect()
    }
}

fn statement(rule: Rule) -> protocol::Rule {
    protocol::Rule {
        name: rule.name().into(),
        premises: rule.premises().iter().map(|premise| premise.to_string()).collect(),
        conclusion: rule.conclusion().into(),
        situation: rule.situation().into(),
    }
}

struct Abbreviated {
    formulas: Vec<Vec<Run>>,
    /// An equation for each abbreviation.
    legend: Vec<Vec<Run>>,
}

/// All the abbreviations are chosen before any formula is written, so that a part looks the same wherever it occurs.
fn abbreviate(formulas: &[Formula], width: usize, settings: &Settings) -> Abbreviated {
    let mut legend = Legend::default();
    for formula in formulas {
        let shortened = legend.apply(formula);
        // This adds to the legend whatever else the formula needs in order to fit.
        legend.fit(&shortened, width);
    }
    Abbreviated {
        formulas: formulas.iter().map(|formula| legend.apply(formula).runs(settings.ascii)).collect(),
        legend: legend.equations_for(formulas).iter().map(|equation| equation.runs(settings.ascii)).collect(),
    }
}
