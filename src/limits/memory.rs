//! Decides whether a phrase has used too much memory.
//!
//! Allocations are not counted, which would slow all of them. Instead the host is asked, at most a hundred times a
//! second, how much memory the process uses and how much more it could get.

use crate::host::{Host, Memory};
use crate::source::{Diagnostic, Result};
use std::{cell::Cell, time::Duration};

const BETWEEN_READINGS: Duration = Duration::from_millis(10);
/// What can be allocated between two readings, a new segment of the stack included.
const HEADROOM: usize = 64 << 20;

thread_local! {
    /// When the memory is read next. This outlasts a phrase, since many quick ones can fill the memory as well as a slow one.
    static NEXT_READING: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

pub(super) struct Meter {
    /// In bytes.
    pub limit: usize,
    /// Taken at the first reading, so that a quick phrase never pays for one.
    used_at_start: Option<usize>,
    /// The bytes that were asked for in a way that can fail, and so cannot end the process.
    reserved: usize,
}

impl Meter {
    pub fn new(mebibytes: Option<u64>) -> Meter {
        let bytes = mebibytes.unwrap_or(u64::MAX).saturating_mul(1 << 20);
        Meter { limit: usize::try_from(bytes).unwrap_or(usize::MAX), used_at_start: None, reserved: 0 }
    }

    /// After a large request, the next check takes a reading at once.
    pub fn note_reserved(&mut self, bytes: usize) {
        self.reserved += bytes;
        if bytes > HEADROOM / 16 {
            NEXT_READING.set(Duration::ZERO);
        }
    }

    /// Takes a reading if one is due, and fails if too much is used.
    pub fn check(&mut self, host: &dyn Host, now: Duration) -> Result<()> {
        if now < NEXT_READING.get() {
            return Ok(());
        }
        if self.take_reading(host).is_err() {
            // Much of it may be free, and only not given back to the system yet.
            host.release_memory();
            self.take_reading(host)?;
        }
        NEXT_READING.set(now + BETWEEN_READINGS);
        Ok(())
    }

    fn take_reading(&mut self, host: &dyn Host) -> Result<()> {
        let Memory { used, spare } = host.memory();
        let used_at_start = *self.used_at_start.get_or_insert(used);
        let growth = used.saturating_sub(used_at_start);
        // Outside the sandbox, the memory may be that of a program which embeds us. Then only growth is a fault.
        if !host.is_sandbox() && growth <= used.min(self.limit) / 8 {
            return Ok(());
        }
        if used > self.limit {
            return Err(out_of_memory(self.limit));
        }
        // A table that grows asks for twice its size at once, and a refusal would end the process.
        let next_request = used.saturating_sub(self.reserved).saturating_mul(2).min(self.limit);
        if spare.is_some_and(|spare| spare < next_request.saturating_add(HEADROOM)) {
            return Err(refused());
        }
        Ok(())
    }
}

pub(crate) fn out_of_memory(limit: usize) -> Diagnostic {
    let size = match limit >> 20 {
        mebibytes if mebibytes % 1024 == 0 => format!("{} GiB", mebibytes / 1024),
        mebibytes => format!("{mebibytes} MiB"),
    };
    Diagnostic::limit(format!("this needs more than {size} of memory, the limit that `max-memory` sets"))
}

pub(super) fn refused() -> Diagnostic {
    Diagnostic::limit("this needs more memory than the system gives oolam, a tighter limit than `max-memory`")
}
