//! Tokens in text as it is typed. A dialect's own signs and comments come before the shared tokens.

use super::{Dialect, Token};
use logos::Logos;

/// The token that `text` starts with, and its length. Of a comment `(* … *)`, that is only the `(*`.
pub(super) fn plain_token(text: &str, dialect: &Dialect) -> (Token, usize) {
    if let Some(found) = dialect.token(text) {
        return found;
    }
    let mut lexer = Token::lexer(text);
    match lexer.next() {
        Some(Ok(token)) => (token, lexer.span().end),
        Some(Err(())) | None => (Token::Unreadable, text.ceil_char_boundary(1)),
    }
}
