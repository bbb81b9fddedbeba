//! The identity of a part of a program.
//!
//! Terms never change, so a pass that finds something out about a node keeps it in a table of its own. The key
//! is the node's address, which tells apart the two `x` in `x + x`.

/// The identity of a node, binder or annotation. It is unique for as long as that thing lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Site(usize);

impl Site {
    pub fn of<T>(shared: &T) -> Site {
        Site(std::ptr::from_ref(shared) as usize)
    }
}
