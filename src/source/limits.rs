//! The limits that keep any input from bringing the process down, and Ctrl-C.
//!
//! Engines count their steps with a [`Budget`] and return its errors. Everything else that can take long
//! (substitution, type relations, printing) passes through [`deep`] or [`checkpoint`], which unwind to
//! [`supervise`], so that the rules need not thread a result that has nothing to do with them.

pub(crate) use super::freeing::drop_flat;
use super::{Diagnostic, ErrorKind, Result, freeing};
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

pub(crate) const SOURCE_BYTES: usize = 16 << 20;
pub(crate) const NESTING: usize = 100_000;
pub(crate) const INTEGER_BITS: usize = 1 << 24;
pub(crate) const MEMORY_BYTES: usize = 2 << 30;
pub(crate) const PRINTED_CHARACTERS: usize = 10_000;
/// Pending premises or context frames under `small` and `big`. One call of a program may need several.
pub(crate) const RULE_DEPTH: usize = 8_000_000;
/// Pending calls under `fast`.
pub(crate) const CALL_DEPTH: usize = 21_000_000;

/// What a search for all outcomes may keep. Most that reach it have no end, and memory would take long to fill.
const SEARCHED_STATES: usize = 5_000_000;

/// Stops the phrase that a session is running, from any thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Makes the running phrase fail with [`ErrorKind::Interrupted`].
    pub fn trigger(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub(crate) fn is_triggered(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

struct Watch {
    interrupt: Interrupt,
    memory_read_at: Instant,
    /// Read at the first look, so that a quick phrase never pays for it.
    memory_at_start: Option<usize>,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
    /// Units of work since the last poll.
    static WORK: Cell<usize> = const { Cell::new(0) };
}

/// An engine polls long before a checkpoint would, because returning from deep recursion beats unwinding.
const WORK_BETWEEN_STEPS: usize = 1 << 12;
const WORK_BETWEEN_CHECKPOINTS: usize = 1 << 16;

/// Why a checkpoint unwound.
struct Cutoff(Diagnostic);

/// Runs one phrase under the watch of `interrupt` and the memory limit.
pub(crate) fn supervise<T>(interrupt: &Interrupt, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let watch = Watch { interrupt: interrupt.clone(), memory_read_at: Instant::now(), memory_at_start: None };
    let outer = WATCH.replace(Some(watch));
    freeing::set_hurry(false);
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| poll().and_then(|()| work())));
    WATCH.set(outer);
    outcome.unwrap_or_else(|payload| match payload.downcast::<Cutoff>() {
        Ok(cutoff) => Err(cutoff.0),
        // A bug must fail the tests, but it need not cost a user their session.
        Err(payload) if cfg!(debug_assertions) => panic::resume_unwind(payload),
        Err(_) => Err(Diagnostic::limit("this phrase has hit a bug in oolam; nothing was changed")
            .help("please report it, with the phrase")),
    })
}

pub(crate) fn out_of_memory() -> Diagnostic {
    Diagnostic::limit("this needs more than 2 GiB of memory, the limit for one evaluation")
}

#[cold]
pub(crate) fn too_deep(limit: usize) -> Diagnostic {
    Diagnostic::limit(format!("the evaluation is more than {limit} levels deep, the limit on depth"))
        .help("look for a recursion that never reaches its base case; tail calls use no depth")
}

#[inline]
pub(crate) fn admit_depth(depth: usize, limit: usize) -> Result<()> {
    if depth > limit { Err(too_deep(limit)) } else { Ok(()) }
}

pub(crate) fn admit_states(count: usize) -> Result<()> {
    if count <= SEARCHED_STATES {
        return Ok(());
    }
    Err(Diagnostic::limit(format!(
        "this program has more than {SEARCHED_STATES} states, the limit on a search"
    )))
}

/// Fails if Ctrl-C was pressed or memory has run out.
#[cold]
pub(crate) fn poll() -> Result<()> {
    WORK.set(0);
    WATCH.with_borrow_mut(|watch| {
        let Some(watch) = watch else { return Ok(()) };
        if watch.interrupt.is_triggered() {
            freeing::set_hurry(true);
            return Err(Diagnostic::new(ErrorKind::Interrupted, "stopped by Ctrl-C; nothing was changed"));
        }
        if watch.memory_read_at.elapsed() < Duration::from_millis(10) {
            return Ok(());
        }
        watch.memory_read_at = Instant::now();
        let now = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        let growth = now.saturating_sub(*watch.memory_at_start.get_or_insert(now));
        // The allocator may still hold what an earlier phrase freed, so being large is no fault until we grow.
        if now > MEMORY_BYTES && growth > MEMORY_BYTES / 8 { Err(out_of_memory()) } else { Ok(()) }
    })
}

/// Counts work that is no step, such as arithmetic on large integers, towards the next poll.
#[inline]
pub(crate) fn charge(work: usize) -> usize {
    let total = WORK.get() + work;
    WORK.set(total);
    total
}

fn poll_or_unwind() {
    if let Err(cutoff) = poll() {
        panic::resume_unwind(Box::new(Cutoff(cutoff)));
    }
}

#[inline]
pub(crate) fn checkpoint() {
    if charge(1) >= WORK_BETWEEN_CHECKPOINTS {
        poll_or_unwind();
    }
}

/// Wraps the body of a recursive function: the stack grows on the heap when it runs short.
#[inline]
pub(crate) fn deep<T>(body: impl FnOnce() -> T) -> T {
    checkpoint();
    stacker::maybe_grow(128 << 10, 16 << 20, body)
}

/// Runs work that cannot poll on a thread of its own, which Ctrl-C abandons.
pub(crate) fn detached<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(work()));
    loop {
        match receiver.recv_timeout(Duration::from_millis(10)) {
            Ok(result) => return result,
            Err(mpsc::RecvTimeoutError::Timeout) => poll_or_unwind(),
            Err(_) => panic::resume_unwind(Box::new(Cutoff(out_of_memory()))),
        }
    }
}

/// The steps that an evaluation has taken, and how many `max-steps` allows.
pub(crate) struct Budget {
    pub taken: u64,
    allowed: u64,
}

impl Budget {
    pub fn new(max_steps: Option<u64>) -> Budget {
        Budget { taken: 0, allowed: max_steps.unwrap_or(u64::MAX) }
    }

    pub fn remaining(&self) -> u64 {
        self.allowed.saturating_sub(self.taken)
    }

    #[inline]
    pub fn step(&mut self) -> Result<()> {
        self.spend(1)
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<()> {
        self.taken += steps;
        if self.taken > self.allowed {
            return Err(self.exhausted());
        }
        if charge(steps as usize) >= WORK_BETWEEN_STEPS { poll() } else { Ok(()) }
    }

    #[cold]
    fn exhausted(&self) -> Diagnostic {
        Diagnostic::limit(format!("no result after {} steps, the limit that `max-steps` sets", self.allowed))
            .help("`:set max-steps none` lifts it")
    }
}
