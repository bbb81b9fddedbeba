//! A search through any graph, for the nodes from which a target can be reached.

use crate::limits;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::hash::Hash;

/// The nodes that can be reached from `root`, the nearest first. Each comes with whether it is a target or leads to
/// one.
pub(crate) fn survey<N: Copy + Eq + Hash>(
    root: N,
    mut children: impl FnMut(N) -> Vec<N>,
    is_target: impl Fn(N) -> bool,
) -> Vec<(N, bool)> {
    // Go forwards from the root, and note where each node was reached from.
    let mut nodes = IndexSet::<N, FxBuildHasher>::from_iter([root]);
    let mut parents: Vec<Vec<usize>> = vec![Vec::new()];
    let mut next = 0;
    while let Some(&node) = nodes.get_index(next) {
        for child in children(node) {
            limits::checkpoint();
            let (index, _) = nodes.insert_full(child);
            parents.resize(nodes.len(), Vec::new());
            parents[index].push(next);
        }
        next += 1;
    }

    // Go backwards from the targets.
    let mut leads_to_target = vec![false; nodes.len()];
    let mut pending: Vec<usize> = (0..nodes.len()).filter(|&index| is_target(nodes[index])).collect();
    while let Some(index) = pending.pop() {
        if !leads_to_target[index] {
            leads_to_target[index] = true;
            pending.extend(&parents[index]);
        }
    }
    nodes.into_iter().zip(leads_to_target).collect()
}
