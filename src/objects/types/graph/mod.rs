//! Types as the nodes of one graph, which may have cycles.
//!
//! A [`Ty`] is the number of a node, and its [`Shape`] is the top level of the type, with further nodes as its parts.
//! `μt. <next: t>` is a single node whose method `next` points back at it. So a recursive type is the same as its
//! unfolding, and needs no substitution.
//!
//! A small graph can have a huge or an infinite unfolding, so every walk over a type remembers where it has been.

mod queries;
mod scheme;
mod shape;
mod store;
mod survey;
mod variables;

pub(crate) use scheme::Scheme;
pub(crate) use shape::{
    Attribute, Attributes, ClassType, Fields, Range, Shape, Ty, attribute_types, mutable_in_one,
};
pub(crate) use store::Types;
pub(super) use survey::survey;
