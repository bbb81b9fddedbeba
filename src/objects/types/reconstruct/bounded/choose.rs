//! At the end of a `let`, picks a type for each unknown that only it can see.

use super::interface::{Dropped, Explorer, Finding, Form, Interface, Place};
use super::intervals::Intervals;
use super::sorts::{Sort, Sorts};
use super::ties::{Passage, Separators};
use crate::objects::types::graph::{Range, Shape};
use crate::objects::types::reconstruct::bounds::Direction::{Above, Below};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

/// What is to become of a type variable with bounds.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::objects::types::reconstruct) enum BoundedVariables {
    /// It stays, so that the `let` can generalise it.
    Keep,
    /// The type must not be polymorphic, so it becomes its lower bound, or else its upper one.
    Replace,
}

impl Solver<'_> {
    /// While choosing, the level is that inside the `let`.
    pub(super) fn is_local(&self, node: Guess) -> bool {
        self[node].level >= self.level
    }

    pub(super) fn is_outer_unknown(&self, node: Guess) -> bool {
        self.is_unknown(node) && !self.is_local(node)
    }

    /// Leaves the choice to the next `let` further out.
    pub(super) fn postpone(&mut self, node: Guess) {
        self.lower_level(node, self.level - 1);
    }

    /// Afterwards the only unknowns in `root` are those of outer `let`s, and variables that nothing constrains.
    pub fn choose(&mut self, root: Guess, bounded: BoundedVariables) {
        self.level += 1;
        let outer = self.collected.let_starts.pop().unwrap_or(0);
        self.release_fixed_selves();
        let (mut dropped, mut separators) = (Dropped::default(), Separators::default());
        let mut variables = None;
        while self.has_fuel() && variables.is_none() {
            variables = self.try_to_choose(root, outer, &mut dropped, &mut separators);
        }
        for variable in variables.into_iter().flatten().filter(|_| bounded == BoundedVariables::Replace) {
            if let State::Known(Shape::Variable(Range { lower, upper: Some(upper) })) = self[variable].state {
                self[variable].state = self.state(lower.unwrap_or(upper));
            }
        }
        let mut left = self.collected.unchosen.split_off(outer);
        left.retain(|unknown| self.is_outer_unknown(*unknown));
        self.spend(left.len());
        self.collected.unchosen.extend(left);
        self.level -= 1;
    }

    /// The variables with bounds. `None` if a step has added constraints, so that all has to be looked at again.
    fn try_to_choose(
        &mut self,
        root: Guess,
        outer: usize,
        dropped: &mut Dropped,
        separators: &mut Separators,
    ) -> Option<Vec<Guess>> {
        let (unknowns, mut sorts) = self.unknowns_and_sorts(outer);
        let explorer = Explorer { solver: self, sorts: &mut sorts, dropped, interface: Interface::default() };
        let interface = explorer.explore(root);
        if interface.is_outdated {
            return None;
        }
        let undecidable = Intervals::plan(self, &mut sorts, &unknowns).undecidable;
        if !undecidable.is_empty() {
            undecidable.into_iter().for_each(|unknown| self.postpone(unknown));
            return None;
        }
        let mut passages = interface.passages(self, &mut sorts);
        let mut has_changed = false;
        for passage in &passages {
            has_changed |= self.settle(*passage, &interface, &mut sorts, separators);
        }
        if has_changed || !self.has_fuel() {
            return None;
        }
        passages.retain(|passage| {
            let sort = sorts.of_node(self, passage.input.unknown);
            matches!(sorts.get(sort), Sort::Object) && interface.is_tied(*passage)
        });
        let variables = self.impose(&interface, &passages);
        let (unknowns, mut sorts) = self.unknowns_and_sorts(outer);
        Intervals::plan(self, &mut sorts, &unknowns).apply();
        Some(variables)
    }

    fn unknowns_and_sorts(&mut self, outer: usize) -> (Vec<Guess>, Sorts) {
        let (mut unknowns, mut sorts) = (self.collected.unchosen[outer..].to_vec(), Sorts::default());
        self.spend(unknowns.len() + 1);
        unknowns.retain(|unknown| self.is_unknown(*unknown) && self.is_local(*unknown));
        for &unknown in &unknowns {
            let related = [vec![unknown], self.bounds(unknown, Above), self.bounds(unknown, Below)].concat();
            sorts.merge(self, &related);
        }
        (unknowns, sorts)
    }

    /// Builds the type of each place, and makes the inputs flow from it and the outputs to it.
    fn impose(&mut self, interface: &Interface, ties: &[Passage]) -> Vec<Guess> {
        let mut variables = IndexMap::<Guess, (Guess, Passage), FxBuildHasher>::default();
        for tie in ties {
            variables.entry(tie.input.unknown).or_insert_with(|| (self.known(Shape::Unit), *tie));
        }
        let bound = |(place, found): (&Place, &Finding)| match found.form {
            Form::Unconstrained if place.nodes.len() == 1 => place.nodes[0],
            Form::Unconstrained => self.unknown(),
            Form::Existing(node) => node,
            Form::Combined(_) => self.known(Shape::Unit),
        };
        let bounds: Vec<Guess> = interface.places.iter().map(bound).collect();
        let types = interface.places.keys().zip(&bounds).map(|(place, bound)| match place.nodes[..] {
            [only] => variables.get(&only).map_or(*bound, |(variable, _)| *variable),
            _ => *bound,
        });
        let types: Vec<Guess> = types.collect();
        for (found, bound) in interface.places.values().zip(&bounds) {
            if let Form::Combined(shape) = &found.form {
                self[*bound].state = State::Known(shape.map(|part| types[part]));
            }
        }
        let mut ordered = Vec::new();
        for (variable, Passage { input, output }) in variables.values() {
            let [upper, lower] = [input, output].map(|end| {
                (!interface.places[end.place].types.is_empty())
                    .then(|| self.as_object_type(bounds[end.place]))
            });
            let upper = upper.unwrap_or_else(|| self.known(Shape::Object(Rc::default())));
            self[*variable].state = State::Known(Shape::Variable(Range { lower, upper: Some(upper) }));
            ordered.extend(lower.map(|lower| (lower, upper)));
        }
        let mut flow = self.begin_flow(self.place);
        ordered.into_iter().for_each(|(lower, upper)| flow.flow(lower, upper));
        for (place, ty) in interface.places.keys().zip(types) {
            place.nodes.iter().for_each(|node| flow.flow_towards(ty, place.looks, *node));
        }
        variables.into_values().map(|(variable, _)| variable).collect()
    }

    /// A bound is an object type, so `Self` gives way to its methods.
    fn as_object_type(&mut self, node: Guess) -> Guess {
        match &self[node].state {
            State::Known(Shape::Object(_)) | State::OpenSelf(_) => node,
            other => self.known(Shape::Object(other.methods().cloned().unwrap_or_default())),
        }
    }
}
