//! The continuation semantics. `C⟦c⟧ k S` is what the whole program does from `c` on, given that `k` is what it does
//! after `c`, and `S(X)` what it does once `X` is raised. Here `k` is called `next`, and `S` is called `handlers`.
//!
//! A continuation returns the next one instead of calling it, so that a long run needs no stack.

use crate::imperative::state::{Outcome, State};
use crate::imperative::syntax::{Command, Kind, Value};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};
use std::rc::Rc;

type Continuation = SharedFunction<State, Result<Progress>>;
type Handlers = SharedFunction<Symbol, Continuation>;

/// What applying a continuation gives.
enum Progress {
    /// The answer is what this continuation makes of this state.
    Continue(Continuation, State),
    Answer(Outcome),
}

pub(super) fn run(command: &Command, mut state: State, budget: &mut Budget) -> Result<Outcome> {
    let uncaught = Handlers::new(|exception| end_of_program(Some(exception)));
    let mut continuation = meaning(command, &end_of_program(None), &uncaught);
    loop {
        budget.step()?;
        match continuation.call(state)? {
            Progress::Continue(next, next_state) => {
                continuation = next;
                state = next_state;
            }
            Progress::Answer(outcome) => return Ok(outcome),
        }
    }
}

fn end_of_program(raised: Option<Symbol>) -> Continuation {
    Continuation::new(move |state| Ok(Progress::Answer(Outcome { state, raised })))
}

/// `C⟦command⟧ next handlers`
fn meaning(command: &Command, next: &Continuation, handlers: &Handlers) -> Continuation {
    let command = command.clone();
    let next = next.clone();
    let handlers = handlers.clone();
    Continuation::new(move |mut state| {
        let continuation = right_side(&command, &next, &handlers, &mut state)?;
        Ok(Progress::Continue(continuation, state))
    })
}

/// The equations. The right side of each is a continuation, applied to what this function makes of `state`.
#[inline(always)]
fn right_side(
    command: &Command,
    next: &Continuation,
    handlers: &Handlers,
    state: &mut State,
) -> Result<Continuation> {
    Ok(match command.kind() {
        // C⟦skip⟧ k S σ = k σ
        Kind::Skip => next.clone(),
        // C⟦x := a⟧ k S σ = k (σ[x ↦ A⟦a⟧σ])
        Kind::Assign(target, value) => {
            state.assign(*target, value)?;
            next.clone()
        }
        // C⟦c1; c2⟧ k S = C⟦c1⟧ (C⟦c2⟧ k S) S
        Kind::Seq(first, second) => meaning(first, &meaning(second, next, handlers), handlers),
        // C⟦if (b) then c1 else c2⟧ k S = IF(B⟦b⟧, C⟦c1⟧ k S, C⟦c2⟧ k S)
        Kind::If(test, yes, no) => {
            let branch = if state.satisfies(test)? { yes } else { no };
            meaning(branch, next, handlers)
        }
        // C⟦while (b) do c⟧ k S = FIX(λf. IF(B⟦b⟧, C⟦c⟧ f S, k))
        Kind::While { test, body, .. } => {
            if state.satisfies(test)? {
                meaning(body, &meaning(command, next, handlers), handlers)
            } else {
                next.clone()
            }
        }
        // C⟦raise X⟧ k S = S(X)
        Kind::Raise(exception) => handlers.call(*exception),
        // C⟦try c1 catch X c2⟧ k S = C⟦c1⟧ k S[X ↦ C⟦c2⟧ k S]
        Kind::Try(body, caught, handler) => {
            meaning(body, next, &catching(handlers.clone(), *caught, meaning(handler, next, handlers)))
        }
        // The variable of a block gets its outer value back on either way out.
        Kind::Block(local, initial, body) => {
            let outer_value = state.assign(*local, initial)?;
            let after = restoring(*local, outer_value.clone(), next.clone());
            meaning(body, &after, &restoring_before_each(*local, outer_value, handlers.clone()))
        }
        Kind::Or(..) | Kind::Par(..) | Kind::Call(_) | Kind::CallWith { .. } | Kind::Assert(_) => {
            unreachable!("`Program::require` has refused these")
        }
    })
}

/// `outer[caught ↦ handler]`
fn catching(outer: Handlers, caught: Symbol, handler: Continuation) -> Handlers {
    Handlers::new(move |raised| if raised == caught { handler.clone() } else { outer.call(raised) })
}

/// `λσ. next (σ[name ↦ value])`
fn restoring(name: Symbol, value: Value, next: Continuation) -> Continuation {
    Continuation::new(move |mut state| {
        state.set(name, value.clone());
        Ok(Progress::Continue(next.clone(), state))
    })
}

/// `λX. λσ. outer(X) (σ[name ↦ value])`
fn restoring_before_each(name: Symbol, value: Value, outer: Handlers) -> Handlers {
    Handlers::new(move |raised| restoring(name, value.clone(), outer.call(raised)))
}

/// A closure that is cheap to clone. Closures hold others in chains of any length, so calling and dropping one take
/// care not to overflow the stack.
struct SharedFunction<Input: 'static, Output: 'static>(Option<Rc<dyn Fn(Input) -> Output>>);

impl<Input, Output> SharedFunction<Input, Output> {
    fn new(function: impl Fn(Input) -> Output + 'static) -> Self {
        SharedFunction(Some(Rc::new(function)))
    }

    fn call(&self, input: Input) -> Output {
        let function = self.0.as_ref().expect("only `drop` takes the function");
        limits::deep(|| function(input))
    }
}

impl<Input, Output> Clone for SharedFunction<Input, Output> {
    fn clone(&self) -> Self {
        SharedFunction(self.0.clone())
    }
}

impl<Input, Output> Drop for SharedFunction<Input, Output> {
    fn drop(&mut self) {
        limits::drop_flat(self.0.take());
    }
}
