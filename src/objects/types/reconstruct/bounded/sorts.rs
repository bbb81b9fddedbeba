//! Which form each unknown must have.
//!
//! No type is above or below all others. So two types that are ordered, or that have a common bound, are both
//! integers, or both functions, and so on down through arrows, tuples and lists. Only objects may differ inside.
//! The *sort* of a type is what is left of it when every object type in it is just "an object":
//! `<x: int> → int` and `<> → int` both have the sort `object → int`.
//!
//! Types that are ordered have equal sorts, so sorts can be found by plain unification.

use super::parts::{Structure, Structured};
use crate::limits;
use crate::objects::types::Relation;
use crate::objects::types::reconstruct::guess::Guess;
use crate::objects::types::reconstruct::solver::Solver;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SortId(usize);

#[derive(Clone)]
pub(super) enum Sort {
    /// Nothing is known, so any one type will do.
    Free,
    /// Whatever an outer `let` will choose for this unknown.
    Outer(Guess),
    /// This very type, which has no subtypes or supertypes.
    Atom(Guess),
    /// An arrow, a tuple or a list, with the sorts of its parts.
    Structure(Structure, Rc<[SortId]>),
    Object,
}

/// The sorts of some guesses, as a union-find structure.
#[derive(Default)]
pub(super) struct Sorts {
    parents: Vec<SortId>,
    /// What each sort is. This counts only for a root, which is its own parent.
    sorts: Vec<Sort>,
    of_guesses: FxHashMap<Guess, SortId>,
}

impl Sorts {
    /// The sort of a guess, as far as the calls of [`Sorts::merge`] so far tell.
    pub fn of(&mut self, solver: &mut Solver, guess: Guess) -> Sort {
        let id = self.id_of(solver, guess);
        self.get(id)
    }

    pub fn id_of(&mut self, solver: &mut Solver, guess: Guess) -> SortId {
        let node = solver.resolve(guess);
        if let Some(known) = self.of_guesses.get(&node) {
            return self.root(*known);
        }
        solver.spend(1);
        // The sort is noted before those of its parts are found, since they may lead back to it.
        let id = SortId(self.sorts.len());
        self.parents.push(id);
        self.sorts.push(Sort::Object);
        self.of_guesses.insert(node, id);
        self.sorts[id.0] = self.first_sort(solver, node);
        id
    }

    /// The sort that a resolved guess has by itself, whatever it is related to.
    fn first_sort(&mut self, solver: &mut Solver, node: Guess) -> Sort {
        if let Some(Structured { structure, parts }) = Structured::of(&solver[node].state) {
            let parts = parts.into_iter().map(|part| limits::deep(|| self.id_of(solver, part))).collect();
            Sort::Structure(structure, parts)
        } else if solver.is_local_unknown(node) {
            Sort::Free
        } else if solver.is_outer_unknown(node) {
            Sort::Outer(node)
        } else if solver.is_atom(node) {
            Sort::Atom(node)
        } else {
            Sort::Object
        }
    }

    /// The representative of all the sorts that have been merged with `id`.
    pub fn root(&mut self, mut id: SortId) -> SortId {
        while self.parents[id.0] != id {
            let grandparent = self.parents[self.parents[id.0].0];
            self.parents[id.0] = grandparent;
            id = grandparent;
        }
        id
    }

    pub fn get(&mut self, id: SortId) -> Sort {
        let root = self.root(id);
        self.sorts[root.0].clone()
    }

    /// Gives all the `guesses` one sort, and says whether that went without a clash.
    pub fn merge(&mut self, solver: &mut Solver, guesses: &[Guess]) -> bool {
        let ids: Vec<SortId> = guesses.iter().map(|guess| self.id_of(solver, *guess)).collect();
        let mut pending: Vec<(SortId, SortId)> = ids.windows(2).map(|pair| (pair[0], pair[1])).collect();
        let mut all_agree = true;
        while let Some((one, other)) = pending.pop() {
            let one = self.root(one);
            let other = self.root(other);
            if one == other {
                continue;
            }
            // The sort that says more becomes the root of both.
            match (self.get(one), self.get(other)) {
                (_, Sort::Free) | (Sort::Object, Sort::Object) => self.parents[other.0] = one,
                (Sort::Free | Sort::Outer(_), _) => self.parents[one.0] = other,
                (_, Sort::Outer(_)) => self.parents[other.0] = one,
                (Sort::Structure(ours, our_parts), Sort::Structure(theirs, their_parts))
                    if ours == theirs =>
                {
                    pending.extend(our_parts.iter().copied().zip(their_parts.iter().copied()));
                    self.parents[other.0] = one;
                }
                (Sort::Atom(ours), Sort::Atom(theirs)) if try_to_equate_atoms(solver, ours, theirs) => {
                    self.parents[other.0] = one;
                }
                _ => all_agree = false,
            }
        }
        all_agree
    }
}

/// Whether two atoms are equivalent. Classes and references with unknowns in them are unified, if they can be.
fn try_to_equate_atoms(solver: &mut Solver, one: Guess, other: Guess) -> bool {
    match (solver[one].ground, solver[other].ground) {
        (Some(one), Some(other)) => solver.types.holds(Relation::Equivalent, one, other),
        _ => solver.trial(|flow| flow.unify(one, other)),
    }
}
