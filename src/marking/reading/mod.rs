//! Reads written work: cuts its text into entries, without knowing any language.
//!
//! ```text
//! work  ::= (steps | tree) [where NAME = text ⏎ …]
//! steps ::= term ⏎ (arrow term [by RULE, …] | ?) ⏎ … [stuck | error | diverges]
//! tree  ::= judgement [by (RULE | side | ?)] ⏎ tree …, indented further | ?
//! ```
//!
//! [`Work::read`] takes the text through these stages:
//!
//! 1. `plain_text` replaces pasted characters by plain ones, and comments by blanks.
//! 2. `lines` cuts the text into lines, and `abbreviations` takes the `where` lines off their end.
//! 3. `form` tells steps from a tree.
//! 4. `drafts` groups the lines into entries. For steps that is the job of `step_drafts`, which looks for `arrows` at
//!    the start of a line and for a `trailing_arrow` at its end.
//! 5. `expansion` replaces each abbreviation by its text.
//!
//! The result is a `work` with a list of entries. The term or judgement of an `entry` is a `passage`, which a family
//! cuts at its `judgement_signs` and `mappings` and then parses. `rule_names` understands what follows `by`.

mod abbreviations;
mod arrows;
mod drafts;
mod entry;
mod expansion;
mod form;
mod judgement_signs;
pub(super) mod lines;
mod mappings;
mod passage;
mod plain_text;
pub(super) mod rule_names;
mod step_drafts;
mod trailing_arrow;
mod work;

pub(crate) use arrows::starts_with_step;
pub(super) use arrows::{Ending, Lead};
pub(super) use entry::Entry;
pub(super) use expansion::FaultyAbbreviation;
pub(crate) use expansion::Notation;
pub(crate) use form::Form;
pub(super) use judgement_signs::are_both_judgements;
pub(crate) use judgement_signs::{BIG_STEP_SIGNS, TURNSTILES};
pub(crate) use passage::Passage;
pub(crate) use work::Work;
