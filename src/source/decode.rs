//! Turns bytes, however an editor saved them, into one form of text: UTF-8, composed, with `\n`.

use super::Diagnostic;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

pub(crate) const SOURCE_BYTES: usize = 16 << 20;

/// Windows-1252 from 0x80 on, as far as it is not Latin-1. A crate of encodings would be a tenth of the web page.
const WINDOWS_SIGNS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy)]
pub(crate) enum Utf16 {
    LittleEndian,
    BigEndian,
}

/// The UTF-16 encoding that `bytes` are in, if any. Without a mark, the zero halves of ASCII give it away.
pub(crate) fn utf16_encoding(bytes: &[u8]) -> Option<Utf16> {
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let dominate = |these: usize, those: usize| these * 4 > sample.len() && those * 8 <= these;
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => None,
        [0xFF, 0xFE, ..] => Some(Utf16::LittleEndian),
        [0xFE, 0xFF, ..] => Some(Utf16::BigEndian),
        _ if dominate(zeros(1), zeros(0)) => Some(Utf16::LittleEndian),
        _ => dominate(zeros(0), zeros(1)).then_some(Utf16::BigEndian),
    }
}

/// The characters of `bytes`, with their line ends and accents as they are, but without a byte-order mark.
pub(crate) fn characters(bytes: &[u8]) -> String {
    let text = with_mark(bytes);
    text.strip_prefix('\u{feff}').map(String::from).unwrap_or(text)
}

pub(crate) fn with_mark(bytes: &[u8]) -> String {
    if let Some(encoding) = utf16_encoding(bytes) {
        let unit = |pair: &[u8]| match (pair.try_into(), encoding) {
            (Ok(pair), Utf16::LittleEndian) => u16::from_le_bytes(pair),
            (Ok(pair), Utf16::BigEndian) => u16::from_be_bytes(pair),
            (Err(_), _) => char::REPLACEMENT_CHARACTER as u16,
        };
        return String::from_utf16_lossy(&Vec::from_iter(bytes.chunks(2).map(unit)));
    }
    // Only the bytes that are not UTF-8 read as Windows-1252, so one stray umlaut does not garble every `λ`.
    let windows = |&byte: &u8| WINDOWS_SIGNS.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into());
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(windows));
    }
    text
}

pub(crate) fn normalize(text: &str) -> String {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
    if is_nfc_quick(text.chars()) == IsNormalized::Yes { text } else { text.nfc().collect() }
}

pub(crate) fn too_large(name: &str) -> Diagnostic {
    Diagnostic::limit(format!("{name} is larger than 16 MiB, the limit for a source file"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_stray_byte_is_the_character_of_windows_1252() {
        for byte in 0x80..=0xFF {
            assert_eq!(super::characters(&[byte]), encoding_rs::WINDOWS_1252.decode(&[byte]).0);
        }
    }
}
