//! Slices without bounds checks, for the interpreter's loop only.
//!
//! With the checks, the benchmark programs take about a third as long again. Debug builds keep them, so the tests
//! verify what this relies on: the compiler emits only registers below `Stack::margin`, jumps within the code
//! and offsets within the blocks it has laid out, and every pointer on the stack is kept valid by the collector.
#![allow(unsafe_code)]

use std::marker::PhantomData;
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

/// A place in a slice, from which indexing counts. As a pointer it saves an addition at each use.
pub(super) struct Cursor<'a, T> {
    start: *mut T,
    here: *mut T,
    length: usize,
    slice: PhantomData<&'a mut [T]>,
}

impl<'a, T> Cursor<'a, T> {
    #[inline]
    pub fn new(slice: &'a mut [T], position: usize) -> Cursor<'a, T> {
        let start = slice.as_mut_ptr();
        Cursor { start, here: start.wrapping_add(position), length: slice.len(), slice: PhantomData }
    }

    #[inline(always)]
    pub fn position(&self) -> usize {
        (self.here.addr() - self.start.addr()) / size_of::<T>()
    }

    #[inline(always)]
    pub fn go_to(&mut self, position: usize) {
        self.here = self.start.wrapping_add(position);
    }

    #[inline(always)]
    pub fn advance(&mut self, distance: usize) {
        self.here = self.here.wrapping_add(distance);
    }

    #[inline(always)]
    pub fn retreat(&mut self, distance: usize) {
        self.here = self.here.wrapping_sub(distance);
    }

    /// A position, in the form that [`Cursor::is_past`] takes.
    #[inline]
    pub fn mark(&self, position: usize) -> *const T {
        self.start.wrapping_add(position)
    }

    #[inline(always)]
    pub fn is_past(&self, mark: *const T) -> bool {
        self.here.cast_const() > mark
    }
}

impl<T> Index<usize> for Cursor<'_, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, distance: usize) -> &T {
        debug_assert!(self.position() + distance < self.length);
        // SAFETY: see the module's documentation.
        unsafe { &*self.here.add(distance) }
    }
}

impl<T> IndexMut<usize> for Cursor<'_, T> {
    #[inline(always)]
    fn index_mut(&mut self, distance: usize) -> &mut T {
        debug_assert!(self.position() + distance < self.length);
        // SAFETY: see the module's documentation.
        unsafe { &mut *self.here.add(distance) }
    }
}
