//! Marks a computation by small steps. Each entry is judged from the student's own entry before it, so one slip is
//! one mistake.
//!
//! | file | does |
//! |---|---|
//! | `machine` | says what a language has to tell about its rules, and finds the steps of a state from that |
//! | `computation` | goes through the entries from first to last; start reading here |
//! | `one_step` | decides whether one entry follows from the one before, by one of its `choices` |
//! | `named_rules` | checks the rules that a step names after `by` |
//! | `mistakes` | finds out what went wrong in an entry that no step leads to |
//! | `search` | looks for a term that is several steps away |
//! | `ending`, `divergence` | judge a last line `stuck`, `error` or `diverges` |
//! | `credit` | counts what the entries earn in an exercise |

mod choices;
mod computation;
mod credit;
mod divergence;
mod ending;
mod machine;
mod mistakes;
mod named_rules;
mod one_step;
mod search;

pub(crate) use computation::mark_steps;
pub(crate) use divergence::{Fate, Patience, Runs};
pub(crate) use machine::{EarlyStep, Machine, Move, Step};
