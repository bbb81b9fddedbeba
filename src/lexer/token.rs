//! The tokens that all languages share. Which words are reserved is up to each parser.
//!
//! Most signs have several spellings. Those that only a PDF or a word processor gives are left to `pasted`.

use super::comment::{self, Quotes};
use super::{Dialect, pasted, string};
use crate::source::typography::{is_invisible, plain_form};
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    #[regex(r"[A-Za-z_]|[^\x00-\x7f]", word, priority = 0)]
    Word,
    #[token("'", type_variable)]
    TypeVariable,
    #[regex("[0-9]+")]
    Number,
    /// `#3_1`
    #[regex("#[0-9]+_[0-9]+")]
    Projection,
    /// Up to its closing quote, or else to the end of the line.
    String,
    #[token("(*")]
    Comment,
    UnclosedComment,

    #[regex(r"λ|\\")]
    Lambda,
    #[regex("μ|µ")]
    Mu,
    #[token("ζ")]
    Zeta,
    #[token("∅")]
    EmptySet,

    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[regex(r"\{[<⟨\u{2329}\u{3008}]")]
    OpenDuplication,
    #[regex(r"[>⟩\u{232a}\u{3009}]\}")]
    CloseDuplication,

    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("::")]
    DoubleColon,
    #[token(";")]
    Semicolon,
    #[token(";;")]
    DoubleSemicolon,
    #[token("#")]
    Hash,
    #[token(":=")]
    Assign,
    #[token("<:")]
    Subtype,
    #[token(":>")]
    CoerceTo,
    #[regex("->|→")]
    Arrow,
    #[regex("==>|⟹")]
    Implies,
    #[token("←")]
    LeftArrow,
    #[token("↦")]
    MapsTo,

    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[regex(r"\*|∗|·")]
    Star,
    /// Multiplication as a value, which is no comment.
    #[token("(*)")]
    StarInParens,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[token("!")]
    Bang,
    #[token("=")]
    Equal,
    #[token("==")]
    DoubleEqual,
    /// Inequality, or the empty object type.
    #[token("<>")]
    Diamond,
    #[token("!=")]
    BangEqual,
    #[token("≠")]
    NotEqual,
    #[regex(r"[<⟨\u{2329}\u{3008}]")]
    Less,
    #[regex(r"[>⟩\u{232a}\u{3009}]")]
    Greater,
    #[regex("<=|≤")]
    LessEqual,
    #[regex(">=|≥")]
    GreaterEqual,
    #[regex("&&|∧")]
    And,
    #[regex(r"\|\||∨|∥")]
    Or,
    #[token("¬")]
    Not,

    // Only While has these.
    Bar,
    Percent,
    Iff,
    /// `->>`, between two assertions.
    Entails,
    ForAll,
    Exists,

    Unreadable,
    End,
}

fn starts_name(character: char) -> bool {
    character == '_' || (character.is_alphabetic() && !matches!(character, 'λ' | 'μ' | 'µ' | 'ζ'))
}

pub(crate) fn continues_name(character: char) -> bool {
    match plain_form(character) {
        Some(plain) => plain.starts_with(continues_plain_name),
        None => continues_plain_name(character),
    }
}

fn continues_plain_name(character: char) -> bool {
    let is_mark = || unicode_normalization::char::is_combining_mark(character);
    starts_name(character) || character.is_numeric() || character == '\'' || is_mark()
}

/// Takes the rest of a name that starts with `first`, or fails. Unicode's letters as a regular expression
/// would make a state machine that takes half a minute to compile.
fn rest_of_name(lexer: &mut Lexer<Token>, first: &str) -> bool {
    let rest = lexer.remainder();
    let is_name = first.starts_with(starts_name);
    if is_name {
        lexer.bump(rest.len() - rest.trim_start_matches(continues_name).len());
    }
    is_name
}

fn word(lexer: &mut Lexer<Token>) -> bool {
    rest_of_name(lexer, lexer.slice())
}

fn type_variable(lexer: &mut Lexer<Token>) -> bool {
    rest_of_name(lexer, lexer.remainder())
}

/// The token that `text` starts with, and its length, if typography is left aside. Of a comment, only its `(*`.
pub(super) fn plain_token(text: &str, dialect: &Dialect) -> (Token, usize) {
    if let Some(own) = dialect.token(text) {
        return own;
    }
    let mut lexer = Token::lexer(text);
    match lexer.next() {
        Some(Ok(token)) => (token, lexer.span().end),
        _ => (Token::Unreadable, text.ceil_char_boundary(1)),
    }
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
        Token::Comment if text.starts_with('(') => {
            let quotes = if dialect.has_strings() { Quotes::MayMakeStrings } else { Quotes::AreText };
            match comment::length(text, quotes) {
                Some(length) => (Token::Comment, length),
                None => (Token::UnclosedComment, text.len()),
            }
        }
        Token::Minus if dialect.line_comment == Some("--") && pasted::starts_dashed_comment(before, text) => {
            (Token::Comment, text.find('\n').unwrap_or(text.len()))
        }
        _ => (token, length),
    }
}

/// The first token at or after `offset`, comments included, and where it stands.
pub(crate) fn token_at(text: &str, offset: usize, dialect: &Dialect) -> (Token, std::ops::Range<usize>) {
    let rest = text[offset..].trim_start_matches(|blank: char| blank.is_whitespace() || is_invisible(blank));
    let start = text.len() - rest.len();
    if rest.is_empty() {
        return (Token::End, start..start);
    }
    let (token, length) = first_token(&text[..start], rest, dialect);
    (token, start..start + length)
}

/// All tokens of `text`, comments included.
pub(crate) fn tokenize(
    text: &str,
    dialect: &Dialect,
) -> impl Iterator<Item = (Token, std::ops::Range<usize>)> {
    std::iter::successors(Some(token_at(text, 0, dialect)), move |(_, range)| {
        Some(token_at(text, range.end, dialect))
    })
    .take_while(|(token, _)| *token != Token::End)
}
