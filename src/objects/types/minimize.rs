//! Finds which nodes of a type have the same unfolding, so that it can be printed in its smallest form.
//!
//! This is the minimisation of a finite automaton: start with the nodes grouped by their formers and labels,
//! and split a group while its members' children lie in different groups.

use super::graph::{Fields, Shape, Ty, Types, attribute_types};
use crate::limits;
use crate::objects::syntax::Former;
use crate::source::Symbol;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A node without its children.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Head {
    Leaf(Ty),
    Arrow,
    Data(Former, usize),
    Object(Vec<Symbol>),
    Class { attributes: Vec<Symbol>, are_mutable: Vec<bool>, methods: Vec<Symbol> },
}

/// The former of `ty`, and its children in an order that does not depend on the order of labels.
pub(super) fn split(types: &Types, ty: Ty) -> (Head, Vec<Ty>) {
    let sorted = |fields: &Fields| -> (Vec<Symbol>, Vec<Ty>) {
        let mut entries: Vec<_> = fields.iter().map(|(name, ty)| (*name, *ty)).collect();
        entries.sort();
        entries.into_iter().unzip()
    };
    match types.shape(ty) {
        Shape::Arrow(parameter, result) => (Head::Arrow, vec![*parameter, *result]),
        Shape::Data(former, parts) => (Head::Data(*former, parts.len()), parts.to_vec()),
        Shape::Object(methods) => {
            let (labels, children) = sorted(methods);
            (Head::Object(labels), children)
        }
        Shape::Class { this, attributes, methods } => {
            let (names, of_attributes) = sorted(&attribute_types(attributes));
            let are_mutable = names.iter().map(|name| attributes[name].is_mutable).collect();
            let (methods, of_methods) = sorted(methods);
            let head = Head::Class { attributes: names, are_mutable, methods };
            (head, [vec![*this], of_attributes, of_methods].concat())
        }
        _ => (Head::Leaf(ty), Vec::new()),
    }
}

/// Numbers the nodes below `root` so that equivalent ones share a number. Children are read through `view`.
pub(super) fn equivalence_classes(types: &Types, root: Ty, view: impl Fn(Ty) -> Ty) -> FxHashMap<Ty, usize> {
    let mut nodes = IndexSet::<Ty, FxBuildHasher>::from_iter([root]);
    let mut formers = IndexSet::<Head, FxBuildHasher>::default();
    let (mut class, mut children) = (Vec::new(), Vec::<Vec<usize>>::new());
    while let Some(&node) = nodes.get_index(class.len()) {
        limits::checkpoint();
        let (former, below) = split(types, node);
        class.push(formers.insert_full(former).0);
        children.push(below.into_iter().map(|child| nodes.insert_full(view(child)).0).collect());
    }
    let (mut parents, mut sizes) = (vec![Vec::new(); nodes.len()], vec![0; formers.len()]);
    for (node, below) in children.iter().enumerate() {
        below.iter().for_each(|&child| parents[child].push(node));
        sizes[class[node]] += 1;
    }

    // Only a node with a child that has just changed its class can leave its own.
    let mut unsettled: Vec<usize> = (0..nodes.len()).collect();
    while !unsettled.is_empty() {
        let mut groups = IndexMap::<(usize, Vec<usize>), Vec<usize>, FxBuildHasher>::default();
        for node in unsettled.drain(..).filter(|&node| sizes[class[node]] > 1) {
            limits::checkpoint();
            groups
                .entry((class[node], children[node].iter().map(|&child| class[child]).collect()))
                .or_default()
                .push(node);
        }
        // The largest group comes last, and keeps the old class if nobody else is left in it.
        groups.sort_by_cached_key(|_, members| members.len());
        for ((old, _), members) in groups {
            if members.len() < sizes[old] {
                sizes[old] -= members.len();
                for &member in &members {
                    class[member] = sizes.len();
                    unsettled.extend(&parents[member]);
                }
                sizes.push(members.len());
            }
        }
        unsettled.sort_unstable();
        unsettled.dedup();
    }
    nodes.into_iter().zip(class).collect()
}
