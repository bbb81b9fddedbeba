//! Marks written work. Nothing here knows a language.
//!
//! `written` cuts the text into entries, and `abbreviations` spells each out as a `passage`. A family reads those, and
//! says what its rules allow: as a [`Machine`] for `steps`, or as a [`Calculus`] for a `tree`. Each entry is judged
//! from its neighbours alone. The `marks` are data, which `drawing` and `outline` show, and `credit` counts.

mod abbreviations;
mod answer;
mod credit;
mod divergence;
mod drawing;
mod ending;
mod fault;
mod machine;
mod marks;
mod outline;
mod passage;
mod premises;
mod search;
mod steps;
mod task;
mod tree;
mod written;

pub(crate) use answer::{of_derivation, of_trace};
pub(crate) use credit::Tally;
pub(crate) use divergence::{Fate, Runs};
pub(crate) use fault::{Checked, Difference, Fault, Reason, misfit, require};
pub(crate) use machine::{Machine, Move, Step, Transition};
pub(crate) use marks::{Mark, Marking, Suggestion, Verdict};
pub(crate) use outline::Outline;
pub(crate) use passage::{BIG_STEP_SIGNS, Passage, TURNSTILES};
pub(crate) use premises::{Miss, Premises};
pub(crate) use steps::mark_steps;
pub(crate) use task::{Exercise, Task};
pub(crate) use tree::{Calculus, mark_tree};
pub(crate) use written::{Form, Work};
