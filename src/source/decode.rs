//! Turns bytes, however an editor saved them, into one form of text: UTF-8, composed, with `\n`.

use super::Diagnostic;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

pub(crate) const SOURCE_BYTES: usize = 16 << 20;

/// The UTF-16 encoding that `bytes` are in, if any. Without a mark, the zero halves of ASCII give it away.
pub(crate) fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let dominate = |these: usize, those: usize| these * 4 > sample.len() && those * 8 <= these;
    match (zeros(0), zeros(1)) {
        (even, odd) if dominate(odd, even) => Some(UTF_16LE),
        (even, odd) if dominate(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

/// The characters of `bytes`, with their line ends and accents as they are.
pub(crate) fn characters(bytes: &[u8]) -> String {
    if let Some(encoding) = utf16_encoding(bytes) {
        return encoding.decode_with_bom_removal(bytes).0.into_owned();
    }
    // Only the bytes that are not UTF-8 read as Windows-1252, so one stray umlaut does not garble every `λ`.
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

pub(crate) fn normalize(text: &str) -> String {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
    if text.is_ascii() { text } else { text.nfc().collect() }
}

pub(crate) fn too_large(name: &str) -> Diagnostic {
    Diagnostic::limit(format!("{name} is larger than 16 MiB, the limit for a source file"))
}
