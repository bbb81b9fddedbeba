//! Counts the work that this thread has done, in units of about one step, or one visit to a node of a term.
//!
//! To read the clock at every step would be slow, so the count says when it is time to poll. As it does not depend
//! on the machine, it also measures the effort of a search.

use std::cell::Cell;

/// An engine polls before a checkpoint would, because to return from deep recursion is quicker than to unwind.
pub(super) const BETWEEN_POLLS_OF_ENGINES: usize = 1 << 12;
pub(super) const BETWEEN_POLLS_OF_CHECKPOINTS: usize = 1 << 14;

thread_local! {
    static SINCE_LAST_POLL: Cell<usize> = const { Cell::new(0) };
    static BEFORE_LAST_POLL: Cell<u64> = const { Cell::new(0) };
}

/// Counts work, such as arithmetic on large integers, without polling. Returns the work since the last poll.
#[inline]
pub(crate) fn charge(work: usize) -> usize {
    let since_last_poll = SINCE_LAST_POLL.get() + work;
    SINCE_LAST_POLL.set(since_last_poll);
    since_last_poll
}

pub(super) fn total() -> u64 {
    BEFORE_LAST_POLL.get() + SINCE_LAST_POLL.get() as u64
}

pub(super) fn note_poll() {
    BEFORE_LAST_POLL.set(total());
    SINCE_LAST_POLL.set(0);
}
