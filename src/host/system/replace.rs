//! Replaces what a file holds, and keeps its owner, its mode and its links.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;

pub(super) fn content(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let metadata = path.metadata()?;
    // Asked first, since the system lets the superuser write to it all the same.
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let file = File::options().write(true).open(path)?;
    let Some(mut twin) = twin(path, &file, &metadata) else { return overwrite(file, metadata.len(), bytes) };
    drop(file);
    twin.write_all(bytes)?;
    twin.as_file().sync_all()?;
    twin.persist(path).map(drop).map_err(|failure| failure.error)
}

/// An empty file that can take the place of `original` in one step, without anyone noticing more than its content.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn twin(path: &Path, original: &File, metadata: &Metadata) -> Option<tempfile::NamedTempFile> {
    // Access control lists are extended attributes.
    #[cfg(target_os = "linux")]
    if rustix::fs::flistxattr(original, &mut [0_u8; 0]).is_ok_and(|length| length > 0) {
        return None;
    }
    let twin = tempfile::NamedTempFile::new_in(path.parent()?).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        (metadata.nlink() == 1).then_some(())?;
        fchown(twin.as_file(), Some(metadata.uid()), Some(metadata.gid())).ok()?;
    }
    twin.as_file().set_permissions(metadata.permissions()).ok()?;
    Some(twin)
}

/// The file grows first, so that a full disk shows before anything old is overwritten.
fn overwrite(mut file: File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    file.seek(io::SeekFrom::End(0))?;
    file.write_all(tail).inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)
}
