//! The direct denotational semantics: each command means a partial function on states, built from the
//! meanings of its parts. Where that function is undefined, applying it does not return.

use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};

type Function = Box<dyn Fn(State, &mut Budget) -> Result<State>>;

/// `D⟦c⟧`. Without a function, it is the identity.
pub(crate) struct Denotation(Option<Function>);

impl Drop for Denotation {
    fn drop(&mut self) {
        // Denotations hold others in chains of any length, which must not be dropped by recursion.
        limits::drop_flat(self.0.take());
    }
}

impl Denotation {
    fn new(function: impl Fn(State, &mut Budget) -> Result<State> + 'static) -> Denotation {
        Denotation(Some(Box::new(function)))
    }

    const IDENTITY: Denotation = Denotation(None);

    pub fn apply(&self, state: State, budget: &mut Budget) -> Result<State> {
        match &self.0 {
            Some(function) => limits::deep(|| function(state, budget)),
            None => Ok(state),
        }
    }
}

/// `D⟦command⟧`
pub(crate) fn denote(command: &Command) -> Denotation {
    limits::deep(|| match command.kind() {
        Kind::Skip => Denotation::IDENTITY,
        Kind::Assign(target, value) => assignment(*target, value.clone()),
        Kind::Seq(first, second) => sequence(denote(first), denote(second)),
        Kind::If(test, yes, no) => conditional(test.clone(), denote(yes), denote(no)),
        Kind::While { test, body, .. } => Functional::new(test.clone(), body).least_fixed_point(),
        Kind::Block(local, initial, body) => block(*local, initial.clone(), denote(body)),
        Kind::Or(..)
        | Kind::Par(..)
        | Kind::Raise(_)
        | Kind::Try(..)
        | Kind::Call(_)
        | Kind::CallWith { .. }
        | Kind::Assert(_) => unreachable!("`Program::require` has refused these"),
    })
}

/// `D⟦x := a⟧σ = σ[x ↦ A⟦a⟧σ]`
fn assignment(target: Symbol, value: Expr) -> Denotation {
    Denotation::new(move |mut state, budget| {
        budget.step()?;
        state.assign(target, &value)?;
        Ok(state)
    })
}

/// `D⟦c1; c2⟧ = D⟦c2⟧ ∘ D⟦c1⟧`
fn sequence(first: Denotation, second: Denotation) -> Denotation {
    Denotation::new(move |state, budget| {
        let between = first.apply(state, budget)?;
        second.apply(between, budget)
    })
}

/// `D⟦if (b) then c1 else c2⟧ = IF(B⟦b⟧, D⟦c1⟧, D⟦c2⟧)`
fn conditional(test: Expr, yes: Denotation, no: Denotation) -> Denotation {
    Denotation::new(move |state, budget| {
        let branch = if state.satisfies(&test)? { &yes } else { &no };
        branch.apply(state, budget)
    })
}

/// `D⟦{ var x = a; c }⟧σ = (D⟦c⟧(σ[x ↦ A⟦a⟧σ]))[x ↦ σ(x)]`
fn block(local: Symbol, initial: Expr, body: Denotation) -> Denotation {
    Denotation::new(move |mut state, budget| {
        let outer_value = state.assign(local, &initial)?;
        let mut state = body.apply(state, budget)?;
        state.set(local, outer_value);
        Ok(state)
    })
}

/// `F(f) = IF(B⟦b⟧, f ∘ D⟦c⟧, id)`, whose least fixed point is the meaning of `while (b) do c`.
pub(crate) struct Functional {
    test: Expr,
    body: Denotation,
}

/// `F(f)(σ)`, for an `f` that is not known yet.
pub(crate) enum Image {
    /// This state, whatever `f` is.
    Defined(State),
    /// `f` of this state.
    Deferred(State),
}

impl Functional {
    pub fn new(test: Expr, body: &Command) -> Functional {
        Functional { test, body: denote(body) }
    }

    /// `F(f)(state)`
    pub fn apply(&self, state: State, budget: &mut Budget) -> Result<Image> {
        budget.step()?;
        if state.satisfies(&self.test)? {
            self.body.apply(state, budget).map(Image::Deferred)
        } else {
            Ok(Image::Defined(state))
        }
    }

    /// `FIX(F)`, the limit of the chain `⊥, F(⊥), F²(⊥), …`. Each turn of the loop below goes one link further. The
    /// first link that is defined at a state agrees there with all later ones, so it gives the value of the limit.
    fn least_fixed_point(self) -> Denotation {
        Denotation::new(move |mut state, budget| {
            loop {
                match self.apply(state, budget)? {
                    Image::Defined(result) => return Ok(result),
                    Image::Deferred(next) => state = next,
                }
            }
        })
    }
}
