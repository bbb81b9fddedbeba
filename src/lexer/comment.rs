//! Where a comment `(* … *)` ends.
//!
//! Comments nest. OCaml also skips the strings in a comment, as in `(* "*)" *)`, but prose may well have a lone
//! quotation mark, as in `(* 5" *) 1 + (* 6" *) 2`. So a string only counts where the text makes no sense otherwise.

use super::string;
use crate::source::typography::length_of;

/// How far one way to read a comment is followed once the other has ended. It keeps lexing linear.
const LOOKAHEAD: usize = 4096;

/// How the quotation marks in a comment are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quotes {
    AreText,
    MayMakeStrings,
}

/// The length of the comment that `text` starts with. `None` if it is never closed.
pub(super) fn length(text: &str, quotes: Quotes) -> Option<usize> {
    if quotes == Quotes::AreText {
        return scan(text, quotes);
    }
    let first_end = first_end(text)?;
    if !text[..first_end].contains('"') {
        return Some(first_end);
    }
    let near = prefix(text, first_end + LOOKAHEAD);
    match (scan(near, Quotes::AreText), scan(near, Quotes::MayMakeStrings)) {
        (Some(end_as_prose), Some(end_with_strings)) => {
            Some(better_end(near, end_as_prose, end_with_strings))
        }
        (Some(end), None) | (None, Some(end)) => Some(end),
        (None, None) => scan(text, Quotes::AreText),
    }
}

fn prefix(text: &str, length: usize) -> &str {
    &text[..text.floor_char_boundary(length)]
}

/// Where the comment ends in one of the two readings, found without following the other much further.
fn first_end(text: &str) -> Option<usize> {
    let mut reach = 128;
    loop {
        let near = prefix(text, reach);
        let end = scan(near, Quotes::AreText).or_else(|| scan(near, Quotes::MayMakeStrings));
        if end.is_some() || near.len() == text.len() {
            return end;
        }
        reach *= 2;
    }
}

/// Where the comment ends in one way of reading its quotation marks.
fn scan(text: &str, quotes: Quotes) -> Option<usize> {
    let mut depth = 0usize;
    let mut offset = 0;
    loop {
        offset += text[offset..].find(['(', '*', '"'])?;
        let rest = &text[offset..];
        // `(*)` is multiplication, which neither opens nor closes.
        if let Some(length) = length_of("(*)", rest) {
            offset += length;
        } else if let Some(length) = length_of("(*", rest) {
            depth += 1;
            offset += length;
        } else if let Some(length) = length_of("*)", rest) {
            depth = depth.checked_sub(1)?;
            offset += length;
            if depth == 0 {
                return Some(offset);
            }
        } else if quotes == Quotes::MayMakeStrings && rest.starts_with('"') {
            offset += string::closed_length(rest).unwrap_or(1);
        } else {
            offset += 1;
        }
    }
}

/// Of the two places where a comment could end, the one after which the line makes more sense.
fn better_end(text: &str, end_as_prose: usize, end_with_strings: usize) -> usize {
    if end_as_prose == end_with_strings {
        return end_as_prose;
    }
    let sense_as_prose = sense_of_line(&text[end_as_prose..]);
    let prefers_strings =
        sense_as_prose == Sense::Nonsense || sense_as_prose < sense_of_line(&text[end_with_strings..]);
    if prefers_strings { end_with_strings } else { end_as_prose }
}

/// How much sense a line of code makes, from the least to the most.
#[derive(PartialEq, PartialOrd)]
enum Sense {
    /// A string is not closed, or a `*)` closes nothing.
    Nonsense,
    /// A string holds a `*)`.
    Doubtful,
    Full,
}

/// How much sense the first line of `code` makes.
fn sense_of_line(code: &str) -> Sense {
    let mut rest = code.lines().next().unwrap_or_default();
    let mut sense = Sense::Full;
    while let Some(offset) = rest.find(['(', '*', '"']) {
        rest = &rest[offset..];
        let skipped = if rest.starts_with("(*)") {
            "(*)".len()
        } else if rest.starts_with("(*") {
            scan(rest, Quotes::AreText).unwrap_or(rest.len())
        } else if rest.starts_with("*)") {
            return Sense::Nonsense;
        } else if rest.starts_with('"') {
            let Some(length) = string::closed_length(rest) else { return Sense::Nonsense };
            if rest[..length].contains("*)") {
                sense = Sense::Doubtful;
            }
            length
        } else {
            1
        };
        rest = &rest[skipped..];
    }
    sense
}
