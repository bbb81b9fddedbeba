//! The host for files that someone else wrote.

use super::{Entry, Host, Memory, Silence, SolverLimits};
use crate::source::Result;
use std::path::{Path, PathBuf};
use std::{io, rc::Rc, time::Duration};

/// Another host, less its files.
pub(crate) struct Sandbox {
    host: Rc<dyn Host>,
    may_read: bool,
}

impl Sandbox {
    pub fn new(host: Rc<dyn Host>) -> Sandbox {
        Sandbox { host, may_read: false }
    }

    /// One that still reads files, for what a sheet gives.
    pub fn reading(host: Rc<dyn Host>) -> Sandbox {
        Sandbox { host, may_read: true }
    }
}

fn refusal<T>() -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::PermissionDenied, "the sandbox reaches no files"))
}

impl Host for Sandbox {
    fn is_sandbox(&self) -> bool {
        true
    }

    fn inspect(&self, path: &Path) -> Option<Entry> {
        self.may_read.then(|| self.host.inspect(path))?
    }

    fn list(&self, _: &Path) -> io::Result<Vec<Entry>> {
        refusal()
    }

    fn read(&self, path: &Path, most_bytes: usize) -> io::Result<Vec<u8>> {
        if self.may_read { self.host.read(path, most_bytes) } else { refusal() }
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
        self.host.solve(script, most, poll)
    }

    fn now(&self) -> Duration {
        self.host.now()
    }

    fn memory(&self) -> Memory {
        self.host.memory()
    }

    fn release_memory(&self) {
        self.host.release_memory();
    }

    fn run_aside(&self, job: Box<dyn FnOnce() + Send>) {
        self.host.run_aside(job);
    }
}
