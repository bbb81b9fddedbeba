//! The collector.
//!
//! Only a cell can point to a block that is younger than itself. The collector keeps blocks in order of age: it
//! marks in one sweep from young to old, turning back only where a cell points the other way, and slides what
//! lives towards the start. Run on the youngest part alone it is a minor collection, for which the old cells that
//! have been written count as roots.

use super::heap::{Heap, Stack, grow};
use super::word::{Block, Header, Word};
use crate::limits;
use crate::source::Result;

/// Half a typical second-level cache.
const NURSERY_WORDS: usize = 1 << 15;
const FIRST_MAJOR_WORDS: usize = 1 << 19;
/// The collector counts words in 32 bits.
const MOST_BYTES: u64 = 16 << 30;

impl Heap {
    /// Collects, and leaves a nursery with room for at least `wanted` words.
    pub fn make_room(&mut self, wanted: usize, stack: &mut Stack, frame: usize) -> Result<()> {
        let stack = stack.in_use(frame);
        self.compact(self.old_words, self.old_roots, stack)?;
        let most_bytes = (limits::memory_limit() as u64).min(MOST_BYTES) as usize;
        let (live, most_words) = (self.live_after_major, most_bytes / size_of::<Word>());
        // Near the limit, garbage must not be what breaks it.
        if self.top > (2 * live).min((most_words / 4 * 3).max(live + most_words / 8)).max(FIRST_MAJOR_WORDS) {
            self.collect_all(stack)?;
        }
        if self.top + stack.len() > most_words {
            return Err(limits::out_of_memory(most_bytes));
        }
        // A collection reads the whole stack, so a deep stack earns a larger nursery.
        let limit = self.top + NURSERY_WORDS.max(stack.len() / 2).max(4 * wanted);
        grow(&mut self.words, limit)?;
        self.limit = limit;
        Ok(())
    }

    fn collect_all(&mut self, stack: &mut [Word]) -> Result<()> {
        for (root, _) in self.claims.extract_if(.., |(_, claim)| claim.strong_count() == 0) {
            self.roots[root.0 as usize] = Word::default();
        }
        self.compact(0, 0, stack)?;
        self.live_after_major = self.top;
        Ok(())
    }

    /// Gives back the memory of an evaluation that has ended.
    pub fn shrink(&mut self) {
        if self.words.len() > FIRST_MAJOR_WORDS * 4 && self.collect_all(&mut []).is_ok() {
            self.limit = self.top;
            self.words.truncate(self.top);
            self.words.shrink_to_fit();
        }
    }

    /// Collects the blocks from `start` on. If it is interrupted, nothing has moved yet.
    fn compact(&mut self, start: usize, first_root: usize, stack: &mut [Word]) -> Result<()> {
        let mut live = Marks::new(start, self.top);
        self.writes.to_old_cells.sort_unstable();
        self.writes.to_old_cells.dedup();
        // The cells that may point to something that moves, while they themselves do not.
        let mut cells: Vec<usize> =
            self.writes.to_old_cells.iter().copied().filter(|cell| *cell < start).collect();
        let contents = cells.iter().map(|cell| &self.words[cell + 1]);
        let roots = stack.iter().chain(&self.roots[first_root..]).chain([&self.writes.trail]);
        roots.chain(contents).for_each(|word| live.mark(*word));
        let mut position = self.top;
        let mut next_poll = position.saturating_sub(1 << 20);
        while let Some(address) = live.last_before(position) {
            let header = Header(self.words[address].0);
            live.cover(address, 1 + header.fields());
            if header.block() == Block::Cell {
                self.mark_behind(address, &mut live, &mut cells);
            } else if header.holds_values() {
                self.words[address + 1..][..header.fields()].iter().for_each(|field| live.mark(*field));
            }
            position = address;
            if position < next_poll {
                next_poll = position.saturating_sub(1 << 20);
                limits::poll_but_for_memory()?;
            }
        }

        live.count();
        let roots = stack.iter_mut().chain(&mut self.roots[first_root..]).chain([&mut self.writes.trail]);
        roots.for_each(|word| *word = live.moved(*word));
        // What lies before the first gap stays, and but for cells, so does all that it points to.
        let mut target = live.first_gap();
        for cell in cells.into_iter().filter(|cell| *cell < target) {
            self.words[cell + 1] = live.moved(self.words[cell + 1]);
        }
        position = target;
        while let Some(address) = live.first_from(position) {
            let header = Header(self.words[address].0);
            position = address + 1 + header.fields();
            self.words[target] = Word(header.0);
            for offset in 1..=header.fields() {
                let field = self.words[address + offset];
                self.words[target + offset] = if header.holds_values() { live.moved(field) } else { field };
            }
            target += 1 + header.fields();
        }
        (self.top, self.old_words, self.old_roots) = (target, target, self.roots.len());
        self.writes.to_old_cells.clear();
        self.writes.epoch += 1;
        Ok(())
    }

