//! The one lexer of all languages, and the stream of tokens that their parsers read.

mod dialect;
mod shade;
mod token;
mod tokens;

pub(crate) use dialect::Dialect;
pub(crate) use shade::{Lexeme, Shade};
pub(crate) use token::{Token, continues_name, tokenize};
pub(crate) use tokens::{Descent, Ending, Layout, Tokens};
