//! Finds where an input of a `let` flows to one of its outputs, as the parameter of `fun o -> o` does to its result.
//!
//! The type of such an input must be below that of the output, so the two cannot be chosen apart. `ties` sees to that.

use super::interface::{Interface, PlaceId, Role};
use super::sorts::{Sort, Sorts};
use crate::objects::types::reconstruct::bounds::Direction;
use crate::objects::types::reconstruct::guess::Guess;
use crate::objects::types::reconstruct::solver::Solver;
use rustc_hash::{FxHashMap, FxHashSet};

/// A chain of flows from an input to an output that goes through unknowns alone.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    pub input: End,
    pub output: End,
}

/// One end of a passage: a place, and the unknown of it that the passage goes through.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub place: PlaceId,
    pub unknown: Guess,
}

/// A guess that has been found to flow to an output.
struct Source {
    node: Guess,
    output: End,
}

/// For each guess, the inputs that it is part of.
type InputsByGuess = FxHashMap<Guess, Vec<PlaceId>>;

impl Interface {
    /// All the passages that need attention.
    pub fn passages(&self, solver: &mut Solver, sorts: &mut Sorts) -> Vec<Passage> {
        let inputs = self.inputs_by_guess();
        let mut passages = Vec::new();
        for (id, place) in self.places.keys().enumerate() {
            if place.role != Role::Output {
                continue;
            }
            match sorts.of(solver, place.nodes[0]) {
                Sort::Object | Sort::Structure(..) => passages.extend(self.passages_to(id, &inputs, solver)),
                // All the guesses of such a sort get the same type anyway.
                Sort::Free | Sort::Outer(_) | Sort::Atom(_) => {}
            }
        }
        passages
    }

    fn inputs_by_guess(&self) -> InputsByGuess {
        let mut inputs = InputsByGuess::default();
        for (id, place) in self.places.keys().enumerate() {
            if place.role == Role::Input {
                for &node in &place.nodes {
                    inputs.entry(node).or_default().push(id);
                }
            }
        }
        inputs
    }

    /// Searches down from one output, through the unknowns that flow into it, for those that are part of an input.
    fn passages_to(&self, output: PlaceId, inputs: &InputsByGuess, solver: &mut Solver) -> Vec<Passage> {
        let mut passages = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = Vec::new();
        for &node in &self.place(output).nodes {
            pending.push(Source { node, output: End { place: output, unknown: node } });
        }
        while let Some(Source { node, output }) = pending.pop() {
            if !solver.is_local_unknown(node) || !seen.insert(node) {
                continue;
            }
            for below in solver.bounds(node, Direction::Below) {
                pending.push(Source { node: below, output });
            }
            let Some(places) = inputs.get(&node) else { continue };
            for &input in places {
                if solver.spend(1) && !self.have_type_between(input, output.place) {
                    passages.push(Passage { input: End { place: input, unknown: node }, output });
                }
            }
        }
        passages
    }

    /// Whether one type is both asked of the input and flows into the output. Then the two are in order already.
    fn have_type_between(&self, input: PlaceId, output: PlaceId) -> bool {
        let given = &self.finding(output).types;
        self.finding(input).types.iter().any(|asked| given.binary_search(asked).is_ok())
    }

    /// Whether both ends of a passage are one and the same unknown, and nothing besides.
    pub fn is_tied(&self, passage: Passage) -> bool {
        let input = &self.place(passage.input.place).nodes;
        let output = &self.place(passage.output.place).nodes;
        input.len() == 1 && input == output
    }
}
