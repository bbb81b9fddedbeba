//! A flow adds a bound to an unknown, and makes every lower bound of it flow to every upper one.

use crate::limits;
use crate::objects::types::graph::{Fields, Range, Shape};
use crate::objects::types::reconstruct::bounds::{Bounds, Direction, Escape};
use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::guess::{Guess, State, Subtyping};
use crate::objects::types::reconstruct::solver::{GENERIC, Solver};
use std::rc::Rc;

impl Solver<'_> {
    pub(super) fn is_self(&self, node: Guess) -> bool {
        matches!(self[node].state, State::Open(_))
    }

    fn escapes_to(&self, bound: Guess, unknown: Guess) -> bool {
        self.is_self(bound) && self[bound].level > self[unknown].level
    }

    /// The bounds of an unknown in one direction.
    pub(super) fn bounds(&mut self, unknown: Guess, direction: Direction) -> Vec<Guess> {
        let Some(bounds) = self[unknown].bounds.clone() else { return Vec::new() };
        let noted = bounds.side(direction);
        if !self.spend(noted.len()) {
            return Vec::new();
        }
        let mut found: Vec<Guess> = noted.iter().map(|bound| self.resolve(*bound)).collect();
        found.retain(|bound| *bound != unknown && !self.escapes_to(*bound, unknown));
        found
    }

    /// The types among `nodes` and among their bounds in one direction, the oldest first.
    pub(super) fn types_beyond(&mut self, nodes: &[Guess], direction: Direction) -> Vec<Guess> {
        let mut types: Vec<Guess> = nodes.iter().map(|node| self.resolve(*node)).collect();
        for index in 0..types.len() {
            let bounds = self.bounds(types[index], direction);
            types.extend(bounds);
        }
        types.retain(|node| !self.is_unknown(*node));
        types.sort();
        types.dedup();
        types
    }

    pub fn demanded_methods(&mut self, unknown: Guess) -> Option<Rc<Fields<Guess>>> {
        let mut demanded: Option<Fields<Guess>> = None;
        for bound in self.types_beyond(&[unknown], Direction::Above) {
            for (name, ty) in self[bound].state.methods()?.iter() {
                demanded.get_or_insert_default().entry(*name).or_insert(*ty);
            }
        }
        demanded.map(Rc::new)
    }

    /// Gives a fresh unknown the bounds of the variable that it is a copy of.
    pub fn set_bounds(&mut self, unknown: Guess, Range { lower, upper }: Range<Guess>) {
        self[unknown].bounds = upper.map(|upper| {
            Rc::new(Bounds { below: lower.into_iter().collect(), above: [upper].into_iter().collect() })
        });
    }

    /// Adds the bounds that have to follow `unknown` to its new level.
    pub fn take_bounds_along(&mut self, unknown: Guess, pending: &mut Vec<Guess>) {
        for &noted in
            self[unknown].bounds.clone().iter().flat_map(|bounds| bounds.below.iter().chain(&bounds.above))
        {
            let bound = self.resolve(noted);
            if !self.escapes_to(bound, unknown) {
                pending.push(bound);
            } else if self[bound].level != GENERIC {
                self.collected.escapes.push(Escape { this: bound, to: unknown });
            }
        }
    }

    /// Lets each `Self` flow on that has turned out to be closed, or to belong further out.
    pub(super) fn release_fixed_selves(&mut self) {
        for escape in std::mem::take(&mut self.collected.escapes) {
            let (this, to) = (self.resolve(escape.this), self.resolve(escape.to));
            if self.escapes_to(this, to) {
                self.collected.escapes.push(escape);
                continue;
            }
            self.lower_level(this, self[to].level);
            for above in self.bounds(to, Direction::Above).into_iter().chain([to]) {
                self.begin_flow(self.place).flow(this, above);
            }
        }
    }

    /// After a `let`, lets the closed instance of each of its `Self`s flow where that `Self` could not.
    pub fn release_closed_selves(&mut self) {
        for escape in std::mem::take(&mut self.collected.escapes) {
            let this = self.resolve(escape.this);
            if self[this].level == GENERIC {
                let closed = self.instantiate(this, &mut Default::default());
                self.close_self(closed, &Fields::default(), self.place);
                self.begin_flow(self.place).flow(closed, escape.to);
            } else {
                self.lower_level(this, self.level);
                self.collected.escapes.push(escape);
            }
        }
    }
}

impl Flow<'_, '_> {
    pub fn bounded_flow(&mut self, actual: Guess, expected: Guess) {
        let (lower, upper) = (self.solver.resolve(actual), self.solver.resolve(expected));
        if lower != upper && self.solver.spend(1) {
            limits::deep(|| self.order(lower, upper));
        }
    }

