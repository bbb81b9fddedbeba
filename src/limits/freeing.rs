//! Frees long chains of nodes without overflowing the stack, and without making Ctrl-C wait.
//!
//! Rust drops a tree by recursion. A type that can be deep therefore hands its children to [`drop_flat`], which counts
//! how deep the drops are nested. Below some depth it postpones them, and the outermost call then frees those in a loop.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

/// How deep drops may nest before the rest of a chain is postponed.
const DEPTH: u32 = 100;
/// After Ctrl-C, even a wide tree must not be freed on the spot.
const DEPTH_IN_A_HURRY: u32 = 4;

thread_local! {
    static CURRENT_DEPTH: Cell<u32> = const { Cell::new(0) };
    static ALLOWED_DEPTH: Cell<u32> = const { Cell::new(DEPTH) };
    static HAS_POSTPONED: Cell<bool> = const { Cell::new(false) };
    /// Never dropped, since dropping its entries would need it.
    static POSTPONED: RefCell<ManuallyDrop<Vec<Box<dyn Any>>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// In a hurry, what is postponed waits for the next phrase.
pub(super) fn set_hurry(is_in_a_hurry: bool) {
    ALLOWED_DEPTH.set(if is_in_a_hurry { DEPTH_IN_A_HURRY } else { DEPTH });
}

#[inline]
fn is_in_a_hurry() -> bool {
    ALLOWED_DEPTH.get() == DEPTH_IN_A_HURRY
}

/// Drops the children of a node on a bounded stack, however long the chain below it is.
#[inline]
pub(crate) fn drop_flat<T: 'static>(children: T) {
    let depth = CURRENT_DEPTH.get();
    if depth >= ALLOWED_DEPTH.get() {
        HAS_POSTPONED.set(true);
        POSTPONED.with_borrow_mut(|postponed| postponed.push(Box::new(children)));
        return;
    }
    CURRENT_DEPTH.set(depth + 1);
    drop(children);
    if depth == 0 && HAS_POSTPONED.get() && !is_in_a_hurry() {
        drop_postponed();
    }
    CURRENT_DEPTH.set(depth);
}

/// Each entry may postpone more, which this loop then reaches too.
fn drop_postponed() {
    while let Some(entry) = POSTPONED.with_borrow_mut(|postponed| postponed.pop()) {
        drop(entry);
    }
    HAS_POSTPONED.set(false);
}
