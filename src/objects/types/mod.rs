//! The types of the object calculi, and the one checker that serves all six type systems.
//!
//! From the bottom up:
//!
//! - `graph` stores types. `elaborate` turns a written type into a node of it, and `print` does the opposite.
//! - `relation` and `condition` say what `τ ≲ τ'` and `τ ∼ τ'` are. `comparison` decides them, and finds the
//!   `difference` if they fail. `bounds` computes joins and meets.
//! - `instances` puts types in place of variables, and `matching` finds out which were put there.
//! - `system` and `features` say how the languages differ. `rules` has the rules as they are shown.
//! - `side_conditions`, `generalisation` and `constants` state what the rules demand, for the checker and the marker.
//! - `check` applies the rules to a term that has all its annotations.
//! - `reconstruct` guesses the annotations that a program in `auto` leaves out, and then asks the checker.

mod bounds;
mod check;
mod comparison;
mod condition;
mod constants;
mod difference;
mod elaborate;
mod errors;
mod features;
mod generalisation;
mod graph;
mod instances;
mod matching;
mod print;
mod reconstruct;
mod relation;
pub(crate) mod rules;
pub(crate) mod side_conditions;
mod system;

pub(crate) use bounds::Bound;
pub(crate) use check::{Guesses, Typing};
pub(crate) use condition::Condition;
pub(crate) use elaborate::Elaborator;
pub(crate) use errors::{hidden_attribute, wrong_attribute_list};
pub(crate) use features::admit_features;
pub(crate) use generalisation::PolymorphicBinder;
pub(crate) use graph::{
    Attribute, Attributes, ClassType, Fields, Scheme, Shape, Ty, Types, attribute_types, mutable_in_one,
};
pub(crate) use matching::Choices;
pub(crate) use print::TypeWriter;
pub(crate) use relation::{MissingLabel, Relation};
pub(crate) use system::System;
