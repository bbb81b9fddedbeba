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
    let (source, start) = (tokens.source.clone(), tokens.consumed());
    let line = &source.text[start..source.line_around(start).end];
    let closes = |&quote: &usize| {
        let rest = line[quote + 1..].trim_start();
        rest.is_empty() || ENDS.iter().any(|end| rest.starts_with(end))
    };
    let mut later_quotes = line.match_indices('"').map(|(at, _)| at).skip(1);
    let quoted = later_quotes.find(closes).filter(|_| line.trim_start().starts_with('"')).unwrap_or(0);
    let end =
        ENDS.iter().filter_map(|end| line[quoted..].find(end)).min().map_or(line.len(), |at| quoted + at);
    tokens.skip_to(start + end);
    tokens.settle()?;
    let text = line[..end].trim();
    Ok(text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text).into())
}

pub(super) fn needs_quotes(text: &str) -> bool {
    text != text.trim() || text.starts_with('"') || ENDS.iter().any(|end| text.contains(end))
}

/// What to write for an argument to be `text`.
pub(super) fn spelled(text: &str) -> String {
    if needs_quotes(text) { format!("\"{text}\"") } else { text.into() }
}
