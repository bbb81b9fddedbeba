//! Partial credit, counted so that padding an answer does not pay. `docs/credit.md` has the rules with examples.
//!
//! This folder has what steps and trees share: the `tally` of entries with the formula that makes points of it, and
//! the `likeness` of two terms, which tells a slip from something unrelated. Which entries go into the tally is
//! decided in `steps::credit` and `trees::credit`.

mod likeness;
mod tally;

pub(super) use likeness::{Ingredients, Likeness};
pub(crate) use tally::Tally;
pub(super) use tally::{Basis, remark_on_stray_entry};
