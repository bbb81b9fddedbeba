//! The semantics of While, one to a file. None is defined in terms of another, so that tests can compare them.
//!
//! | engine | file | judgement or function |
//! |---|---|---|
//! | `small` | `small_step`, and `explore` for programs with several outcomes | `⟨c, σ⟩ → ⟨c', σ'⟩` |
//! | `big` | `big_step`; `big_step_choice` for `or`; `big_step_static` for `whilep` | `⟨c, σ⟩ ⇓ σ'` |
//! | `asm` | `asm` | `⟨i, σ⟩ → ⟨i', σ'⟩` |
//! | `den` | `denotational` | `D⟦c⟧σ` |
//! | `cont` | `continuation` | `C⟦c⟧ k S σ` |
//! | `fast` | `fast` | none: it is made for speed |
//!
//! `engines` picks among them. To find a rule, search for its name in parentheses, such as `(WhileTT)`.

pub(super) mod asm;
pub(super) mod big_step;
mod big_step_choice;
pub(super) mod big_step_static;
mod continuation;
pub(super) mod denotational;
mod engines;
pub(super) mod explore;
mod fast;
mod skips;
pub(super) mod small_step;

pub(super) use engines::run;
