//! A second reading of While's rules, which marks written work.
//!
//! `reader` reads the parts of a judgement, and `sameness` compares them. The rules are in `small_step`, `big_step`,
//! `typing` and `hoare`; `judgement` hands each entry of a tree to one of these. `runs` and `guards` find out whether
//! a run ends.

mod big_step;
mod grouping;
mod guards;
mod hoare;
mod judgement;
mod memory;
mod reader;
mod runs;
mod sameness;
mod side_conditions;
mod small_step;
mod typing;

pub(super) use judgement::mark;
