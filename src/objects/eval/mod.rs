//! Three engines with one meaning: the small steps, the big steps, and a compiled machine.

pub(crate) mod big_step;
mod cycles;
mod inheritance;
mod location;
pub(crate) mod machine;
mod primitive;
pub(crate) mod rules;
pub(crate) mod rules_beyond;
pub(crate) mod small_step;
mod state;
mod store;
mod stored;
mod stuck;
mod substitution;

pub(crate) use inheritance::{concatenate, lists_exactly};
pub(crate) use primitive::apply;
pub(crate) use state::{Order, Setting};
pub(crate) use location::{CellId, Location};
pub(crate) use store::{Mark, Store};
pub(crate) use stored::Stored;
pub(crate) use substitution::{for_attribute, for_self, rewrite, under_new_variables};
