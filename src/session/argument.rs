//! The argument of a command that takes the rest of its line.

use crate::lexer::Tokens;
use crate::source::Result;

#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    pub text: &'a str,
    /// The command was written with `!`.
    pub is_forced: bool,
}

/// What ends an argument, outside quotation marks.
const ENDS: [&str; 2] = [";;", "(*"];

/// Takes the rest of a command's line, and returns it without a comment, `;;` or quotation marks.
pub(super) fn rest_of_line(tokens: &mut Tokens) -> Result<String> {
    let source = tokens.source.clone();
    let start = tokens.consumed();
    let line = &source.text[start..source.line_around(start).end];
    let length = length_of_argument(line);
    tokens.skip_to(start + length);
    tokens.settle()?;
    let text = line[..length].trim();
    let inside_quotes = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    Ok(inside_quotes.unwrap_or(text).into())
}

/// How much of the line comes before the first of [`ENDS`] that is outside quotation marks.
fn length_of_argument(line: &str) -> usize {
    let start_of_search = closing_quote(line).unwrap_or(0);
    match ENDS.iter().filter_map(|end| line[start_of_search..].find(end)).min() {
        Some(distance) => start_of_search + distance,
        None => line.len(),
    }
}

/// If the line starts with a quotation mark, this finds the one that closes it. The name of a file may hold such marks
/// itself, so a mark only closes if the end of the line or one of [`ENDS`] comes next.
fn closing_quote(line: &str) -> Option<usize> {
    if !line.trim_start().starts_with('"') {
        return None;
    }
    for (position, _) in line.match_indices('"').skip(1) {
        let rest = line[position + 1..].trim_start();
        if rest.is_empty() || ENDS.iter().any(|end| rest.starts_with(end)) {
            return Some(position);
        }
    }
    None
}

pub(super) fn needs_quotes(text: &str) -> bool {
    text != text.trim() || text.starts_with('"') || ENDS.iter().any(|end| text.contains(end))
}

/// The text as it has to be written after a command: in quotation marks, if it needs them.
pub(super) fn spelled(text: &str) -> String {
    if needs_quotes(text) { format!("\"{text}\"") } else { text.into() }
}
