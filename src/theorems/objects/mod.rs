//! The object calculi.

mod derivations;
mod engines;
mod guessing;
mod printing;
mod relations;
mod soundness;
