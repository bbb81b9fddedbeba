//! The object calculi.

mod coverage;
mod engines;
mod guessing;
mod printing;
mod relations;
mod soundness;
