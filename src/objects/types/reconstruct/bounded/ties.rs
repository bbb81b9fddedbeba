//! Where an input flows to an output, the type of the one must be below that of the other.

use super::interface::{Interface, Parts};
use super::sorts::{Sort, Sorts};
use crate::objects::types::graph::Shape;
use crate::objects::types::reconstruct::bounds::Direction::{Above, Below};
use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// One end of a flow: a place, and the unknown of it that the flow goes through.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub place: usize,
    pub unknown: Guess,
}

#[derive(Clone, Copy)]
pub(super) struct Passage {
    pub input: End,
    pub output: End,
}

/// The types that have been put between an input and an output, by the types that each was made of.
#[derive(Default)]
pub(super) struct Separators(FxHashMap<Vec<Guess>, Guess>);

impl Interface {
    /// The flows that no type stands in the way of.
    pub fn passages(&self, solver: &mut Solver, sorts: &mut Sorts) -> Vec<Passage> {
        let mut inputs = FxHashMap::<Guess, Vec<usize>>::default();
        for (index, place) in self.places.keys().enumerate().filter(|(_, place)| place.looks == Above) {
            place.nodes.iter().for_each(|node| inputs.entry(*node).or_default().push(index));
        }
        let mut passages = Vec::new();
        for (index, (place, found)) in
            self.places.iter().enumerate().filter(|(_, (place, _))| place.looks == Below)
        {
            // With no former to look into, the sort already makes both ends the same.
            let sort = sorts.of_node(solver, place.nodes[0]);
            if matches!(sorts.get(sort), Sort::Free(_) | Sort::Atom(_)) {
                continue;
            }
            let mut seen = FxHashSet::default();
            let mut pending: Vec<(Guess, Guess)> = place.nodes.iter().map(|node| (*node, *node)).collect();
            while let Some((unknown, output)) = pending.pop() {
                if !solver.is_unknown(unknown) || !solver.is_local(unknown) || !seen.insert(unknown) {
                    continue;
                }
                pending.extend(solver.bounds(unknown, Below).into_iter().map(|below| (below, output)));
                for &input in inputs.get(&unknown).into_iter().flatten() {
                    let is_separated =
                        self.places[input].types.iter().any(|ty| found.types.binary_search(ty).is_ok());
                    if solver.spend(1) && !is_separated {
                        let output = End { place: index, unknown: output };
                        passages.push(Passage { input: End { place: input, unknown }, output });
                    }
                }
            }
        }
        passages
    }

    pub fn nodes(&self, end: End) -> &[Guess] {
        &self.places.get_index(end.place).expect("a passage is between places").0.nodes
    }

    /// Whether both ends are one and the same unknown.
    pub fn is_tied(&self, Passage { input, output }: Passage) -> bool {
        self.nodes(input).len() == 1 && self.nodes(input) == self.nodes(output)
    }
}

impl Solver<'_> {
    /// Does something about a passage. False if nothing needs doing.
    pub(super) fn settle(
        &mut self,
        passage @ Passage { input, output }: Passage,
        interface: &Interface,
        sorts: &mut Sorts,
        separators: &mut Separators,
    ) -> bool {
        let (inputs, outputs) = (interface.nodes(input), interface.nodes(output));
        let sort = sorts.of_node(self, input.unknown);
        let tie = |flow: &mut Flow, shared: Guess| {
            [input, output].into_iter().for_each(|end| flow.unify(end.unknown, shared));
            outputs.iter().for_each(|node| flow.flow(*node, shared));
            inputs.iter().for_each(|node| flow.flow(shared, *node));
            flow.require_meet(shared);
        };
        match (sorts.get(sort), &interface.places[output.place].types[..]) {
            // A method that gives its argument or self takes objects like self.
            (Sort::Object, &[this]) if self.is_self(this) && self.trial(|flow| tie(flow, this)) => true,
            (Sort::Object, _) if interface.is_tied(passage) => false,
            (Sort::Object, _) if self.trial(|flow| tie(flow, input.unknown)) => true,
            _ => self.separate(inputs, outputs, separators),
        }
    }

    /// Puts a type between the two: the meet of what is asked of the input, or else the join of the output.
    fn separate(&mut self, inputs: &[Guess], outputs: &[Guess], separators: &mut Separators) -> bool {
        let (direction, mut types) = match self.types_beyond(inputs, Above) {
            asked if asked.is_empty() => (Below, self.types_beyond(outputs, Below)),
            asked => (Above, asked),
        };
        // Made of one another, there would be no end to them.
        if types.iter().any(|ty| separators.0.values().all(|made| made != ty)) {
            types.retain(|ty| separators.0.values().all(|made| made != ty));
        }
        self.spend(types.len() * separators.0.len());
        let between = match types[..] {
            [] => return false,
            [only] => only,
            _ => *separators.0.entry(types.clone()).or_insert_with(|| {
                let shape = match self.parts(&types) {
                    Parts::Structure(structure, parts) => {
                        structure.shape(parts.iter().map(|_| self.unknown()).collect())
                    }
                    Parts::Object(mut all) => {
                        all.retain(|_, nodes| direction == Above || nodes.len() == types.len());
                        Shape::Object(Rc::new(all.keys().map(|name| (*name, self.unknown())).collect()))
                    }
                };
                self.known(shape)
            }),
        };
        let mut flow = self.begin_flow(self.place);
        types.into_iter().for_each(|ty| flow.flow_towards(between, direction, ty));
        for (nodes, direction) in [(inputs, Above), (outputs, Below)] {
            for &node in nodes {
                if matches!(flow.solver.state(node), State::Unknown) {
                    flow.flow_towards(node, direction, between);
                }
            }
        }
        true
    }

    /// Keeps the effects of `attempt` only if it meets no conflict.
    pub(super) fn trial(&mut self, attempt: impl FnOnce(&mut Flow)) -> bool {
        let (conflicts, related, escapes) =
            (self.conflicts.len(), self.collected.related.len(), self.collected.escapes.len());
        self.undo_log = Some(FxHashMap::default());
        attempt(&mut self.begin_flow(self.place));
        let (trail, succeeded) = (self.undo_log.take(), self.conflicts.len() == conflicts);
        if !succeeded {
            trail.into_iter().flatten().for_each(|(guess, node)| self[guess] = node);
            self.conflicts.truncate(conflicts);
            self.collected.related.truncate(related);
            self.collected.escapes.truncate(escapes);
        }
        succeeded
    }
}

impl Flow<'_, '_> {
    /// Notes a conflict if an unknown is asked for one method at two base types.
    fn require_meet(&mut self, unknown: Guess) {
        let asked = self.solver.types_beyond(&[unknown], Above);
        let Parts::Object(methods) = self.solver.parts(&asked) else { return };
        for nodes in methods.values() {
            let types = self.solver.types_beyond(nodes, Above);
            let is_base = |ty: &Guess| {
                matches!(self.solver[*ty].state, State::Known(Shape::Int | Shape::Bool | Shape::Unit))
            };
            if types.len() > 1 && types.iter().any(is_base) {
                self.conflict();
            }
        }
    }
}
