//! Slices without bounds checks, for the interpreter's loop only.
//!
//! With the checks, the benchmark programs take about a third as long again. Debug builds keep them, so the tests
//! verify what this relies on: the compiler emits only registers below `Stack::margin`, jumps within the code
//! and offsets within the blocks it has laid out, and every pointer on the stack is kept valid by the collector.
#![allow(unsafe_code)]

use std::ops::{Index, IndexMut};

pub(super) struct Unchecked<Slice>(pub Slice);

impl<T, Slice: std::ops::Deref<Target = [T]>> Index<usize> for Unchecked<Slice> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        debug_assert!(index < self.0.len());
        // SAFETY: see the module's documentation.
        unsafe { self.0.get_unchecked(index) }
    }
}

impl<T> IndexMut<usize> for Unchecked<&mut [T]> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        debug_assert!(index < self.0.len());
        // SAFETY: see the module's documentation.
        unsafe { self.0.get_unchecked_mut(index) }
    }
}
