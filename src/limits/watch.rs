//! Watches over the running phrase, and cuts it short at Ctrl-C or when its time or memory runs out.

use super::memory::{self, Meter};
use super::{Allowance, freeing};
use crate::host::Host;
use crate::source::{Diagnostic, ErrorKind, Result};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::{rc::Rc, time::Duration};

/// Stops the phrase that a session is running, from any thread or a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(pub(crate) Arc<AtomicBool>);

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

pub(crate) struct Watch {
    host: Rc<dyn Host>,
    interrupt: Interrupt,
    started: Duration,
    time: Option<Duration>,
    memory: Meter,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
    /// Units of work since the last poll.
    static WORK: Cell<usize> = const { Cell::new(0) };
    /// Units of work before that.
    static EARLIER_WORK: Cell<u64> = const { Cell::new(0) };
}

/// An engine polls before a checkpoint would, because returning from deep recursion beats unwinding.
pub(super) const WORK_BETWEEN_STEPS: usize = 1 << 12;
const WORK_BETWEEN_CHECKPOINTS: usize = 1 << 14;

/// Why a phrase was abandoned.
struct Cutoff(Diagnostic);

/// The error of a phrase that has ended in a panic with this payload.
pub(crate) fn cause_of_panic(payload: &dyn Any) -> Diagnostic {
    let bug = || {
        Diagnostic::new(ErrorKind::Internal, "this phrase has hit a bug in oolam; nothing was changed")
            .help("please report it, with the phrase")
    };
    payload.downcast_ref::<Cutoff>().map_or_else(bug, |cutoff| cutoff.0.clone())
}

impl Watch {
    pub fn new(host: Rc<dyn Host>, interrupt: Interrupt, allowance: Allowance) -> Watch {
        let memory = Meter::new(allowance.mebibytes);
        Watch { started: host.now(), host, interrupt, time: allowance.time, memory }
    }

    /// Runs one phrase. If it loads a file, each phrase of that file has its own time.
    pub fn supervise<T>(self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let started = self.started;
        let mut outer = WATCH.replace(Some(self));
        freeing::set_hurry(false);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| poll_but_for_memory().and_then(|()| work())));
        if let Some(outer) = &mut outer {
            outer.started += outer.host.now() - started;
        }
        WATCH.set(outer);
        outcome.unwrap_or_else(|payload| Err(cause_of_panic(&*payload)))
    }

    fn check_time(&self, now: Duration) -> Result<()> {
        if self.interrupt.is_triggered() {
            freeing::set_hurry(true);
            return Err(Diagnostic::new(ErrorKind::Interrupted, "stopped by Ctrl-C; nothing was changed"));
        }
        match self.time {
            Some(time) if now - self.started > time => Err(Diagnostic::limit(format!(
                "no result after {} s, the limit that `max-seconds` sets",
                time.as_secs_f64()
            ))),
            _ => Ok(()),
        }
    }
}

fn look(check: impl FnOnce(&mut Watch, Duration) -> Result<()>) -> Result<()> {
    EARLIER_WORK.set(work_done());
    WORK.set(0);
    WATCH.with_borrow_mut(|watch| watch.as_mut().map_or(Ok(()), |watch| check(watch, watch.host.now())))
}

/// Fails if Ctrl-C was pressed, or time or memory has run out.
#[cold]
pub(crate) fn poll() -> Result<()> {
    look(|watch, now| watch.check_time(now).and_then(|()| watch.memory.check(&*watch.host, now)))
}

/// For work that may be about to free memory.
pub(crate) fn poll_but_for_memory() -> Result<()> {
    look(|watch, now| watch.check_time(now))
}

/// In bytes.
pub(crate) fn memory_limit() -> usize {
    WATCH.with_borrow(|watch| watch.as_ref().map_or(usize::MAX, |watch| watch.memory.limit))
}

/// Grows a vector that may become most of the memory, without the risk that doubling it would be.
pub(crate) fn reserve<T>(items: &mut Vec<T>, length: usize) -> Result<()> {
    let before = items.capacity();
    if length > before {
        items.try_reserve_exact(length + length / 4 - items.len()).map_err(|_| memory::refused())?;
        let added = (items.capacity() - before) * size_of::<T>();
        WATCH.with_borrow_mut(|watch| watch.iter_mut().for_each(|watch| watch.memory.note_reserved(added)));
    }
    Ok(())
}

/// Counts work that is no step, such as arithmetic on large integers, towards the next poll.
#[inline]
pub(crate) fn charge(work: usize) -> usize {
    let total = WORK.get() + work;
    WORK.set(total);
    total
}

/// All the work that this thread has counted.
pub(super) fn work_done() -> u64 {
    EARLIER_WORK.get() + WORK.get() as u64
}

/// Ends the phrase with `error`, from code that has no result to carry it.
#[cold]
pub(crate) fn abandon(error: Diagnostic) -> ! {
    if cfg!(panic = "abort") {
        // Nothing unwinds, so only the panic hook can learn why.
        panic::panic_any(Cutoff(error))
    }
    panic::resume_unwind(Box::new(Cutoff(error)))
}

#[inline]
pub(crate) fn checkpoint() {
    checkpoint_after(1);
}

/// For what copies or reads a whole structure at once, and may be called in any loop.
#[inline]
pub(crate) fn checkpoint_after(work: usize) {
    if charge(work) >= WORK_BETWEEN_CHECKPOINTS {
        poll_or_abandon();
    }
}

#[cold]
fn poll_or_abandon() {
    poll().unwrap_or_else(|cutoff| abandon(cutoff));
}

/// Wraps the body of a recursive function: the stack grows on the heap when it runs short. A browser's cannot.
#[inline]
pub(crate) fn deep<T>(body: impl FnOnce() -> T) -> T {
    checkpoint();
    cfg_select! {
        target_family = "wasm" => body(),
        _ => stacker::maybe_grow(128 << 10, 16 << 20, body),
    }
}

/// Runs work that cannot poll beside the phrase, which can then be cut short without waiting for it.
pub(super) fn detached<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let Some(host) = WATCH.with_borrow(|watch| Some(watch.as_ref()?.host.clone())) else { return work() };
    let (sender, receiver) = mpsc::channel();
    host.run_aside(Box::new(move || _ = sender.send(work())));
    // A host without threads has done the work by now, and may have no clock to wait by.
    if let Ok(result) = receiver.try_recv() {
        return result;
    }
    loop {
        match receiver.recv_timeout(Duration::from_millis(10)) {
            Ok(result) => return result,
            Err(mpsc::RecvTimeoutError::Timeout) => poll_or_abandon(),
            Err(_) => abandon(memory::refused()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Allowance, Interrupt, Rc, Result, Watch};

    #[test]
    fn a_bug_is_an_internal_error() {
        let watch = Watch::new(Rc::new(crate::host::System), Interrupt::default(), Allowance::USUAL);
        let outcome: Result<()> = watch.supervise(|| unreachable!("a bug"));
        assert_eq!(outcome.unwrap_err().kind.to_string(), "internal");
    }
}
