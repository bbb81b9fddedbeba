//! The direct denotational semantics: each command means a partial function on states, built from the
//! meanings of its parts. Where that function is undefined, applying it does not return.

use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::limits::{self, Budget};
use crate::source::Result;

type Function = Box<dyn Fn(State, &mut Budget) -> Result<State>>;

/// `D[c]`
pub(crate) struct Denotation(Option<Function>);

impl Drop for Denotation {
    fn drop(&mut self) {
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

pub(crate) fn denote(command: &Command) -> Denotation {
    limits::deep(|| match command.kind().clone() {
        Kind::Skip => Denotation::IDENTITY,
        Kind::Assign(target, value) => Denotation::new(move |mut state, budget| {
            budget.step()?;
            state.set(target, state.value_of(&value)?);
            Ok(state)
        }),
        Kind::Seq(first, second) => {
            let (first, second) = (denote(&first), denote(&second));
            Denotation::new(move |state, budget| second.apply(first.apply(state, budget)?, budget))
        }
        Kind::If(test, yes, no) => {
            let (yes, no) = (denote(&yes), denote(&no));
            Denotation::new(move |state, budget| {
                if state.satisfies(&test)? { &yes } else { &no }.apply(state, budget)
            })
        }
        Kind::While { test, body, .. } => Functional::new(test, &body).least_fixed_point(),
        Kind::Block(name, initial, body) => {
            let body = denote(&body);
            Denotation::new(move |mut state, budget| {
                let outer = state.set(name, state.value_of(&initial)?);
                let mut state = body.apply(state, budget)?;
                state.set(name, outer);
                Ok(state)
            })
        }
        _ => unreachable!("`Program::require` has refused the others"),
    })
}

/// `F(f) = IF(B[b], f ∘ D[c], id)`, whose least fixed point is the meaning of `while (b) do c`.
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

    pub fn apply(&self, state: State, budget: &mut Budget) -> Result<Image> {
        budget.step()?;
        if state.satisfies(&self.test)? {
            self.body.apply(state, budget).map(Image::Deferred)
        } else {
            Ok(Image::Defined(state))
        }
    }

    /// The limit of the chain `Fⁿ(⊥)`. After n deferrals, `Fⁿ(⊥)(σ)` is `⊥` of some state, and `Fⁿ⁺¹(⊥)(σ)` is
    /// `F(⊥)` of that state; the first link that is defined at `σ` agrees with all later ones.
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
