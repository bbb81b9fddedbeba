//! The tokens that all languages share. Which words are reserved is up to each parser.
//!
//! Most signs have several spellings. Those that only a PDF or a word processor gives are left to `pasted`.

use crate::source::typography::plain_form;
use logos::{Lexer, Logos};
use unicode_normalization::char::is_combining_mark;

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

    // These have no spelling unless a dialect gives them one.
    Bar,
    Percent,
    Iff,
    /// `->>`, between two assertions.
    Entails,
    ForAll,
    Exists,

    /// A character that starts no token.
    Unreadable,
    End,
}

/// `λ`, `μ` and `ζ` are letters to Unicode, but here they are signs.
fn starts_name(character: char) -> bool {
    character == '_' || (character.is_alphabetic() && !matches!(character, 'λ' | 'μ' | 'µ' | 'ζ'))
}

/// Whether `character`, or what it stands for in pasted text, can be in a name after its first letter.
pub(crate) fn continues_name(character: char) -> bool {
    match plain_form(character) {
        Some(plain) => plain.starts_with(continues_plain_name),
        None => continues_plain_name(character),
    }
}

fn continues_plain_name(character: char) -> bool {
    starts_name(character) || character.is_numeric() || character == '\'' || is_combining_mark(character)
}

// Names are read by the functions below, which return false if there is no name after all. A regular expression
// for Unicode's letters would make a state machine that takes half a minute to compile.

/// The lexer has taken the first character.
fn word(lexer: &mut Lexer<Token>) -> bool {
    let is_name = lexer.slice().starts_with(starts_name);
    if is_name {
        take_rest_of_name(lexer);
    }
    is_name
}

/// The lexer has taken the `'` before the name.
fn type_variable(lexer: &mut Lexer<Token>) -> bool {
    let has_name = lexer.remainder().starts_with(starts_name);
    if has_name {
        take_rest_of_name(lexer);
    }
    has_name
}

fn take_rest_of_name(lexer: &mut Lexer<Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.len() - rest.trim_start_matches(continues_name).len());
}
