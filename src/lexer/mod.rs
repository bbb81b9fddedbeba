//! The one lexer of all languages, and the stream of tokens that their parsers read.

mod comment;
mod dialect;
pub(crate) mod letters;
mod pasted;
mod shade;
mod string;
mod token;
mod tokens;

pub(crate) use dialect::{Dialect, Sign, UndefinedName};
pub(crate) use shade::{Lexeme, Shade};
pub(crate) use string::is_quote;
pub(crate) use token::{Token, continues_name, tokenize};
pub(crate) use tokens::{Descent, Ending, Layout, Tokens};
