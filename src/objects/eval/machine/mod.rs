//! The `fast` engine: a register machine with flat closures and a compacting heap.
//!
//! `compile` turns a function into `code` when it is first called, and a method when an object of a given
//! layout first gets its message, so that every attribute has a fixed offset even under inheritance.
//! `interpret` runs the common cases, and leaves everything rare to `slow_path`. Values stay on the `heap`
//! between phrases; `read_back` and `import` convert them from and to terms when another engine needs them.

mod code;
mod compile;
mod compile_calls;
mod compile_objects;
mod environment;
mod heap;
mod import;
mod interpret;
mod program;
mod read_back;
mod slow_path;
mod unchecked;
mod word;

use crate::objects::syntax::Term;
use crate::proof::Formula;
use crate::source::{Result, limits::Budget};
use std::cell::RefCell;
use std::rc::{Rc, Weak};

#[derive(Default)]
struct State {
    program: program::Program,
    heap: heap::Heap,
    stack: heap::Stack,
    registers: interpret::Registers,
}

/// Made on first use, and shared by the snapshots of a session.
#[derive(Clone, Default)]
pub(crate) struct Machine(Rc<RefCell<Option<State>>>);

/// Keeps a value on the machine's heap alive.
pub(crate) struct Handle {
    machine: Weak<RefCell<Option<State>>>,
    root: heap::Root,
    _claim: Rc<()>,
}

impl Machine {
    /// Evaluates a closed term that is not irregular. `is_typed` says that a checker has accepted it.
    pub fn evaluate(&self, term: &Term, is_typed: bool, budget: &mut Budget) -> Result<Handle> {
        let mut state = self.0.borrow_mut();
        let state = state.get_or_insert_default();
        state.program.machine = Rc::downgrade(&self.0);
        state.program.assume_typed(is_typed);
        let value = state.run(term, budget)?;
        let handle = state.handle(value);
        state.tidy();
        Ok(handle)
    }

    /// Frees what a failed evaluation left behind.
    pub fn tidy(&self) {
        self.0.borrow_mut().iter_mut().for_each(State::tidy);
    }
}

impl State {
    fn handle(&mut self, value: word::Word) -> Handle {
        let claim = Rc::new(());
        Handle {
            machine: self.program.machine.clone(),
            root: self.heap.add_claimed_root(value, &claim),
            _claim: claim,
        }
    }

    fn tidy(&mut self) {
        self.stack.reset();
        self.heap.shrink();
    }
}

impl Handle {
    fn inspect<T>(&self, look: impl FnOnce(&State, word::Word) -> T) -> T {
        let machine = self.machine.upgrade().expect("definitions do not outlive their machine");
        let state = machine.borrow();
        let state = state.as_ref().expect("the machine has run");
        look(state, state.heap.root(self.root))
    }

    pub fn read_back(&self) -> Term {
        self.inspect(State::read_back)
    }

    /// The brief form, which looks only at as much of the value as it prints.
    pub fn brief(&self) -> Formula {
        self.inspect(|state, value| crate::objects::value::brief(&value, &|value| state.outline(*value)))
    }

    pub fn is_function(&self) -> bool {
        self.inspect(|state, value| matches!(state.outline(value), crate::objects::value::Outline::Function))
    }

    pub fn is_binary_operator(&self) -> bool {
        self.inspect(State::is_binary_operator)
    }
}
