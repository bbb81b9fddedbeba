//! A second reading of the rules of the object calculi, which marks written work.
//!
//! `judgement` tells the entries apart. Evaluation reads `configuration`s, and has its rules in `small_step` and
//! `big_step`. Typing reads a `typing` and its `context`, and has its rules in `term_rules` and `body_rules`, which
//! take their premises through an `inference`, and in `relations`. `sameness` compares terms for both.

mod big_premises;
mod big_step;
mod body_rules;
mod configuration;
mod configuration_text;
mod context;
mod examiner;
mod inference;
mod judgement;
mod missing_lists;
mod redexes;
mod relations;
mod runs;
mod same_stores;
mod sameness;
mod self_names;
mod side_conditions;
mod slips;
mod small_step;
mod term_rules;
mod typing;
mod unbound;

pub(super) use judgement::mark;
