//! Writing to cells, so that the collector sees it and a failed phrase can take it back.
//!
//! An epoch ends with each collection and each phrase. The inner loop writes only to cells whose header has the
//! present epoch, which are new or have been noted. The first write to any other cell comes here.

use super::State;
use super::heap::Heap;
use super::word::{Header, Word};
use crate::objects::eval::{CellId, Location};

impl Heap {
    pub fn begin_phrase(&mut self) {
        self.writes.epoch += 1;
        self.writes.phrase = self.writes.epoch;
    }

    pub fn write_cell(&mut self, cell: Word, value: Word) {
        let last_written = Header(self.words[cell.address()].0).id();
        if last_written < self.writes.phrase {
            let old = self.fields(cell)[0];
            self.writes.trail = self.allocate(Header::tuple(3), [cell, old, self.writes.trail]);
        }
        self.words[cell.address()] = Word(Header::cell(self.writes.epoch).0);
        self.overwrite(cell, value);
    }

    fn overwrite(&mut self, cell: Word, value: Word) {
        if cell.address() < self.old_words {
            self.writes.to_old_cells.push(cell.address());
        }
        self.words[cell.address() + 1] = value;
    }

    /// Gives each cell in the trail its old content back.
    pub fn undo(&mut self, mut trail: Word) {
        while trail.is_pointer()
            && let &[cell, old, rest] = self.fields(trail)
        {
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
            let cell = self.twin(&location);
            let content = self.import_part(&content);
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
