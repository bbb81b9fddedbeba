//! Tells by their first bytes the files that students hand in but oolam cannot read, so that a flag can name them.

const PDF: &str = "a PDF";
pub(super) const OFFICE: &str = "a Word or other office document";
const IMAGE: &str = "an image";
const ARCHIVE: &str = "an archive of another kind than zip";

struct Signature {
    offset: usize,
    bytes: &'static [u8],
    kind: &'static str,
}

const fn at(offset: usize, bytes: &'static [u8], kind: &'static str) -> Signature {
    Signature { offset, bytes, kind }
}

const SIGNATURES: &[Signature] = &[
    at(0, b"%PDF", PDF),
    at(0, b"\xD0\xCF\x11\xE0", OFFICE),
    at(0, b"{\\rtf", "a Word or TextEdit document in RTF"),
    at(0, b"\x89PNG", IMAGE),
    at(0, b"\xFF\xD8\xFF", IMAGE),
    at(0, b"GIF8", IMAGE),
    at(0, b"II*\0", IMAGE),
    at(0, b"MM\0*", IMAGE),
    at(8, b"WEBPVP8", IMAGE),
    at(4, b"ftyp", "an image or a video"),
    at(0, b"\x1F\x8B", ARCHIVE),
    at(0, b"7z\xBC\xAF", ARCHIVE),
    at(0, b"Rar!\x1A", ARCHIVE),
    at(0, b"\xFD7zXZ", ARCHIVE),
    at(4, b"1AY&SY", ARCHIVE),
    at(257, b"ustar", ARCHIVE),
    at(0, b"b0VIM", "a swap file of Vim"),
];

/// What the file is, with its article.
pub(super) fn kind_of(content: &[u8]) -> Option<&'static str> {
    let fits = |signature: &&Signature| {
        content.get(signature.offset..).is_some_and(|rest| rest.starts_with(signature.bytes))
    };
    SIGNATURES.iter().find(fits).map(|signature| signature.kind)
}

pub(super) fn refusal(kind: &str) -> String {
    format!("this is {kind}, which oolam cannot read")
}
