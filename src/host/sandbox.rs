//! The host for files that someone else wrote.

use super::{Entry, Host, Memory, Silence, SolverLimits};
use crate::source::Result;
use std::path::{Path, PathBuf};
use std::{io, time::Duration};

/// Another host, less its files.
pub(crate) struct Sandbox<H>(pub H);

fn refusal<T>() -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::PermissionDenied, "the sandbox reaches no files"))
}

impl<H: Host> Host for Sandbox<H> {
    fn is_sandbox(&self) -> bool {
        true
    }

    fn inspect(&self, _: &Path) -> Option<Entry> {
        None
    }

    fn list(&self, _: &Path) -> io::Result<Vec<Entry>> {
        refusal()
    }

    fn read(&self, _: &Path, _: usize) -> io::Result<Vec<u8>> {
        refusal()
    }

    fn write(&self, _: &Path, _: &[u8]) -> io::Result<()> {
        refusal()
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    fn solve(
        &self,
        script: &str,
        most: SolverLimits,
        poll: &dyn Fn() -> Result<()>,
    ) -> Result<Result<String, Silence>> {
        self.0.solve(script, most, poll)
    }

    fn now(&self) -> Duration {
        self.0.now()
    }

    fn memory(&self) -> Memory {
        self.0.memory()
    }

    fn release_memory(&self) {
        self.0.release_memory();
    }

    fn run_aside(&self, job: Box<dyn FnOnce() + Send>) {
        self.0.run_aside(job);
    }
}
