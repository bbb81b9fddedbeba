//! The engine `fast`: finds a normal form by evaluation, without substituting.
//!
//! It has two halves. The [`Evaluator`] runs a term like a lazy functional program, until a λ or a variable is at
//! its head. The [`ReadBack`] turns that value into a term. To get under a λ, it applies the function to a fresh
//! variable and has that evaluated in turn.
//!
//! An argument is evaluated only if it is needed, and then once, so this finds the normal form whenever normal
//! order does. Both halves keep their stacks on the heap, since terms can be millions of levels deep.

use super::term::{Kind, Term};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};
use std::{cell::RefCell, rc::Rc};

pub(super) fn normalize(term: &Term, budget: &mut Budget) -> Result<Term> {
    let thunk = Thunk::delayed(term.clone(), ThunkList::default());
    let read_back = ReadBack {
        evaluator: Evaluator { stack: Vec::new(), budget },
        tasks: vec![Task::Read { thunk, depth: 0 }],
        results: Vec::new(),
    };
    read_back.run()
}

/// A term that has been evaluated as far as its head.
#[derive(Clone)]
enum Value {
    /// A λ, with what its loose indices stand for.
    Function { lambda: Term, environment: ThunkList },
    /// A variable with the arguments that it is applied to, the last first. No step can be taken at its head.
    Neutral { head: Head, arguments: ThunkList },
}

#[derive(Clone, Copy)]
enum Head {
    Free(Symbol),
    /// The variable of the λ that stands under so many others in the normal form.
    Fresh(u32),
}

impl Value {
    fn variable(head: Head) -> Value {
        Value::Neutral { head, arguments: ThunkList::default() }
    }
}

/// A term that is evaluated when it is first needed. All clones of a thunk then share the value.
#[derive(Clone)]
struct Thunk(Rc<RefCell<ThunkState>>);

enum ThunkState {
    Delayed { term: Term, environment: ThunkList },
    Running,
    Forced(Value),
}

impl Thunk {
    fn delayed(term: Term, environment: ThunkList) -> Thunk {
        Thunk(Rc::new(RefCell::new(ThunkState::Delayed { term, environment })))
    }

    fn forced(value: Value) -> Thunk {
        Thunk(Rc::new(RefCell::new(ThunkState::Forced(value))))
    }
}

/// A linked list whose tails are shared. In an environment, entry `n` is what the index `n` stands for.
#[derive(Clone, Default)]
struct ThunkList(Option<Rc<Link>>);

struct Link {
    first: Thunk,
    rest: ThunkList,
}

impl ThunkList {
    fn with_first(self, first: Thunk) -> ThunkList {
        ThunkList(Some(Rc::new(Link { first, rest: self })))
    }

    fn iter(&self) -> impl Iterator<Item = &Thunk> {
        std::iter::successors(self.0.as_deref(), |link| link.rest.0.as_deref()).map(|link| &link.first)
    }

    fn get(&self, index: u32) -> Thunk {
        // Following sixteen links is about as much work as a step.
        limits::charge(index as usize / 16);
        self.iter().nth(index as usize).expect("terms are well scoped").clone()
    }
}

/// Freeing must not recurse deeply. Every long chain of thunks and values runs through lists, so only they need care.
impl Drop for ThunkList {
    fn drop(&mut self) {
        if let Some(unshared) = self.0.take_if(|link| Rc::strong_count(link) == 1) {
            limits::drop_flat(unshared);
        }
    }
}

/// A machine for call by need.
struct Evaluator<'a> {
    stack: Vec<Frame>,
    budget: &'a mut Budget,
}

/// What the machine does next.
enum Control {
    Evaluate {
        term: Term,
        environment: ThunkList,
    },
    /// Hand this value to the frame on top of the stack.
    Return(Value),
}

/// What waits for a value.
enum Frame {
    /// The value is to be applied to this argument.
    Apply(Thunk),
    /// The value is that of this thunk, which is to remember it.
    Update(Thunk),
}

