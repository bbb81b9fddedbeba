//! What is special in the way that the object calculi are written.

use crate::lexer::{Dialect, Token, tokenize};

pub(crate) const DIALECT: &Dialect = &Dialect {
    unused_tokens: &[],
    starts_phrase: |token, _| matches!(token, Token::Bang | Token::Projection | Token::LeftBracket),
    cannot_have_parentheses,
    binding_words: &[
        "lambda", "fun", "function", "let", "rec", "and", "method", "val", "type", "mu", "for", "as", "with",
    ],
    ..Dialect::PLAIN
};

/// The words with which a row, or the type of a row, starts.
const STARTS_OF_ROWS: &[&str] = &["val", "method", "inherit", "attr", "mutable"];

/// Whether the text starts like a row, a context, a store or a configuration. None of them can stand in parentheses.
fn cannot_have_parentheses(text: &str) -> bool {
    let mut tokens = tokenize(text, DIALECT);
    let Some((first, first_place)) = tokens.next() else { return true };
    let Some((second, _)) = tokens.next() else { return true };
    match (first, second) {
        // A context: `x: int, …` or `'a <: τ`.
        (Token::Word | Token::TypeVariable, Token::Colon | Token::Subtype) => true,
        // A row, or one that starts with the cell of a mutable attribute.
        (Token::Word, Token::Word) => {
            STARTS_OF_ROWS.contains(&&text[first_place]) || (text.starts_with("cell ") && text.contains('@'))
        }
        // A store: `[]` or `[@1 ↦ 5]`.
        (Token::LeftBracket, _) => text[1..].trim_start().starts_with(['@', ']']) && !text.contains("::"),
        // `⟨e, [@1 ↦ 5]⟩` is a configuration, but `⟨m: int⟩` is a type.
        (Token::Less, _) => text.starts_with('⟨') && text.contains('@'),
        // The rest of a context, or an empty one.
        _ => text.starts_with([',', '⟨', '∅']),
    }
}
