//! A token that a parser has yet to take. Parsers see no blanks or comments, so it tells what matters of those before it.

use super::scan::token_at;
use super::{Dialect, Token, pasted};
use std::{ops::Range, rc::Rc};

#[derive(Clone)]
pub(super) struct Lookahead {
    pub token: Token,
    pub range: Range<usize>,
    /// How it would have been typed, if it is written with typographic characters.
    pub plain_spelling: Option<Rc<str>>,
    pub is_first_on_line: bool,
    pub follows_empty_line: bool,
    /// The last `(** … *)` comment before it.
    pub documentation: Option<Range<usize>>,
}

/// The first token at or after `offset` that is no comment.
pub(super) fn scan_from(text: &str, mut offset: usize, dialect: &Dialect) -> Lookahead {
    let mut is_first_on_line = false;
    let mut follows_empty_line = false;
    let mut documentation = None;
    loop {
        let (token, range) = token_at(text, offset, dialect);
        let line_breaks = text[offset..range.start].matches('\n').take(2).count();
        is_first_on_line |= line_breaks > 0;
        follows_empty_line |= line_breaks > 1;

        let written = &text[range.clone()];
        if token != Token::Comment {
            let plain_spelling = pasted::spelling(token, written).map(Rc::from);
            return Lookahead {
                token,
                range,
                plain_spelling,
                is_first_on_line,
                follows_empty_line,
                documentation,
            };
        }
        offset = range.end;
        if written.starts_with("(**") && written != "(**)" {
            documentation = Some(range);
        }
    }
}
