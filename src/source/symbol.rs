//! Interned names, which compare and hash as integers.
//!
//! Each spelling is stored once, and is kept until the program ends. Symbols are ordered by when they were first
//! made, and not by the alphabet.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::{cell::RefCell, fmt};

thread_local! {
    static SPELLINGS: RefCell<IndexSet<&'static str, FxBuildHasher>> = RefCell::default();
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(u32);

impl Symbol {
    pub fn new(spelling: &str) -> Symbol {
        SPELLINGS.with_borrow_mut(|spellings| {
            if let Some(index) = spellings.get_index_of(spelling) {
                return Symbol(index as u32);
            }
            let (index, _) = spellings.insert_full(Box::leak(spelling.into()));
            Symbol(index as u32)
        })
    }

    pub fn as_str(self) -> &'static str {
        SPELLINGS.with_borrow(|spellings| spellings[self.0 as usize])
    }

    #[inline]
    pub fn index(self) -> u32 {
        self.0
    }

    pub fn is(self, spelling: &str) -> bool {
        self.as_str() == spelling
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
