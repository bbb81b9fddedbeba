//! What a phrase answers, as typed data, and the text and JSON that a front end can make of it.

mod approximations;
mod data;
mod json;
mod text;

pub(crate) use approximations::{Approximations, Case, Limit};
pub(crate) use data::{Binding, Content, FinalState, Reply, Ruling, Valuation, Verdict};