    fn order(&mut self, lower: Guess, upper: Guess) {
        match (self.solver.is_unknown(lower), self.solver.is_unknown(upper)) {
            (true, true) => self.connect(lower, upper),
            (false, true) if self.solver.is_atom(lower) => self.bind(upper, lower),
            // Only `Self` is below `Self`.
            (true, false) if self.solver.is_atom(upper) || self.solver.is_self(upper) => {
                self.bind(lower, upper)
            }
            (false, true) => self.add_bound(upper, Direction::Below, lower),
            (true, false) => self.add_bound(lower, Direction::Above, upper),
            (false, false) if self.try_to_compare_ground(lower, upper) => {}
            (false, false) if self.solver.collected.related.insert(Subtyping { lower, upper }) => {
                self.relate(lower, upper)
            }
            (false, false) => {}
        }
    }

    fn relate(&mut self, lower: Guess, upper: Guess) {
        match (&self.solver[lower].state, &self.solver[upper].state) {
            (_, &State::Known(Shape::Variable(Range { lower: Some(bound), .. }))) => self.flow(lower, bound),
            (&State::Known(Shape::Variable(Range { upper: Some(bound), .. })), _) => self.flow(bound, upper),
            (State::Open(_), State::Open(_)) => self.unify(lower, upper),
            _ => self.flow_parts(lower, upper),
        }
    }

    /// False if the bound is not new.
    fn note(&mut self, unknown: Guess, direction: Direction, bound: Guess) -> bool {
        Rc::make_mut(self.solver[unknown].bounds.get_or_insert_default()).side_mut(direction).insert(bound)
    }

    /// `node` flows to `bound` if that is above it, and else the other way.
    pub(super) fn flow_towards(&mut self, node: Guess, direction: Direction, bound: Guess) {
        if direction == Direction::Above { self.flow(node, bound) } else { self.flow(bound, node) }
    }

    fn add_bound(&mut self, unknown: Guess, direction: Direction, ty: Guess) {
        if !self.note(unknown, direction, ty) {
            return;
        }
        if self.solver.escapes_to(ty, unknown) {
            return self.solver.collected.escapes.push(Escape { this: ty, to: unknown });
        }
        let place = self.solver.place;
        self.solver[unknown].first_use.get_or_insert(place);
        self.solver.lower_level(ty, self.solver[unknown].level);
        for other in self.solver.bounds(unknown, direction.flipped()) {
            self.flow_towards(other, direction, ty);
        }
    }

    fn connect(&mut self, lower: Guess, upper: Guess) {
        if !self.note(lower, Direction::Above, upper) {
            return;
        }
        self.note(upper, Direction::Below, lower);
        let level = self.solver[lower].level.min(self.solver[upper].level);
        [lower, upper].into_iter().for_each(|unknown| self.solver.lower_level(unknown, level));
        for (unknown, direction, neighbour) in
            [(lower, Direction::Below, upper), (upper, Direction::Above, lower)]
        {
            for ty in self.solver.types_beyond(&[unknown], direction) {
                self.flow_towards(neighbour, direction, ty);
            }
        }
    }

    /// Makes an unknown or a `Self` the very same type as `target`.
    pub fn bind(&mut self, variable: Guess, target: Guess) {
        let bounds =
            [Direction::Below, Direction::Above].map(|side| (side, self.solver.bounds(variable, side)));
        let is_variable = self.solver.is_unknown(target) || self.solver.is_self(target);
        let state =
            if is_variable { State::Link(target) } else { State::Solved { to: target, is_widenable: false } };
        self.solver[variable].bounds = None;
        self.solver.refine(variable, state);
        for (direction, bounds) in bounds {
            bounds.into_iter().for_each(|bound| self.flow_towards(target, direction, bound));
        }
    }

    /// Unifies by binding one side. False if neither can be bound.
    pub fn try_to_identify(&mut self, one: Guess, other: Guess) -> bool {
        let (one, other) = (self.solver.resolve(one), self.solver.resolve(other));
        let both_ways = [(one, other), (other, one)];
        if let Some((unknown, target)) = both_ways.into_iter().find(|(node, _)| self.solver.is_unknown(*node))
        {
            if unknown != target {
                self.consider_as_suspect(unknown);
                self.bind(unknown, target);
            }
            return true;
        }
        for (this, target) in both_ways {
            let (State::Open(promised), true) =
                (&self.solver[this].state, self.solver[target].state.methods().is_some())
            else {
                continue;
            };
            if this != target {
                let promised = promised.clone();
                self.bind(this, target);
                self.require_methods(target, &promised);
                let defined = self.solver.methods(target).unwrap_or_default();
                for (name, ty) in promised.iter() {
                    defined.get(name).into_iter().for_each(|own| self.flow(*ty, *own));
                }
            }
            return true;
        }
        false
    }
}
