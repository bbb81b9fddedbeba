//! Prints types in their smallest form.
//!
//! A cycle in the graph is printed with a μ, which stands on an object type where that is possible. Parts that unfold
//! to the same tree count as one, so `<next: μt. <next: t>>` prints as `μt. <next: t>`. A part that is equivalent to a
//! `type` definition prints as its name.
//!
//! The `writer` has the options and names the variables, and `walk` goes through a type. It asks `minimize` which parts
//! are equivalent, and `type_names` which have a name. `where_clauses` adds the bounds of the variables, and `inputs`
//! finds the variables that are better shown as their bounds.

mod inputs;
mod minimize;
mod type_names;
mod walk;
mod where_clauses;
mod writer;

pub(crate) use writer::TypeWriter;
