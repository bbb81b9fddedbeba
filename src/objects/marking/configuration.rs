//! A term with its store, `⟨e, σ⟩`, as written work has it: `⟨!@1 + 1, [@1 ↦ 0]⟩`.
//!
//! The engines change one store in place. In written work each line has a store of its own, so here a store is a
//! value. `configuration_text` reads and prints configurations, and `same_stores` compares them.

use crate::limits;
use crate::objects::eval::{self, CellId, Location};
use crate::objects::syntax::{Kind, Term};
use crate::source::Span;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// Each cell with its content, in the order in which they are written.
pub(super) type Store = Rc<IndexMap<CellId, (Location, Term), FxBuildHasher>>;

#[derive(Clone)]
pub(super) struct Configuration {
    pub term: Term,
    /// It may leave out cells of the session. Those keep the contents that they have in the session.
    pub store: Store,
    /// Where a mistake in the store is shown: at the store, or at the whole if none is written.
    pub store_place: Span,
}

impl Configuration {
    /// Another term with the same store.
    pub fn with(&self, term: Term) -> Configuration {
        Configuration { term, ..self.clone() }
    }

    /// The same term with `σ[location ↦ value]`.
    pub fn storing(mut self, location: &Location, value: &Term) -> Configuration {
        put(&mut self.store, location, value);
        self
    }
}

/// Turns `σ` into `σ[location ↦ value]`.
pub(super) fn put(store: &mut Store, location: &Location, value: &Term) {
    limits::checkpoint_after(store.len());
    Rc::make_mut(store).insert(location.id(), (location.clone(), value.clone()));
}

/// What each `@n` of a work means: a cell that a definition of the session holds, or one that the work has made up.
#[derive(Default)]
pub(super) struct CellNames {
    /// The cell for each `n`.
    pub by_number: Rc<FxHashMap<u64, Location>>,
    /// The other way round: the text `@n` for each cell.
    pub names: FxHashMap<CellId, Rc<str>>,
    /// The cells that the work has made up.
    of_work: FxHashSet<CellId>,
}

impl CellNames {
    /// Whether the work has made up this cell. If not, it belongs to the session.
    pub fn is_of_work(&self, cell: CellId) -> bool {
        self.of_work.contains(&cell)
    }

    /// Lets `@number` mean this cell, unless it means one already.
    pub fn add(&mut self, number: u64, location: Location) {
        if !self.by_number.contains_key(&number) {
            self.names.insert(location.id(), format!("@{number}").into());
            Rc::make_mut(&mut self.by_number).insert(number, location);
        }
    }

    /// The cell `@number`. For a new name this makes up a cell. That is allocated in the `session` only so that it
    /// differs from all other cells; its content there is never used.
    pub fn find_or_make_up(&mut self, number: u64, session: &eval::Store) -> Location {
        if let Some(known) = self.by_number.get(&number) {
            return known.clone();
        }
        let location = session.allocate(&Term::new(Kind::Unit, Span::NOWHERE));
        self.of_work.insert(location.id());
        self.add(number, location.clone());
        location
    }

    /// A cell that is neither in `store` nor the session's, for the side condition "ℓ is new".
    pub fn new_cell(&mut self, store: &Store, session: &eval::Store) -> Location {
        let mut number = store.len() as u64;
        loop {
            number += 1;
            let location = self.find_or_make_up(number, session);
            if self.is_of_work(location.id()) && !store.contains_key(&location.id()) {
                return location;
            }
        }
    }

    /// `σ(location)`. There is none for a cell of the work that the store leaves out.
    pub fn content(&self, location: &Location, store: &Store, session: &eval::Store) -> Option<Term> {
        if let Some((_, content)) = store.get(&location.id()) {
            Some(content.clone())
        } else if self.is_of_work(location.id()) {
            None
        } else {
            Some(session.read(location))
        }
    }
}
