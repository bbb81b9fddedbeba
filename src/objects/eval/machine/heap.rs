//! The heap, its collector, and the stack.
//!
//! Values never change, so a block only points to older blocks. The collector keeps them in order of age: it
//! marks in one sweep from young to old, with no recursion, and slides what lives towards the start. Run on the
//! youngest part alone it is a minor collection, which needs no write barrier.

use super::word::{Block, Header, Word};
use crate::limits::{self, integer::Integer};
use crate::source::Result;
use dashu_int::{Sign, UBig};
use std::rc::{Rc, Weak};

/// Half a typical second-level cache.
const NURSERY_WORDS: usize = 1 << 15;
const FIRST_MAJOR_WORDS: usize = 1 << 19;
/// The collector counts words in 32 bits.
const MOST_BYTES: u64 = 16 << 30;

/// A value that code or a definition refers to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Root(pub u32);

#[derive(Default)]
pub(super) struct Heap {
    pub words: Vec<Word>,
    /// Where the next block goes, and where the nursery ends.
    pub top: usize,
    pub limit: usize,
    pub roots: Vec<Word>,
    /// The roots that are only kept while someone claims them.
    claims: Vec<(Root, Weak<()>)>,
    /// The blocks and roots below these have survived a collection.
    old_words: usize,
    old_roots: usize,
    live_after_major: usize,
}

/// Frames of registers. The word below a frame holds where to return to, and then the result.
///
/// A register may hold a leftover from an earlier call. That is harmless, because each collection updates or
/// clears every word that has been written since the last.
#[derive(Default)]
pub(super) struct Stack {
    pub words: Vec<Word>,
    /// No function runs with its frame above this.
    pub limit: usize,
    /// More than any frame needs.
    pub margin: usize,
}

fn grow(words: &mut Vec<Word>, length: usize) -> Result<()> {
    limits::reserve(words, length)?;
    // Fresh memory is slow to touch, so Ctrl-C gets its turns.
    while words.len() < length {
        words.resize(length.min(words.len() + (1 << 22)), Word::default());
        limits::poll()?;
    }
    Ok(())
}

impl Stack {
    pub fn make_room(&mut self, frame: usize) -> Result<()> {
        let limit = if frame > self.limit { frame + frame / 8 + 512 } else { self.limit };
        grow(&mut self.words, limit + 2 * self.margin)?;
        self.limit = limit;
        Ok(())
    }

    pub fn reset(&mut self) {
        self.words.clear();
        self.words.shrink_to(1 << 16);
        self.limit = 0;
    }

    /// The words that may be in use when `frame` is the newest. The rest is cleared.
    fn in_use(&mut self, frame: usize) -> &mut [Word] {
        let written = self.words.len().min(self.limit + 2 * self.margin);
        let top = written.min(frame + self.margin);
        self.words[top..written].fill(Word::default());
        self.limit = self.limit.min(frame + 512);
        &mut self.words[..top]
    }
}

impl Heap {
    pub fn header(&self, value: Word) -> Option<Header> {
        value.is_pointer().then(|| Header(self.words[value.address()].0))
    }

    pub fn fields(&self, value: Word) -> &[Word] {
        &self.words[value.address() + 1..][..Header(self.words[value.address()].0).fields()]
    }

    pub fn root(&self, root: Root) -> Word {
        self.roots[root.0 as usize]
    }

    pub fn add_root(&mut self, value: Word) -> Root {
        self.roots.push(value);
        Root(self.roots.len() as u32 - 1)
    }

    pub fn add_claimed_root(&mut self, value: Word, claim: &Rc<()>) -> Root {
        let root = self.add_root(value);
        self.claims.push((root, Rc::downgrade(claim)));
        root
    }

    /// Never collects, so the caller's words stay valid. It may overrun the nursery instead.
    pub fn allocate(&mut self, header: Header, fields: impl IntoIterator<Item = Word>) -> Word {
        let address = self.top;
        self.top += 1 + header.fields();
        if self.top > self.words.len() {
            self.words.resize(self.top, Word::default());
        }
        self.words[address] = Word(header.0);
        self.words[address + 1..self.top].iter_mut().zip(fields).for_each(|(word, field)| *word = field);
        Word::pointer(address)
    }

    pub fn store_integer(&mut self, number: &Integer) -> Word {
        i64::try_from(number).ok().and_then(Word::small).unwrap_or_else(|| {
            let (sign, digits) = number.as_sign_words();
            let header = Header::new(Block::Integer, digits.len(), u32::from(sign == Sign::Negative));
            self.allocate(header, digits.iter().map(|digit| Word(*digit as _)))
        })
    }

    pub fn integer(&self, value: Word) -> Option<Integer> {
        if let Some(small) = value.as_small() {
            return Some(small.into());
        }
        let header = self.header(value).filter(|header| header.block() == Block::Integer)?;
        let digits: Vec<dashu_int::Word> = self.fields(value).iter().map(|digit| digit.0 as _).collect();
        Some(Integer::from_parts(
            if header.id() == 1 { Sign::Negative } else { Sign::Positive },
            UBig::from_words(&digits),
        ))
    }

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
        stack.iter().chain(&self.roots[first_root..]).for_each(|word| live.mark(*word));
        let mut position = self.top;
        let mut next_poll = position.saturating_sub(1 << 20);
        while let Some(address) = live.last_before(position) {
            let header = Header(self.words[address].0);
            if header.block() != Block::Integer {
                self.words[address + 1..][..header.fields()].iter().for_each(|field| live.mark(*field));
            }
            live.cover(address, 1 + header.fields());
            position = address;
            if position < next_poll {
                next_poll = position.saturating_sub(1 << 20);
                limits::poll_but_for_memory()?;
            }
        }

        live.count();
        stack.iter_mut().chain(&mut self.roots[first_root..]).for_each(|word| *word = live.moved(*word));
        // What lies before the first gap stays, and so does all that it points to.
        let mut target = live.first_gap();
        position = target;
        while let Some(address) = live.first_from(position) {
            let header = Header(self.words[address].0);
            position = address + 1 + header.fields();
            self.words[target] = Word(header.0);
            for offset in 1..=header.fields() {
                let field = self.words[address + offset];
                self.words[target + offset] =
                    if header.block() == Block::Integer { field } else { live.moved(field) };
            }
            target += 1 + header.fields();
        }
        (self.top, self.old_words, self.old_roots) = (target, target, self.roots.len());
        Ok(())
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
