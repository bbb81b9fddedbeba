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

impl Transition {
    /// The inference that concludes this step, so far with only its side condition above it.
    fn into_inference(self) -> Derivation {
        let mut goal = self.before;
        goal.text(" →");
        let premises = self.side_condition.into_iter().map(Derivation::side_condition).collect();
        let mut inference = Derivation::new(Some(self.rule), goal, premises);
        inference.result = Some(self.after);
        inference
    }
}

impl Derivation {
    /// `chain` starts at the root, and is not empty. No more of it is computed than `max_nodes` allows to show.
    pub fn of_step(mut chain: impl Iterator<Item = Transition>, max_nodes: usize) -> Derivation {
        let mut shown: Vec<Transition> = chain.by_ref().take(max_nodes.max(1)).collect();
        let mut tree = shown.pop().expect("a step has an axiom").into_inference();
        tree.cut_off = chain.next().is_some();
        while let Some(transition) = shown.pop() {
            let mut below = transition.into_inference();
            below.premises.push(tree);
            tree = below;
        }
        tree
    }
}

/// The error for asking for the step of what is `finished`, such as "a value".
pub(crate) fn no_step(finished: &str) -> Diagnostic {
    Diagnostic::command(format!("there is no step to derive: this is {finished}"))
}
