//! The host that the `oolam` program runs on: the real files, and the clock and memory of this process.

use super::solver::Solver;
use super::{pdflatex, replace};
use crate::host::{Entry, EntryKind, Host, Memory, Poll, SolverLimits, SolverOutput};
use crate::source::Result;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

pub(crate) struct System;

fn kind_of(path: &Path) -> EntryKind {
    match path.metadata() {
        Ok(metadata) if metadata.is_file() => EntryKind::File,
        Ok(metadata) if metadata.is_dir() && path.is_symlink() => EntryKind::LinkToFolder,
        Ok(metadata) if metadata.is_dir() => EntryKind::Folder,
        Ok(_) => EntryKind::Other,
        Err(_) => EntryKind::BrokenLink,
    }
}

/// The folder of a file that is named without one is the empty path, which the system does not accept.
fn dot_if_empty(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

/// The lower of the caps that `ulimit -v` and `ulimit -d` have set, in bytes.
fn address_cap() -> Option<usize> {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, getrlimit};
        let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
        let lowest = caps.into_iter().flatten().min()?;
        usize::try_from(lowest).ok()
    }
    #[cfg(not(target_os = "linux"))]
    None
}

impl Host for System {
    fn is_sandbox(&self) -> bool {
        false
    }

    fn inspect(&self, path: &Path) -> Option<Entry> {
        let path = dot_if_empty(path);
        // Unlike `exists`, this also finds a broken link.
        if path.symlink_metadata().is_err() {
            return None;
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        Some(Entry { kind: kind_of(&path), path })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for found in dot_if_empty(folder).read_dir()? {
            let path = found?.path();
            entries.push(Entry { kind: kind_of(&path), path });
        }
        Ok(entries)
    }

    fn read(&self, path: &Path, most_bytes: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let file = std::fs::File::open(path)?;
        file.take(most_bytes as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if path.is_file() {
            // If the path is a link, the file behind it is replaced, and the link stays.
            let target = path.canonicalize()?;
            replace::content(&target, bytes)
        } else {
            std::fs::write(path, bytes)
        }
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    fn solve(&self, script: &str, limits: SolverLimits, poll: Poll) -> Result<SolverOutput> {
        let name = match std::env::var_os("OOLAM_SMT") {
            Some(name) if !name.is_empty() => name,
            _ => "z3".into(),
        };
        let host: &dyn Host = self;
        let program = host.resolve(Path::new(""), name);
        Solver { program: &program, limits }.ask(script, poll)
    }

    fn make_pdf(&self, document: &str, poll: Poll) -> Result<Vec<u8>> {
        pdflatex::compile(document, poll)
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn memory(&self) -> Memory {
        let Some(stats) = memory_stats::memory_stats() else { return Memory { used: 0, spare: None } };
        Memory {
            used: stats.physical_mem,
            spare: address_cap().map(|cap| cap.saturating_sub(stats.virtual_mem)),
        }
    }

    fn release_memory(&self) {
        // Without this, glibc keeps what a runaway phrase has freed, and every later one is charged for it.
        // SAFETY: the call takes no pointer, and is thread-safe.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        #[allow(unsafe_code)]
        unsafe {
            libc::malloc_trim(0);
        }
        // The static binary allocates with mimalloc, which keeps freed memory too.
        // SAFETY: the call takes no pointer, and is thread-safe.
        #[cfg(all(target_env = "musl", feature = "terminal"))]
        #[allow(unsafe_code)]
        unsafe {
            libmimalloc_sys::mi_collect(true);
        }
    }

    fn run_aside(&self, job: Box<dyn FnOnce() + Send>) {
        // A job that gets no thread is dropped, which tells whoever waits for it.
        let _ = std::thread::Builder::new().spawn(job);
    }
}
