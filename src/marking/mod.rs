//! Marks written work: the small steps of a computation, or a derivation tree. Nothing here knows a language.
//!
//! Say that a student hands in these steps, with one slip:
//!
//! ```text
//! D (2 + 3)
//! → D 6      by Op
//! → 6 * 6    by Beta-V
//! → 36
//! where D = λx. x * x
//! ```
//!
//! 1. **`reading`** cuts the text into a [`Work`] of four *entries*, and puts `(λx. x * x)` for each `D`. An entry
//!    has its arrow, the rules after its `by`, and its term. The term is still text, as a [`Passage`].
//! 2. The session hands the work to the family of the current language, as a [`Task`]. The family calls
//!    [`mark_steps`] with a [`Machine`], which can parse a term and knows the rules that fit it.
//! 3. **`steps`** judges each entry from the one before it. The only step of the first term leads to `D 5`, so the
//!    second entry has a [`Fault`]: it differs at the `6`. The third is judged from the student's own `D 6`, and so is
//!    right. So is the fourth.
//! 4. The `marker` makes a [`Mark`] of each outcome, and finds the `6` in the text as it was written. All the marks
//!    together are a [`Marking`].
//! 5. In an exercise, **`credit`** says what that is worth. The two right steps come after a slip and earn ½ each.
//!    The solution has 3 steps and the work has 1 fault, so it gets (½ + ½) / (3 + 1) of the points.
//! 6. **`showing`** gives the marks to the web page, or draws them for a terminal:
//!
//! ```text
//!   D (2 + 3)
//! ✗ → D 6      by Op
//!       ‾
//!     result: a step by Op has `5` here, not `6`
//! ✓ → 6 * 6    by Beta-V
//! ✓ → 36
//!   where D = λx. x * x
//! ```
//!
//! A tree takes the same way, but the family calls [`mark_tree`] with a [`Calculus`]. Then **`trees`** judges each
//! judgement by its rule, which takes what it needs from the [`Premises`] that are written for it.

mod credit;
mod fault;
mod marker;
mod marks;
mod reading;
mod showing;
mod steps;
mod task;
mod trees;
mod verdict;

pub(crate) use credit::Tally;
pub(crate) use fault::{Checked, Difference, Fault, Reason, RuleWording, misfit, require};
pub(crate) use marks::{Mark, Marking, Suggestion};
pub(crate) use reading::lines::columns;
pub(crate) use reading::{BIG_STEP_SIGNS, Form, Notation, Passage, TURNSTILES, Work, starts_with_step};
pub(crate) use showing::{Outline, UnfinishedTrace, of_derivation, of_trace};
pub(crate) use steps::{EarlyStep, Fate, Machine, Move, Patience, Runs, Step, mark_steps};
pub(crate) use task::{Exercise, Task};
pub(crate) use trees::{Calculus, Miss, Premises, Transition, mark_tree};
pub(crate) use verdict::Verdict;
