//! Watches over the running phrase, and cuts it short at Ctrl-C or when its time or memory runs out.
//!
//! No second thread does this. The running code itself has to [`poll`] now and then, and gets an error if it should
//! stop. Code that cannot return an error calls [`checkpoint`], which unwinds instead.

use super::memory::{self, Meter};
use super::work::{self, BETWEEN_POLLS_OF_CHECKPOINTS, charge};
use super::{Allowance, freeing};
use crate::host::Host;
use crate::source::{Diagnostic, ErrorKind, Result};
use std::any::Any;
use std::cell::RefCell;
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

/// What one phrase is held to.
pub(crate) struct Watch {
    host: Rc<dyn Host>,
    interrupt: Interrupt,
    started: Duration,
    allowed_time: Option<Duration>,
    memory: Meter,
}

thread_local! {
    /// That of the running phrase.
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// When fewer bytes than this are left of the stack, [`deep`] goes on in a new segment.
#[cfg(not(target_family = "wasm"))]
const STACK_RED_ZONE: usize = 128 << 10;
#[cfg(not(target_family = "wasm"))]
const STACK_SEGMENT: usize = 16 << 20;

/// What a phrase unwinds with when it is abandoned.
struct Cutoff(Diagnostic);

/// The error of a phrase that has ended in a panic with this payload.
pub(crate) fn cause_of_panic(payload: &dyn Any) -> Diagnostic {
    match payload.downcast_ref::<Cutoff>() {
        Some(Cutoff(error)) => error.clone(),
        None => {
            Diagnostic::new(ErrorKind::Internal, "this phrase has hit a bug in oolam; nothing was changed")
                .help("please report it, with the phrase")
        }
    }
}

impl Watch {
    pub fn new(host: Rc<dyn Host>, interrupt: Interrupt, allowance: Allowance) -> Watch {
        let memory = Meter::new(allowance.mebibytes);
        Watch { started: host.now(), host, interrupt, allowed_time: allowance.time, memory }
    }

    /// Runs one phrase, and turns its being abandoned, or a panic, into an error.
    ///
    /// If it loads a file, each phrase of that file is supervised in turn, with a time of its own.
    pub fn supervise<T>(self, phrase: impl FnOnce() -> Result<T>) -> Result<T> {
        let started = self.started;
        let mut outer = WATCH.replace(Some(self));
        freeing::set_hurry(false);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            poll_but_for_memory()?;
            phrase()
        }));
        // The time of this phrase does not count against the one that has loaded it.
        if let Some(outer) = &mut outer {
            outer.started += outer.host.now() - started;
        }
        WATCH.set(outer);
        outcome.unwrap_or_else(|payload| Err(cause_of_panic(&*payload)))
    }

    /// Fails if Ctrl-C was pressed, or the time has run out.
    fn check_time(&self, now: Duration) -> Result<()> {
        if self.interrupt.is_triggered() {
            freeing::set_hurry(true);
            return Err(Diagnostic::new(ErrorKind::Interrupted, "stopped by Ctrl-C; nothing was changed"));
        }
        match self.allowed_time {
            Some(time) if now - self.started > time => Err(Diagnostic::limit(format!(
                "no result after {} s, the limit that `max-seconds` sets",
                time.as_secs_f64()
            ))),
            _ => Ok(()),
        }
    }
}

/// Fails if Ctrl-C was pressed, or time or memory has run out.
#[cold]
pub(crate) fn poll() -> Result<()> {
    poll_with(|watch, now| {
        watch.check_time(now)?;
        watch.memory.check(&*watch.host, now)
    })
}

/// As [`poll`], without a look at the memory. It is for work that may be about to free some.
pub(crate) fn poll_but_for_memory() -> Result<()> {
    poll_with(|watch, now| watch.check_time(now))
}

/// Calls `check` with the watch and the time. Outside a phrase there is no watch, and nothing fails.
fn poll_with(check: impl FnOnce(&mut Watch, Duration) -> Result<()>) -> Result<()> {
    work::note_poll();
    WATCH.with_borrow_mut(|watch| {
        let Some(watch) = watch else { return Ok(()) };
        let now = watch.host.now();
        check(watch, now)
    })
}

/// How many bytes the running phrase may use.
pub(crate) fn memory_limit() -> usize {
    WATCH.with_borrow(|watch| watch.as_ref().map_or(usize::MAX, |watch| watch.memory.limit))
}

/// Makes room for `length` items in a vector that may become most of the memory.
///
/// It grows by a quarter and can fail, where `push` would double it and end the process if the system refused.
pub(crate) fn reserve<T>(items: &mut Vec<T>, length: usize) -> Result<()> {
    let old_capacity = items.capacity();
    if length <= old_capacity {
        return Ok(());
    }
    items.try_reserve_exact(length + length / 4 - items.len()).map_err(|_| memory::refused())?;
    let added_bytes = (items.capacity() - old_capacity) * size_of::<T>();
    WATCH.with_borrow_mut(|watch| {
        if let Some(watch) = watch {
            watch.memory.note_reserved(added_bytes);
        }
    });
    Ok(())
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

/// Counts one unit of work, and abandons the phrase if it has to stop. Any loop that can be long calls this.
#[inline]
pub(crate) fn checkpoint() {
    checkpoint_after(1);
}

/// As [`checkpoint`], for what copies or reads a whole structure at once.
#[inline]
pub(crate) fn checkpoint_after(work: usize) {
    if charge(work) >= BETWEEN_POLLS_OF_CHECKPOINTS {
        poll_or_abandon();
    }
}

#[cold]
fn poll_or_abandon() {
    if let Err(error) = poll() {
        abandon(error);
    }
}

/// Wraps the body of a recursive function. It is a [`checkpoint`], and it grows the stack on the heap when that runs
/// short. In a browser the stack cannot grow.
#[inline]
pub(crate) fn deep<T>(body: impl FnOnce() -> T) -> T {
    checkpoint();
    cfg_select! {
        target_family = "wasm" => body(),
        _ => stacker::maybe_grow(STACK_RED_ZONE, STACK_SEGMENT, body),
    }
}

/// Runs `work`, which cannot poll, on another thread. The phrase can then be cut short without waiting for it.
pub(super) fn detached<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let host = WATCH.with_borrow(|watch| watch.as_ref().map(|watch| watch.host.clone()));
    let Some(host) = host else { return work() };
    let (sender, receiver) = mpsc::channel();
    host.run_aside(Box::new(move || {
        // If the phrase has been cut short, nobody is waiting for the result.
        sender.send(work()).ok();
    }));
    // A host without threads has done the work by now, and may have no clock to wait by.
    if let Ok(result) = receiver.try_recv() {
        return result;
    }
    loop {
        match receiver.recv_timeout(Duration::from_millis(10)) {
            Ok(result) => return result,
            Err(mpsc::RecvTimeoutError::Timeout) => poll_or_abandon(),
            // The system has refused to start a thread, or the thread has died.
            Err(mpsc::RecvTimeoutError::Disconnected) => abandon(memory::refused()),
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
