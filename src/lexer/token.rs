//! The tokens that all languages share. Which words are reserved is up to each parser.
//!
//! Text pasted from a PDF reads as typed text, so most signs have several spellings.

use super::Dialect;
use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{feff}]+")]
pub(crate) enum Token {
    #[regex(r"[A-Za-z_]|[^\x00-\x7f]", word, priority = 0)]
    Word,
    #[regex("'|′", type_variable)]
    TypeVariable,
    #[regex("[0-9]+")]
    Number,
    /// `#3_1`
    #[regex("#[0-9]+_[0-9]+")]
    Projection,
    /// Up to its closing quote, or else to the end of the line.
    #[token("\"", string)]
    String,
    #[token("(*", comment)]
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
    #[regex("->|−>|→")]
    Arrow,
    #[regex("==>|⟹")]
    Implies,
    #[token("←")]
    LeftArrow,
    #[token("↦")]
    MapsTo,

    #[token("+")]
    Plus,
    #[regex("-|−")]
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
    let is_mark = || unicode_normalization::char::is_combining_mark(character);
    starts_name(character) || character.is_numeric() || matches!(character, '\'' | '′') || is_mark()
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

fn string(lexer: &mut Lexer<Token>) {
    let (rest, mut at) = (lexer.remainder().as_bytes(), 0);
    loop {
        match rest[at..] {
            [b'"', ..] => return lexer.bump(at + 1),
            [] | [b'\n', ..] => return lexer.bump(at),
            [b'\\', b'"' | b'\\', ..] => at += 2,
            _ => at += 1,
        }
    }
}

/// Skips to the end of a comment. Comments nest, and `(*)` inside one neither opens nor closes.
fn comment(lexer: &mut Lexer<Token>) -> Token {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut at) = (1usize, 0);
    while depth > 0 {
        match rest[at..] {
            [b'(', b'*', b')', ..] => at += 3,
            [b'(', b'*', ..] => (depth, at) = (depth + 1, at + 2),
            [b'*', b')', ..] => (depth, at) = (depth - 1, at + 2),
            [_, ..] => at += 1,
            [] => break,
        }
    }
    lexer.bump(at);
    if depth == 0 { Token::Comment } else { Token::UnclosedComment }
}

/// The first token at or after `offset`, comments included, and where it stands.
pub(crate) fn token_at(text: &str, offset: usize, dialect: Dialect) -> (Token, std::ops::Range<usize>) {
    let mut lexer = Token::lexer(&text[offset..]);
    let Some(token) = lexer.next() else { return (Token::End, text.len()..text.len()) };
    let start = offset + lexer.span().start;
    if let Some((token, length)) = dialect.token(&text[start..]) {
        return (token, start..start + length);
    }
    match token {
        Ok(token) => (token, start..offset + lexer.span().end),
        Err(()) => (Token::Unreadable, start..text.ceil_char_boundary(start + 1)),
    }
}

/// All tokens of `text`, comments included.
pub(crate) fn tokenize(
    text: &str,
    dialect: Dialect,
) -> impl Iterator<Item = (Token, std::ops::Range<usize>)> {
    std::iter::successors(Some(token_at(text, 0, dialect)), move |(_, range)| {
        Some(token_at(text, range.end, dialect))
    })
    .take_while(|(token, _)| *token != Token::End)
}
