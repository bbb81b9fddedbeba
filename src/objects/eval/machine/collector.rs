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
/// A smaller heap is not worth a major collection.
const FIRST_MAJOR_WORDS: usize = 1 << 19;
/// The collector counts words in 32 bits.
const MOST_BYTES: u64 = 16 << 30;

const WORDS_BETWEEN_POLLS: usize = 1 << 20;

impl Heap {
    /// Collects, and leaves a nursery with room for at least `wanted` words.
    pub fn make_room(&mut self, wanted: usize, stack: &mut Stack, frame: usize) -> Result<()> {
        let stack = stack.in_use(frame);
        self.compact(self.old_words, self.old_roots, stack)?;
        let most_bytes = (limits::memory_limit() as u64).min(MOST_BYTES) as usize;
        let most_words = most_bytes / size_of::<Word>();
        if self.top > self.size_for_next_major(most_words) {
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

    /// A major collection is due when the heap has doubled. Near the limit it comes earlier, so that garbage is not
    /// what breaks the limit.
    fn size_for_next_major(&self, most_words: usize) -> usize {
        let live = self.live_after_major;
        let near_limit = (most_words / 4 * 3).max(live + most_words / 8);
        (2 * live).min(near_limit).max(FIRST_MAJOR_WORDS)
    }

    /// A major collection, which also frees the roots that no handle claims.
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
        self.mark_from_young_to_old(&mut live, &mut cells)?;

        live.count();
        let roots = stack.iter_mut().chain(&mut self.roots[first_root..]).chain([&mut self.writes.trail]);
        roots.for_each(|word| *word = live.moved(*word));
        self.top = self.slide(&live, cells);
        self.old_words = self.top;
        self.old_roots = self.roots.len();
        self.writes.to_old_cells.clear();
        self.writes.epoch += 1;
        Ok(())
    }

    /// Marks all that the marked blocks reach, and adds to `cells` those that point to a younger block.
    fn mark_from_young_to_old(&self, live: &mut Marks, cells: &mut Vec<usize>) -> Result<()> {
        let mut position = self.top;
        let mut next_poll = position.saturating_sub(WORDS_BETWEEN_POLLS);
        while let Some(address) = live.last_before(position) {
            let header = Header(self.words[address].0);
            live.cover(address, 1 + header.fields());
            if header.block() == Block::Cell {
                self.mark_behind(address, live, cells);
            } else if header.holds_values() {
                self.words[address + 1..][..header.fields()].iter().for_each(|field| live.mark(*field));
            }
            position = address;
            if position < next_poll {
                next_poll = position.saturating_sub(WORDS_BETWEEN_POLLS);
                limits::poll_but_for_memory()?;
            }
        }
        Ok(())
    }

    /// Moves the live blocks together, and corrects the pointers in them and in `cells`. Returns where they end.
    fn slide(&mut self, live: &Marks, cells: Vec<usize>) -> usize {
        // What lies before the first gap stays, and but for cells, so does all that it points to.
        let mut target = live.first_gap();
        for cell in cells.into_iter().filter(|cell| *cell < target) {
            self.words[cell + 1] = live.moved(self.words[cell + 1]);
        }
        let mut position = target;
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
        target
    }

    /// Marks what the cell at `position` holds. The sweep has passed the younger blocks, so they are visited here.
    fn mark_behind(&self, position: usize, live: &mut Marks, cells: &mut Vec<usize>) {
        // The first block is not put on the stack, so that most cells need no allocation.
        let mut next = Some(position);
        let mut pending = Vec::new();
        while let Some(address) = next {
            let header = Header(self.words[address].0);
            let fields =
                if header.holds_values() { &self.words[address + 1..][..header.fields()] } else { &[] };
            for field in fields.iter().filter(|field| field.is_pointer()) {
                if field.address() > address {
                    cells.push(address);
                }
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
    /// For each chunk of 64 bits, how many are set in the chunks before it.
    set_before: Vec<u32>,
}

impl Marks {
    fn new(start: usize, end: usize) -> Marks {
        Marks { start, bits: vec![0; (end - start) / 64 + 1], set_before: Vec::new() }
    }

    /// The bit for the block that `word` points to, if it points into the part that is being collected.
    fn offset_of(&self, word: Word) -> Option<usize> {
        if word.is_pointer() { word.address().checked_sub(self.start) } else { None }
    }

    /// Sets the bit of the header that `word` points to.
    fn mark(&mut self, word: Word) {
        if let Some(offset) = self.offset_of(word) {
            self.bits[offset / 64] |= 1 << (offset % 64);
        }
    }

    fn has(&self, address: usize) -> bool {
        self.bits[(address - self.start) / 64] >> ((address - self.start) % 64) & 1 == 1
    }

    /// Sets the bits of a whole block.
    fn cover(&mut self, address: usize, length: usize) {
        let mut offset = address - self.start;
        let end = offset + length;
        while offset < end {
            let run = (end - offset).min(64 - offset % 64);
            self.bits[offset / 64] |= (u64::MAX >> (64 - run)) << (offset % 64);
            offset += run;
        }
    }

    /// The last marked word before `address`.
    fn last_before(&self, address: usize) -> Option<usize> {
        let offset = address - self.start;
        let mut chunk = offset / 64;
        let mut bits = self.bits[chunk] & ((1 << (offset % 64)) - 1);
        while bits == 0 {
            chunk = chunk.checked_sub(1)?;
            bits = self.bits[chunk];
        }
        Some(self.start + chunk * 64 + bits.ilog2() as usize)
    }

    /// The first marked word from `address` on.
    fn first_from(&self, address: usize) -> Option<usize> {
        let offset = address - self.start;
        let mut chunk = offset / 64;
        let mut bits = self.bits[chunk] & (u64::MAX << (offset % 64));
        while bits == 0 {
            chunk += 1;
            bits = *self.bits.get(chunk)?;
        }
        Some(self.start + chunk * 64 + bits.trailing_zeros() as usize)
    }

    /// The first word that is not marked. The last chunk always has a clear bit.
    fn first_gap(&self) -> usize {
        let chunk = self.bits.iter().take_while(|bits| **bits == u64::MAX).count();
        self.start + chunk * 64 + self.bits[chunk].trailing_ones() as usize
    }

    /// Fills in `set_before`, once all is marked.
    fn count(&mut self) {
        self.set_before.reserve_exact(self.bits.len());
        let mut total = 0;
        for bits in &self.bits {
            self.set_before.push(total);
            total += bits.count_ones();
        }
    }

    /// What `word` is after the live blocks have been moved together.
    fn moved(&self, word: Word) -> Word {
        let Some(offset) = self.offset_of(word) else { return word };
        let in_chunk = (self.bits[offset / 64] & ((1 << (offset % 64)) - 1)).count_ones();
        Word::pointer(self.start + (self.set_before[offset / 64] + in_chunk) as usize)
    }
}
