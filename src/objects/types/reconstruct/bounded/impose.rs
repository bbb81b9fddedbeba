//! Builds the type that has been found for each place of an interface, and holds the unknowns to it.
//!
//! The type of an input flows to the guesses of its place, as an argument would. The guesses of an output flow to
//! its type, as a result would. After that, whatever `intervals` picks for the unknowns agrees with the interface.

use super::interface::{Form, Interface};
use super::passages::Passage;
use crate::objects::types::graph::{Fields, Range, Shape};
use crate::objects::types::reconstruct::guess::{Guess, State, Subtyping};
use crate::objects::types::reconstruct::solver::Solver;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The type variable that a tied unknown becomes.
struct TiedVariable {
    variable: Guess,
    /// Its input gives the variable its upper bound, and its output gives the lower one.
    passage: Passage,
}

/// The variable for each tied unknown.
type TiedVariables = IndexMap<Guess, TiedVariable, FxBuildHasher>;

impl Solver<'_> {
    /// Builds the type of each place, and lets the guesses of that place flow from it or to it. Each of the `ties`
    /// becomes a type variable, and these variables are the result.
    pub(super) fn impose(&mut self, interface: &Interface, ties: &[Passage]) -> Vec<Guess> {
        let mut tied = TiedVariables::default();
        for &passage in ties {
            tied.entry(passage.input.unknown)
                .or_insert_with(|| TiedVariable { variable: self.placeholder(), passage });
        }
        // Types may be recursive, so every place gets a node before any node gets its parts.
        let best_types = self.best_types(interface);
        let place_types = types_of_places(interface, &best_types, &tied);
        for (finding, &best) in interface.places.values().zip(&best_types) {
            if let Form::Combined(shape) = &finding.form {
                self[best].state = State::Known(shape.map(|part| place_types[part]));
            }
        }
        let ranges = self.give_variables_their_bounds(&tied, interface, &best_types);

        let mut flow = self.begin_flow(self.place);
        for Subtyping { lower, upper } in ranges {
            flow.flow(lower, upper);
        }
        for (place, ty) in interface.places.keys().zip(place_types) {
            for &node in &place.nodes {
                flow.flow_towards(ty, place.role.direction(), node);
            }
        }
        tied.values().map(|tie| tie.variable).collect()
    }

    /// For each place, a node for the join or meet of its types. That of a combined form is still a placeholder.
    fn best_types(&mut self, interface: &Interface) -> Vec<Guess> {
        let mut best_types = Vec::new();
        for (place, finding) in &interface.places {
            best_types.push(match finding.form {
                Form::Unconstrained if place.nodes.len() == 1 => place.nodes[0],
                Form::Unconstrained => self.unknown(),
                Form::Existing(ty) => ty,
                Form::Combined(_) => self.placeholder(),
            });
        }
        best_types
    }

    /// Bounds each variable from above by the type of its input, and from below by that of its output. The result has
    /// `lower ≲ upper` for each variable that gets both, which the caller still has to let flow.
    fn give_variables_their_bounds(
        &mut self,
        tied: &TiedVariables,
        interface: &Interface,
        best_types: &[Guess],
    ) -> Vec<Subtyping> {
        let mut ranges = Vec::new();
        for &TiedVariable { variable, passage: Passage { input, output } } in tied.values() {
            let mut range = Range::ANY;
            if !interface.finding(input.place).types.is_empty() {
                range.upper = Some(self.as_object_type(best_types[input.place]));
            }
            if !interface.finding(output.place).types.is_empty() {
                range.lower = Some(self.as_object_type(best_types[output.place]));
            }
            // The variable stands for an object, so if nothing is asked of it, it is below `<>`.
            let upper = range.upper.unwrap_or_else(|| self.object(Fields::default()));
            range.upper = Some(upper);
            self[variable].state = State::Known(Shape::Variable(range));
            if let Some(lower) = range.lower {
                ranges.push(Subtyping { lower, upper });
            }
        }
        ranges
    }

    /// A bound has to be an object type, so `Self` is replaced by one with its methods.
    fn as_object_type(&mut self, node: Guess) -> Guess {
        match &self[node].state {
            State::Known(Shape::Object(_)) | State::OpenSelf(_) => node,
            other => {
                let methods = other.methods().cloned().unwrap_or_default();
                self.known(Shape::Object(methods))
            }
        }
    }
}

/// The type of each place: its variable if it is a tied unknown, and otherwise its best type.
fn types_of_places(interface: &Interface, best_types: &[Guess], tied: &TiedVariables) -> Vec<Guess> {
    let mut types = Vec::new();
    for (place, &best) in interface.places.keys().zip(best_types) {
        if let [only] = place.nodes[..]
            && let Some(tie) = tied.get(&only)
        {
            types.push(tie.variable);
        } else {
            types.push(best);
        }
    }
    types
}
