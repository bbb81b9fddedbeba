//! The questions that all parts of the bounded guesser ask about a guess: what kind it is, and what its bounds are.

use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::bounds::Direction;
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use std::rc::Rc;

impl Solver<'_> {
    /// Whether a resolved guess is the `Self` of a class. This guesser makes no other open types.
    pub(super) fn is_self(&self, node: Guess) -> bool {
        matches!(self[node].state, State::Open(_))
    }

    /// Whether a resolved guess is an *atom*: a type that has no subtypes and no supertypes but itself.
    pub(super) fn is_atom(&self, node: Guess) -> bool {
        let State::Known(shape) = &self[node].state else { return false };
        match shape {
            Shape::Int | Shape::Bool | Shape::Unit | Shape::Class { .. } => true,
            Shape::Data(former, _) => !former.is_covariant(),
            Shape::Variable(range) => range.upper.is_none(),
            Shape::Arrow(..) | Shape::Object(_) => false,
        }
    }

    /// While the types of a `let` are chosen: whether only that `let` can see the node.
    pub(super) fn is_local(&self, node: Guess) -> bool {
        self[node].level >= self.level
    }

    /// Whether this `let` has to choose a type for the node.
    pub(super) fn is_local_unknown(&self, node: Guess) -> bool {
        self.is_unknown(node) && self.is_local(node)
    }

    /// Whether a `let` further out has to choose a type for the node.
    pub(super) fn is_outer_unknown(&self, node: Guess) -> bool {
        self.is_unknown(node) && !self.is_local(node)
    }

    /// The bounds of an unknown in one direction, resolved. It has none once the fuel has run out.
    pub(super) fn bounds(&mut self, unknown: Guess, direction: Direction) -> Vec<Guess> {
        let Some(bounds) = self[unknown].bounds.clone() else { return Vec::new() };
        let noted = bounds.side(direction);
        if !self.spend(noted.len()) {
            return Vec::new();
        }
        let mut found: Vec<Guess> = noted.iter().map(|bound| self.resolve(*bound)).collect();
        found.retain(|bound| *bound != unknown && !self.is_escaping_self(*bound, unknown));
        found
    }

    /// The `nodes` and their bounds in one direction, but without the unknowns. The result is sorted.
    pub(super) fn types_beyond(&mut self, nodes: &[Guess], direction: Direction) -> Vec<Guess> {
        let mut types: Vec<Guess> = nodes.iter().map(|node| self.resolve(*node)).collect();
        // One step is enough, since the bounds of an unknown have all the types that can be reached from it.
        for index in 0..nodes.len() {
            let bounds = self.bounds(types[index], direction);
            types.extend(bounds);
        }
        types.retain(|node| !self.is_unknown(*node));
        types.sort();
        types.dedup();
        types
    }

    /// The methods that are asked of an unknown, if it is asked to be an object and nothing else. Of several types
    /// for one method, this gives the oldest.
    pub fn demanded_methods(&mut self, unknown: Guess) -> Option<Rc<Fields<Guess>>> {
        let mut demanded = Fields::default();
        for bound in self.types_beyond(&[unknown], Direction::Above) {
            let methods = self[bound].state.methods()?;
            for (&name, &ty) in methods.iter() {
                demanded.entry(name).or_insert(ty);
            }
        }
        if demanded.is_empty() { None } else { Some(Rc::new(demanded)) }
    }
}
