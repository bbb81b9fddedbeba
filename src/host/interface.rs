//! What a host gives.

use crate::source::{Diagnostic, ErrorKind, Result, decode, wording};
use std::path::{Path, PathBuf};
use std::{io, time::Duration};

pub(crate) trait Host {
    /// Whether the input is someone else's, and so may not loosen its own limits.
    fn is_sandbox(&self) -> bool;

    /// What is at `path`, under the one name that all ways to it share.
    fn inspect(&self, path: &Path) -> Option<Entry>;

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>>;

    fn read(&self, path: &Path, most_bytes: usize) -> io::Result<Vec<u8>>;

    /// Replaces the content of a file and nothing else about it. A failure leaves it as it was.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    fn home(&self) -> Option<PathBuf>;

    /// What an SMT solver prints for `script`. While it works, `poll` is asked whether to go on.
    fn solve(
        &self,
        script: &str,
        most: SolverLimits,
        poll: &dyn Fn() -> Result<()>,
    ) -> Result<Result<String, Silence>>;

    /// What `pdflatex` makes of a document. The sandbox and the browser do not run it.
    fn make_pdf(&self, _document: &str, _poll: &dyn Fn() -> Result<()>) -> Result<Vec<u8>> {
        let place = if self.is_sandbox() { "in the sandbox" } else { "here" };
        Err(Diagnostic::new(ErrorKind::Io, format!("a PDF needs `pdflatex`, which cannot run {place}")))
    }

    /// The time since some fixed moment.
    fn now(&self) -> Duration;

    fn memory(&self) -> Memory;

    /// Gives freed memory back, so that [`Host::memory`] counts only what is in use.
    fn release_memory(&self);

    /// Starts `job`, on another thread if there is one.
    fn run_aside(&self, job: Box<dyn FnOnce() + Send>);
}

pub(crate) struct Entry {
    pub path: PathBuf,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EntryKind {
    File,
    Folder,
    /// Only in a listing, whose reader may want to avoid going in a circle.
    LinkToFolder,
    BrokenLink,
    /// A device or a pipe.
    Other,
}

/// In bytes.
#[derive(Clone, Copy)]
pub(crate) struct Memory {
    pub used: usize,
    /// How much more can be asked for, if the system has set a cap.
    pub spare: Option<usize>,
}

/// What one run of the solver may use.
#[derive(Clone, Copy)]
pub(crate) struct SolverLimits {
    pub time: Duration,
    pub bytes: usize,
}

/// Why the solver gave no usable answer.
#[derive(Clone)]
pub(crate) struct Silence {
    pub reason: String,
    pub advice: Option<&'static str>,
    /// The solver works, but not on this script in this time.
    pub may_pass: bool,
}

impl Silence {
    pub fn because(reason: impl Into<String>) -> Silence {
        Silence { reason: reason.into(), advice: None, may_pass: false }
    }

    /// Completes "the solver …", if it has printed an error.
    pub fn complaint_in(printed: &str) -> Option<String> {
        let line = printed.lines().find(|line| line.contains("(error"))?;
        Some(format!("reported `{}`", wording::shorten(line, 120)))
    }
}

impl SolverLimits {
    /// Completes "the solver …".
    pub fn exceeded(&self) -> String {
        format!("gave no answer within its time limit of {} s", self.time.as_secs())
    }
}

impl dyn Host {
    /// The path that a user in `folder` means by `name`.
    pub fn resolve(&self, folder: &Path, name: impl AsRef<Path>) -> PathBuf {
        let below_home = name.as_ref().strip_prefix("~").ok().and_then(|rest| Some(self.home()?.join(rest)));
        below_home.unwrap_or_else(|| folder.join(name))
    }

    /// Reads a source file, which errors call `name`.
    pub fn read_source(&self, path: &Path, name: &str) -> Result<Vec<u8>> {
        match self.read(path, decode::SOURCE_BYTES + 1) {
            Ok(bytes) if bytes.len() > decode::SOURCE_BYTES => Err(decode::too_large(&format!("`{name}`"))),
            outcome => outcome.map_err(|error| Diagnostic::io("read", name, &error)),
        }
    }

    /// Writes a file, which errors call `name`.
    pub fn write_named(&self, path: &Path, name: &str, bytes: &[u8]) -> Result<()> {
        self.write(path, bytes).map_err(|error| Diagnostic::io("write", name, &error))
    }
}
