//! The store `σ`, as the substituting engines see it.
//!
//! A location holds its own content, so a cell lives as long as a term mentions it; `cycles` frees the rest. Once
//! the machine has met a cell, it has a twin on the machine's heap, and the content moves to the side that uses it.
//! The first change to a cell in each phrase is logged, so that a phrase or a whole file can be undone.

use super::cycles::Cycles;
use super::machine::Handle;
use crate::limits;
use crate::objects::syntax::{Kind, Term};
use crate::proof::Formula;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

/// The machine counts the even ones, and the store the odd ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CellId(pub(super) u64);

#[derive(Clone)]
pub(crate) struct Location(pub(super) Rc<Slot>);

pub(super) struct Slot {
    id: CellId,
    /// `None` while the twin has it.
    pub content: RefCell<Option<Term>>,
    pub twin: OnceCell<Handle>,
    /// The last phrase in which it was made or logged.
    logged_in: Cell<u64>,
}

enum Undo {
    Content(Location, Option<Term>),
    /// The machine's own log.
    Trail(Handle),
}

/// A state of the store that it can return to. While a copy of a mark exists, the log is kept.
#[derive(Clone, Default)]
pub(crate) struct Mark {
    logged: usize,
    named: usize,
    copies: Rc<()>,
}

#[derive(Default)]
pub(crate) struct Store {
    made: Cell<u64>,
    phrase: Cell<u64>,
    log: RefCell<Vec<Undo>>,
    /// A cell gets its number when it is first printed, so the numbers are small and the same on every engine.
    named: RefCell<IndexSet<CellId, FxBuildHasher>>,
    /// The cells that a trace or derivation shows.
    shown: RefCell<Option<Vec<Location>>>,
    with_twins: RefCell<FxHashMap<CellId, Weak<Slot>>>,
    /// Those whose content has to go back to their twins before the machine runs.
    borrowed: RefCell<Vec<Location>>,
    /// Some cell has been given a term that the machine cannot take.
    is_irregular: Cell<bool>,
    cycles: RefCell<Cycles>,
}

impl Location {
    pub fn id(&self) -> CellId {
        self.0.id
    }
}

impl Store {
    pub fn allocate(&self, value: &Term) -> Location {
        let id = CellId(2 * self.made.replace(self.made.get() + 1) + 1);
        let (content, twin) = (RefCell::new(Some(value.clone())), OnceCell::new());
        let location = Location(Rc::new(Slot { id, content, twin, logged_in: self.phrase.clone() }));
        self.is_irregular.update(|is_irregular| is_irregular || value.is_irregular());
        self.shown.borrow_mut().iter_mut().for_each(|shown| shown.push(location.clone()));
        location
    }

    pub fn read(&self, location: &Location) -> Term {
        let content = location.0.content.borrow().clone();
        content.unwrap_or_else(|| {
            let content = location.0.twin.get().expect("the content is on one side").read_content();
            self.write(location, &content);
            content
        })
    }

    pub(super) fn write(&self, location: &Location, value: &Term) {
        self.is_irregular.update(|is_irregular| is_irregular || value.is_irregular());
        self.replace(location, Some(value.clone()));
        if value.reaches_store() {
            self.cycles.borrow_mut().suspect(location);
        }
    }

    fn replace(&self, location: &Location, content: Option<Term>) -> Option<Term> {
        let old = self.put(location, content);
        if location.0.logged_in.replace(self.phrase.get()) != self.phrase.get() {
            self.log.borrow_mut().push(Undo::Content(location.clone(), old.clone()));
        }
        old
    }

    fn put(&self, location: &Location, content: Option<Term>) -> Option<Term> {
        if content.is_some() && location.0.content.borrow().is_none() {
            self.borrowed.borrow_mut().push(location.clone());
        }
        location.0.content.replace(content)
    }

    /// Makes the changes so far part of `mark`.
    pub fn commit(&self, mark: &mut Mark) {
        if Rc::strong_count(&mark.copies) == 1 {
            self.log.take();
        }
        (mark.logged, mark.named) = (self.log.borrow().len(), self.named.borrow().len());
    }

