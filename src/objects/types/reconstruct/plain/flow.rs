//! A flow makes an unknown equal to the other side, and widens it if a later value does not fit.

use crate::limits;
use crate::objects::types::Bound;
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::solver::{Guess, State, Strategy};

/// A join makes new nodes, which the same flow could go on to widen for ever.
const WIDENINGS_PER_FLOW: usize = 32;

impl Flow<'_, '_> {
    pub fn equate(&mut self, actual: Guess, expected: Guess) {
        let (source, target) = (self.solver.resolve(actual), self.solver.resolve(expected));
        if source != target && self.may_go_on() && self.visited.insert((source, target)) {
            let conflicts = self.solver.conflicts.len();
            limits::deep(|| self.flow_between(source, target));
            if self.solver.conflicts.len() > conflicts && self.widen(expected, source) {
                self.solver.conflicts.truncate(conflicts);
            }
        }
    }

    /// Only widening can run away, so only then does work cost fuel.
    pub(super) fn may_go_on(&mut self) -> bool {
        (self.widenings == 0 && self.solver.widened.is_empty()) || self.solver.spend(1)
    }

    fn flow_between(&mut self, actual: Guess, expected: Guess) {
        if self.compare_ground(actual, expected) {
            return;
        }
        let solver = &mut *self.solver;
        match (solver[actual].state.clone(), solver[expected].state.clone()) {
            (State::Unknown | State::Open(_), State::Unknown) => solver.refine(expected, State::Link(actual)),
            (_, State::Unknown) => solver.refine(expected, State::Solved { to: actual, is_widenable: true }),
            (State::Unknown, State::Open(_)) => solver.refine(actual, State::Link(expected)),
            (State::Unknown, State::Known(Shape::Object(methods))) => {
                solver.refine(actual, State::Open(methods))
            }
            (State::Unknown, _) => solver.refine(actual, State::Solved { to: expected, is_widenable: false }),
            (State::Open(methods), State::Open(wanted)) => {
                drop(methods);
                solver.refine(expected, State::Link(actual));
                self.require_methods(actual, &wanted);
            }
            (State::Open(needed), State::OpenSelf(_)) => {
                solver.refine(actual, State::Solved { to: expected, is_widenable: false });
                self.require_methods(expected, &needed);
            }
            (source, State::Open(wanted)) if source.methods().is_some() => {
                drop(source);
                self.become_object(actual, expected, wanted);
            }
            states => {
                drop(states);
                self.flow_parts(actual, expected);
            }
        }
    }

    /// An open type that is given an object with all its methods becomes that object's type.
    fn become_object(&mut self, object: Guess, open: Guess, wanted: std::rc::Rc<Fields<Guess>>) {
        let conflicts = self.solver.conflicts.len();
        self.solver.refine(open, State::Solved { to: object, is_widenable: true });
        self.require_methods(object, &wanted);
        // Left open, it closes to what was asked for, and the checker points at the object.
        if self.solver.conflicts.len() > conflicts {
            self.solver[open].state = State::Open(wanted);
        }
    }

    /// Makes room in `expected` for a value of type `actual`, if only an earlier value stands in the way.
    fn widen(&mut self, expected: Guess, actual: Guess) -> bool {
        let variable = self.solver.find(expected);
        let State::Solved { to, is_widenable: true } = self.solver[variable].state else { return false };
        if self.solver.strategy != (Strategy::Plain { may_widen: true })
            || self.widenings == WIDENINGS_PER_FLOW
        {
            return false;
        }
        self.widenings += 1;
        let Some(wider) = self.bound(Bound::Join, to, actual) else { return false };
        let wider = self.solver.resolve(wider);
        if self.solver[wider].state.is_variable() {
            return false;
        }
        self.solver.refine(variable, State::Solved { to: wider, is_widenable: true });
        self.solver.widened.insert(variable);
        true
    }
}
