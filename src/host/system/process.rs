//! The files, clock and memory of this process.

use super::{pdflatex, replace, solver};
use crate::host::{Entry, EntryKind, Host, Memory, Silence, SolverLimits};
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

/// What `ulimit -v` or `ulimit -d` has set.
fn address_cap() -> Option<usize> {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, getrlimit};
        let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
        caps.into_iter().flatten().min()?.try_into().ok()
    }
    #[cfg(not(target_os = "linux"))]
    None
}

impl Host for System {
    fn is_sandbox(&self) -> bool {
        false
    }

    fn inspect(&self, path: &Path) -> Option<Entry> {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        path.symlink_metadata().ok()?;
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        Some(Entry { kind: kind_of(&path), path })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let entry = |path: PathBuf| Entry { kind: kind_of(&path), path };
        folder.read_dir()?.map(|found| Ok(entry(found?.path()))).collect()
    }

    fn read(&self, path: &Path, most_bytes: usize) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(most_bytes as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if path.is_file() {
            replace::content(&path.canonicalize()?, bytes)
        } else {
            std::fs::write(path, bytes)
        }
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    fn solve(
        &self,
        script: &str,
        most: SolverLimits,
        poll: &dyn Fn() -> Result<()>,
    ) -> Result<Result<String, Silence>> {
        let program = std::env::var_os("OOLAM_SMT").filter(|name| !name.is_empty()).unwrap_or("z3".into());
        solver::ask(&<dyn Host>::resolve(self, Path::new(""), program), script, most, poll)
    }

    fn make_pdf(&self, document: &str, poll: &dyn Fn() -> Result<()>) -> Result<Vec<u8>> {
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
    }

    fn run_aside(&self, job: Box<dyn FnOnce() + Send>) {
        // A job that gets no thread is dropped, which tells whoever waits for it.
        let _ = std::thread::Builder::new().spawn(job);
    }
}
