//! What an unknown learns from a flow in the plain guesser: it becomes the type on the other side.

use crate::limits;
use crate::objects::types::Bound;
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::guess::{Guess, State, Subtyping};
use crate::objects::types::reconstruct::options::Guesser;
use std::rc::Rc;

/// A widening makes new nodes, which the same flow could go on to widen for ever.
const WIDENINGS_PER_FLOW: usize = 32;

impl Flow<'_, '_> {
    pub fn plain_flow(&mut self, actual: Guess, expected: Guess) {
        let lower = self.solver.resolve(actual);
        let upper = self.solver.resolve(expected);
        if lower == upper || !self.pay_for_step() {
            return;
        }
        let is_new = self.visited.insert(Subtyping { lower, upper });
        if !is_new {
            return;
        }
        let conflicts_before = self.solver.conflicts.len();
        limits::deep(|| self.unify_towards(lower, upper));
        let has_failed = self.solver.conflicts.len() > conflicts_before;
        if has_failed && self.try_to_widen(expected, lower) {
            self.solver.conflicts.truncate(conflicts_before);
        }
    }

    /// Pays for one step. Unification alone always ends, so steps are free until something is widened.
    pub(super) fn pay_for_step(&mut self) -> bool {
        let is_free = self.widenings == 0 && self.solver.widened.is_empty();
        is_free || self.solver.spend(1)
    }

    /// One step of unification between two resolved guesses, where `actual` may have more methods than `expected`.
    fn unify_towards(&mut self, actual: Guess, expected: Guess) {
        if self.try_to_compare_ground(actual, expected) {
            return;
        }
        match (&self.solver[actual].state, &self.solver[expected].state) {
            // An unknown and another variable become one.
            (State::Unknown | State::Open(_), State::Unknown) => {
                self.solver.refine(expected, State::Link(actual))
            }
            (State::Unknown, State::Open(_)) => self.solver.refine(actual, State::Link(expected)),
            // An unknown that is given a value gets its type, until another value needs more room.
            (_, State::Unknown) => {
                self.solver.refine(expected, State::Solved { to: actual, is_widenable: true })
            }
            // An unknown that is asked for methods may be asked for more later.
            (State::Unknown, State::Known(Shape::Object(wanted))) => {
                let open = State::Open(wanted.clone());
                self.solver.refine(actual, open);
            }
            // An unknown that is asked for any other type must have that type.
            (State::Unknown, _) => {
                self.solver.refine(actual, State::Solved { to: expected, is_widenable: false })
            }
            // Two open types become one, with the methods of both.
            (State::Open(_), State::Open(wanted)) => {
                let wanted = wanted.clone();
                self.solver.refine(expected, State::Link(actual));
                self.require_methods(actual, &wanted);
            }
            // A self type is never replaced, so it takes over the methods of the open type.
            (State::Open(needed), State::OpenSelf(_)) => {
                let needed = needed.clone();
                self.solver.refine(actual, State::Solved { to: expected, is_widenable: false });
                self.require_methods(expected, &needed);
            }
            (State::OpenSelf(_) | State::Known(Shape::Object(_)), State::Open(wanted)) => {
                let wanted = wanted.clone();
                self.give_object_to_open_type(actual, expected, wanted);
            }
            _ => self.flow_parts(actual, expected),
        }
    }

    /// An open type that is given an object with all the `wanted` methods becomes the type of that object.
    fn give_object_to_open_type(&mut self, object: Guess, open: Guess, wanted: Rc<Fields<Guess>>) {
        let conflicts_before = self.solver.conflicts.len();
        self.solver.refine(open, State::Solved { to: object, is_widenable: true });
        self.require_methods(object, &wanted);
        // If the object does not fit, the type stays what was asked for, so that the checker points at the object.
        if self.solver.conflicts.len() > conflicts_before {
            self.solver[open].state = State::Open(wanted);
        }
    }

    /// Makes room in `expected` for a value of type `actual`, if only an earlier value stands in the way.
    /// Says whether it did.
    fn try_to_widen(&mut self, expected: Guess, actual: Guess) -> bool {
        let variable = self.solver.find(expected);
        let State::Solved { to: earlier, is_widenable: true } = self.solver[variable].state else {
            return false;
        };
        let may_widen = matches!(self.solver.guesser, Guesser::Plain { may_widen: true });
        if !may_widen || self.widenings == WIDENINGS_PER_FLOW {
            return false;
        }
        self.widenings += 1;
        let Some(wider) = self.combine(Bound::Join, earlier, actual) else { return false };
        let wider = self.solver.resolve(wider);
        if self.solver[wider].state.is_variable() {
            return false;
        }
        self.solver.refine(variable, State::Solved { to: wider, is_widenable: true });
        self.solver.widened.insert(variable);
        true
    }
}
