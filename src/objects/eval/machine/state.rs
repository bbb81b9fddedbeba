//! The machine as the rest of the family sees it, and the handles that keep its values alive.

use super::{heap, interpret, program, word};
use crate::limits::Budget;
use crate::objects::syntax::Term;
use crate::proof::Formula;
use crate::source::Result;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

#[derive(Default)]
pub(super) struct State {
    pub program: program::Program,
    pub heap: heap::Heap,
    pub stack: heap::Stack,
    pub registers: interpret::Registers,
}

/// Made on first use, and shared by the snapshots of a session.
#[derive(Clone, Default)]
pub(crate) struct Machine(Rc<RefCell<Option<State>>>);

/// Keeps a value on the machine's heap alive.
pub(crate) struct Handle {
    pub(super) machine: Weak<RefCell<Option<State>>>,
    pub(super) root: heap::Root,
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
    pub(super) fn handle(&mut self, value: word::Word) -> Handle {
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
