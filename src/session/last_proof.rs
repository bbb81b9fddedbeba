//! The last answer that `:latex` or `:answer` can write out again.

use crate::proof::{Derivation, Trace};
use crate::reply::Content;
use std::rc::Rc;

pub(super) enum Proof {
    Trace(Rc<Trace>),
    Derivation(Rc<Derivation>),
    /// Code, conditions or a calculation.
    Lines(Content),
}

impl Proof {
    /// `None` if the content is nothing to write out, such as a value.
    pub fn of(content: Content) -> Option<Proof> {
        match content {
            Content::Trace(trace) => Some(Proof::Trace(Rc::new(trace))),
            Content::Derivation(root, _) => Some(Proof::Derivation(root)),
            Content::Code(_)
            | Content::Conditions { .. }
            | Content::Calculation(..)
            | Content::Approximations(_) => Some(Proof::Lines(content)),
            _ => None,
        }
    }
}
