//! Three engines with one meaning: `small_step`, `big_step`, and the compiled `machine`, which is called `fast`.
//!
//! The first two follow the rules on the page, which `rules` and `rules_beyond` state. They share their parts with
//! each other and with the marker:
//!
//! - `congruence` says which part of a term is evaluated next;
//! - `axioms`, `primitive` and `inheritance` say what a step gives;
//! - `substitution` puts values in the place of names;
//! - `stuck` says why no rule applies.
//!
//! All three keep their cells in the `store`, and leave the value of a definition in a `stored`.

pub(crate) mod axioms;
pub(crate) mod big_step;
mod congruence;
mod cycles;
mod inheritance;
mod location;
pub(crate) mod machine;
mod mutable_attributes;
mod order;
mod primitive;
pub(crate) mod rules;
pub(crate) mod rules_beyond;
pub(crate) mod small_step;
mod store;
mod stored;
mod stuck;
mod substitution;

pub(crate) use congruence::{Congruence, congruence};
pub(crate) use inheritance::{concatenate, lists_exactly};
pub(crate) use location::{CellId, Location};
pub(crate) use mutable_attributes::lacks_cell;
pub(crate) use order::Order;
pub(crate) use primitive::apply;
pub(crate) use small_step::Setting;
pub(crate) use store::{Mark, Store};
pub(crate) use stored::Stored;
