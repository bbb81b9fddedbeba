//! Which former an unknown must have.
//!
//! No type is above or below all others, so two types that are ordered, or have a common bound, are both
//! integers, both functions, and so on down through arrows, tuples and lists. Only objects may differ inside.

use crate::limits;
use crate::objects::syntax::Former;
use crate::objects::types::Relation;
use crate::objects::types::graph::{Range, Shape};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SortId(usize);

#[derive(Clone)]
pub(super) enum Sort {
    /// Any one type will do. With an unknown of an outer `let` among them, it is that one.
    Free(Option<Guess>),
    /// A type that has no subtypes or supertypes.
    Atom(Guess),
    Structure(Structure, Rc<[SortId]>),
    Object,
}

/// A former whose types are ordered part by part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Structure {
    Arrow,
    Data(Former, usize),
}

impl Structure {
    pub fn of(state: &State) -> Option<(Structure, Vec<Guess>)> {
        match state {
            State::Known(Shape::Arrow(parameter, result)) => {
                Some((Structure::Arrow, vec![*parameter, *result]))
            }
            State::Known(Shape::Data(former, parts)) if former.is_covariant() => {
                Some((Structure::Data(*former, parts.len()), parts.to_vec()))
            }
            _ => None,
        }
    }

    pub fn is_contravariant_in(self, part: usize) -> bool {
        self == Structure::Arrow && part == 0
    }

    pub fn shape<T: Copy>(self, parts: Vec<T>) -> Shape<T> {
        match self {
            Structure::Arrow => Shape::Arrow(parts[0], parts[1]),
            Structure::Data(former, _) => Shape::Data(former, parts.into()),
        }
    }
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
        match &self[node].state {
            State::Known(Shape::Data(former, _)) => !former.is_covariant(),
            State::Known(Shape::Variable(Range { upper, .. })) => upper.is_none(),
            state => {
                matches!(state, State::Known(Shape::Int | Shape::Bool | Shape::Unit | Shape::Class { .. }))
            }
        }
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
        self.sorts[id.0] = match Structure::of(&solver[node].state) {
            Some((structure, parts)) => Sort::Structure(
                structure,
                parts.into_iter().map(|part| limits::deep(|| self.of_node(solver, part))).collect(),
            ),
            _ if solver.is_unknown(node) => Sort::Free((!solver.is_local(node)).then_some(node)),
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
        self.sorts[root.0].clone()
    }

    /// Gives the nodes one sort. False if they clash.
    pub fn merge(&mut self, solver: &mut Solver, nodes: &[Guess]) -> bool {
        let ids: Vec<SortId> = nodes.iter().map(|node| self.of_node(solver, *node)).collect();
        let mut pending: Vec<_> = ids.windows(2).map(|pair| (pair[0], pair[1])).collect();
        let mut agree = true;
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.root(one), self.root(other));
            let (kept, merged) = match (self.get(one), self.get(other)) {
                _ if one == other => continue,
                (_, Sort::Free(None)) | (Sort::Object, Sort::Object) => (one, other),
                (Sort::Free(_), _) => (other, one),
                (_, Sort::Free(_)) => (one, other),
                (Sort::Structure(ours, parts), Sort::Structure(theirs, others)) if ours == theirs => {
                    pending.extend(parts.iter().copied().zip(others.iter().copied()));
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

/// Two classes or references are made so, if they can be.
fn are_equivalent(solver: &mut Solver, one: Guess, other: Guess) -> bool {
    match (solver[one].ground, solver[other].ground) {
        (Some(one), Some(other)) => solver.types.holds(Relation::Equivalent, one, other),
        _ => solver.trial(|flow| flow.unify(one, other)),
    }
}
