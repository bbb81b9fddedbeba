//! The file that keeps what was typed.

use super::{arguments::with_home, console};
use crate::host::{Host, System};
use etcetera::BaseStrategy;
use rustyline::history::{FileHistory, History};
use std::path::{Path, PathBuf};

pub(super) const ENTRIES: usize = 10_000;

pub(super) struct HistoryFile(PathBuf);

impl HistoryFile {
    pub fn chosen() -> Option<HistoryFile> {
        let path = match std::env::var_os("OOLAM_HISTORY") {
            Some(path) => (!path.is_empty()).then(|| with_home(Path::new(&path)))?,
            None => etcetera::choose_base_strategy().ok()?.data_dir().join("oolam").join("history"),
        };
        Some(HistoryFile(path))
    }

    pub fn load(&self, history: &mut FileHistory) {
        if !self.0.is_file() {
            return;
        }
        // The editor reads only files, and a damaged one may be read-only.
        let loaded = self.mended().map_err(Into::into).and_then(|mended| match mended {
            None => history.load(&self.0),
            Some(_) if self.mend().is_ok() => history.load(&self.0),
            Some(bytes) => {
                let copy = tempfile::NamedTempFile::new()?;
                std::fs::write(&copy, bytes)?;
                history.load(copy.path())
            }
        });
        if let Err(error) = loaded {
            console::print_error(&format!(
                "warning: cannot read the history in {}: {error}",
                self.0.display()
            ));
        }
    }

    /// Writes the new entries, and returns whether that is worth trying again.
    pub fn append(&self, history: &mut FileHistory) -> bool {
        let made_folder = self.0.parent().map_or(Ok(()), std::fs::create_dir_all);
        let appended =
            made_folder.map_err(Into::into).and_then(|()| history.append(&self.0)).or_else(|error| {
                self.mend().map_err(|_| error)?;
                history.append(&self.0)
            });
        let warn = |error| format!("warning: cannot keep the history in {}: {error}", self.0.display());
        appended.map_err(|error| console::print_error(&warn(error))).is_ok()
    }

    /// The file without a byte-order mark and the lines that are not UTF-8, if it has either.
    fn mended(&self) -> std::io::Result<Option<Vec<u8>>> {
        let bytes = std::fs::read(&self.0)?;
        let lines = bytes
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(&bytes)
            .split_inclusive(|byte| *byte == b'\n');
        let readable: Vec<u8> =
            lines.filter(|line| str::from_utf8(line).is_ok()).flatten().copied().collect();
        Ok((readable.len() < bytes.len()).then_some(readable))
    }

    fn mend(&self) -> std::io::Result<()> {
        self.mended()?.map_or(Ok(()), |bytes| System.write(&self.0, &bytes))
    }
}
