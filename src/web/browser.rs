//! A browser as a host. It reads no files, and what it writes is offered for download.

use super::boundary;
use crate::host::{Entry, Host, Memory, Silence, SolverLimits};
use crate::source::Result;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::{cell::RefCell, io, time::Duration};

#[derive(Default)]
pub(super) struct Browser {
    pub downloads: RefCell<Vec<Download>>,
}

#[derive(Serialize)]
pub(super) struct Download {
    name: String,
    text: String,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum SolverAnswer {
    Printed { text: String },
    TimedOut,
    Failed { reason: String },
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
        let name = path.file_name().ok_or(io::ErrorKind::InvalidFilename)?.to_string_lossy().into();
        self.downloads.borrow_mut().push(Download { name, text: String::from_utf8_lossy(bytes).into() });
        Ok(())
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    fn solve(
        &self,
        script: &str,
        most: SolverLimits,
        _: &dyn Fn() -> Result<()>,
    ) -> Result<Result<String, Silence>> {
        let answer = boundary::ask_solver(script, most.time.as_secs_f64());
        let silence = |problem: &str| Silence::because(format!("the solver {problem}"));
        Ok(match serde_json::from_slice(&answer).expect("the page keeps to the protocol") {
            SolverAnswer::Printed { text } => {
                Silence::complaint_in(&text).map_or(Ok(text.trim().into()), |problem| Err(silence(&problem)))
            }
            SolverAnswer::TimedOut => Err(Silence { may_pass: true, ..silence(&most.exceeded()) }),
            SolverAnswer::Failed { reason } => Err(silence(&format!("cannot run here: {reason}"))),
        })
    }

    fn now(&self) -> Duration {
        Duration::from_secs_f64(boundary::milliseconds() / 1000.0)
    }

    fn memory(&self) -> Memory {
        Memory { used: boundary::memory_bytes(), spare: None }
    }

    fn release_memory(&self) {}

    fn run_aside(&self, job: Box<dyn FnOnce() + Send>) {
        job();
    }
}
