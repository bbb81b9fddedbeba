//! The heap and the stack. `collector` frees what is no longer used, and `cells` has the blocks that change.

use super::word::{Block, Header, Word};
use crate::limits::{self, integer::Integer};
use crate::source::Result;
use dashu_int::{Sign, UBig};
use std::rc::{Rc, Weak};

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
    pub claims: Vec<(Root, Weak<()>)>,
    /// The blocks and roots below these have survived a collection.
    pub old_words: usize,
    pub old_roots: usize,
    pub live_after_major: usize,
    pub writes: Writes,
}

/// What `cells` has to remember about the writes to cells.
#[derive(Default)]
pub(super) struct Writes {
    pub epoch: u32,
    /// The first epoch of this phrase.
    pub phrase: u32,
    /// The cells that have survived a collection, and have been written since the last one.
    pub to_old_cells: Vec<usize>,
    /// A chain of triples: a cell that is older than this phrase, what it held before, and the rest.
    pub trail: Word,
    /// The identity of the next cell. As a word it is an integer.
    pub next_cell: u64,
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

pub(super) fn grow(words: &mut Vec<Word>, length: usize) -> Result<()> {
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
    pub fn in_use(&mut self, frame: usize) -> &mut [Word] {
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

    pub fn store_text(&mut self, text: &str) -> Word {
        let word = |bytes: &[u8]| Word(bytes.iter().rev().fold(0, |word, byte| word << 8 | u64::from(*byte)));
        let header = Header::new(Block::Text, text.len().div_ceil(8), text.len() as u32);
        self.allocate(header, text.as_bytes().chunks(8).map(word))
    }

    pub fn text(&self, value: Word) -> Option<Rc<str>> {
        let header = self.header(value).filter(|header| header.block() == Block::Text)?;
        let bytes: Vec<u8> = self.fields(value).iter().flat_map(|word| word.0.to_le_bytes()).collect();
        Some(String::from_utf8_lossy(&bytes[..header.id() as usize]).into())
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
}
