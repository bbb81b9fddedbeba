//! What a phrase answers, as typed data, and the text and JSON that a front end can make of it.

mod data;
mod json;
mod text;

pub(crate) use data::{Binding, Content, FinalState, Reply, Ruling, Valuation, Verdict};
