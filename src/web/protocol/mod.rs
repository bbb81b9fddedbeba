//! What the page and the core say to each other. Each type here crosses between them as JSON.
//!
//! `exchange` has the requests and the response to each, and the other files have the parts of these. The page's
//! `web/src/core/generated.ts` is made from the same types, doc comments included. After a change, make it again with
//!
//! ```sh
//! OOLAM_BLESS=1 cargo test --lib web::protocol
//! ```
//!
//! A place in a text counts UTF-16 units, as JavaScript does.

mod answers;
mod editing;
mod errors;
mod exchange;
mod proofs;
mod sheets;
mod solver;
#[cfg(test)]
mod typescript;

pub(super) use answers::{Answer, Awaiting, Content, Download, Progress};
pub(super) use editing::{Completion, ShadedText};
pub(super) use errors::{Failure, Label};
pub(super) use exchange::{Request, Response};
pub(super) use proofs::{Derivation, Judgement, Moment, Rule, StepwiseTrace, Trace};
pub(super) use sheets::{Blank, FilledSheet, Form, Grade, HiddenScore, OrFlaw, SheetOrigin, SheetTitle};
pub(super) use solver::SolverAnswer;

/// The length of a text as JavaScript counts it.
pub(super) fn utf16_length(text: &str) -> usize {
    text.encode_utf16().count()
}
