//! The store `σ`, as the substituting engines see it.
//!
//! Each `location` holds its own content, so the store has no table of cells. It does the bookkeeping around them:
//!
//! - It logs the first change to a cell in each phrase, so that a phrase or a whole file can be undone.
//! - It gives cells the numbers by which they are printed, and knows which of them a trace shows.
//! - It moves contents between the locations and their twins on the machine's heap.

use super::cycles::Cycles;
use super::location::{CellId, Location, Slot};
use super::machine::Handle;
use crate::limits;
use crate::objects::syntax::{Kind, Term};
use crate::proof::Formula;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// Stands for the phrase in which a cell was logged, if it has not been.
const NEVER: u64 = u64::MAX;

#[derive(Default)]
pub(crate) struct Store {
    /// How many cells it has allocated.
    made: Cell<u64>,
    /// The number of the present phrase.
    phrase: Cell<u64>,
    log: RefCell<Vec<Undo>>,
    /// A cell gets its number when it is first printed, so the numbers are small and the same on every engine.
    named: RefCell<IndexSet<CellId, FxBuildHasher>>,
    /// The cells that a trace or derivation shows, while one is being made.
    shown: RefCell<Option<Vec<Location>>>,
    with_twins: RefCell<FxHashMap<CellId, Weak<Slot>>>,
    /// The locations whose content has to go back to their twins before the machine runs.
    borrowed: RefCell<Vec<Location>>,
    /// Some cell has been given a term that the machine cannot take.
    is_irregular: Cell<bool>,
    cycles: RefCell<Cycles>,
}

/// An entry of the log.
enum Undo {
    /// What a location held before.
    Content(Location, Option<Term>),
    /// The machine's own log of a phrase.
    Trail(Handle),
}

/// A state of the store that it can return to. While a copy of a mark exists, the log is kept.
#[derive(Clone, Default)]
pub(crate) struct Mark {
    /// The lengths that the log and the list of numbered cells had.
    logged: usize,
    named: usize,
    /// Only there to be counted.
    copies: Rc<()>,
}

/// Making, reading and writing cells.
impl Store {
    pub fn allocate(&self, value: &Term) -> Location {
        let made = self.made.get();
        self.made.set(made + 1);
        let location = Location::new(CellId(2 * made + 1), Some(value.clone()), self.phrase.get());
        self.note_irregularity(value);
        if let Some(shown) = self.shown.borrow_mut().as_mut() {
            shown.push(location.clone());
        }
        location
    }

    pub fn read(&self, location: &Location) -> Term {
        if let Some(content) = location.content() {
            return content;
        }
        let twin = location.0.twin.get().expect("the content is on one side");
        let content = twin.read_content();
        self.write(location, &content);
        content
    }

    pub(super) fn write(&self, location: &Location, value: &Term) {
        self.note_irregularity(value);
        self.set_and_log(location, Some(value.clone()));
        if value.reaches_store() {
            self.cycles.borrow_mut().suspect(location);
        }
    }

    fn set_and_log(&self, location: &Location, content: Option<Term>) {
        let old = self.set(location, content);
        let phrase = self.phrase.get();
        if location.0.logged_in.get() != phrase {
            location.0.logged_in.set(phrase);
            self.log.borrow_mut().push(Undo::Content(location.clone(), old));
        }
    }

    /// Returns the old content. `None` stands for a content that the twin has.
    fn set(&self, location: &Location, content: Option<Term>) -> Option<Term> {
        if content.is_some() && !location.has_content() {
            self.borrowed.borrow_mut().push(location.clone());
        }
        location.0.content.replace(content)
    }

    fn note_irregularity(&self, content: &Term) {
        if content.is_irregular() {
            self.is_irregular.set(true);
        }
    }

    pub fn is_irregular(&self) -> bool {
        self.is_irregular.get()
    }
}

/// Undoing changes.
impl Store {
    /// Moves `mark` to the present state.
    pub fn commit(&self, mark: &mut Mark) {
        let is_only_copy = Rc::strong_count(&mark.copies) == 1;
        if is_only_copy {
            self.log.take();
        }
        self.move_to_present(mark);
    }

    fn move_to_present(&self, mark: &mut Mark) {
        mark.logged = self.log.borrow().len();
        mark.named = self.named.borrow().len();
    }

