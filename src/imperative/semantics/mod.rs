//! One file for each semantics. None is defined in terms of another, so that tests can compare them.

pub(super) mod asm;
pub(super) mod big_step;
mod big_step_choice;
pub(super) mod big_step_static;
mod continuation;
pub(super) mod denotational;
mod engines;
pub(super) mod explore;
mod fast;
pub(super) mod small_step;

pub(super) use engines::run;
