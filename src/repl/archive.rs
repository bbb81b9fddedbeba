//! Lists and unpacks a zip file in memory. Its names are only shown and never used as paths, and its stated sizes
//! are only believed when they are too large.

use super::foreign;
use crate::source::{decode, wording};
use std::io::{Read, Seek};
use unicode_normalization::UnicodeNormalization;
use zip::result::ZipError;
use zip::{DateTime, ZipArchive};

const MOST_MEMBERS: usize = 50_000;
/// What one zip file may unpack to, with the zip files inside it.
pub(super) const MOST_UNPACKED: u64 = 1 << 30;
const TOO_LARGE: &str = "the zip file unpacks to more than 1 GiB, the limit";

pub(super) struct Archive<R> {
    zip: ZipArchive<R>,
}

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

pub(super) fn is_zip(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06")
}

fn unreadable(error: ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "the file needs a password".into(),
        _ => format!("the zip file cannot be read: {}", wording::shorten(&error.to_string(), 200)),
    }
}

impl<R: Read + Seek> Archive<R> {
    /// The error is the reason for a flag, here and below.
    pub fn open(reader: R) -> Result<Archive<R>, String> {
        let zip = ZipArchive::new(reader).map_err(unreadable)?;
        // The documents of Word, LibreOffice and Pages are zip files too.
        let office_parts =
            ["[Content_Types].xml", "word/document.xml", "META-INF/manifest.xml", "Index/Document.iwa"];
        if office_parts.iter().any(|name| zip.index_for_name(name).is_some()) {
            return Err(foreign::refusal(foreign::OFFICE));
        }
        if zip.len() > MOST_MEMBERS {
            return Err(format!("the zip file holds more than {MOST_MEMBERS} files, the limit"));
        }
        Ok(Archive { zip })
    }

    /// In the order in which a folder would be walked.
    pub fn members(&mut self) -> Result<Vec<Member>, String> {
        let mut members = Vec::new();
        for index in 0..self.zip.len() {
            let file = self.zip.by_index_raw(index).map_err(unreadable)?;
            // macOS writes UTF-8 without saying so, and Windows may write backslashes.
            let name = std::str::from_utf8(file.name_raw()).unwrap_or(file.name());
            let name = String::from_iter(name.nfc()).replace('\\', "/");
            let kind = if name.ends_with('/') {
                MemberKind::Folder
            } else if file.is_symlink() {
                MemberKind::Link
            } else {
                MemberKind::File
            };
            let name = name.trim_start_matches("./").trim_matches('/').into();
            members.push(Member { index, name, kind, saved: file.last_modified(), stated_size: file.size() });
        }
        // A file that is too large is not unpacked, and costs only its own points.
        let sizes = members.iter().map(|member| member.stated_size);
        if sizes.filter(|size| *size <= decode::SOURCE_BYTES as u64).sum::<u64>() > MOST_UNPACKED {
            return Err(TOO_LARGE.into());
        }
        members.sort_by(|one, other| one.name.split('/').cmp(other.name.split('/')));
        Ok(members)
    }

    /// Takes the bytes that it unpacks from `room`.
    pub fn unpack(&mut self, member: &Member, room: &mut u64) -> Result<Vec<u8>, String> {
        let too_large = || decode::too_large("the file").message.clone();
        if member.stated_size > decode::SOURCE_BYTES as u64 {
            return Err(too_large());
        }
        if *room == 0 {
            return Err(TOO_LARGE.into());
        }
        let file = self.zip.by_index(member.index).map_err(unreadable)?;
        let mut content = Vec::new();
        let outcome = file.take(decode::SOURCE_BYTES as u64 + 1).read_to_end(&mut content);
        *room = room.saturating_sub(content.len() as u64);
        outcome.map_err(|error| format!("the file cannot be unpacked: {}", wording::cause(&error)))?;
        if content.len() > decode::SOURCE_BYTES { Err(too_large()) } else { Ok(content) }
    }
}
