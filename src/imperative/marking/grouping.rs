//! Notices a loop or branch whose body a student may take to be longer than it is.
//!
//! `while b do c; d` is `(while b do c); d`. Someone who means `while b do (c; d)` makes mistakes that no rule can
//! explain, so the mark on the first of them also says how the command was read.

use crate::imperative::syntax::{Command, Kind};
use crate::marking::Passage;

const CLOSING_WORDS: [&str; 4] = ["od", "fi", "end", "done"];

/// Completes "note that …", if a part of `command` could be misread as it is written in `entry`.
pub(super) fn hint(command: &Command, entry: &Passage) -> Option<String> {
    command.all_parts().find_map(|part| match part.kind() {
        Kind::Seq(first, rest) => hint_for_sequence(first, rest, entry),
        _ => None,
    })
}

/// For `first; rest`, if `first` ends in a body that `rest` seems to belong to.
fn hint_for_sequence(first: &Command, rest: &Command, entry: &Passage) -> Option<String> {
    let (construct, body) = match first.kind() {
        Kind::While { body, .. } => ("loop", body),
        Kind::If(_, _, no) if !matches!(no.kind(), Kind::Skip) => ("`else`", no),
        _ => return None,
    };
    let written_body = text_between(body, rest, entry)?;
    if shows_its_end(written_body) {
        return None;
    }
    let inside = body.brief();
    let outside = rest.brief();
    Some(format!(
        "the {construct} ends after `{inside}`, so `{outside}` comes after it; a longer body needs parentheses"
    ))
}

/// The text from the start of `one` to the start of `next`, if both stand in `entry`.
fn text_between<'e>(one: &Command, next: &Command, entry: &'e Passage) -> Option<&'e str> {
    let start = one.span().start.checked_sub(entry.span().start)?;
    let end = next.span().start.checked_sub(entry.span().start)?;
    entry.text().get(start as usize..end as usize)
}

/// Whether a bracket or a word such as `od` shows where a body ends. `text` runs from the start of the body to the
/// next command, so a bracket around the body may show in it only as a closing one without a partner.
fn shows_its_end(text: &str) -> bool {
    let text = text.trim_end_matches([' ', ';', '(']);
    let closes_a_bracket = text.matches([')', '}']).count() > text.matches(['(', '{']).count();
    let last_word = text.rsplit([' ', ';']).next().unwrap_or_default().to_lowercase();
    closes_a_bracket || text.starts_with(['(', '{']) || CLOSING_WORDS.contains(&last_word.as_str())
}
