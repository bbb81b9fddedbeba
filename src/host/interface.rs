//! The trait [`Host`], which lists all that the core can ask of the outside.

use super::solving::{SolverLimits, SolverOutput};
use crate::source::{Diagnostic, ErrorKind, Result, decode};
use std::path::{Path, PathBuf};
use std::{io, time::Duration};

/// A host calls this again and again while it waits for an outside program. An error, such as that of Ctrl-C, ends the
/// wait, and is passed on.
pub(crate) type Poll<'a> = &'a dyn Fn() -> Result<()>;

pub(crate) trait Host {
    /// Whether the input is someone else's, and so may not loosen its own limits.
    fn is_sandbox(&self) -> bool;

    /// What is at `path`, if anything. The entry has the canonical path, so two names for one file give the same.
    fn inspect(&self, path: &Path) -> Option<Entry>;

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>>;

    /// The content of a file, cut off after `most_bytes`.
    fn read(&self, path: &Path, most_bytes: usize) -> io::Result<Vec<u8>>;

    /// Replaces the content of a file and nothing else about it. A failure leaves it as it was.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    /// The user's home folder, for which `~` stands.
    fn home(&self) -> Option<PathBuf>;

    /// What an SMT solver prints for `script`. This only fails with an error of `poll`.
    fn solve(&self, script: &str, limits: SolverLimits, poll: Poll) -> Result<SolverOutput>;

    /// What `pdflatex` makes of a document. The sandbox and the browser do not run it.
    fn make_pdf(&self, _document: &str, _poll: Poll) -> Result<Vec<u8>> {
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

/// Something that a folder holds.
pub(crate) struct Entry {
    pub path: PathBuf,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EntryKind {
    File,
    Folder,
    /// Only [`Host::list`] tells this from a folder, so that a search can avoid going in a circle.
    LinkToFolder,
    BrokenLink,
    /// A device or a pipe.
    Other,
}

/// The memory of the whole process, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Memory {
    pub used: usize,
    /// How much more can be asked for, if the system has set a cap.
    pub spare: Option<usize>,
}

impl dyn Host {
    /// The path that a user in `folder` means by `name`.
    pub fn resolve(&self, folder: &Path, name: impl AsRef<Path>) -> PathBuf {
        if let Ok(below_home) = name.as_ref().strip_prefix("~")
            && let Some(home) = self.home()
        {
            home.join(below_home)
        } else {
            folder.join(name)
        }
    }

    /// Reads a source file, which errors call `name`.
    pub fn read_source(&self, path: &Path, name: &str) -> Result<Vec<u8>> {
        // One byte more than is allowed shows whether the file is too large.
        match self.read(path, decode::SOURCE_BYTES + 1) {
            Ok(bytes) if bytes.len() > decode::SOURCE_BYTES => Err(decode::too_large(&format!("`{name}`"))),
            Ok(bytes) => Ok(bytes),
            Err(error) => Err(Diagnostic::io("read", name, &error)),
        }
    }

    /// Writes a file, which errors call `name`.
    pub fn write_named(&self, path: &Path, name: &str, bytes: &[u8]) -> Result<()> {
        self.write(path, bytes).map_err(|error| Diagnostic::io("write", name, &error))
    }
}
