//! The object calculi.

mod derivations;
mod engines;
mod printing;
mod relations;
mod soundness;