    /// Runs `work` with these contents in the cells, and then undoes all changes.
    pub fn trying<'a, T>(
        &self,
        contents: impl IntoIterator<Item = &'a (Location, Term)>,
        work: impl FnOnce() -> T,
    ) -> T {
        let mark =
            Mark { logged: self.log.borrow().len(), named: self.named.borrow().len(), ..Mark::default() };
        // A cell is logged once in a phrase, and may have been already.
        self.phrase.update(|phrase| phrase + 1);
        for (location, value) in contents {
            self.write(location, value);
        }
        let outcome = work();
        self.return_to(&mark);
        outcome
    }

    /// Undoes all that came after `mark`, and begins a new phrase.
    pub fn return_to(&self, mark: &Mark) {
        let undone = self.log.borrow_mut().split_off(mark.logged);
        for undo in undone.into_iter().rev() {
            match undo {
                Undo::Content(location, old) => _ = self.put(&location, old),
                Undo::Trail(trail) => trail.undo(),
            }
        }
        self.named.borrow_mut().truncate(mark.named);
        self.shown.take();
        self.phrase.update(|phrase| phrase + 1);
    }

    /// `@1`
    pub fn write_name(&self, id: CellId, out: &mut Formula) {
        out.literal(self.name(id).into());
    }

    pub fn name(&self, id: CellId) -> String {
        format!("@{}", self.number(id))
    }

    pub fn number(&self, id: CellId) -> usize {
        self.named.borrow_mut().insert_full(id).0 + 1
    }

    /// The first cells that `term` can reach, as many as an answer can show.
    pub fn reachable(&self, term: &Term) -> Vec<Location> {
        let (mut cells, mut seen_cells, mut seen) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![term.clone()];
        while let Some(term) = pending.pop().filter(|_| cells.len() <= limits::SHOWN_CELLS) {
            limits::checkpoint();
            match term.opened().kind() {
                _ if !term.reaches_store() || !seen.insert(term.opened().site()) => {}
                Kind::Location(location) | Kind::Cell(location) => {
                    if seen_cells.insert(location.id()) {
                        cells.push(location.clone());
                        pending.push(self.read(location));
                    }
                }
                kind => {
                    let first_child = pending.len();
                    kind.for_each_child(|child, _| pending.push(child.clone()));
                    pending[first_child..].reverse();
                }
            }
        }
        cells
    }

    /// From now on, [`Store::shown`] has what `term` can reach, and each new cell.
    pub fn show_from(&self, term: &Term) {
        self.shown.replace(Some(self.reachable(term)));
    }

    pub fn shown(&self) -> Vec<Location> {
        self.shown.borrow().iter().flatten().take(limits::SHOWN_CELLS + 1).cloned().collect()
    }

    pub fn is_irregular(&self) -> bool {
        self.is_irregular.get()
    }
}

/// What the machine asks of the store.
impl Store {
    /// The location of a cell on the machine's heap. A new one still needs its twin.
    pub(super) fn location_of(&self, id: CellId) -> Location {
        let known = self.with_twins.borrow().get(&id).and_then(Weak::upgrade);
        known.map(Location).unwrap_or_else(|| {
            // The cell may be old, however new its location is.
            let (content, twin, logged_in) = (RefCell::new(None), OnceCell::new(), Cell::new(u64::MAX));
            let location = Location(Rc::new(Slot { id, content, twin, logged_in }));
            self.register(&location);
            location
        })
    }

    fn register(&self, location: &Location) {
        let mut with_twins = self.with_twins.borrow_mut();
        if with_twins.len() == with_twins.capacity() {
            with_twins.retain(|_, slot| slot.strong_count() > 0);
            let living = with_twins.len();
            with_twins.reserve(living);
        }
        with_twins.insert(location.id(), Rc::downgrade(&location.0));
    }

    /// Notes that a location has got a twin, which is still empty.
    pub(super) fn add_twin(&self, location: &Location) {
        self.register(location);
        self.borrowed.borrow_mut().push(location.clone());
    }

    /// A location whose twin lacks the content, and that content.
    pub(super) fn next_borrowed(&self) -> Option<(Location, Term)> {
        let mut borrowed = self.borrowed.borrow_mut();
        while borrowed.pop_if(|location| location.0.content.borrow().is_none()).is_some() {}
        let location = borrowed.last()?;
        Some((location.clone(), location.0.content.borrow().clone()?))
    }

    /// Notes that the twin has the content now.
    pub(super) fn give_back(&self, location: &Location) {
        self.replace(location, None);
    }

    pub(super) fn log_trail(&self, trail: Handle) {
        self.log.borrow_mut().push(Undo::Trail(trail));
    }
}
