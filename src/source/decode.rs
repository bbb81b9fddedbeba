//! Turns bytes, however an editor saved them, into one form of text: UTF-8, composed, with `\n`.

use super::Diagnostic;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The largest source file that is read.
pub(crate) const SOURCE_BYTES: usize = 16 << 20;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Windows-1252 from 0x80 on, as far as it is not Latin-1. A crate of encodings would be a tenth of the web page.
const WINDOWS_SIGNS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy)]
pub(crate) enum Utf16 {
    LittleEndian,
    BigEndian,
}

/// The UTF-16 encoding that `bytes` are in, if any.
pub(crate) fn utf16_encoding(bytes: &[u8]) -> Option<Utf16> {
    // These are the byte-order marks of UTF-8 and of the two forms of UTF-16.
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => None,
        [0xFF, 0xFE, ..] => Some(Utf16::LittleEndian),
        [0xFE, 0xFF, ..] => Some(Utf16::BigEndian),
        _ => guess_utf16(&bytes[..bytes.len().min(512)]),
    }
}

/// In UTF-16, one half of each ASCII character is zero. So many zeros stand at odd offsets, or many at even ones.
fn guess_utf16(sample: &[u8]) -> Option<Utf16> {
    let zeros_from = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let even_zeros = zeros_from(0);
    let odd_zeros = zeros_from(1);
    let dominate = |these: usize, those: usize| these * 4 > sample.len() && these >= those * 8;
    if dominate(odd_zeros, even_zeros) {
        Some(Utf16::LittleEndian)
    } else if dominate(even_zeros, odd_zeros) {
        Some(Utf16::BigEndian)
    } else {
        None
    }
}

/// The characters of `bytes`, with their line ends and accents as they are, but without a byte-order mark.
pub(crate) fn characters(bytes: &[u8]) -> String {
    let text = with_mark(bytes);
    match text.strip_prefix(BYTE_ORDER_MARK) {
        Some(rest) => rest.into(),
        None => text,
    }
}

/// As [`characters`], but a byte-order mark stays.
pub(crate) fn with_mark(bytes: &[u8]) -> String {
    match utf16_encoding(bytes) {
        Some(encoding) => from_utf16(bytes, encoding),
        None => from_utf8_or_windows(bytes),
    }
}

fn from_utf16(bytes: &[u8], encoding: Utf16) -> String {
    let unit = |pair: &[u8]| match (pair.try_into(), encoding) {
        (Ok(pair), Utf16::LittleEndian) => u16::from_le_bytes(pair),
        (Ok(pair), Utf16::BigEndian) => u16::from_be_bytes(pair),
        // One byte is left over at the end.
        (Err(_), _) => char::REPLACEMENT_CHARACTER as u16,
    };
    let units: Vec<u16> = bytes.chunks(2).map(unit).collect();
    String::from_utf16_lossy(&units)
}

/// Only the bytes that are not UTF-8 read as Windows-1252, so one stray umlaut does not garble every `λ`.
fn from_utf8_or_windows(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let sign = WINDOWS_SIGNS.chars().nth(usize::from(byte - 0x80));
            text.push(sign.unwrap_or(char::from(byte)));
        }
    }
    text
}

/// Ends each line with `\n`, and joins letters with their accents, so that a name has only one spelling.
pub(crate) fn normalize(text: &str) -> String {
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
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
