//! The signs and comments that only one family has.

use super::Token;
use crate::settings::Language;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Objects,
    While,
    Lambda,
}

/// Where one sign starts with another, the longer comes first.
const SIGNS_OF_WHILE: &[(&str, Token)] = &[
    ("/\\", Token::And),
    ("&&", Token::And),
    ("&", Token::And),
    ("\\/", Token::Or),
    ("||", Token::Or),
    ("|", Token::Bar),
    ("~", Token::Not),
    ("⋆", Token::Star),
    ("×", Token::Star),
    ("%", Token::Percent),
    ("<->", Token::Iff),
    ("↔", Token::Iff),
    ("⟺", Token::Iff),
    ("->>", Token::Entails),
    ("∀", Token::ForAll),
    ("∃", Token::Exists),
];

impl Dialect {
    pub fn of(language: Language) -> Dialect {
        match language {
            Language::Lambda => Dialect::Lambda,
            _ if language.is_while() => Dialect::While,
            _ => Dialect::Objects,
        }
    }

    /// The token of its own that `text` starts with, and its length.
    pub(super) fn token(self, text: &str) -> Option<(Token, usize)> {
        let rest_of_line = || (Token::Comment, text.find('\n').unwrap_or(text.len()));
        match self {
            Dialect::Lambda if text.starts_with("--") => Some(rest_of_line()),
            Dialect::While if text.starts_with("//") => Some(rest_of_line()),
            Dialect::While if text.starts_with("/*") => Some(match text[2..].find("*/") {
                Some(inside) => (Token::Comment, inside + 4),
                None => (Token::UnclosedComment, text.len()),
            }),
            Dialect::While => SIGNS_OF_WHILE
                .iter()
                .find(|(sign, _)| text.starts_with(sign))
                .map(|(sign, token)| (*token, sign.len())),
            _ => None,
        }
    }
}
