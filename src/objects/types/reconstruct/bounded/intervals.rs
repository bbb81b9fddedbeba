//! A type for each unknown, between what flows into it and what is asked of it.
//!
//! An object type gets exactly the methods that are asked of it. Of two ordered unknowns, more is asked of the
//! lower one, so their types are ordered too.

use super::interface::Parts;
use super::sorts::{Sort, SortId, Sorts, Structure};
use crate::limits;
use crate::objects::types::graph::{Fields, Range, Shape};
use crate::objects::types::reconstruct::bounds::Direction::{Above, Below};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

/// The types below and the types above.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Interval(Vec<Guess>, Vec<Guess>);

#[derive(Clone, Copy)]
enum Choice {
    Existing(Guess),
    /// The plainest type of this sort.
    Any(SortId),
    /// The type of the interval with this number.
    Between(usize),
}

pub(super) struct Intervals<'i, 'a> {
    solver: &'i mut Solver<'a>,
    sorts: &'i mut Sorts,
    shapes: IndexMap<Interval, Shape<Choice>, FxBuildHasher>,
    choices: Vec<(Guess, Choice)>,
    meets_outer_unknown: bool,
    /// The unknowns whose types depend on what an outer `let` will choose.
    pub undecidable: Vec<Guess>,
}

impl<'i, 'a> Intervals<'i, 'a> {
    pub fn plan(solver: &'i mut Solver<'a>, sorts: &'i mut Sorts, unknowns: &[Guess]) -> Intervals<'i, 'a> {
        let (shapes, choices, undecidable) = Default::default();
        let mut intervals =
            Intervals { solver, sorts, shapes, choices, meets_outer_unknown: false, undecidable };
        for &unknown in unknowns {
            let choice = intervals.choice(&[unknown], &[unknown]);
            intervals.choices.push((unknown, choice));
            intervals
                .undecidable
                .extend(std::mem::take(&mut intervals.meets_outer_unknown).then_some(unknown));
        }
        intervals
    }

    fn choice(&mut self, lower: &[Guess], upper: &[Guess]) -> Choice {
        let nodes: Vec<Guess> = upper.iter().chain(lower).map(|node| self.solver.resolve(*node)).collect();
        if let Some(&outer) = nodes.iter().find(|node| self.solver.is_outer_unknown(**node)) {
            self.meets_outer_unknown |= nodes.iter().any(|node| *node != outer);
            return Choice::Existing(outer);
        }
        self.sorts.merge(self.solver, &nodes);
        let (below, above) = (self.solver.types_beyond(lower, Below), self.solver.types_beyond(upper, Above));
        let sort = self.sorts.of_node(self.solver, nodes[0]);
        let is_object = matches!(self.sorts.get(sort), Sort::Object);
        if let Some(forced) = self.forced(&below, &above, is_object) {
            return Choice::Existing(forced);
        }
        if (above.is_empty() && (below.is_empty() || is_object)) || !self.solver.spend(1) {
            return Choice::Any(sort);
        }
        let interval = Interval(below, above);
        Choice::Between(self.shapes.get_index_of(&interval).unwrap_or_else(|| {
            let index = self.shapes.insert_full(interval.clone(), Shape::Unit).0;
            self.shapes[index] = limits::deep(|| self.shape(interval));
            index
        }))
    }

    /// A type that is at hand, and is the only or the best one.
    fn forced(&self, below: &[Guess], above: &[Guess], is_object: bool) -> Option<Guess> {
        let state = |ty: &Guess| &self.solver[*ty].state;
        let mut on_both_sides = above.iter().filter(|ty| below.binary_search(ty).is_ok());
        let has_no_subtypes = |ty: &&Guess| {
            matches!(state(ty), State::Open(_) | State::Known(Shape::Variable(Range { lower: None, .. })))
        };
        let only_demand = above.first().filter(|_| is_object && above.len() == 1);
        let atom = above.iter().chain(below).find(|ty| self.solver.is_atom(**ty));
        let forced = on_both_sides.clone().find(|ty| state(ty).is_variable()).or(on_both_sides.next());
        forced.or(above.iter().find(has_no_subtypes)).or(atom).or(only_demand).copied()
    }

