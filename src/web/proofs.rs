//! Traces and derivations, as the page gets them: flat lists, with their rules and abbreviations beside them.

use crate::proof::latex::{self, Form};
use crate::proof::{Derivation, Formula, Legend, Rule, Trace};
use crate::settings::Settings;
use serde_json::{Value, json};

/// How many characters a term of a trace, and a judgement, may have before its parts are abbreviated.
const TERM_WIDTH: usize = 90;
const JUDGEMENT_WIDTH: usize = 48;

/// The rules that a proof mentions.
#[derive(Default)]
struct Rules(Vec<Rule>);

impl Rules {
    fn position(&mut self, rule: Rule) -> usize {
        self.0.iter().position(|known| *known == rule).unwrap_or_else(|| {
            self.0.push(rule);
            self.0.len() - 1
        })
    }

    fn json(&self) -> Value {
        let rule = |rule: Rule| {
            json!({
                "name": rule.name(),
                "premises": rule.premises(),
                "conclusion": rule.conclusion(),
                "situation": rule.situation(),
            })
        };
        self.0.iter().copied().map(rule).collect()
    }
}

/// The formulas with their long parts abbreviated, and the equations that explain those.
fn abbreviated(formulas: &[Formula], width: usize, ascii: bool) -> (Vec<Value>, Value) {
    let mut legend = Legend::default();
    formulas.iter().for_each(|formula| _ = legend.fit(&legend.apply(formula), width));
    let runs = |formula: Formula| json!(formula.runs(ascii));
    let shown = formulas.iter().map(|formula| runs(legend.apply(formula))).collect();
    (shown, legend.equations_for(formulas).into_iter().map(runs).collect())
}

pub(super) fn trace(trace: &Trace, settings: &Settings) -> Value {
    let states = Vec::from_iter(trace.moments.iter().map(|moment| moment.state.clone()));
    let ((states, legend), mut rules) = (abbreviated(&states, TERM_WIDTH, settings.ascii), Rules::default());
    let moment = |(index, state)| {
        let own = trace.rules_into(index).unwrap_or_default().iter().map(|rule| rules.position(*rule));
        json!({ "state": state, "rules": Vec::from_iter(own) })
    };
    let moments = Value::from_iter(states.into_iter().enumerate().map(moment));
    json!({
        "kind": "trace",
        "moments": moments,
        "isCutOff": trace.last().rules().is_some(),
        "rules": rules.json(),
        "legend": legend,
        "latex": latex::trace(trace, settings.style(), Form::Fragment).text,
    })
}

/// Each node comes before its premises.
pub(super) fn derivation(root: &Derivation, settings: &Settings) -> Value {
    let conclusions = Vec::from_iter(root.nodes().map(Derivation::conclusion));
    let (conclusions, legend) = abbreviated(&conclusions, JUDGEMENT_WIDTH, settings.ascii);
    let mut rules = Rules::default();
    let node = |(node, conclusion): (&Derivation, Value)| {
        json!({
            "conclusion": conclusion,
            "rule": node.rule.map(|rule| rules.position(rule)),
            "caption": node.caption(),
            "premises": node.premises.len(),
            "hasFailed": node.failed,
            "isCutOff": node.cut_off,
        })
    };
    let nodes = Value::from_iter(root.nodes().zip(conclusions).map(node));
    json!({
        "kind": "derivation",
        "nodes": nodes,
        "rules": rules.json(),
        "legend": legend,
        "latex": latex::derivation(root, settings.style(), Form::Fragment).text,
    })
}
