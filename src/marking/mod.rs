//! Marks written work. Nothing here knows a language.
//!
//! A work goes through four stages:
//!
//! 1. `written` cuts it into entries. For that, `typed_text` makes it plain, `drafts` groups its `lines` at their
//!    `arrows`, and `abbreviations` spells each out as a `passage`, with the names of the `legend`.
//! 2. A family reads the passages, and says what its rules allow: as a [`Machine`] for `steps`, or as a [`Calculus`]
//!    for a `tree`.
//! 3. Each entry is judged from its neighbours alone: by `one_step`, by `ending`, or from its `premises`. Where a
//!    `search` or the search for `divergence` gives up, the entry is undecided.
//! 4. The `marks` are data, which `drawing` and `outline` show. `steps_credit` and `tree_credit` count them for `credit`.

mod credit;
mod fault;
mod marker;
mod marks;
mod nodes;
mod outline;
mod premises;
mod reading;
mod showing;
mod steps;
mod task;
mod transition;
mod tree;
mod tree_credit;
mod verdict;

pub(crate) use credit::Tally;
pub(crate) use fault::{Checked, Difference, Fault, Reason, Wording, misfit, require};
pub(crate) use marks::{Mark, Marking, Suggestion};
pub(crate) use outline::Outline;
pub(crate) use premises::{Miss, Premises};
pub(crate) use reading::lines::columns;
pub(crate) use reading::{BIG_STEP_SIGNS, Form, Notation, Passage, TURNSTILES, Work, starts_with_step};
use reading::{lines, rule_names};
pub(crate) use showing::{of_derivation, of_trace};
pub(crate) use steps::{Fate, Machine, Move, Patience, Runs, Step, mark_steps};
pub(crate) use task::{Exercise, Task};
pub(crate) use transition::Transition;
pub(crate) use tree::{Calculus, mark_tree};
pub(crate) use verdict::Verdict;
