//! The four kinds of judgement that an entry of a derivation can be.

use super::configuration::Configuration;
use super::environment::Environment;
use super::memory::Memory;
use crate::imperative::syntax::{Command, Expr, Sort, Triple};
use crate::imperative::types::Subject;
use crate::marking::{Checked, Premises, Transition};
use crate::source::{Span, Symbol};
use std::collections::BTreeMap;

pub(super) enum Judgement {
    /// `⟨c, σ⟩ → ⟨c', σ'⟩`
    Step(Transition<Configuration>),
    /// `⟨c, σ⟩ ⇓ σ'`
    Run(Run),
    /// `Γ ⊢ e :: τ` or `Γ ⊢ c ✓`
    Typing(Typing),
    /// `{P} c {Q}` or `[P] c [Q]`
    Triple(Triple),
}

/// `⟨c, σ⟩ ⇓ σ'`, or in `whilep`, `P, E₀, E ⊢ ⟨c, s⟩ ⇓ s'`.
pub(super) struct Run {
    pub start: Start,
    pub end: End,
    /// `E₀`, which is the environment at the root of the derivation.
    pub global_environment: Environment,
}

/// What stands to the left of `⇓`.
#[derive(Clone)]
pub(super) struct Start {
    pub environment: Environment,
    pub command: Command,
    pub memory: Memory,
}

/// What stands to the right of `⇓`: `σ'`, or `raise X, σ'`.
#[derive(Clone)]
pub(super) struct End {
    pub raised: Option<Symbol>,
    pub memory: Memory,
}

/// `Γ`, which gives each variable its type.
pub(super) type Context = BTreeMap<&'static str, Sort>;

pub(super) struct Typing {
    pub context: Context,
    pub claim: TypeClaim,
}

/// What stands to the right of `⊢`.
pub(super) enum TypeClaim {
    /// `c ✓`
    WellTyped(Command),
    /// `e :: τ`
    HasType { expression: Expr, sort: Sort, place_of_sort: Span },
}

impl Judgement {
    pub fn as_step(&self) -> Option<&Transition<Configuration>> {
        if let Judgement::Step(step) = self { Some(step) } else { None }
    }

    pub fn as_run(&self) -> Option<&Run> {
        if let Judgement::Run(run) = self { Some(run) } else { None }
    }

    pub fn as_typing(&self) -> Option<&Typing> {
        if let Judgement::Typing(typing) = self { Some(typing) } else { None }
    }

    pub fn as_triple(&self) -> Option<&Triple> {
        if let Judgement::Triple(triple) = self { Some(triple) } else { None }
    }
}

impl Typing {
    pub fn subject(&self) -> Subject<'_> {
        match &self.claim {
            TypeClaim::WellTyped(command) => Subject::Command(command),
            TypeClaim::HasType { expression, .. } => Subject::Expression(expression),
        }
    }

    /// The type that is claimed. A command has none.
    pub fn sort(&self) -> Option<Sort> {
        match self.claim {
            TypeClaim::WellTyped(_) => None,
            TypeClaim::HasType { sort, .. } => Some(sort),
        }
    }
}

/// Checks that so many premises are written, of whatever kind, or that a gap stands for the missing ones.
pub(super) fn require_premises(premises: &Premises<Judgement>, count: usize) -> Checked {
    let of_any_kind = Some;
    premises.require_count(count, of_any_kind)
}
