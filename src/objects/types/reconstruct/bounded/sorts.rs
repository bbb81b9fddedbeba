//! Which former an unknown must have.
//!
//! No type is above or below all others, so two types that are ordered, or have a common bound, are both
//! integers, both functions, and so on down through the arrows. Only objects may differ inside.

use crate::limits;
use crate::objects::types::Relation;
use crate::objects::types::graph::{Range, Shape};
use crate::objects::types::reconstruct::solver::{Guess, Solver, State};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SortId(usize);

#[derive(Clone, Copy)]
pub(super) enum Sort {
    /// Any one type will do. With an unknown of an outer `let` among them, it is that one.
    Free(Option<Guess>),
    /// A type that has no subtypes or supertypes.
    Atom(Guess),
    Arrow(SortId, SortId),
    Object,
}

/// A union-find structure.
#[derive(Default)]
pub(super) struct Sorts {
    parents: Vec<SortId>,
    sorts: Vec<Sort>,
    of_nodes: FxHashMap<Guess, SortId>,
}

impl Solver<'_> {
    pub(super) fn is_atom(&self, node: Guess) -> bool {
        use Shape::*;
        matches!(
            self[node].state,
            State::Known(Int | Bool | Unit | Class { .. } | Variable(Range { upper: None, .. }))
        )
    }
}

impl Sorts {
    pub fn of_node(&mut self, solver: &mut Solver, guess: Guess) -> SortId {
        let node = solver.resolve(guess);
        if let Some(known) = self.of_nodes.get(&node) {
            return self.root(*known);
        }
        solver.spend(1);
        let id = SortId(self.sorts.len());
        self.parents.push(id);
        self.sorts.push(Sort::Object);
        self.of_nodes.insert(node, id);
        self.sorts[id.0] = match solver[node].state {
            State::Unknown => Sort::Free((!solver.is_local(node)).then_some(node)),
            State::Known(Shape::Arrow(parameter, result)) => {
                limits::deep(|| Sort::Arrow(self.of_node(solver, parameter), self.of_node(solver, result)))
            }
            _ if solver.is_atom(node) => Sort::Atom(node),
            _ => Sort::Object,
        };
        id
    }

    pub fn root(&mut self, mut id: SortId) -> SortId {
        while self.parents[id.0] != id {
            self.parents[id.0] = self.parents[self.parents[id.0].0];
            id = self.parents[id.0];
        }
        id
    }

    pub fn get(&mut self, id: SortId) -> Sort {
        let root = self.root(id);
        self.sorts[root.0]
    }

    /// Gives the nodes one sort. False if they clash.
    pub fn merge(&mut self, solver: &mut Solver, nodes: &[Guess]) -> bool {
        let ids: Vec<SortId> = nodes.iter().map(|node| self.of_node(solver, *node)).collect();
        let mut pending: Vec<_> = ids.windows(2).map(|pair| (pair[0], pair[1])).collect();
        let mut agree = true;
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.root(one), self.root(other));
            let (kept, merged) = match (self.sorts[one.0], self.sorts[other.0]) {
                _ if one == other => continue,
                (_, Sort::Free(None)) | (Sort::Object, Sort::Object) => (one, other),
                (Sort::Free(_), _) => (other, one),
                (_, Sort::Free(_)) => (one, other),
                (Sort::Arrow(parameter, result), Sort::Arrow(other_parameter, other_result)) => {
                    pending.extend([(parameter, other_parameter), (result, other_result)]);
                    (one, other)
                }
                (Sort::Atom(ours), Sort::Atom(theirs)) if are_equivalent(solver, ours, theirs) => {
                    (one, other)
                }
                _ => {
                    agree = false;
                    continue;
                }
            };
            self.parents[merged.0] = kept;
        }
        agree
    }
}

/// Two classes are made so, if they can be.
fn are_equivalent(solver: &mut Solver, one: Guess, other: Guess) -> bool {
    match (solver[one].ground, solver[other].ground) {
        (Some(one), Some(other)) => solver.types.holds(Relation::Equivalent, one, other),
        _ => solver.trial(|flow| flow.unify(one, other)),
    }
}
