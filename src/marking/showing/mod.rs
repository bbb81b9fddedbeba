//! Written work as text for a terminal.
//!
//! `drawing` shows a student's work with its marks, and with the `notes` that stand below it. `answer` goes the other
//! way: it writes one of oolam's own traces or derivations as work that could be handed in.

mod answer;
mod drawing;
mod notes;

pub(crate) use answer::{of_derivation, of_trace};
