//! The type checker. It finds the smallest type of a term that has all its annotations, and can record the derivation.
//!
//! In `auto`, reconstruction hands it `guesses` for the annotations that are missing. The checker does not trust them:
//! it treats them as if the user had written them.
//!
//! - `phrase` is the way in. `checker` has the state, with the `context`, and the steps that all rules are made of.
//!   `written_context` writes `Γ` for a derivation.
//! - `rules` picks the rule for the form of a term. Each rule is one function in `name_rules`, `term_rules`,
//!   `data_rules`, `object_rules` or `row_rules`. The marker has files and functions of the same names.
//! - `mismatch` words the error where a type does not meet a `demand`, and `errors` all the others. `causes` adds
//!   advice where the real cause lies further back.

mod causes;
mod checker;
mod context;
mod data_rules;
mod demand;
mod errors;
mod guesses;
mod mismatch;
mod name_rules;
mod object_rules;
mod phrase;
mod row_rules;
mod rules;
mod term_rules;
mod written_context;

pub(crate) use guesses::Guesses;
pub(crate) use phrase::Typing;
