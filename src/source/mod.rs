//! Source text: its encodings, the names and places in it, and the errors that point at them.

pub(crate) mod confusables;
pub(crate) mod decode;
mod diagnostic;
mod report;
mod span;
mod symbol;
pub(crate) mod typography;
pub(crate) mod wording;

pub use diagnostic::ErrorKind;
pub(crate) use diagnostic::{Diagnostic, Result};
pub(crate) use report::{ReportStyle, printable};
pub(crate) use span::{Origin, Source, SourceMap, Span};
pub(crate) use symbol::Symbol;
