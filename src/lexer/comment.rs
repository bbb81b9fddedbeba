//! Where a comment `(* … *)` ends.
//!
//! Comments nest. OCaml also skips the strings in a comment, as in `(* "*)" *)`, but prose may well have a lone
//! quotation mark, as in `(* 5" *) 1 + (* 6" *) 2`. So a string only counts where the text makes no sense otherwise.

use super::string;
use crate::source::typography::length_of;

/// How far one way to read a comment is followed once the other has ended. It keeps lexing linear.
const LOOKAHEAD: usize = 4096;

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
        (Some(end_as_prose), Some(end_with_strings))
            if end_as_prose != end_with_strings && prefers_strings(near, end_as_prose, end_with_strings) =>
        {
            Some(end_with_strings)
        }
        (end_as_prose, end_with_strings) => {
            end_as_prose.or(end_with_strings).or_else(|| scan(text, Quotes::AreText))
        }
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

fn scan(text: &str, quotes: Quotes) -> Option<usize> {
    let mut depth = 0usize;
    let mut at = 0;
    loop {
        at += text[at..].find(['(', '*', '"'])?;
        let rest = &text[at..];
        // `(*)` is multiplication, which neither opens nor closes.
        if let Some(length) = length_of("(*)", rest) {
            at += length;
        } else if let Some(length) = length_of("(*", rest) {
            depth += 1;
            at += length;
        } else if let Some(length) = length_of("*)", rest) {
            depth = depth.checked_sub(1)?;
            at += length;
            if depth == 0 {
                return Some(at);
            }
        } else if quotes == Quotes::MayMakeStrings && rest.starts_with('"') {
            at += string::closed_length(rest).unwrap_or(1);
        } else {
            at += 1;
        }
    }
}

/// Whether it is better for the comment to end at `end_with_strings`, by skipping its strings, than at `end_as_prose`.
fn prefers_strings(text: &str, end_as_prose: usize, end_with_strings: usize) -> bool {
    let sense_without = sense_of_line(&text[end_as_prose..]);
    sense_without == Sense::None || sense_without < sense_of_line(&text[end_with_strings..])
}

#[derive(PartialEq, PartialOrd)]
enum Sense {
    /// A string is not closed, or a `*)` closes nothing.
    None,
    /// A string holds a `*)`.
    Doubtful,
    Full,
}

/// How much sense the first line of `code` makes.
fn sense_of_line(code: &str) -> Sense {
    let mut rest = code.lines().next().unwrap_or_default();
    let mut sense = Sense::Full;
    while let Some(at) = rest.find(['(', '*', '"']) {
        rest = &rest[at..];
        let skipped = if rest.starts_with("(*)") {
            3
        } else if rest.starts_with("(*") {
            scan(rest, Quotes::AreText).unwrap_or(rest.len())
        } else if rest.starts_with("*)") {
            return Sense::None;
        } else if rest.starts_with('"') {
            let Some(length) = string::closed_length(rest) else { return Sense::None };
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
