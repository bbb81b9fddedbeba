//! How an object is laid out on the heap.
//!
//! The rules copy the row of a base class into that of its heir. The machine leaves each class body as it is, and
//! calls its share of an object a *layer*. An instance of `class inherit a; inherit b; … end` has the layers of
//! `a`, then those of `b`, and then the class's own. Its fields are the attributes of all layers, and then, layer
//! by layer, the values that the methods have captured.

use super::ids::BodyId;
use super::word::Header;
use crate::objects::syntax::{SuperCall, Term};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The shape that all instances of one lineage, or of one `object … end`, share.
pub(super) struct Layout {
    pub layers: Vec<Layer>,
    /// Each with whether it is mutable.
    pub attributes: IndexMap<Symbol, bool, FxBuildHasher>,
    pub header: Header,
    /// The definitions of each method in the order of the row, found when the first message arrives.
    pub definitions: Option<FxHashMap<Symbol, Vec<MethodDefinition>>>,
}

/// One of the bodies whose rows make up an object's row. Those of its bases stand right before it.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub body: BodyId,
    /// The field where its captures start.
    pub captures_at: usize,
    /// The first layer that it inherits, or its own position.
    pub first: usize,
    /// The number of its `inherit`s.
    pub bases: usize,
}

#[derive(Clone)]
pub(super) struct MethodDefinition {
    pub layer: usize,
    pub term: Term,
    /// How many attributes its own body binds before it.
    pub attributes_in_scope: u32,
}

/// Where the layers end that the layer `heir` got from its base at `position`. It has so many `bases`, and
/// `first` gives the [`Layer::first`] of any earlier layer.
pub(super) fn end_of_base(heir: usize, bases: usize, position: u32, first: impl Fn(usize) -> usize) -> usize {
    start_of_last_bases(heir, bases.saturating_sub(position as usize + 1), first)
}

/// Where the layers start that the layer `heir` got from its last `count` bases. `first` is as above.
pub(super) fn start_of_last_bases(heir: usize, count: usize, first: impl Fn(usize) -> usize) -> usize {
    let mut start = heir;
    for _ in 0..count {
        start = first(start - 1);
    }
    start
}

impl Layout {
    /// The definition that `s#m` means in a method of this layer.
    pub fn inherited(&self, layer: u32, call: &SuperCall) -> &MethodDefinition {
        let heir = layer as usize;
        let end = end_of_base(heir, self.layers[heir].bases, call.base, |layer| self.layers[layer].first);
        let all = &self.definitions.as_ref().expect("a method is running")[&call.message.name];
        &all[all.partition_point(|definition| definition.layer < end) - 1]
    }
}
