//! Marks written work in the object calculi: traces, derivations, and types that an exercise asks for.
//!
//! The engines and the checker *find* a derivation. A student's may differ from theirs and still be right, so the
//! rules are stated here a second time, in the form "do these premises give this conclusion?".
//!
//! - `calculus` is where marking starts. It hands each entry of a tree to the rules for its kind of `judgement`.
//! - `reading` tells from the text of an entry which kind that is.
//! - `small_step` with `redexes`, and `big_step` with `big_premises`, have the rules of evaluation. They are about a
//!   `configuration`, which `configuration_text` reads. `slips` recognises common mistakes, and `runs` divergence.
//! - `typing` has the rules for `Γ ⊢ e :: τ`, and `relations` those for a `claim` such as `τ ≲ τ'`.
//! - `by_side` checks the entries that are justified `by side`, and `asked_type` an answer that is only a type.
//! - The `examiner` holds what all of these share while one piece of work is marked.
//! - `sameness` compares terms, and `same_stores` configurations. `self_names` and `missing_lists` deal with what a row
//!   leaves unsaid when it stands alone.

mod asked_type;
mod big_premises;
mod big_step;
mod by_side;
mod calculus;
mod claim;
mod configuration;
mod configuration_text;
mod examiner;
mod judgement;
mod missing_lists;
mod reading;
mod redexes;
mod relations;
mod runs;
mod same_stores;
mod sameness;
mod self_names;
mod slips;
mod small_step;
mod typing;

pub(super) use calculus::mark;
