//! The derivation of one small step: a chain of rules with one premise each, and an axiom on top.

use super::{Derivation, Formula, Rule};
use crate::source::Diagnostic;

/// `before → after`, by `rule`.
pub(crate) struct Transition {
    pub rule: Rule,
    pub before: Formula,
    pub after: Formula,
    pub side_condition: Option<Formula>,
}

impl Derivation {
    /// `chain` starts at the root, and is not empty.
    pub fn of_step(mut chain: impl Iterator<Item = Transition>, max_nodes: usize) -> Derivation {
        let shown: Vec<Transition> = chain.by_ref().take(max_nodes.max(1)).collect();
        let (mut above, is_cut_off) = (None, chain.next().is_some());
        for Transition { rule, mut before, after, side_condition } in shown.into_iter().rev() {
            before.text(" →");
            let cut_off = is_cut_off && above.is_none();
            let premises = side_condition.map(Derivation::side_condition).into_iter().chain(above).collect();
            let mut node = Derivation::new(Some(rule), before, premises);
            (node.result, node.cut_off) = (Some(after), cut_off);
            above = Some(node);
        }
        above.expect("a step has an axiom")
    }
}

/// The error for asking for the step of what is `finished`, such as "a value".
pub(crate) fn no_step(finished: &str) -> Diagnostic {
    Diagnostic::command(format!("there is no step to derive: this is {finished}"))
}
