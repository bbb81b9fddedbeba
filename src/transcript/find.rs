//! Searches a folder for the files that may hold transcripts.

use crate::host::{Entry, EntryKind, Host};
use crate::source::{Diagnostic, Result};
use std::path::{Path, PathBuf};

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// `path` itself, or for a folder the files below it.
pub(crate) fn find(host: &dyn Host, path: &Path) -> Result<Vec<PathBuf>> {
    if host.inspect(path).is_none_or(|entry| entry.kind != EntryKind::Folder) {
        return Ok(vec![path.into()]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_path_buf()]);
    while let Some(folder) = folders.pop() {
        let unreadable = |error| Diagnostic::io("read", &folder.display().to_string(), &error);
        for Entry { path, kind } in host.list(&folder).map_err(unreadable)? {
            let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            let is_candidate = has_extension(&path, "transcript") || has_extension(&path, "md");
            match kind {
                EntryKind::Folder if is_hidden || host.inspect(&path.join("CACHEDIR.TAG")).is_some() => {}
                EntryKind::Folder => folders.push(path),
                EntryKind::File if is_candidate => files.push(path),
                // It will be reported as unreadable. The hidden ones are the locks of editors.
                EntryKind::BrokenLink if is_candidate && !is_hidden => files.push(path),
                _ => {}
            }
        }
    }
    files.sort();
    Ok(files)
}
