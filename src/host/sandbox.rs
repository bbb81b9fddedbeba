//! The host for input that someone else wrote, such as a student's answer.
//!
//! It wraps another host, whose solver, clock and memory it passes on. Files and `pdflatex` it keeps out of reach. The
//! limits on time and memory are not its business: they are settings.

use super::{Entry, Host, Memory, Poll, SolverLimits, SolverOutput};
use crate::source::Result;
use std::path::{Path, PathBuf};
use std::{io, rc::Rc, time::Duration};

pub(crate) struct Sandbox {
    host: Rc<dyn Host>,
    may_read: bool,
}

impl Sandbox {
    pub fn new(host: Rc<dyn Host>) -> Sandbox {
        Sandbox { host, may_read: false }
    }

    /// A sandbox that can still read files, for the `given` blocks of a sheet.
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
        if self.may_read { self.host.inspect(path) } else { None }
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

    fn solve(&self, script: &str, limits: SolverLimits, poll: Poll) -> Result<SolverOutput> {
        self.host.solve(script, limits, poll)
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
