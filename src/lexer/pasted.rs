//! Tokens in text from a PDF or a word processor, where `->` may have become `–>`, and `let` may be `𝐥𝐞𝐭`.
//!
//! The source is never changed, so that places in it stay true. Instead a short stretch is made plain, the token is
//! read from that, and its length is translated back.

use super::plain::plain_token;
use super::{Dialect, Token, continues_name};
use crate::source::typography::{self, is_invisible, is_named_like_a_sign, is_plain, plain_form_in_code};

/// No sign is longer, so characters that far behind a token have no say in it.
const LONGEST_SIGN: usize = 3;
/// How far the dot of a `𝜆` or `𝜇`, or the colon of a `𝜁`, is looked for.
const BINDER_REACH: usize = 200;

/// Whether a typographic character could change the token of this length that `text` seems to start with.
pub(super) fn is_affected(text: &str, length: usize) -> bool {
    !is_plain(&text[..text.ceil_char_boundary(length + LONGEST_SIGN)])
}

/// The token that `text` starts with, and its length.
pub(super) fn token(text: &str, dialect: &Dialect) -> (Token, usize) {
    let (token, length) = token_of_plain_form(text, dialect);
    if is_letter_of_name(token, text, length) {
        let after_name = text[length..].trim_start_matches(continues_name);
        return (Token::Word, text.len() - after_name.len());
    }
    (token, length)
}

/// Makes ever longer stretches plain, until one is sure to hold the whole token.
fn token_of_plain_form(text: &str, dialect: &Dialect) -> (Token, usize) {
    let mut size = 16;
    loop {
        let stretch = Stretch::of(text, size);
        let (token, plain_length) = plain_token(&stretch.plain, dialect);
        let ends_well_inside = plain_length + LONGEST_SIGN <= stretch.plain.len();
        let is_whole_text = stretch.plain.len() < size;
        if ends_well_inside || is_whole_text {
            return (token, stretch.ends[plain_length - 1]);
        }
        size *= 2;
    }
}

/// How the token that is written as `text` would have been typed. `None` if it is to be taken as it stands.
pub(super) fn spelling(token: Token, text: &str) -> Option<String> {
    if token == Token::String || is_plain(text) || (token == Token::Word && is_named_like_a_sign(text)) {
        return None;
    }
    Some(typography::plain(text).into_owned())
}

/// In the λ-calculus, which has no minus, a long dash is what has become of the `--` before a comment.
pub(super) fn starts_dashed_comment(before: &str, text: &str) -> bool {
    let stands_apart = before.is_empty() || before.ends_with(char::is_whitespace);
    stands_apart && text.starts_with(['–', '—'])
}

/// A mathematical `𝜆`, `𝜇` or `𝜁` that binds nothing is a name, as in `let 𝜇 = 3`.
fn is_letter_of_name(token: Token, text: &str, length: usize) -> bool {
    let separators: &[char] = match token {
        Token::Lambda | Token::Mu => &['.', ':', '→', '⟶', '⇒', '>'],
        Token::Zeta => &[':', '∶'],
        _ => return false,
    };
    if is_plain(&text[..length]) {
        return false;
    }
    let after = text[length..].trim_start_matches(|blank: char| blank.is_whitespace() || is_invisible(blank));
    // A binder has a parameter, and then a separator before the next `=` or the end of the line.
    let mut head = after.chars().take(BINDER_REACH).take_while(|character| !matches!(character, '=' | '\n'));
    let has_parameter = after.starts_with(|first| first == '(' || continues_name(first));
    let is_binder = has_parameter && head.any(|character| separators.contains(&character));
    !is_binder
}

/// The plain form of the start of a text.
struct Stretch {
    plain: String,
    /// For each byte of `plain`, where the character that it comes from ends in the text.
    ends: Vec<usize>,
}

impl Stretch {
    /// It has at least `size` bytes, unless the text ends before.
    fn of(text: &str, size: usize) -> Stretch {
        let mut plain = String::new();
        let mut ends = Vec::new();
        for (offset, character) in text.char_indices() {
            match plain_form_in_code(character) {
                Some(form) => plain.push_str(&form),
                None => plain.push(character),
            }
            ends.resize(plain.len(), offset + character.len_utf8());
            if plain.len() >= size {
                break;
            }
        }
        Stretch { plain, ends }
    }
}
