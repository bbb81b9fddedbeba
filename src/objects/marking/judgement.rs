//! The four kinds of judgement that an entry of a tree can state in the object calculi.

use super::claim::Claim;
use super::configuration::Configuration;
use super::typing::judgement::Typing;
use crate::marking::Transition;
use crate::objects::syntax::Frame;

/// The frames of a step or an evaluation are the objects and classes that its subject is part of.
pub(super) enum Judgement {
    /// `e → e'`
    Step(Transition<Configuration>, Vec<Frame>),
    /// `e ⇓ v`
    Evaluation(Transition<Configuration>, Vec<Frame>),
    /// `Γ ⊢ e :: τ`
    Typing(Typing),
    /// `τ ≲ τ'` or `τ ∼ τ'`
    Relation(Claim),
}

impl Judgement {
    pub fn as_step(&self) -> Option<&Transition<Configuration>> {
        if let Judgement::Step(step, _) = self { Some(step) } else { None }
    }

    pub fn as_typing(&self) -> Option<&Typing> {
        if let Judgement::Typing(typing) = self { Some(typing) } else { None }
    }

    pub fn as_claim(&self) -> Option<&Claim> {
        if let Judgement::Relation(claim) = self { Some(claim) } else { None }
    }

    pub fn is_claim(&self) -> bool {
        self.as_claim().is_some()
    }

    /// The two sides of a step or an evaluation.
    pub fn transition(&self) -> Option<&Transition<Configuration>> {
        match self {
            Judgement::Step(transition, _) | Judgement::Evaluation(transition, _) => Some(transition),
            Judgement::Typing(_) | Judgement::Relation(_) => None,
        }
    }

    pub fn frames(&self) -> &[Frame] {
        match self {
            Judgement::Step(_, frames) | Judgement::Evaluation(_, frames) => frames,
            Judgement::Typing(_) | Judgement::Relation(_) => &[],
        }
    }
}
