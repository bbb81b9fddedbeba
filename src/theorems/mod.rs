//! The theorems of the course as property tests, and the fuzzing of the readers.
//!
//! Programs are generated as text and run through a session, so the tests share no code with what they check.
//! `OOLAM_EFFORT=100` runs a hundred times as many cases, and `OOLAM_SEED=7` runs other ones.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod calculations;
mod dice;
mod fuzz;
mod generate;
mod hoare;
mod imperative;
mod lambda;
mod marking;
mod objects;
mod oracle;
#[path = "../../tests/suite/outside.rs"]
mod outside;
mod submissions;

use oracle::{Oracle, assert_agreement, items, text};
