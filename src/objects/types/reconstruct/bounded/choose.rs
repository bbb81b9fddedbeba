//! At the end of a `let`, picks a type for each unknown that only this `let` can see.
//!
//! This file runs the steps that `mod.rs` lists. A step may add flows, and so change what the steps before it have
//! found. So the steps are run in rounds, until one round gets through without a change.

use super::explore::{DroppedMethod, Exploration, explore};
use super::intervals::Plan;
use super::sorts::{Sort, Sorts};
use super::ties::Separators;
use crate::objects::types::graph::{Range, Shape};
use crate::objects::types::reconstruct::bounds::Direction::{Above, Below};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use rustc_hash::FxHashSet;

/// What is to become of a type variable with bounds.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::objects::types::reconstruct) enum BoundedVariables {
    /// It stays, so that the `let` can generalise it.
    Keep,
    /// The type must not be polymorphic, so it becomes its lower bound, or else its upper one.
    Replace,
}

/// What is kept from one round to the next.
struct Choosing {
    /// The type of the `let`.
    root: Guess,
    /// Where the unknowns of this `let` start among the unchosen ones.
    start: usize,
    dropped: FxHashSet<DroppedMethod>,
    separators: Separators,
}

enum Round {
    /// The types have been chosen, and have these variables with bounds in them.
    Done { bounded_variables: Vec<Guess> },
    /// Something has changed, so all has to be looked at again.
    Again,
}

impl Solver<'_> {
    /// Chooses the types for the `let` whose right side has just ended, and has the type `root`. Afterwards the only
    /// unknowns in `root` are those of outer `let`s, and those that nothing constrains.
    pub fn choose(&mut self, root: Guess, variables: BoundedVariables) {
        // The choice is made at the level of the right side, to which the new nodes belong.
        self.level += 1;
        let start = self.collected.let_starts.pop().unwrap_or(0);
        self.release_fixed_selves();
        let mut choosing =
            Choosing { root, start, dropped: FxHashSet::default(), separators: Separators::default() };
        while self.has_fuel() {
            if let Round::Done { bounded_variables } = self.run_round(&mut choosing) {
                if variables == BoundedVariables::Replace {
                    self.replace_by_bounds(&bounded_variables);
                }
                break;
            }
        }
        self.forget_chosen_unknowns(start);
        self.level -= 1;
    }

    fn run_round(&mut self, choosing: &mut Choosing) -> Round {
        let unknowns = self.local_unknowns(choosing.start);
        let mut sorts = self.find_sorts(&unknowns);
        let Exploration::Complete(interface) =
            explore(self, &mut sorts, &mut choosing.dropped, choosing.root)
        else {
            return Round::Again;
        };
        if self.postpone_undecidable(&unknowns, &mut sorts) {
            return Round::Again;
        }

        let mut passages = interface.passages(self, &mut sorts);
        let mut has_added_flows = false;
        for &passage in &passages {
            has_added_flows |= self.settle_passage(passage, &interface, &mut sorts, &mut choosing.separators);
        }
        if has_added_flows || !self.has_fuel() {
            return Round::Again;
        }

        passages.retain(|passage| {
            matches!(sorts.of(self, passage.input.unknown), Sort::Object) && interface.is_tied(*passage)
        });
        let bounded_variables = self.impose(&interface, &passages);

        // Imposing the interface has added flows and unknowns, so the sorts are found anew.
        let unknowns = self.local_unknowns(choosing.start);
        let mut sorts = self.find_sorts(&unknowns);
        Plan::new(self, &mut sorts, &unknowns).carry_out();
        Round::Done { bounded_variables }
    }

    /// The unknowns that this `let` has to choose a type for.
    fn local_unknowns(&mut self, start: usize) -> Vec<Guess> {
        let mut unknowns = self.collected.unchosen[start..].to_vec();
        self.spend(unknowns.len() + 1);
        unknowns.retain(|unknown| self.is_local_unknown(*unknown));
        unknowns
    }

    /// Each unknown has the same sort as all its bounds.
    fn find_sorts(&mut self, unknowns: &[Guess]) -> Sorts {
        let mut sorts = Sorts::default();
        for &unknown in unknowns {
            let mut related = vec![unknown];
            related.extend(self.bounds(unknown, Above));
            related.extend(self.bounds(unknown, Below));
            sorts.merge(self, &related);
        }
        sorts
    }

    /// Postpones each unknown whose type depends on what an outer `let` will choose, and says whether there was one.
    fn postpone_undecidable(&mut self, unknowns: &[Guess], sorts: &mut Sorts) -> bool {
        let undecidable = Plan::new(self, sorts, unknowns).undecidable;
        for &unknown in &undecidable {
            self.postpone(unknown);
        }
        !undecidable.is_empty()
    }

    /// Leaves the choice for `node` to the next `let` further out.
    pub(super) fn postpone(&mut self, node: Guess) {
        self.lower_level(node, self.level - 1);
    }

    fn replace_by_bounds(&mut self, variables: &[Guess]) {
        for &variable in variables {
            if let State::Known(Shape::Variable(Range { lower, upper: Some(upper) })) = self[variable].state {
                self[variable].state = self.state(lower.unwrap_or(upper));
            }
        }
    }

    /// Of the unknowns from `start` on, only those that are left to an outer `let` stay unchosen.
    fn forget_chosen_unknowns(&mut self, start: usize) {
        let mut left = self.collected.unchosen.split_off(start);
        left.retain(|unknown| self.is_outer_unknown(*unknown));
        self.spend(left.len());
        self.collected.unchosen.extend(left);
    }
}
