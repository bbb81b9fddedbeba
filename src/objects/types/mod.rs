//! The six type systems as one checker, and the reconstruction that `auto` runs in front of it.

mod bounds;
mod causes;
mod check;
mod check_body;
mod check_data;
mod comparison;
mod condition;
mod constants;
mod context;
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
mod system;

pub(crate) use bounds::Bound;
pub(crate) use check::{Guesses, Typing};
pub(crate) use elaborate::Elaborator;
pub(crate) use errors::{hidden_attribute, wrong_attribute_list};
pub(crate) use features::admit_features;
pub(crate) use generalisation::PolymorphicBinder;
pub(crate) use graph::{
    Attribute, Attributes, Fields, Scheme, Shape, Ty, Types, attribute_types, mutable_in_one,
};
pub(crate) use matching::Choices;
pub(crate) use print::TypeWriter;
pub(crate) use relation::Relation;
pub(crate) use system::System;
