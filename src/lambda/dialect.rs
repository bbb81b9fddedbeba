//! What is special in the way that the pure λ-calculus is written.

use crate::lexer::{Dialect, Token, UndefinedName};

pub(crate) const DIALECT: &Dialect = &Dialect {
    unused_tokens: &[Token::String, Token::Caret],
    line_comment: Some("--"),
    may_split_names: true,
    undefined_name: UndefinedName::FreeVariable,
    binding_words: &["lambda", "let"],
    ..Dialect::PLAIN
};
