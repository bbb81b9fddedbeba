//! The theorems of the object calculi.
//!
//! `soundness` has progress and preservation, and `coverage` shows that its programs use every rule. The `engines`
//! agree, the `relations` on types obey their laws, `printing` reads back, and `guessing` does not depend on order.

mod coverage;
mod engines;
mod guessing;
mod printing;
mod relations;
mod soundness;
