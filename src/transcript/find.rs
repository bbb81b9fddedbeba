//! Searches a folder for the files that may hold transcripts: those that end in `.transcript` or `.md`.

use crate::host::{Entry, EntryKind, Host};
use crate::source::{Diagnostic, Result};
use std::path::{Path, PathBuf};

/// The files below `path`, sorted. If it is no folder, it is itself the only one.
pub(crate) fn find(host: &dyn Host, path: &Path) -> Result<Vec<PathBuf>> {
    let is_folder = host.inspect(path).is_some_and(|entry| entry.kind == EntryKind::Folder);
    if !is_folder {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    let mut folders_to_search = vec![path.to_path_buf()];
    while let Some(folder) = folders_to_search.pop() {
        let entries = host
            .list(&folder)
            .map_err(|error| Diagnostic::io("read", &folder.display().to_string(), &error))?;
        for entry in entries {
            if entry.kind == EntryKind::Folder && is_worth_searching(host, &entry.path) {
                folders_to_search.push(entry.path);
            } else if may_be_transcript(&entry) {
                files.push(entry.path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Tools such as Cargo put a `CACHEDIR.TAG` into the folders that they fill.
fn is_worth_searching(host: &dyn Host, folder: &Path) -> bool {
    !is_hidden(folder) && host.inspect(&folder.join("CACHEDIR.TAG")).is_none()
}

fn may_be_transcript(entry: &Entry) -> bool {
    if !has_extension(&entry.path, "transcript") && !has_extension(&entry.path, "md") {
        return false;
    }
    match entry.kind {
        EntryKind::File => true,
        // A broken link will be reported as unreadable. But the hidden ones are the locks of editors.
        EntryKind::BrokenLink => !is_hidden(&entry.path),
        EntryKind::Folder | EntryKind::LinkToFolder | EntryKind::Other => false,
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

pub(super) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