    fn shape(&mut self, Interval(below, above): Interval) -> Shape<Choice> {
        // Below a variable there is only what is below its lower bound, and likewise above.
        let [below, above] = [(below, Above), (above, Below)].map(|(types, side)| {
            let beyond = |ty: Guess| match self.solver[ty].state {
                State::Known(Shape::Variable(range)) => {
                    if side == Above {
                        range.upper
                    } else {
                        range.lower
                    }
                }
                _ => Some(ty),
            };
            let types: Vec<Guess> = types.into_iter().filter_map(beyond).collect();
            let types = self.solver.types_beyond(&types, side);
            self.solver.parts(&types)
        });
        match (below, above) {
            (Parts::Object(given), Parts::Object(asked)) => {
                let given = |name| given.get(name).map_or(&[][..], Vec::as_slice);
                let methods: Fields<Choice> =
                    asked.iter().map(|(name, asked)| (*name, self.choice(given(name), asked))).collect();
                Shape::Object(Rc::new(methods))
            }
            (Parts::Structure(structure, given), Parts::Structure(other, asked)) if structure == other => {
                self.structure(structure, given, asked)
            }
            (_, Parts::Structure(structure, asked)) => {
                self.structure(structure, vec![Vec::new(); asked.len()], asked)
            }
            (Parts::Structure(structure, given), _) => {
                self.structure(structure, given.clone(), vec![Vec::new(); given.len()])
            }
        }
    }

    fn structure(
        &mut self,
        structure: Structure,
        given: Vec<Vec<Guess>>,
        asked: Vec<Vec<Guess>>,
    ) -> Shape<Choice> {
        let part = |(position, (given, asked)): (usize, (Vec<Guess>, Vec<Guess>))| {
            if structure.is_contravariant_in(position) {
                self.choice(&asked, &given)
            } else {
                self.choice(&given, &asked)
            }
        };
        structure.shape(given.into_iter().zip(asked).enumerate().map(part).collect())
    }

    /// Solves each unknown as planned.
    pub fn apply(mut self) {
        let nodes: Vec<Guess> = self.shapes.iter().map(|_| self.solver.known(Shape::Unit)).collect();
        let mut plainest = FxHashMap::default();
        let mut node = |intervals: &mut Self, choice| match choice {
            Choice::Existing(node) => node,
            Choice::Between(index) => nodes[index],
            Choice::Any(sort) => intervals.plainest(sort, &mut plainest),
        };
        for (index, shape) in std::mem::take(&mut self.shapes).into_values().enumerate() {
            self.solver[nodes[index]].state = State::Known(shape.map(|choice| node(&mut self, choice)));
        }
        for (unknown, choice) in std::mem::take(&mut self.choices) {
            let to = node(&mut self, choice);
            let to = self.solver.resolve(to);
            if self.solver.is_unknown(unknown) && unknown != to {
                let is_variable = self.solver.is_unknown(to) || self.solver.is_self(to);
                self.solver[unknown].bounds = None;
                self.solver[unknown].state =
                    if is_variable { State::Link(to) } else { State::Solved { to, is_widenable: false } };
            }
        }
    }

    fn plainest(&mut self, sort: SortId, made: &mut FxHashMap<SortId, Guess>) -> Guess {
        let root = self.sorts.root(sort);
        if let Some(node) = made.get(&root) {
            return *node;
        }
        let node = match self.sorts.get(root) {
            Sort::Atom(node) | Sort::Free(Some(node)) => node,
            Sort::Free(None) | Sort::Structure(..) => self.solver.add(State::Unknown),
            Sort::Object => self.solver.known(Shape::Object(Rc::default())),
        };
        made.insert(root, node);
        if let Sort::Structure(structure, parts) = self.sorts.get(root) {
            let parts = parts.iter().map(|part| limits::deep(|| self.plainest(*part, made))).collect();
            self.solver[node].state = State::Known(structure.shape(parts));
        }
        node
    }
}
