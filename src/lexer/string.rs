//! Where a string ends. Its quotation marks may be straight or curly, and marks of the other kind are text in it.

use crate::source::typography::is_curly_quote;

pub(crate) fn is_quote(character: char) -> bool {
    character == '"' || is_curly_quote(character)
}

/// The length of the string that `text` starts with: up to its closing mark, or else to the end of the line.
pub(crate) fn length(text: &str) -> usize {
    closed_length(text).unwrap_or_else(|| text.find('\n').unwrap_or(text.len()))
}

/// The length of the string that `text` starts with. `None` if no mark closes it on its line.
pub(super) fn closed_length(text: &str) -> Option<usize> {
    let opens_curly = text.starts_with(is_curly_quote);
    let mut characters = text.char_indices().skip(1);
    // A word processor may have curled only one of the two marks.
    let mut first_end_of_other_kind = None;
    while let Some((offset, character)) = characters.next() {
        let end = offset + character.len_utf8();
        if character == '\n' {
            break;
        }
        if character == '\\' && text[end..].starts_with(['"', '\\']) {
            // The escaped character is skipped.
            characters.next();
        } else if is_quote(character) && is_curly_quote(character) == opens_curly {
            return Some(end);
        } else if is_quote(character) && first_end_of_other_kind.is_none() {
            first_end_of_other_kind = Some(end);
        }
    }
    first_end_of_other_kind
}
