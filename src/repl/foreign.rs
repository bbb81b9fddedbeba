//! Recognises files that students hand in but oolam cannot read, such as a PDF or a photo, so that a flag can say what
//! they are. It goes by their first bytes, since their names may be anything.

const PDF: &str = "a PDF";
pub(super) const OFFICE: &str = "a Word or other office document";
const IMAGE: &str = "an image";
const ARCHIVE: &str = "an archive of another kind than zip";

/// Bytes that all files of one kind have at a fixed place.
struct Signature {
    offset: usize,
    bytes: &'static [u8],
    kind: &'static str,
}

const fn signature(offset: usize, bytes: &'static [u8], kind: &'static str) -> Signature {
    Signature { offset, bytes, kind }
}

const SIGNATURES: &[Signature] = &[
    signature(0, b"%PDF", PDF),
    signature(0, b"\xD0\xCF\x11\xE0", OFFICE),
    signature(0, b"{\\rtf", "a Word or TextEdit document in RTF"),
    signature(0, b"\x89PNG", IMAGE),
    signature(0, b"\xFF\xD8\xFF", IMAGE),
    signature(0, b"GIF8", IMAGE),
    signature(0, b"II*\0", IMAGE),
    signature(0, b"MM\0*", IMAGE),
    signature(8, b"WEBPVP8", IMAGE),
    signature(4, b"ftyp", "an image or a video"),
    signature(0, b"\x1F\x8B", ARCHIVE),
    signature(0, b"7z\xBC\xAF", ARCHIVE),
    signature(0, b"Rar!\x1A", ARCHIVE),
    signature(0, b"\xFD7zXZ", ARCHIVE),
    signature(4, b"1AY&SY", ARCHIVE),
    signature(257, b"ustar", ARCHIVE),
    signature(0, b"b0VIM", "a swap file of Vim"),
];

/// What kind of file it is, as in "a PDF", if it is one of these.
pub(super) fn kind_of(content: &[u8]) -> Option<&'static str> {
    for Signature { offset, bytes, kind } in SIGNATURES {
        if content.get(*offset..).is_some_and(|rest| rest.starts_with(bytes)) {
            return Some(kind);
        }
    }
    None
}

/// The flag for a file of this kind.
pub(super) fn refusal(kind: &str) -> String {
    format!("this is {kind}, which oolam cannot read")
}
