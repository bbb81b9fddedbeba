//! Source text: its encodings, the names and places in it, and the errors that point at them.
//!
//! - `decode` turns bytes into text, and `typography` knows what the characters of pasted text stand for.
//! - A `span` is a place in a `text` that the session has read, and a `symbol` is a name.
//! - A `diagnostic` is an error as data. `report` draws it, with an `excerpt` of the text for its places.
//! - `wording`, `wrapping` and `ascii` help to write sentences, and `confusables` has those about stray characters.

mod ascii;
pub(crate) mod confusables;
pub(crate) mod decode;
mod diagnostic;
mod excerpt;
mod report;
mod report_style;
mod span;
mod symbol;
mod text;
pub(crate) mod typography;
pub(crate) mod wording;
mod wrapping;

pub use diagnostic::ErrorKind;
pub(crate) use diagnostic::{Diagnostic, Result};
pub(crate) use report_style::{ReportStyle, printable};
pub(crate) use span::Span;
pub(crate) use symbol::Symbol;
pub(crate) use text::{Origin, Source, SourceMap};
