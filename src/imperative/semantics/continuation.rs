//! The continuation semantics: `C[c] s S` is what the whole program does from `c` on, if `s` is what it does
//! after `c`, and `S(X)` what it does once `X` is raised.
//!
//! A continuation returns the next one instead of calling it, so that a long run needs no stack.

use crate::imperative::state::{Outcome, State};
use crate::imperative::syntax::{Command, Kind, Value};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};
use std::rc::Rc;

/// A shared function that can be freed however many others it holds.
struct Shared<Input, Output>(Option<Rc<dyn Fn(Input) -> Output>>)
where
    Input: 'static,
    Output: 'static;

impl<Input, Output> Shared<Input, Output> {
    fn new(function: impl Fn(Input) -> Output + 'static) -> Self {
        Shared(Some(Rc::new(function)))
    }

    fn call(&self, input: Input) -> Output {
        limits::deep(|| self.0.as_ref().expect("only `drop` takes the function")(input))
    }
}

impl<Input, Output> Clone for Shared<Input, Output> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<Input, Output> Drop for Shared<Input, Output> {
    fn drop(&mut self) {
        limits::drop_flat(self.0.take());
    }
}

type Continuation = Shared<State, Result<Bounce>>;
type Handlers = Shared<Symbol, Continuation>;

enum Bounce {
    Continue(Continuation, State),
    Answer(Outcome),
}

pub(super) fn run(command: &Command, mut state: State, budget: &mut Budget) -> Result<Outcome> {
    let answer = |raised| Continuation::new(move |state| Ok(Bounce::Answer(Outcome { state, raised })));
    let mut continuation =
        meaning(command, &answer(None), &Handlers::new(move |exception| answer(Some(exception))));
    loop {
        budget.step()?;
        match continuation.call(state)? {
            Bounce::Continue(next, later) => (continuation, state) = (next, later),
            Bounce::Answer(outcome) => return Ok(outcome),
        }
    }
}

/// `C[command] next handlers`
fn meaning(command: &Command, next: &Continuation, handlers: &Handlers) -> Continuation {
    let (command, next, handlers) = (command.clone(), next.clone(), handlers.clone());
    Continuation::new(move |mut state| {
        let continuation = match command.kind() {
            Kind::Skip => next.clone(),
            Kind::Assign(target, value) => {
                state.set(*target, state.value_of(value)?);
                next.clone()
            }
            Kind::Seq(first, second) => meaning(first, &meaning(second, &next, &handlers), &handlers),
            Kind::If(test, yes, no) => {
                meaning(if state.satisfies(test)? { yes } else { no }, &next, &handlers)
            }
            Kind::While { test, body, .. } if state.satisfies(test)? => {
                meaning(body, &meaning(&command, &next, &handlers), &handlers)
            }
            Kind::While { .. } => next.clone(),
            Kind::Raise(exception) => handlers.call(*exception),
            Kind::Try(body, exception, handler) => {
                let (exception, handler, outer) =
                    (*exception, meaning(handler, &next, &handlers), handlers.clone());
                meaning(
                    body,
                    &next,
                    &Handlers::new(
                        move |raised| if raised == exception { handler.clone() } else { outer.call(raised) },
                    ),
                )
            }
            Kind::Block(name, initial, body) => {
                let (name, outer) = (*name, state.set(*name, state.value_of(initial)?));
                let (after, handlers) = (restoring(name, &outer, next.clone()), handlers.clone());
                meaning(
                    body,
                    &after,
                    &Handlers::new(move |raised| restoring(name, &outer, handlers.call(raised))),
                )
            }
            _ => unreachable!("`Program::require` has refused the others"),
        };
        Ok(Bounce::Continue(continuation, state))
    })
}

/// Gives `name` its outer value again, on either way out of a block.
fn restoring(name: Symbol, outer: &Value, next: Continuation) -> Continuation {
    let outer = outer.clone();
    Continuation::new(move |mut state| {
        state.set(name, outer.clone());
        Ok(Bounce::Continue(next.clone(), state))
    })
}
