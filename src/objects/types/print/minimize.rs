//! Finds which nodes of a type unfold to the same tree, so that it can be printed in its smallest form.
//!
//! This is the minimisation of a finite automaton. The nodes start out in one group for each former and set of labels.
//! A group is split as long as the children of its members lie in different groups.

use crate::limits;
use crate::objects::syntax::Former;
use crate::objects::types::graph::{Fields, Shape, Ty, Types};
use crate::source::Symbol;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A node without its children. The labels are sorted.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Head {
    /// A base type or a variable, which is equivalent only to itself.
    Leaf(Ty),
    Arrow,
    Data {
        former: Former,
        parts: usize,
    },
    Object {
        methods: Vec<Symbol>,
    },
    Class {
        attributes: Vec<Symbol>,
        are_mutable: Vec<bool>,
        methods: Vec<Symbol>,
    },
}

/// The top level of a type, in a form that does not depend on the order in which its labels were written.
pub(super) struct Outline {
    pub head: Head,
    pub children: Vec<Ty>,
}

impl Outline {
    pub fn of(ty: Ty, types: &Types) -> Outline {
        let mut children = Vec::new();
        let head = match types.shape(ty) {
            Shape::Int | Shape::Bool | Shape::Unit | Shape::Variable(_) => Head::Leaf(ty),
            Shape::Arrow(parameter, result) => {
                children.extend([parameter, result]);
                Head::Arrow
            }
            Shape::Data(former, parts) => {
                children.extend(parts.iter());
                Head::Data { former: *former, parts: parts.len() }
            }
            Shape::Object(methods) => {
                let names = sorted_labels(methods);
                children.extend(names.iter().map(|name| methods[name]));
                Head::Object { methods: names }
            }
            Shape::Class { this, attributes, methods } => {
                let attribute_names = sorted_labels(attributes);
                let method_names = sorted_labels(methods);
                children.push(*this);
                children.extend(attribute_names.iter().map(|name| attributes[name].ty));
                children.extend(method_names.iter().map(|name| methods[name]));
                let are_mutable = attribute_names.iter().map(|name| attributes[name].is_mutable).collect();
                Head::Class { attributes: attribute_names, are_mutable, methods: method_names }
            }
        };
        Outline { head, children }
    }
}

fn sorted_labels<T>(fields: &Fields<T>) -> Vec<Symbol> {
    let mut labels: Vec<Symbol> = fields.keys().copied().collect();
    labels.sort();
    labels
}

/// Gives each node below `root` the number of its group, so that equivalent ones have the same. `shown` says which type
/// stands in the place of a child.
pub(super) fn groups_of_equivalent_nodes(
    root: Ty,
    types: &Types,
    shown: impl Fn(Ty) -> Ty,
) -> FxHashMap<Ty, usize> {
    let mut nodes = IndexSet::<Ty, FxBuildHasher>::from_iter([root]);
    let mut heads = IndexSet::<Head, FxBuildHasher>::default();
    let mut group_of = Vec::new();
    let mut children = Vec::new();
    while let Some(&node) = nodes.get_index(group_of.len()) {
        limits::checkpoint();
        let outline = Outline::of(node, types);
        group_of.push(heads.insert_full(outline.head).0);
        children.push(outline.children.into_iter().map(|child| nodes.insert_full(shown(child)).0).collect());
    }
    let mut partition = Partition::new(children, group_of, heads.len());
    partition.refine();
    nodes.into_iter().zip(partition.group_of).collect()
}

/// A graph whose nodes are divided into groups. Both nodes and groups go by their numbers.
struct Partition {
    children: Vec<Vec<usize>>,
    parents: Vec<Vec<usize>>,
    group_of: Vec<usize>,
    group_sizes: Vec<usize>,
}

/// Two nodes can stay in one group only if they agree in this.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    group: usize,
    groups_of_children: Vec<usize>,
}

impl Partition {
    fn new(children: Vec<Vec<usize>>, group_of: Vec<usize>, groups: usize) -> Partition {
        let mut parents = vec![Vec::new(); children.len()];
        let mut group_sizes = vec![0; groups];
        for (node, of_node) in children.iter().enumerate() {
            for &child in of_node {
                parents[child].push(node);
            }
            group_sizes[group_of[node]] += 1;
        }
        Partition { children, parents, group_of, group_sizes }
    }

    /// Splits groups until the members of each have one signature.
    fn refine(&mut self) {
        // After the first round, only a node with a child that has just moved can have a new signature.
        let mut unsettled: Vec<usize> = (0..self.group_of.len()).collect();
        while !unsettled.is_empty() {
            let mut alike = self.by_signature(&unsettled);
            unsettled.clear();
            // The most numerous come last, and keep their group if nobody else is left in it.
            alike.sort_by_cached_key(|_, members| members.len());
            for (signature, members) in alike {
                if members.len() < self.group_sizes[signature.group] {
                    self.split_off(signature.group, &members);
                    unsettled.extend(members.iter().flat_map(|&member| &self.parents[member]));
                }
            }
            unsettled.sort_unstable();
            unsettled.dedup();
        }
    }

    /// Sorts nodes by their signatures. One that is alone in its group is left out, since that cannot be split.
    fn by_signature(&self, nodes: &[usize]) -> IndexMap<Signature, Vec<usize>, FxBuildHasher> {
        let mut alike: IndexMap<Signature, Vec<usize>, FxBuildHasher> = IndexMap::default();
        for &node in nodes {
            let group = self.group_of[node];
            if self.group_sizes[group] > 1 {
                limits::checkpoint();
                let groups_of_children =
                    self.children[node].iter().map(|&child| self.group_of[child]).collect();
                alike.entry(Signature { group, groups_of_children }).or_default().push(node);
            }
        }
        alike
    }

    /// Moves some members of a group into a new one.
    fn split_off(&mut self, group: usize, members: &[usize]) {
        let new_group = self.group_sizes.len();
        self.group_sizes[group] -= members.len();
        self.group_sizes.push(members.len());
        for &member in members {
            self.group_of[member] = new_group;
        }
    }
}
