//! The machine as the rest of the family sees it, and the handles that keep its values alive.

use super::{heap, program, registers, word};
use crate::limits::Budget;
use crate::objects::eval::Store;
use crate::objects::syntax::Term;
use crate::objects::value::{self, Outline, Shown};
use crate::source::Result;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

/// All that the machine keeps from one phrase to the next.
#[derive(Default)]
pub(super) struct State {
    pub program: program::Program,
    pub heap: heap::Heap,
    pub stack: heap::Stack,
    pub registers: registers::Registers,
    pub store: Rc<Store>,
}

/// Made on first use, and shared by the snapshots of a session.
#[derive(Clone, Default)]
pub(crate) struct Machine(Rc<RefCell<Option<State>>>);

/// Keeps a value on the machine's heap alive.
pub(crate) struct Handle {
    pub(super) machine: Weak<RefCell<Option<State>>>,
    pub(super) root: heap::Root,
    /// The collector frees the root once this has been dropped.
    _claim: Rc<()>,
}

impl Machine {
    /// Evaluates a closed term that is not irregular. `is_typed` says that a checker has accepted it.
    pub fn evaluate(
        &self,
        term: &Term,
        store: &Rc<Store>,
        is_typed: bool,
        budget: &mut Budget,
    ) -> Result<Handle> {
        let mut state = self.0.borrow_mut();
        let state = state.get_or_insert_default();
        state.program.machine = Rc::downgrade(&self.0);
        state.program.assume_typed(is_typed);
        state.store = store.clone();
        state.heap.begin_phrase();
        if term.reaches_store() {
            state.reclaim_contents();
        }
        let value = state.run(term, budget)?;
        let handle = state.handle(value);
        state.tidy();
        Ok(handle)
    }

    /// Frees what a failed evaluation left behind.
    pub fn tidy(&self) {
        if let Some(state) = self.0.borrow_mut().as_mut() {
            state.tidy();
        }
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
        self.pass_on_trail();
        self.stack.reset();
        self.heap.shrink();
    }
}

impl Handle {
    /// Calls `look` with the machine and the value.
    fn inspect<T>(&self, look: impl FnOnce(&mut State, word::Word) -> T) -> T {
        let machine = self.machine.upgrade().expect("definitions do not outlive their machine");
        let mut state = machine.borrow_mut();
        let state = state.as_mut().expect("the machine has run");
        look(state, state.heap.root(self.root))
    }

    pub fn read_back(&self) -> Term {
        self.inspect(State::read_back)
    }

    /// What the cell holds.
    pub fn read_content(&self) -> Term {
        self.inspect(|state, cell| state.read_back(state.heap.fields(cell)[0]))
    }

    /// Takes back the writes in this trail.
    pub fn undo(&self) {
        self.inspect(|state, trail| state.heap.undo(trail));
    }

    /// The parts of a tuple of this size.
    pub fn parts(&self, size: usize) -> Option<Vec<Handle>> {
        self.inspect(|state, tuple| {
            if state.heap.header(tuple)? != word::Header::tuple(size) {
                return None;
            }
            Some((0..size).map(|index| state.handle(state.heap.fields(tuple)[index])).collect())
        })
    }

    /// The brief form, which looks only at as much of the value as it prints.
    pub fn brief(&self) -> Shown {
        self.inspect(|state, word| value::brief(&word, &state.store, &|word| state.outline(*word)))
    }

    pub fn is_function(&self) -> bool {
        self.inspect(|state, value| matches!(state.outline(value), Outline::Function))
    }

    pub fn is_binary_operator(&self) -> bool {
        self.inspect(|state, value| state.is_binary_operator(value))
    }
}
