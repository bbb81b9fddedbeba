//! A location `ℓ`: the name of a cell, as it stands in a term.
//!
//! A location holds its cell's content itself, so a cell lives as long as some term mentions it. Once the machine
//! has met a cell, the cell also has a *twin* on the machine's heap. The content is then on one side at a time.

use super::machine::Handle;
use crate::objects::syntax::Term;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

/// The identity of a cell. The machine hands out the even numbers, and the store the odd ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CellId(pub(super) u64);

#[derive(Clone)]
pub(crate) struct Location(pub(super) Rc<Slot>);

/// What all the copies of a location share.
pub(super) struct Slot {
    id: CellId,
    /// `None` while the twin has it.
    pub content: RefCell<Option<Term>>,
    pub twin: OnceCell<Handle>,
    /// The last phrase in which the cell was made or had its old content logged.
    pub logged_in: Cell<u64>,
}

impl Location {
    pub(super) fn new(id: CellId, content: Option<Term>, logged_in: u64) -> Location {
        let slot = Slot {
            id,
            content: RefCell::new(content),
            twin: OnceCell::new(),
            logged_in: Cell::new(logged_in),
        };
        Location(Rc::new(slot))
    }

    pub fn id(&self) -> CellId {
        self.0.id
    }

    /// The content, unless the twin has it.
    #[inline]
    pub(super) fn content(&self) -> Option<Term> {
        self.0.content.borrow().clone()
    }

    #[inline]
    pub(super) fn has_content(&self) -> bool {
        self.0.content.borrow().is_some()
    }
}