impl Evaluator<'_> {
    fn force(&mut self, thunk: Thunk) -> Result<Value> {
        let mut control = self.enter(thunk);
        loop {
            control = match control {
                Control::Evaluate { term, environment } => self.evaluate(term, environment),
                Control::Return(value) => match self.stack.pop() {
                    None => return Ok(value),
                    Some(Frame::Apply(argument)) => self.apply(value, argument)?,
                    Some(Frame::Update(thunk)) => {
                        thunk.0.replace(ThunkState::Forced(value.clone()));
                        Control::Return(value)
                    }
                },
            };
        }
    }

    #[inline(always)]
    fn enter(&mut self, thunk: Thunk) -> Control {
        let state = thunk.0.replace(ThunkState::Running);
        // A thunk that nobody else holds needs no update, which keeps loops in constant space.
        if Rc::strong_count(&thunk.0) > 1 {
            self.stack.push(Frame::Update(thunk));
        }
        match state {
            ThunkState::Delayed { term, environment } => Control::Evaluate { term, environment },
            ThunkState::Forced(value) => Control::Return(value),
            ThunkState::Running => unreachable!("without `letrec`, no thunk needs itself"),
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, term: Term, environment: ThunkList) -> Control {
        match term.kind() {
            Kind::App(function, argument) => {
                let argument = match argument.written() {
                    // A variable has a thunk already.
                    Kind::Bound(index) => environment.get(*index),
                    _ => Thunk::delayed(argument.clone(), environment.clone()),
                };
                self.stack.push(Frame::Apply(argument));
                Control::Evaluate { term: function.clone(), environment }
            }
            Kind::Bound(index) => {
                let thunk = environment.get(*index);
                // The environment must not count as one who still holds the thunk.
                drop(environment);
                self.enter(thunk)
            }
            Kind::Free(name) => Control::Return(Value::variable(Head::Free(*name))),
            Kind::Lambda(..) | Kind::Level(_) | Kind::Named(_) => {
                Control::Return(Value::Function { lambda: term, environment })
            }
        }
    }

    #[inline(always)]
    fn apply(&mut self, function: Value, argument: Thunk) -> Result<Control> {
        match function {
            // (Beta) the argument joins the environment, in place of being substituted.
            Value::Function { lambda, environment } => {
                self.budget.step()?;
                limits::admit_depth(self.stack.len(), limits::CALL_DEPTH)?;
                let (_, body) = parameter_and_body(&lambda);
                Ok(Control::Evaluate { term: body.clone(), environment: environment.with_first(argument) })
            }
            Value::Neutral { head, arguments } => {
                Ok(Control::Return(Value::Neutral { head, arguments: arguments.with_first(argument) }))
            }
        }
    }
}

fn parameter_and_body(lambda: &Term) -> (Symbol, &Term) {
    let Kind::Lambda(parameter, body) = lambda.kind() else { unreachable!("a function is a λ") };
    (*parameter, body)
}

/// Builds the normal form of a thunk.
struct ReadBack<'a> {
    evaluator: Evaluator<'a>,
    /// What is left to do, the next task last.
    tasks: Vec<Task>,
    /// The finished parts of the normal form that still wait to be put together.
    results: Vec<Term>,
}

/// Each task leaves one term on top of the results.
enum Task {
    /// Find the normal form of a thunk, for a place under `depth` λ.
    Read { thunk: Thunk, depth: u32 },
    /// Put a λ around the last result.
    MakeLambda(Symbol),
    /// Apply the last result but one to the last.
    MakeApp,
}

impl ReadBack<'_> {
    fn run(mut self) -> Result<Term> {
        while let Some(task) = self.tasks.pop() {
            limits::checkpoint();
            limits::admit_depth(self.tasks.len(), limits::CALL_DEPTH / 2)?;
            match task {
                Task::Read { thunk, depth } => match self.evaluator.force(thunk)? {
                    Value::Function { lambda, environment } => {
                        self.read_function(&lambda, environment, depth)
                    }
                    Value::Neutral { head, arguments } => self.read_neutral(head, &arguments, depth),
                },
                Task::MakeLambda(parameter) => {
                    let body = self.take_result();
                    self.results.push(Term::lambda(parameter, body));
                }
                Task::MakeApp => {
                    let argument = self.take_result();
                    let function = self.take_result();
                    self.results.push(Term::app(function, argument));
                }
            }
        }
        Ok(self.take_result())
    }

    /// The body is read with a fresh variable for the parameter.
    fn read_function(&mut self, lambda: &Term, environment: ThunkList, depth: u32) {
        let (parameter, body) = parameter_and_body(lambda);
        let fresh = Thunk::forced(Value::variable(Head::Fresh(depth)));
        let thunk = Thunk::delayed(body.clone(), environment.with_first(fresh));
        self.tasks.push(Task::MakeLambda(parameter));
        self.tasks.push(Task::Read { thunk, depth: depth + 1 });
    }

    /// The variable is finished. It is then applied to the normal form of each argument.
    fn read_neutral(&mut self, head: Head, arguments: &ThunkList, depth: u32) {
        for argument in arguments.iter() {
            self.tasks.push(Task::MakeApp);
            self.tasks.push(Task::Read { thunk: argument.clone(), depth });
        }
        self.results.push(match head {
            Head::Free(name) => Term::new(Kind::Free(name)),
            Head::Fresh(level) => Term::bound(depth - level - 1),
        });
    }

    fn take_result(&mut self) -> Term {
        self.results.pop().expect("each task finds its operands")
    }
}
