//! Shows written work.
//!
//! `drawing` shows a student's work with its marks in a terminal, and `outline` gives it to the web page as data. Both
//! add the `notes` that stand below it. `answer` goes the other way: it writes one of oolam's own traces or derivations
//! as work that could be handed in.

mod answer;
mod drawing;
mod notes;
mod outline;

pub(crate) use answer::{UnfinishedTrace, of_derivation, of_trace};
pub(crate) use outline::Outline;
