//! Marks a derivation tree. Each judgement is judged by its rule from the student's own premises, whether or not
//! those are right themselves, so one slip is one mistake.
//!
//! | file | does |
//! |---|---|
//! | `calculus` | says what a language has to tell about its judgements and rules |
//! | `derivation` | goes through the judgements from the root on; start reading here |
//! | `layout` | reads the indented lines into a tree of `entries` |
//! | `trial` | tries the rule that a judgement names, or else every rule, and explains a failure |
//! | `premises` | is what a rule takes its premises from; `neighbours` has what they are taken out of |
//! | `matching` | lets a rule try again with its premises in another order |
//! | `transition` | checks a judgement `e → e'` by the moves of a `Machine` |
//! | `credit`, `relevance` | count what the judgements earn in an exercise |

mod calculus;
mod credit;
mod derivation;
mod entries;
mod layout;
mod matching;
mod neighbours;
mod premises;
mod relevance;
mod transition;
mod trial;

pub(crate) use calculus::Calculus;
pub(crate) use derivation::mark_tree;
pub(crate) use premises::{Miss, Premises};
pub(crate) use transition::Transition;
