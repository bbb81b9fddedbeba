//! Writing to cells, so that the collector sees it and a failed phrase can take it back.
//!
//! An epoch ends with each collection and each phrase. The inner loop writes only to cells whose header has the
//! present epoch, which are new or have been noted. The first write to any other cell comes here.

use super::State;
use super::heap::Heap;
use super::word::{Header, Word};
use crate::objects::eval::{CellId, Location};

#[derive(Default)]
pub(super) struct Writes {
    pub epoch: u32,
    /// The first epoch of this phrase.
    phrase: u32,
    /// The cells that have survived a collection, and have been written since the last one.
    pub to_old_cells: Vec<usize>,
    /// A chain of triples: a cell that is older than this phrase, what it held before, and the rest.
    pub trail: Word,
    /// The identity of the next cell. As a word it is an integer.
    pub next_cell: u64,
}

impl Heap {
    pub fn begin_phrase(&mut self) {
        self.writes.epoch += 1;
        self.writes.phrase = self.writes.epoch;
    }

    pub fn write_cell(&mut self, cell: Word, value: Word) {
        if Header(self.words[cell.address()].0).id() < self.writes.phrase {
            self.writes.trail =
                self.allocate(Header::tuple(3), [cell, self.fields(cell)[0], self.writes.trail]);
        }
        self.words[cell.address()] = Word(Header::cell(self.writes.epoch).0);
        self.overwrite(cell, value);
    }

    fn overwrite(&mut self, cell: Word, value: Word) {
        self.writes.to_old_cells.extend((cell.address() < self.old_words).then_some(cell.address()));
        self.words[cell.address() + 1] = value;
    }

    pub fn undo(&mut self, mut trail: Word) {
        while let Some(&[cell, old, rest]) = trail.is_pointer().then(|| self.fields(trail)) {
            self.overwrite(cell, old);
            trail = rest;
        }
    }

    pub fn cell_id(&self, cell: Word) -> CellId {
        CellId(self.fields(cell)[1].0 >> 1)
    }
}

impl State {
    /// The cell of a location. A new one gets its content in [`State::reclaim_contents`].
    pub(super) fn twin(&mut self, location: &Location) -> Word {
        let twin = location.0.twin.get_or_init(|| {
            let fields = [Word::UNIT, Word(location.id().0 << 1)];
            let cell = self.heap.allocate(Header::cell(self.heap.writes.epoch), fields);
            self.store.add_twin(location);
            self.handle(cell)
        });
        self.heap.root(twin.root)
    }

    /// Takes back the contents that another engine has read or written.
    pub(super) fn reclaim_contents(&mut self) {
        while let Some((location, content)) = self.store.next_borrowed() {
            let (cell, content) = (self.twin(&location), self.import_part(&content));
            self.heap.write_cell(cell, content);
            self.store.give_back(&location);
        }
    }

    /// Hands the log of this phrase's writes to the store.
    pub(super) fn pass_on_trail(&mut self) {
        let trail = std::mem::take(&mut self.heap.writes.trail);
        if trail.is_pointer() {
            let trail = self.handle(trail);
            self.store.log_trail(trail);
        }
    }
}
