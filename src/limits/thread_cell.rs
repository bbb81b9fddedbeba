//! Quick access to the counters of a thread, which the engines touch at every step.
//!
//! The standard `get` and `set` of a thread-local `Cell` are not marked `#[inline]`. In a crate that is compiled in
//! pieces they become calls, which make the engines up to half as slow again. `try_with` is marked so.

use std::cell::Cell;
use std::thread::LocalKey;

pub(super) trait ThreadCell<T> {
    fn read(&'static self) -> T;
    fn write(&'static self, value: T);
}

const IS_NEVER_DESTROYED: &str = "a cell of a `Copy` type lives as long as its thread";

impl<T: Copy> ThreadCell<T> for LocalKey<Cell<T>> {
    #[inline(always)]
    fn read(&'static self) -> T {
        self.try_with(|cell| cell.get()).expect(IS_NEVER_DESTROYED)
    }

    #[inline(always)]
    fn write(&'static self, value: T) {
        self.try_with(|cell| cell.set(value)).expect(IS_NEVER_DESTROYED);
    }
}
