//! Generators of types and programs, which make text from the throws of some `Dice`.
//!
//! Most are recursive and take `fuel`, which is how many more levels deep the result may be. A lower throw gives a
//! simpler form, so that a counterexample shrinks.
//!
//! - For the object calculi: `types`, well-`typed` terms, and `untyped` terms that merely parse.
//! - For the guessing of annotations: `bare` programs, chains of `heirs`, and `classes` with state.
//! - For While: `commands` with their assertions, and their `spellings` in other courses.

pub mod bare;
pub mod classes;
pub mod commands;
pub mod heirs;
pub mod spellings;
pub mod typed;
pub mod types;
pub mod untyped;
