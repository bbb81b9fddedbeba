//! What an unknown learns from a flow in the bounded guesser: one more bound.
//!
//! Whatever is below an unknown must be below whatever is above it. So if `σ` has flowed into `α`, and `α` then
//! flows to `τ`, a flow from `σ` to `τ` follows. That is how conflicts are found, and how the unknowns inside `σ`
//! and `τ` get their bounds.

use crate::limits;
use crate::objects::types::graph::{Fields, Range, Shape};
use crate::objects::types::reconstruct::bounds::Direction::{self, Above, Below};
use crate::objects::types::reconstruct::bounds::{Bounds, Escape};
use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::guess::{Guess, State, Subtyping};
use crate::objects::types::reconstruct::solver::Solver;
use std::rc::Rc;

impl Solver<'_> {
    /// Gives a fresh unknown the bounds of the type variable that it is a copy of.
    pub fn set_bounds(&mut self, unknown: Guess, range: Range<Guess>) {
        // A variable without an upper bound has no lower one either.
        let Some(upper) = range.upper else { return };
        let mut bounds = Bounds::default();
        bounds.below.extend(range.lower);
        bounds.above.insert(upper);
        self[unknown].bounds = Some(Rc::new(bounds));
    }

    /// Writes down one bound, and says whether it is new.
    fn insert_bound(&mut self, unknown: Guess, direction: Direction, bound: Guess) -> bool {
        let bounds = self[unknown].bounds.get_or_insert_default();
        Rc::make_mut(bounds).side_mut(direction).insert(bound)
    }

    /// The state of a variable that has become the very same type as the resolved guess `target`.
    pub(super) fn state_for_same_as(&self, target: Guess) -> State {
        if self.is_unknown(target) || self.is_self(target) {
            State::Link(target)
        } else {
            State::Solved { to: target, is_widenable: false }
        }
    }
}

impl Flow<'_, '_> {
    pub fn bounded_flow(&mut self, actual: Guess, expected: Guess) {
        let lower = self.solver.resolve(actual);
        let upper = self.solver.resolve(expected);
        if lower != upper && self.solver.spend(1) {
            limits::deep(|| self.put_below(lower, upper));
        }
    }

    /// Puts `bound` above or below `node`, as `direction` says.
    pub(super) fn flow_towards(&mut self, node: Guess, direction: Direction, bound: Guess) {
        match direction {
            Above => self.flow(node, bound),
            Below => self.flow(bound, node),
        }
    }

    /// Makes one resolved guess a subtype of another.
    fn put_below(&mut self, lower: Guess, upper: Guess) {
        if self.solver.is_unknown(lower) && self.solver.is_unknown(upper) {
            self.connect_unknowns(lower, upper);
        } else if self.solver.is_unknown(upper) {
            // Nothing is above an atom but the atom itself.
            if self.solver.is_atom(lower) {
                self.bind(upper, lower);
            } else {
                self.add_bound(upper, Below, lower);
            }
        } else if self.solver.is_unknown(lower) {
            // Nothing is below an atom or `Self` but that type itself.
            if self.solver.is_atom(upper) || self.solver.is_self(upper) {
                self.bind(lower, upper);
            } else {
                self.add_bound(lower, Above, upper);
            }
        } else {
            self.relate_types(lower, upper);
        }
    }

    /// A flow in which neither side is unknown.
    fn relate_types(&mut self, lower: Guess, upper: Guess) {
        if self.try_to_compare_ground(lower, upper) {
            return;
        }
        let is_new = self.solver.collected.related.insert(Subtyping { lower, upper });
        if !is_new {
            return;
        }
        match (&self.solver[lower].state, &self.solver[upper].state) {
            // A type is below a variable if it is below the variable's lower bound, and likewise the other way.
            (_, &State::Known(Shape::Variable(Range { lower: Some(bound), .. }))) => self.flow(lower, bound),
            (&State::Known(Shape::Variable(Range { upper: Some(bound), .. })), _) => self.flow(bound, upper),
            // One `Self` is below another only if they are the same.
            (State::Open(_), State::Open(_)) => self.unify(lower, upper),
            _ => self.flow_parts(lower, upper),
        }
    }

    /// Gives an unknown the type `ty` as a bound, and relates that type to all that is on the other side.
    fn add_bound(&mut self, unknown: Guess, direction: Direction, ty: Guess) {
        if !self.solver.insert_bound(unknown, direction, ty) {
            return;
        }
        if self.solver.is_escaping_self(ty, unknown) {
            self.solver.collected.escapes.push(Escape { this: ty, to: unknown });
            return;
        }
        self.solver.note_use(unknown);
        self.solver.lower_level(ty, self.solver[unknown].level);
        for opposite in self.solver.bounds(unknown, direction.flipped()) {
            self.flow_towards(opposite, direction, ty);
        }
    }

    /// Makes two unknowns bounds of each other. Each then gets the types that lie beyond the other.
    fn connect_unknowns(&mut self, lower: Guess, upper: Guess) {
        if !self.solver.insert_bound(lower, Above, upper) {
            return;
        }
        self.solver.insert_bound(upper, Below, lower);
        let level = self.solver[lower].level.min(self.solver[upper].level);
        self.solver.lower_level(lower, level);
        self.solver.lower_level(upper, level);
        for ty in self.solver.types_beyond(&[lower], Below) {
            self.flow(ty, upper);
        }
        for ty in self.solver.types_beyond(&[upper], Above) {
            self.flow(lower, ty);
        }
    }

    /// Makes an unknown or a `Self` the very same type as `target`, which then has to lie within its bounds.
    pub fn bind(&mut self, variable: Guess, target: Guess) {
        let below = self.solver.bounds(variable, Below);
        let above = self.solver.bounds(variable, Above);
        let state = self.solver.state_for_same_as(target);
        self.solver[variable].bounds = None;
        self.solver.refine(variable, state);
        for bound in below {
            self.flow(bound, target);
        }
        for bound in above {
            self.flow(target, bound);
        }
    }

    /// Unifies two types by binding one of them, if one is an unknown or a `Self`. Says whether it did.
    pub fn try_to_identify(&mut self, one: Guess, other: Guess) -> bool {
        let one = self.solver.resolve(one);
        let other = self.solver.resolve(other);
        self.try_to_bind_unknown(one, other)
            || self.try_to_bind_unknown(other, one)
            || self.try_to_bind_self(one, other)
            || self.try_to_bind_self(other, one)
    }

    fn try_to_bind_unknown(&mut self, unknown: Guess, target: Guess) -> bool {
        if !self.solver.is_unknown(unknown) {
            return false;
        }
        if unknown != target {
            self.consider_as_suspect(unknown);
            self.bind(unknown, target);
        }
        true
    }

    /// A `Self` can become any kind of object type.
    fn try_to_bind_self(&mut self, this: Guess, target: Guess) -> bool {
        let State::Open(promised) = &self.solver[this].state else { return false };
        if self.solver[target].state.methods().is_none() {
            return false;
        }
        if this != target {
            let promised = promised.clone();
            self.bind(this, target);
            self.require_equivalent_methods(target, &promised);
        }
        true
    }

    /// Asks that `object` have each of the `promised` methods at that very type, by a flow in each direction.
    fn require_equivalent_methods(&mut self, object: Guess, promised: &Fields<Guess>) {
        self.require_methods(object, promised);
        let Some(methods) = self.solver.methods(object) else { return };
        for (name, &ty) in promised {
            if let Some(&actual) = methods.get(name) {
                self.flow(ty, actual);
            }
        }
    }
}
