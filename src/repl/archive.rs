//! Lists and unpacks a zip file in memory.
//!
//! A student may have made it, so nothing that it says is trusted. Its names are only shown and never used as paths,
//! and its stated sizes are only believed when they are too large. Each error here is a sentence for a flag.

use super::foreign;
use crate::source::{decode, wording};
use std::io::{Read, Seek};
use unicode_normalization::UnicodeNormalization;
use zip::result::ZipError;
use zip::{DateTime, ZipArchive};

const MOST_MEMBERS: usize = 50_000;
const LARGEST_MEMBER: u64 = decode::SOURCE_BYTES as u64;
/// What one zip file may unpack to, with the zip files inside it.
pub(super) const MOST_UNPACKED: u64 = 1 << 30;
const TOO_MUCH_UNPACKED: &str = "the zip file unpacks to more than 1 GiB, the limit";

/// The documents of Word, LibreOffice and Pages are zip files too, and have one of these members.
const OFFICE_PARTS: [&str; 4] =
    ["[Content_Types].xml", "word/document.xml", "META-INF/manifest.xml", "Index/Document.iwa"];

pub(super) struct Archive<R> {
    zip: ZipArchive<R>,
}

/// One entry of a zip file.
pub(super) struct Member {
    index: usize,
    /// With `/` between its folders, and none at the end.
    pub name: String,
    pub kind: MemberKind,
    pub saved: Option<DateTime>,
    stated_size: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MemberKind {
    File,
    Folder,
    Link,
}

/// Goes by the first bytes. The second signature is that of a zip file without members.
pub(super) fn is_zip(content: &[u8]) -> bool {
    content.starts_with(b"PK\x03\x04") || content.starts_with(b"PK\x05\x06")
}

impl<R: Read + Seek> Archive<R> {
    pub fn open(reader: R) -> Result<Archive<R>, String> {
        let zip = ZipArchive::new(reader).map_err(unreadable)?;
        if OFFICE_PARTS.iter().any(|name| zip.index_for_name(name).is_some()) {
            return Err(foreign::refusal(foreign::OFFICE));
        }
        if zip.len() > MOST_MEMBERS {
            return Err(format!("the zip file holds more than {MOST_MEMBERS} files, the limit"));
        }
        Ok(Archive { zip })
    }

    /// All members, in the order in which a folder would be walked.
    pub fn members(&mut self) -> Result<Vec<Member>, String> {
        let mut members = Vec::new();
        for index in 0..self.zip.len() {
            members.push(self.member(index)?);
        }
        // A member that is too large is never unpacked, and costs only its own points.
        let sizes = members.iter().map(|member| member.stated_size);
        let total_size: u64 = sizes.filter(|size| *size <= LARGEST_MEMBER).sum();
        if total_size > MOST_UNPACKED {
            return Err(TOO_MUCH_UNPACKED.into());
        }
        members.sort_by(|one, other| one.name.split('/').cmp(other.name.split('/')));
        Ok(members)
    }

    fn member(&mut self, index: usize) -> Result<Member, String> {
        let file = self.zip.by_index_raw(index).map_err(unreadable)?;
        // macOS writes UTF-8 without saying so, with its accents decomposed, and Windows may write backslashes.
        let decoded_name = std::str::from_utf8(file.name_raw()).unwrap_or(file.name());
        let name = decoded_name.nfc().collect::<String>().replace('\\', "/");
        let kind = if name.ends_with('/') {
            MemberKind::Folder
        } else if file.is_symlink() {
            MemberKind::Link
        } else {
            MemberKind::File
        };
        let name = name.trim_start_matches("./").trim_matches('/').into();
        Ok(Member { index, name, kind, saved: file.last_modified(), stated_size: file.size() })
    }

    /// The content of a member. `bytes_left` is what may still be unpacked, and goes down even if this fails.
    pub fn unpack(&mut self, member: &Member, bytes_left: &mut u64) -> Result<Vec<u8>, String> {
        if member.stated_size > LARGEST_MEMBER {
            return Err(file_too_large());
        }
        if *bytes_left == 0 {
            return Err(TOO_MUCH_UNPACKED.into());
        }
        let file = self.zip.by_index(member.index).map_err(unreadable)?;
        let mut content = Vec::new();
        let outcome = file.take(LARGEST_MEMBER + 1).read_to_end(&mut content);
        let unpacked = content.len() as u64;
        *bytes_left = bytes_left.saturating_sub(unpacked);
        match outcome {
            Err(error) => Err(format!("the file cannot be unpacked: {}", wording::cause(&error))),
            Ok(_) if unpacked > LARGEST_MEMBER => Err(file_too_large()),
            Ok(_) => Ok(content),
        }
    }
}

pub(super) fn file_too_large() -> String {
    decode::too_large("the file").message.clone()
}

fn unreadable(error: ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "the file needs a password".into(),
        _ => format!("the zip file cannot be read: {}", wording::shorten(&error.to_string(), 200)),
    }
}
