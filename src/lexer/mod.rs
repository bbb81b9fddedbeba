//! The one lexer of all languages, and the stream of tokens that their parsers read.
//!
//! - `token` lists the tokens, and a `dialect` has what is special in one family.
//! - `scan` finds the next token in a text. It asks `plain` for typed text, `pasted` for text from a PDF or a word
//!   processor, and `comment` and `string` for where these end.
//! - `tokens` is the stream, which keeps a `lookahead`. Its errors are in `expect`, and `phrases` says where a phrase
//!   ends. A parser recurses by `descent`.
//! - `letters` cuts a word into one-letter names, and `shade` says how an editor colours a token.

mod comment;
mod descent;
mod dialect;
mod expect;
pub(crate) mod letters;
mod lookahead;
mod pasted;
mod phrases;
mod plain;
mod scan;
mod shade;
mod string;
mod token;
mod tokens;

pub(crate) use descent::Descent;
pub(crate) use dialect::{Dialect, Sign, UndefinedName};
pub(crate) use scan::tokenize;
pub(crate) use shade::{Lexeme, Shade};
pub(crate) use string::{is_quote, length as string_length};
pub(crate) use token::{Token, continues_name};
pub(crate) use tokens::{Ending, Layout, Tokens};
