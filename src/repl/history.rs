//! The file that keeps what was typed at the prompt.
//!
//! `rustyline` refuses a whole file for one line that is not UTF-8, so such lines are taken out first. Trouble with the
//! history is never more than a warning.

use super::{console, home::with_home};
use crate::host::{Host, System};
use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::{FileHistory, History};
use std::io;
use std::path::{Path, PathBuf};

pub(super) const MOST_ENTRIES: usize = 10_000;

pub(super) struct HistoryFile {
    path: PathBuf,
}

impl HistoryFile {
    /// The file that `OOLAM_HISTORY` names, or else one in the user's data folder. An empty name turns the history off.
    pub fn of_user() -> Option<HistoryFile> {
        let path = match std::env::var_os("OOLAM_HISTORY") {
            Some(name) if name.is_empty() => return None,
            Some(name) => with_home(Path::new(&name)),
            None => {
                let folders = etcetera::choose_base_strategy().ok()?;
                folders.data_dir().join("oolam").join("history")
            }
        };
        Some(HistoryFile { path })
    }

    pub fn load(&self, history: &mut FileHistory) {
        if self.path.is_file()
            && let Err(error) = self.try_to_load(history)
        {
            let path = self.path.display();
            console::print_error(&format!("warning: cannot read the history in {path}: {error}"));
        }
    }

    fn try_to_load(&self, history: &mut FileHistory) -> rustyline::Result<()> {
        let Some(mended) = self.mended_content()? else { return history.load(&self.path) };
        if self.mend().is_ok() {
            return history.load(&self.path);
        }
        // The damaged file is read-only, and `rustyline` reads nothing but files.
        let copy = tempfile::NamedTempFile::new()?;
        std::fs::write(&copy, mended)?;
        history.load(copy.path())
    }

    /// Writes the entries that the file does not have yet.
    pub fn append(&self, history: &mut FileHistory) -> rustyline::Result<()> {
        let first_attempt = self.try_to_append(history);
        // The file may have been damaged since it was loaded.
        if first_attempt.is_err() && self.mend().is_ok() {
            return history.append(&self.path);
        }
        first_attempt
    }

    fn try_to_append(&self, history: &mut FileHistory) -> rustyline::Result<()> {
        if let Some(folder) = self.path.parent() {
            std::fs::create_dir_all(folder)?;
        }
        history.append(&self.path)
    }

    pub fn warn_that_it_is_not_kept(&self, error: &ReadlineError) {
        let path = self.path.display();
        console::print_error(&format!("warning: cannot keep the history in {path}: {error}"));
    }

    fn mend(&self) -> io::Result<()> {
        match self.mended_content()? {
            Some(content) => System.write(&self.path, &content),
            None => Ok(()),
        }
    }

    /// The content without a byte-order mark and the lines that are not UTF-8. Returns `None` if it has neither.
    fn mended_content(&self) -> io::Result<Option<Vec<u8>>> {
        let bytes = std::fs::read(&self.path)?;
        let without_mark = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let mut readable = Vec::new();
        for line in without_mark.split_inclusive(|byte| *byte == b'\n') {
            if str::from_utf8(line).is_ok() {
                readable.extend_from_slice(line);
            }
        }
        Ok(if readable.len() < bytes.len() { Some(readable) } else { None })
    }
}
