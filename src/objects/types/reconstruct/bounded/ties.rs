//! Makes sure that the type of an input will be below that of an output that it flows to. There are two ways.
//!
//! The better one is to *tie* the two: they become one unknown, and later one type variable with bounds, as in
//! `'a → 'a where 'a <: <x: int>`. But only object types can be bounds, and a tie may lead to a conflict. Then the two
//! are *separated*: a type is put between them, which is asked of the input and flows into the output.

use super::interface::Interface;
use super::parts::Parts;
use super::passages::Passage;
use super::sorts::{Sort, Sorts};
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::bounds::Direction::{self, Above, Below};
use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use rustc_hash::FxHashMap;

/// The types that have been made to separate an input from an output.
#[derive(Default)]
pub(super) struct Separators {
    /// Each of them, under the types that it is the join or meet of.
    made_from: FxHashMap<Vec<Guess>, Guess>,
}

impl Separators {
    fn contains(&self, ty: Guess) -> bool {
        self.made_from.values().any(|separator| *separator == ty)
    }
}

impl Solver<'_> {
    /// Ties or separates the ends of a passage, and says whether that has added any flows.
    pub(super) fn settle_passage(
        &mut self,
        passage: Passage,
        interface: &Interface,
        sorts: &mut Sorts,
        separators: &mut Separators,
    ) -> bool {
        if let Sort::Object = sorts.of(self, passage.input.unknown) {
            // If a method gives either its argument or self, the best type for both is `Self`.
            if let [given] = interface.finding(passage.output.place).types[..]
                && self.is_self(given)
                && self.trial(|flow| flow.tie(passage, interface, given))
            {
                return true;
            }
            if interface.is_tied(passage) {
                return false;
            }
            if self.trial(|flow| flow.tie(passage, interface, passage.input.unknown)) {
                return true;
            }
        }
        let inputs = &interface.place(passage.input.place).nodes;
        let outputs = &interface.place(passage.output.place).nodes;
        self.separate(inputs, outputs, separators)
    }

    /// Puts a type between the guesses of an input and those of an output, and says whether there was one to put.
    /// It is the meet of what is asked of the input, or else the join of what flows into the output.
    fn separate(&mut self, inputs: &[Guess], outputs: &[Guess], separators: &mut Separators) -> bool {
        let asked = self.types_beyond(inputs, Above);
        // The side of the separator on which the types lie that it is made from.
        let direction = if asked.is_empty() { Below } else { Above };
        let mut types = match direction {
            Above => asked,
            Below => self.types_beyond(outputs, Below),
        };
        // If separators were made from separators, there would be no end to them.
        if types.iter().any(|ty| !separators.contains(*ty)) {
            types.retain(|ty| !separators.contains(*ty));
        }
        self.spend(types.len() * separators.made_from.len());
        let separator = match types[..] {
            [] => return false,
            [only] => only,
            _ => *separators
                .made_from
                .entry(types.clone())
                .or_insert_with(|| self.new_separator(&types, direction)),
        };

        let mut flow = self.begin_flow(self.place);
        for ty in types {
            flow.flow_towards(separator, direction, ty);
        }
        flow.bound_each_unknown(inputs, Above, separator);
        flow.bound_each_unknown(outputs, Below, separator);
        true
    }

    /// A type that has the form of the meet of `types` if they are to be `Above` it, or else of their join.
    /// Its parts are fresh unknowns.
    fn new_separator(&mut self, types: &[Guess], direction: Direction) -> Guess {
        match self.parts(types) {
            Parts::Structure(structure, positions) => {
                let parts = positions.iter().map(|_| self.unknown()).collect();
                self.known(structure.shape(parts))
            }
            Parts::Object(all) => {
                let mut methods = Fields::default();
                for (name, nodes) in all {
                    let is_common = nodes.len() == types.len();
                    if direction == Above || is_common {
                        methods.insert(name, self.unknown());
                    }
                }
                self.object(methods)
            }
        }
    }

    fn is_base_type(&self, node: Guess) -> bool {
        matches!(self[node].state, State::Known(Shape::Int | Shape::Bool | Shape::Unit))
    }
}

impl Flow<'_, '_> {
    /// Makes both ends of a passage the type `shared`. The other guesses of the output then flow into it, and it
    /// flows to the other guesses of the input.
    fn tie(&mut self, passage: Passage, interface: &Interface, shared: Guess) {
        self.unify(passage.input.unknown, shared);
        self.unify(passage.output.unknown, shared);
        for &node in &interface.place(passage.output.place).nodes {
            self.flow(node, shared);
        }
        for &node in &interface.place(passage.input.place).nodes {
            self.flow(shared, node);
        }
        self.require_upper_bounds_to_meet(shared);
    }

    /// Notes a conflict if one method is asked of an unknown at a base type and at another type too. Flows do not
    /// find that by themselves, since they never compare two upper bounds.
    fn require_upper_bounds_to_meet(&mut self, unknown: Guess) {
        let asked = self.solver.types_beyond(&[unknown], Above);
        let Parts::Object(methods) = self.solver.parts(&asked) else { return };
        for nodes in methods.values() {
            let types = self.solver.types_beyond(nodes, Above);
            if types.len() > 1 && types.iter().any(|ty| self.solver.is_base_type(*ty)) {
                self.conflict();
            }
        }
    }

    /// Puts `bound` above or below each of the `nodes` that is still unknown.
    fn bound_each_unknown(&mut self, nodes: &[Guess], direction: Direction, bound: Guess) {
        for &node in nodes {
            if matches!(self.solver.state(node), State::Unknown) {
                self.flow_towards(node, direction, bound);
            }
        }
    }
}
