//! Derivation trees, and their form in JSON.
//!
//! Each judgement is kept in two halves, since a derivation that fails has goals without a result. In
//! `1 + 2 ⇓ 3` the goal is `1 + 2 ⇓` and the result is `3`. If no result was found, it is shown as `1 + 2 ⇓ ?`.

use super::{Formula, Rule};
use crate::limits;
use serde::{Serialize, Serializer};

/// A judgement, with the rule that concludes it and the derivations of its premises.
#[derive(Default)]
pub(crate) struct Derivation {
    /// `None` for a side condition, and for a goal that no rule fits.
    pub rule: Option<Rule>,
    /// The judgement up to what the rules compute: `e ⇓` or `Γ ⊢ e ::`.
    pub goal: Formula,
    /// What they compute, which is empty for a plain claim such as `τ <: τ`.
    /// `None` if the derivation failed or was cut off before the result was known.
    pub result: Option<Formula>,
    pub premises: Vec<Derivation>,
    /// The derivation fails at this very node.
    pub failed: bool,
    /// `max-shown` was reached before all premises were recorded.
    pub cut_off: bool,
    /// At the root, the signs in the tree that are written otherwise on paper.
    pub signs: &'static [Sign],
    /// At the root, the bounds of its type variables, if its judgement has no context to show them in.
    pub bounds: Option<Formula>,
}

/// A sign that LaTeX sets otherwise than it is typed, as `∧` for `&&`.
pub(crate) struct Sign {
    pub typed: &'static str,
    pub on_paper: &'static str,
}

/// A derivation can be very deep, so freeing it must not recurse.
impl Drop for Derivation {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::take(&mut self.premises));
    }
}

impl Derivation {
    /// A node whose judgement computes nothing.
    pub fn new(rule: Option<Rule>, goal: Formula, premises: Vec<Derivation>) -> Derivation {
        let result = Some(Formula::default());
        Derivation { rule, goal, result, premises, failed: false, cut_off: false, signs: &[], bounds: None }
    }

    pub fn side_condition(claim: Formula) -> Derivation {
        Derivation::new(None, claim, Vec::new())
    }

    /// The judgement with `?` for its result.
    pub fn question(&self) -> Formula {
        let mut question = self.goal.clone();
        let computes_nothing = self.result.as_ref().is_some_and(Formula::is_empty);
        question.text_if(!computes_nothing, " ?");
        question
    }

    /// The whole judgement, or the question if its result is not known.
    pub fn conclusion(&self) -> Formula {
        match &self.result {
            Some(result) if !result.is_empty() => {
                let mut conclusion = self.goal.clone();
                conclusion.gap().append(result);
                conclusion
            }
            _ => self.question(),
        }
    }

    pub fn is_side_condition(&self) -> bool {
        self.rule.is_none() && self.result.is_some()
    }

    /// All nodes, each before its premises.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.premises.iter().rev());
            Some(node)
        })
    }
}

#[derive(Serialize)]
struct InferenceInJson<'a> {
    rule: &'a str,
    conclusion: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    failed: bool,
    premises: Vec<&'a Derivation>,
}

/// In JSON, the side conditions that hold are a part of the conclusion: `… if a and b`.
impl Serialize for Derivation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut conclusion = self.conclusion().for_json();
        let mut premises = Vec::new();
        let mut conjunction = " if ";
        for premise in &self.premises {
            if premise.is_side_condition() && !premise.failed {
                conclusion += conjunction;
                conclusion += &premise.goal.for_json();
                conjunction = " and ";
            } else {
                premises.push(premise);
            }
        }
        let rule = self.rule.map_or("", Rule::name);
        let inference = InferenceInJson { rule, conclusion, failed: self.failed, premises };
        limits::deep(|| inference.serialize(serializer))
    }
}
