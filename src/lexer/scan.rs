//! Finds the next token in a text. This never fails: a character that starts no token is [`Token::Unreadable`],
//! which the parser that meets it reports.

use super::comment::{self, Quotes};
use super::plain::plain_token;
use super::{Dialect, Token, pasted, string};
use crate::source::typography::is_invisible;
use std::ops::Range;

/// All tokens of `text`, comments included, and where each stands.
pub(crate) fn tokenize(text: &str, dialect: &Dialect) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let (token, range) = token_at(text, offset, dialect);
        offset = range.end;
        if token == Token::End { None } else { Some((token, range)) }
    })
}

/// The first token at or after `offset`, comments included, and where it stands.
pub(super) fn token_at(text: &str, offset: usize, dialect: &Dialect) -> (Token, Range<usize>) {
    let rest = text[offset..].trim_start_matches(|blank: char| blank.is_whitespace() || is_invisible(blank));
    let start = text.len() - rest.len();
    if rest.is_empty() {
        return (Token::End, start..start);
    }
    let (token, length) = first_token(&text[..start], rest, dialect);
    (token, start..start + length)
}

/// The token that `text` starts with, and its length. `before` is all that precedes it.
fn first_token(before: &str, text: &str, dialect: &Dialect) -> (Token, usize) {
    if text.starts_with(string::is_quote) {
        return (Token::String, string::length(text));
    }
    let (mut token, mut length) = plain_token(text, dialect);
    if pasted::is_affected(text, length) {
        (token, length) = pasted::token(text, dialect);
    }
    match token {
        Token::Comment if text.starts_with('(') => bracketed_comment(text, dialect),
        Token::Minus if dialect.line_comment == Some("--") && pasted::starts_dashed_comment(before, text) => {
            (Token::Comment, text.find('\n').unwrap_or(text.len()))
        }
        _ => (token, length),
    }
}

/// `(* … *)`. One that is never closed takes the rest of the text.
fn bracketed_comment(text: &str, dialect: &Dialect) -> (Token, usize) {
    let quotes = if dialect.has_strings() { Quotes::MayMakeStrings } else { Quotes::AreText };
    match comment::length(text, quotes) {
        Some(length) => (Token::Comment, length),
        None => (Token::UnclosedComment, text.len()),
    }
}
