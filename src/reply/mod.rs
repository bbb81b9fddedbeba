//! What a phrase answers, as typed data, and the text and JSON that a front end can make of it.
//!
//! `data` has the kinds of answer, `text` shows them as the terminal does, and `json` as `--json` does.
//! The answer of `:fix` needs a layout of its own, which is in `approximations`.

mod approximations;
mod data;
mod json;
mod text;

pub(crate) use approximations::{Approximations, Case, Limit};
pub(crate) use data::{Binding, Content, FinalState, Reply, Ruling, Valuation, Verdict};