    /// Marks what the cell at `position` holds. The sweep has passed the younger blocks, so they are visited here.
    fn mark_behind(&self, position: usize, live: &mut Marks, cells: &mut Vec<usize>) {
        let (mut next, mut pending) = (Some(position), Vec::new());
        while let Some(address) = next {
            let header = Header(self.words[address].0);
            let fields =
                if header.holds_values() { &self.words[address + 1..][..header.fields()] } else { &[] };
            for field in fields.iter().filter(|field| field.is_pointer()) {
                cells.extend((field.address() > address).then_some(address));
                if field.address() <= position {
                    live.mark(*field);
                } else if !live.has(field.address()) {
                    live.cover(field.address(), 1 + Header(self.words[field.address()].0).fields());
                    pending.push(field.address());
                }
            }
            next = pending.pop();
        }
    }
}

/// One bit for each word from `start` on. Where a live word moves to is the number of set bits before it.
struct Marks {
    start: usize,
    bits: Vec<u64>,
    set_before: Vec<u32>,
}

impl Marks {
    fn new(start: usize, end: usize) -> Marks {
        Marks { start, bits: vec![0; (end - start) / 64 + 1], set_before: Vec::new() }
    }

    fn offset_of(&self, word: Word) -> Option<usize> {
        word.address().checked_sub(self.start).filter(|_| word.is_pointer())
    }

    fn mark(&mut self, word: Word) {
        if let Some(offset) = self.offset_of(word) {
            self.bits[offset / 64] |= 1 << (offset % 64);
        }
    }

    fn has(&self, address: usize) -> bool {
        self.bits[(address - self.start) / 64] >> ((address - self.start) % 64) & 1 == 1
    }

    fn cover(&mut self, address: usize, length: usize) {
        let (mut offset, end) = (address - self.start, address - self.start + length);
        while offset < end {
            let run = (end - offset).min(64 - offset % 64);
            self.bits[offset / 64] |= (u64::MAX >> (64 - run)) << (offset % 64);
            offset += run;
        }
    }

    fn last_before(&self, address: usize) -> Option<usize> {
        let offset = address - self.start;
        let (mut chunk, mut bits) = (offset / 64, self.bits[offset / 64] & ((1 << (offset % 64)) - 1));
        while bits == 0 {
            chunk = chunk.checked_sub(1)?;
            bits = self.bits[chunk];
        }
        Some(self.start + chunk * 64 + bits.ilog2() as usize)
    }

    fn first_from(&self, address: usize) -> Option<usize> {
        let offset = address - self.start;
        let (mut chunk, mut bits) = (offset / 64, self.bits[offset / 64] & (u64::MAX << (offset % 64)));
        while bits == 0 {
            chunk += 1;
            bits = *self.bits.get(chunk)?;
        }
        Some(self.start + chunk * 64 + bits.trailing_zeros() as usize)
    }

    /// The last chunk always has a clear bit.
    fn first_gap(&self) -> usize {
        let chunk = self.bits.iter().take_while(|bits| **bits == u64::MAX).count();
        self.start + chunk * 64 + self.bits[chunk].trailing_ones() as usize
    }

    fn count(&mut self) {
        let running =
            |total: &mut u32, bits: &u64| Some(std::mem::replace(total, *total + bits.count_ones()));
        self.set_before = self.bits.iter().scan(0, running).collect();
    }

    fn moved(&self, word: Word) -> Word {
        let Some(offset) = self.offset_of(word) else { return word };
        let in_chunk = (self.bits[offset / 64] & ((1 << (offset % 64)) - 1)).count_ones();
        Word::pointer(self.start + (self.set_before[offset / 64] + in_chunk) as usize)
    }
}
