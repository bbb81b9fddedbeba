//! A browser as the `Host` of a session. It has no files to read, and a file that is written becomes a download.
//! The page provides the clock and the solver.

use super::imports;
use super::protocol::{Download, SolverAnswer};
use crate::host::{Entry, Host, Memory, Silence, SolverLimits};
use crate::source::Result;
use std::path::{Path, PathBuf};
use std::{cell::RefCell, io, time::Duration};

#[derive(Default)]
pub(super) struct Browser {
    /// The files that have been written, and not yet handed to the page.
    pub downloads: RefCell<Vec<Download>>,
}

impl Host for Browser {
    fn is_sandbox(&self) -> bool {
        false
    }

    fn inspect(&self, _: &Path) -> Option<Entry> {
        None
    }

    fn list(&self, _: &Path) -> io::Result<Vec<Entry>> {
        Ok(Vec::new())
    }

    fn read(&self, _: &Path, _: usize) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let name = path.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
        let download =
            Download { name: name.to_string_lossy().into(), text: String::from_utf8_lossy(bytes).into() };
        self.downloads.borrow_mut().push(download);
        Ok(())
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    fn solve(
        &self,
        script: &str,
        limits: SolverLimits,
        _: &dyn Fn() -> Result<()>,
    ) -> Result<Result<String, Silence>> {
        let answer = imports::ask_solver(script, limits.time.as_secs_f64());
        Ok(solver_output(answer, limits))
    }

    fn now(&self) -> Duration {
        Duration::from_secs_f64(imports::milliseconds() / 1000.0)
    }

    fn memory(&self) -> Memory {
        Memory { used: imports::memory_bytes(), spare: None }
    }

    /// The memory of WebAssembly never shrinks.
    fn release_memory(&self) {}

    /// There are no threads, so the job runs at once.
    fn run_aside(&self, job: Box<dyn FnOnce() + Send>) {
        job();
    }
}

/// What the solver has printed, or why it has given no answer.
fn solver_output(answer: SolverAnswer, limits: SolverLimits) -> Result<String, Silence> {
    let silence = |problem: &str| Silence::because(format!("the solver {problem}"));
    match answer {
        SolverAnswer::Printed { text } => match Silence::complaint_in(&text) {
            Some(complaint) => Err(silence(&complaint)),
            None => Ok(text.trim().into()),
        },
        SolverAnswer::TimedOut => Err(Silence { may_pass: true, ..silence(&limits.exceeded()) }),
        SolverAnswer::Failed { reason } => Err(silence(&format!("cannot run here: {reason}"))),
    }
}
