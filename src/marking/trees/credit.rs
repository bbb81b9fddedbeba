//! Counts what the judgements of a tree earn.
//!
//! The count goes from the root to the leaves. A right judgement vouches for its premises: its rule has asked for
//! them, so they belong to the exercise. The premises of any other judgement earn half at most, and only if
//! `relevance` finds that they have to do with the exercise.
//!
//! ```text
//! ✓ ⊢ λx: int. if true then x else 0 :: int → int      earns 1
//! ✗   x: int ⊢ if true then x else 0 :: int            lacks a premise
//! ✓     x: int ⊢ x :: int                              earns ½
//! ✓     x: int ⊢ 0 :: int                              earns ½
//! ```

use super::calculus::Calculus;
use super::entries::{ROOT, TreeEntry, ancestors};
use super::relevance::Relevance;
use crate::limits;
use crate::marking::credit::{Basis, Likeness, Tally};
use crate::marking::reading::Work;
use crate::marking::verdict::Verdict;
use crate::proof::Role;

/// What the root of the work is to the goal of the exercise.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Root {
    Goal,
    /// It is not the goal, but its premises are those of the goal.
    MiscopiedGoal,
    Other,
}

pub(super) struct MarkedTree<'a, J> {
    pub entries: &'a [TreeEntry<J>],
    /// One for each entry, but a side condition has none.
    pub verdicts: &'a [Option<Verdict>],
    pub root: Root,
}

pub(super) struct Credit {
    pub tally: Tally,
    /// The index of the first entry that is right, but earns nothing since it has nothing to do with the exercise.
    pub first_stray: Option<usize>,
}

pub(super) fn count<C: Calculus>(
    calculus: &mut C,
    tree: &MarkedTree<C::Judgement>,
    solution: &Work,
) -> Credit {
    let relevance = match tree.root {
        Root::Goal | Root::MiscopiedGoal => Relevance::new(solution),
        Root::Other => Relevance::with_other_root(solution, &tree.entries[ROOT].written),
    };
    let mut counter = Counter {
        calculus,
        tree,
        relevance,
        pending: vec![Visit { index: ROOT, basis: Basis::Sound }],
        tally: Tally::default(),
        strays: Vec::new(),
        has_given_benefit_of_doubt: false,
    };
    while let Some(visit) = counter.pending.pop() {
        limits::checkpoint();
        counter.visit(visit);
    }
    Credit { tally: counter.tally, first_stray: counter.strays.into_iter().min() }
}

/// An entry that has to do with the exercise, and so is to be counted.
#[derive(Clone, Copy)]
struct Visit {
    index: usize,
    basis: Basis,
}

struct Counter<'a, C: Calculus> {
    calculus: &'a mut C,
    tree: &'a MarkedTree<'a, C::Judgement>,
    relevance: Relevance<'a>,
    pending: Vec<Visit>,
    tally: Tally,
    /// The right entries that have nothing to do with the exercise.
    strays: Vec<usize>,
    /// A premise that may or may not be a slip has earned half, which is granted only once.
    has_given_benefit_of_doubt: bool,
}

impl<C: Calculus> Counter<'_, C> {
    /// Counts one entry, and finds those of its premises that are to be counted too.
    fn visit(&mut self, Visit { index, basis }: Visit) {
        let Some(verdict) = self.tree.verdicts[index] else { return };
        if self.brings_exercise_forward(index) {
            if self.is_relation(index) && !self.is_relation(ROOT) {
                self.tally.add_side_relation(verdict, basis);
            } else {
                self.tally.add(verdict, basis);
            }
        }
        let stands_for_goal = index == ROOT && self.tree.root == Root::MiscopiedGoal;
        let vouches_for_premises = verdict == Verdict::Right || stands_for_goal;
        let entries = self.tree.entries;
        for &child in &entries[index].children {
            if entries[index].has_rule_of_role(Role::Idle) && self.is_trivial(child) {
                continue;
            }
            if vouches_for_premises && !entries[child].is_unconstrained {
                self.pending.push(Visit { index: child, basis });
            } else {
                self.consider_unasked_premise(child, index);
            }
        }
    }

    /// Decides about a premise that no rule has asked for.
    fn consider_unasked_premise(&mut self, premise: usize, conclusion: usize) {
        let entries = self.tree.entries;
        let likeness = self.relevance.of_premise(&entries[premise].written, &entries[conclusion].written);
        if likeness == Likeness::Slip {
            self.pending.push(Visit { index: premise, basis: Basis::Faulty });
            return;
        }
        if self.tree.verdicts[premise] != Some(Verdict::Right) {
            return;
        }
        if likeness == Likeness::Doubtful && !self.has_given_benefit_of_doubt {
            self.has_given_benefit_of_doubt = true;
            self.tally.add(Verdict::Right, Basis::Faulty);
        } else {
            self.strays.push(premise);
        }
    }

    /// An entry is padding if its rule could be applied for ever, as Subsume can, or if it only asks again what a
    /// judgement between it and the root has asked.
    fn brings_exercise_forward(&mut self, index: usize) -> bool {
        let entries = self.tree.entries;
        let entry = &entries[index];
        let Some(judgement) = entry.judgement() else { return true };
        if entry.has_rule_of_role(Role::Idle) {
            return false;
        }
        // To repeat a judgement is just what Asm is for.
        if entry.has_rule_of_role(Role::Assumption) {
            return true;
        }
        for ancestor in ancestors(entries, index) {
            let ancestor = &entries[ancestor];
            // The conclusion of a rule such as Subsume has earned nothing, so its premise may repeat it.
            if !ancestor.has_rule_of_role(Role::Idle)
                && let Some(earlier) = ancestor.judgement()
                && self.calculus.have_same_goal(judgement, earlier)
            {
                return false;
            }
        }
        true
    }

    fn is_relation(&self, index: usize) -> bool {
        self.tree.entries[index].judgement().is_some_and(|judgement| self.calculus.is_relation(judgement))
    }

    fn is_trivial(&self, index: usize) -> bool {
        self.tree.entries[index].judgement().is_some_and(|judgement| self.calculus.is_trivial(judgement))
    }
}
