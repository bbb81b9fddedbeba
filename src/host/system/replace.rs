//! Replaces what a file holds, and keeps its owner, its mode and its links.
//!
//! The safest way is to write a new file and move it over the old one, since that happens in one step. Where a new file
//! could not be just like the old one, the old one is overwritten instead.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

pub(super) fn content(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let metadata = path.metadata()?;
    // This is asked first, since the system lets the superuser write to such a file all the same.
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let file = File::options().write(true).open(path)?;
    let Some(mut replacement) = empty_replacement(path, &file, &metadata) else {
        return overwrite(file, metadata.len(), bytes);
    };
    drop(file);
    replacement.write_all(bytes)?;
    replacement.as_file().sync_all()?;
    replacement.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

/// A new file in the same folder, with the owner and the mode of the original. Returns `None` if none can be made, or
/// if more than its content would tell it from the original.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn empty_replacement(path: &Path, original: &File, metadata: &Metadata) -> Option<NamedTempFile> {
    // A new file would lack the extended attributes, among which are the access control lists.
    #[cfg(target_os = "linux")]
    if rustix::fs::flistxattr(original, &mut [0_u8; 0]).is_ok_and(|length| length > 0) {
        return None;
    }
    let folder = path.parent()?;
    let replacement = NamedTempFile::new_in(folder).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Other hard links would go on showing the old content.
        if metadata.nlink() != 1 {
            return None;
        }
        fchown(replacement.as_file(), Some(metadata.uid()), Some(metadata.gid())).ok()?;
    }
    replacement.as_file().set_permissions(metadata.permissions()).ok()?;
    Some(replacement)
}

/// The file grows first, so that a full disk shows before anything old is overwritten.
fn overwrite(mut file: File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let (within_old_length, beyond) = bytes.split_at(bytes.len().min(old_length as usize));
    file.seek(io::SeekFrom::End(0))?;
    if let Err(error) = file.write_all(beyond) {
        // The error to report is that of writing, whether or not it can be undone.
        let _ = file.set_len(old_length);
        return Err(error);
    }
    file.rewind()?;
    file.write_all(within_old_length)?;
    file.set_len(bytes.len() as u64)
}
