//! How values are laid out in machine words.

use crate::limits;
use crate::source::Diagnostic;

/// A value. Its low bits tell its kind: `0` a 63-bit integer, `01` a place on the heap, `11` a constant.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Word(pub u64);

impl Word {
    pub const FALSE: Word = Word(0b0011);
    pub const TRUE: Word = Word(0b0111);
    pub const UNIT: Word = Word(0b1011);
    pub const NIL: Word = Word(0b1111);

    pub fn small(number: i64) -> Option<Word> {
        number.checked_mul(2).map(|doubled| Word(doubled as u64))
    }

    pub fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 as i64 >> 1)
    }

    pub fn boolean(truth: bool) -> Word {
        if truth { Word::TRUE } else { Word::FALSE }
    }

    #[inline]
    pub fn pointer(address: usize) -> Word {
        Word((address as u64) << 3 | 1)
    }

    #[inline]
    pub fn is_pointer(self) -> bool {
        self.0 & 3 == 1
    }

    /// Where the header of a pointer's block is.
    #[inline]
    pub fn address(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// Two numbers that the collector takes for an integer. `low` has 31 bits.
    #[inline]
    pub fn pair(high: u32, low: u32) -> Word {
        Word(u64::from(high) << 32 | u64::from(low) << 1)
    }

    #[inline]
    pub fn as_pair(self) -> (u32, u32) {
        ((self.0 >> 32) as u32, self.0 as u32 >> 1)
    }
}

/// What a block on the heap holds after its header.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Block {
    /// The captured values. The header names a function.
    Closure,
    /// A closure or receiver, then the arguments so far. The header names a function.
    Partial,
    /// The attributes, then what the methods capture. The header names a layout.
    Object,
    /// The base classes, then what the body captures. The header names a lineage.
    Class,
    /// The digits of a large integer. The header says whether it is negative.
    Integer,
    /// The parts of a tuple, or the first element and the rest of a list.
    Data,
    /// The content, then the cell's identity. The header says in which epoch it was last written.
    Cell,
    /// The bytes of a string. The header has their number.
    Text,
}

/// From the low bits up: the kind of block (3), a closure's arity (5), the number of fields (24), an id (32).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Header(pub u64);

/// The most arguments that one call passes.
pub(super) const MAX_ARITY: usize = 16;

/// Abandons the phrase if a header cannot count so many parts. Each `inherit` can double them.
pub(super) fn check_size(parts: usize) {
    if parts >= 1 << 24 {
        limits::abandon(Diagnostic::limit(
            "an object has 2^24 attributes, captured values or inherited classes, the limit on its size",
        ));
    }
}

impl Header {
    /// No block has it.
    pub const NONE: Header = Header(u64::MAX);
    /// It differs from a pair's where a closure has its arity.
    pub const LIST: Header = Header(Block::Data as u64 | 1 << 3 | 2 << 8);

    pub fn new(block: Block, fields: usize, id: u32) -> Header {
        check_size(fields);
        Header(block as u64 | (fields as u64) << 8 | u64::from(id) << 32)
    }

    pub fn closure(function: u32, arity: u8, captures: usize) -> Header {
        Header(Header::new(Block::Closure, captures, function).0 | u64::from(arity) << 3)
    }

    #[inline]
    pub fn partial(function: u32, arguments: usize) -> Header {
        Header(Block::Partial as u64 | (1 + arguments as u64) << 8 | u64::from(function) << 32)
    }

    #[inline]
    pub fn block(self) -> Block {
        match self.0 & 7 {
            0 => Block::Closure,
            1 => Block::Partial,
            2 => Block::Object,
            3 => Block::Class,
            4 => Block::Integer,
            5 => Block::Data,
            6 => Block::Cell,
            _ => Block::Text,
        }
    }

    pub fn tuple(size: usize) -> Header {
        Header::new(Block::Data, size, 0)
    }

    #[inline]
    pub fn cell(epoch: u32) -> Header {
        Header(Block::Cell as u64 | 2 << 8 | u64::from(epoch) << 32)
    }

    /// All but the id, which is all that there is to the header of a tuple or list.
    #[inline]
    pub fn form(self) -> u32 {
        self.0 as u32
    }

    /// Whether its fields are values, and not bytes.
    pub fn holds_values(self) -> bool {
        !matches!(self.block(), Block::Integer | Block::Text)
    }

    #[inline]
    pub fn is_closure_of_arity(self, arity: u8) -> bool {
        self.0 as u8 == arity << 3
    }

    #[inline]
    pub fn fields(self) -> usize {
        (self.0 as u32 >> 8) as usize
    }

    #[inline]
    pub fn id(self) -> u32 {
        (self.0 >> 32) as u32
    }
}
