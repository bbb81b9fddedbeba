//! What every language needs before and around its own rules: text, places, tokens, errors and limits.

mod confusables;
pub(crate) mod decode;
mod diagnostic;
mod freeing;
pub(crate) mod integer;
pub(crate) mod lexer;
pub(crate) mod limits;
mod report;
mod span;
mod symbol;
mod tokens;
pub(crate) mod wording;

pub use diagnostic::ErrorKind;
pub(crate) use diagnostic::{Diagnostic, Result};
pub(crate) use lexer::Token;
pub(crate) use report::ReportStyle;
pub(crate) use span::{Origin, Source, SourceMap, Span};
pub(crate) use symbol::Symbol;
pub(crate) use tokens::{Descent, Ending, Layout, Tokens};
