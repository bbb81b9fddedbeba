//! Normalisation by evaluation: a term is evaluated into a lazy domain of functions, and a function is read
//! back by applying it to a fresh variable. Arguments are evaluated only if needed, and then once, so this finds
//! the normal form whenever normal order does. Both phases keep their stacks on the heap.

use super::term::{Kind, Term};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};
use std::{cell::RefCell, rc::Rc};

#[derive(Clone)]
enum Value {
    /// A λ and the values of its loose variables.
    Function(Term, Environment),
    /// A variable and its arguments, the last first.
    Neutral(Head, Environment),
}

#[derive(Clone, Copy)]
enum Head {
    Free(Symbol),
    /// The variable of the λ at this depth of the result.
    Fresh(u32),
}

#[derive(Clone, Default)]
struct Environment(Option<Rc<Entry>>);

struct Entry {
    first: Thunk,
    rest: Environment,
}

#[derive(Clone)]
struct Thunk(Rc<RefCell<Suspension>>);

enum Suspension {
    Delayed(Term, Environment),
    Running,
    Forced(Value),
}

/// Every long chain runs through environments, so only they need care.
impl Drop for Environment {
    fn drop(&mut self) {
        if let Some(last_owner) = self.0.take_if(|entry| Rc::strong_count(entry) == 1) {
            limits::drop_flat(last_owner);
        }
    }
}

impl Environment {
    fn with(self, first: Thunk) -> Environment {
        Environment(Some(Rc::new(Entry { first, rest: self })))
    }

    fn iter(&self) -> impl Iterator<Item = &Thunk> {
        std::iter::successors(self.0.as_deref(), |entry| entry.rest.0.as_deref()).map(|entry| &entry.first)
    }

    fn get(&self, index: u32) -> Thunk {
        limits::charge(index as usize / 16);
        self.iter().nth(index as usize).expect("terms are well scoped").clone()
    }
}

impl Thunk {
    fn new(suspension: Suspension) -> Thunk {
        Thunk(Rc::new(RefCell::new(suspension)))
    }
}

/// What waits for a value.
enum Frame {
    Apply(Thunk),
    Update(Thunk),
}

/// Evaluates until a λ or a variable is at the head.
fn force(thunk: Thunk, stack: &mut Vec<Frame>, budget: &mut Budget) -> Result<Value> {
    let mut next = thunk;
    'force: loop {
        let suspension = next.0.replace(Suspension::Running);
        let (mut control, mut value) = match suspension {
            Suspension::Delayed(term, environment) => (Some((term, environment)), None),
            Suspension::Forced(value) => (None, Some(value)),
            Suspension::Running => unreachable!("without `letrec`, no thunk needs itself"),
        };
        // A thunk that nobody else holds needs no update, which keeps loops in constant space.
        if Rc::strong_count(&next.0) > 1 {
            stack.push(Frame::Update(next));
        }
        loop {
            if let Some((term, environment)) = control.take() {
                match term.kind() {
                    Kind::App(function, argument) => {
                        stack.push(Frame::Apply(match argument.written() {
                            Kind::Bound(index) => environment.get(*index),
                            _ => Thunk::new(Suspension::Delayed(argument.clone(), environment.clone())),
                        }));
                        control = Some((function.clone(), environment));
                        continue;
                    }
                    Kind::Bound(index) => {
                        next = environment.get(*index);
                        continue 'force;
                    }
                    Kind::Free(name) => {
                        value = Some(Value::Neutral(Head::Free(*name), Environment::default()))
                    }
                    _ => value = Some(Value::Function(term, environment)),
                }
            }
            match (value.take().expect("there is a term or a value"), stack.pop()) {
                (result, None) => return Ok(result),
                (result, Some(Frame::Update(thunk))) => {
                    thunk.0.replace(Suspension::Forced(result.clone()));
                    value = Some(result);
                }
                (Value::Neutral(head, arguments), Some(Frame::Apply(argument))) => {
                    value = Some(Value::Neutral(head, arguments.with(argument)))
                }
                (Value::Function(function, environment), Some(Frame::Apply(argument))) => {
                    budget.step()?;
                    limits::admit_depth(stack.len(), limits::CALL_DEPTH)?;
                    control = Some((body(&function).1.clone(), environment.with(argument)));
                }
            }
        }
    }
}

fn body(function: &Term) -> (Symbol, &Term) {
    let Kind::Lambda(name, body) = function.kind() else { unreachable!("a function is a λ") };
    (*name, body)
}

enum Task {
    /// Read this back, under so many λ.
    Read(Thunk, u32),
    MakeLambda(Symbol),
    MakeApp,
}

pub(super) fn normalize(term: &Term, budget: &mut Budget) -> Result<Term> {
    let mut tasks =
        vec![Task::Read(Thunk::new(Suspension::Delayed(term.clone(), Environment::default())), 0)];
    let (mut results, mut stack) = (Vec::new(), Vec::new());
    let pop = |results: &mut Vec<Term>| results.pop().expect("each task finds its operands");
    while let Some(task) = tasks.pop() {
        limits::checkpoint();
        limits::admit_depth(tasks.len(), limits::CALL_DEPTH / 2)?;
        let result = match task {
            Task::Read(thunk, depth) => match force(thunk, &mut stack, budget)? {
                Value::Function(function, environment) => {
                    let (name, body) = body(&function);
                    let fresh = Thunk::new(Suspension::Forced(Value::Neutral(
                        Head::Fresh(depth),
                        Environment::default(),
                    )));
                    let applied = Thunk::new(Suspension::Delayed(body.clone(), environment.with(fresh)));
                    tasks.extend([Task::MakeLambda(name), Task::Read(applied, depth + 1)]);
                    continue;
                }
                Value::Neutral(head, arguments) => {
                    tasks.extend(
                        arguments
                            .iter()
                            .flat_map(|argument| [Task::MakeApp, Task::Read(argument.clone(), depth)]),
                    );
                    Term::new(match head {
                        Head::Free(name) => Kind::Free(name),
                        Head::Fresh(level) => Kind::Bound(depth - level - 1),
                    })
                }
            },
            Task::MakeLambda(name) => Term::new(Kind::Lambda(name, pop(&mut results))),
            Task::MakeApp => {
                let argument = pop(&mut results);
                Term::app(pop(&mut results), argument)
            }
        };
        results.push(result);
    }
    Ok(pop(&mut results))
}