    /// Undoes all that came after `mark`, and begins a new phrase.
    pub fn return_to(&self, mark: &Mark) {
        let undone = self.log.borrow_mut().split_off(mark.logged);
        for undo in undone.into_iter().rev() {
            match undo {
                Undo::Content(location, old) => {
                    self.set(&location, old);
                }
                Undo::Trail(trail) => trail.undo(),
            }
        }
        self.named.borrow_mut().truncate(mark.named);
        self.shown.take();
        self.begin_phrase();
    }

    fn begin_phrase(&self) {
        self.phrase.update(|phrase| phrase + 1);
    }

    /// Runs `work` with these contents in the cells, and then undoes all changes.
    pub fn trying<'a, T>(
        &self,
        contents: impl IntoIterator<Item = &'a (Location, Term)>,
        work: impl FnOnce() -> T,
    ) -> T {
        let mut mark = Mark::default();
        self.move_to_present(&mut mark);
        // A cell is logged once in a phrase, and may have been already.
        self.begin_phrase();
        for (location, value) in contents {
            self.write(location, value);
        }
        let outcome = work();
        self.return_to(&mark);
        outcome
    }
}

/// Printing cells.
impl Store {
    /// The number by which a cell is printed. It gets one now if it has none.
    pub fn number(&self, id: CellId) -> usize {
        let (index, _) = self.named.borrow_mut().insert_full(id);
        index + 1
    }

    /// `@1`
    pub fn name(&self, id: CellId) -> String {
        format!("@{}", self.number(id))
    }

    pub fn write_name(&self, id: CellId, out: &mut Formula) {
        out.literal(self.name(id).into());
    }

    /// The first cells that `term` can reach, from left to right: one more than an answer shows, at most.
    pub fn reachable(&self, term: &Term) -> Vec<Location> {
        let mut cells = Vec::new();
        let mut seen_cells = FxHashSet::default();
        let mut seen_terms = FxHashSet::default();
        let mut pending = vec![term.clone()];
        while cells.len() <= limits::SHOWN_CELLS
            && let Some(term) = pending.pop()
        {
            limits::checkpoint();
            let opened = term.opened();
            if !term.reaches_store() || !seen_terms.insert(opened.site()) {
                continue;
            }
            if let Kind::Location(location) | Kind::Cell(location) = opened.kind() {
                if seen_cells.insert(location.id()) {
                    cells.push(location.clone());
                    pending.push(self.read(location));
                }
            } else {
                // The leftmost child has to end up on top of the stack.
                let first_child = pending.len();
                opened.kind().for_each_child(|child, _| pending.push(child.clone()));
                pending[first_child..].reverse();
            }
        }
        cells
    }

    /// From now on, [`Store::shown`] has what `term` can reach, and each new cell.
    pub fn show_from(&self, term: &Term) {
        self.shown.replace(Some(self.reachable(term)));
    }

    pub fn shown(&self) -> Vec<Location> {
        match self.shown.borrow().as_ref() {
            Some(shown) => shown.iter().take(limits::SHOWN_CELLS + 1).cloned().collect(),
            None => Vec::new(),
        }
    }
}

/// What the machine asks of the store.
impl Store {
    /// The location of a cell on the machine's heap. A new one still needs its twin.
    pub(super) fn location_of(&self, id: CellId) -> Location {
        let known = self.with_twins.borrow().get(&id).and_then(Weak::upgrade);
        if let Some(slot) = known {
            return Location(slot);
        }
        // The cell may be older than this phrase, however new its location is.
        let location = Location::new(id, None, NEVER);
        self.register(&location);
        location
    }

    fn register(&self, location: &Location) {
        let mut with_twins = self.with_twins.borrow_mut();
        // A full table first forgets its dead cells. Room for as many again puts the next sweep far enough off.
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
        while let Some(location) = borrowed.last() {
            if let Some(content) = location.content() {
                return Some((location.clone(), content));
            }
            borrowed.pop();
        }
        None
    }

    /// Notes that the twin has the content now.
    pub(super) fn give_back(&self, location: &Location) {
        self.set_and_log(location, None);
    }

    pub(super) fn log_trail(&self, trail: Handle) {
        self.log.borrow_mut().push(Undo::Trail(trail));
    }
}
