//! Picks a type for each unknown, between what flows into it and what is asked of it.
//!
//! An object type gets exactly the methods that are asked of it. So an unknown between `<x: int; y: int>` and
//! `<x: int>` becomes `<x: int>`. Of two ordered unknowns, more is asked of the lower one, and so their types are
//! ordered too. That is why this choice satisfies all the flows if any choice does.
//!
//! All types are planned before any unknown is changed, since the bounds of one unknown mention others.

use super::parts::{Parts, Structure};
use super::sorts::{Sort, SortId, Sorts};
use crate::limits;
use crate::objects::types::graph::{Fields, Range, Shape};
use crate::objects::types::reconstruct::bounds::Direction::{self, Above, Below};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

/// The types that a chosen type must lie between. Both lists are sorted.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Interval {
    below: Vec<Guess>,
    above: Vec<Guess>,
}

/// A planned type.
#[derive(Clone, Copy)]
enum Choice {
    Existing(Guess),
    /// The simplest type of this sort, in which every object type is `<>`.
    Simplest(SortId),
    /// The new type for the interval at this position of [`Plan::shapes`].
    Between(usize),
}

pub(super) struct Plan<'p, 'a> {
    solver: &'p mut Solver<'a>,
    sorts: &'p mut Sorts,
    /// The type that is to be made for each interval.
    shapes: IndexMap<Interval, Shape<Choice>, FxBuildHasher>,
    /// Each unknown with the type that it is to get.
    choices: Vec<(Guess, Choice)>,
    /// Whether the type that is being planned depends on what an outer `let` will choose.
    depends_on_outer_let: bool,
    /// The unknowns for which that was so.
    pub undecidable: Vec<Guess>,
}

/// The nodes that have been made while a plan is carried out.
struct Built {
    /// One for each of [`Plan::shapes`].
    for_intervals: Vec<Guess>,
    for_sorts: FxHashMap<SortId, Guess>,
}

/// Making the plan.
impl<'p, 'a> Plan<'p, 'a> {
    pub fn new(solver: &'p mut Solver<'a>, sorts: &'p mut Sorts, unknowns: &[Guess]) -> Plan<'p, 'a> {
        let mut plan = Plan {
            solver,
            sorts,
            shapes: IndexMap::default(),
            choices: Vec::new(),
            depends_on_outer_let: false,
            undecidable: Vec::new(),
        };
        for &unknown in unknowns {
            plan.depends_on_outer_let = false;
            let choice = plan.choose_between(&[unknown], &[unknown]);
            plan.choices.push((unknown, choice));
            if plan.depends_on_outer_let {
                plan.undecidable.push(unknown);
            }
        }
        plan
    }

    /// A type above all that flows into the guesses in `lower`, and below all that is asked of those in `upper`.
    fn choose_between(&mut self, lower: &[Guess], upper: &[Guess]) -> Choice {
        let nodes: Vec<Guess> = upper.iter().chain(lower).map(|node| self.solver.resolve(*node)).collect();
        if let Some(&outer) = nodes.iter().find(|node| self.solver.is_outer_unknown(**node)) {
            if nodes.iter().any(|node| *node != outer) {
                self.depends_on_outer_let = true;
            }
            return Choice::Existing(outer);
        }
        self.sorts.merge(self.solver, &nodes);
        let below = self.solver.types_beyond(lower, Below);
        let above = self.solver.types_beyond(upper, Above);
        let interval = Interval { below, above };
        let sort = self.sorts.id_of(self.solver, nodes[0]);
        if let Some(forced) = self.forced_type(&interval) {
            return Choice::Existing(forced);
        }
        let is_object = matches!(self.sorts.get(sort), Sort::Object);
        if is_object && let [only_demand] = interval.above[..] {
            return Choice::Existing(only_demand);
        }
        // What flows into an object type does not matter, since `<>` is above it all.
        let is_unconstrained = interval.above.is_empty() && (is_object || interval.below.is_empty());
        if is_unconstrained || !self.solver.spend(1) {
            return Choice::Simplest(sort);
        }
        Choice::Between(self.plan_new_type(interval))
    }

    /// A bound that leaves no other choice than itself.
    fn forced_type(&self, interval: &Interval) -> Option<Guess> {
        let Interval { below, above } = interval;
        let state = |ty: &Guess| &self.solver[*ty].state;
        let is_on_both_sides = |ty: &Guess| below.binary_search(ty).is_ok();
        // A type that is both given and asked for is the only one in between. Of several, a variable is preferred.
        if let Some(&variable) = above.iter().find(|ty| is_on_both_sides(ty) && state(ty).is_variable()) {
            return Some(variable);
        }
        if let Some(&ty) = above.iter().find(|ty| is_on_both_sides(ty)) {
            return Some(ty);
        }
        // Only the type itself is below such a type.
        if let Some(&ty) = above.iter().find(|ty| has_no_subtypes(state(ty))) {
            return Some(ty);
        }
        // Only the atom itself is above or below an atom.
        above.iter().chain(below).copied().find(|ty| self.solver.is_atom(*ty))
    }

    /// The position of the type for `interval` in [`Plan::shapes`], where it is planned if it is not there yet.
    fn plan_new_type(&mut self, interval: Interval) -> usize {
        if let Some(position) = self.shapes.get_index_of(&interval) {
            return position;
        }
        // The interval is noted before its parts are planned, since they may lead back to it.
        let position = self.shapes.len();
        self.shapes.insert(interval.clone(), Shape::Unit);
        self.shapes[position] = limits::deep(|| self.shape_within(&interval));
        position
    }

    fn shape_within(&mut self, interval: &Interval) -> Shape<Choice> {
        // The choice lies above what is given, and below what is asked.
        let given = self.parts_facing(&interval.below, Above);
        let asked = self.parts_facing(&interval.above, Below);
        match (given, asked) {
            (Parts::Object(given), Parts::Object(asked)) => self.object_between(&given, &asked),
            (Parts::Structure(structure, given), Parts::Structure(other, asked)) if structure == other => {
                self.structure_between(structure, &given, &asked)
            }
            // Only one side has types, or the two clash, which the checker will report.
            (_, Parts::Structure(structure, asked)) => {
                self.structure_between(structure, &vec![Vec::new(); asked.len()], &asked)
            }
            (Parts::Structure(structure, given), Parts::Object(_)) => {
                self.structure_between(structure, &given, &vec![Vec::new(); given.len()])
            }
        }
    }

    /// The parts of `types`, for a choice that lies in that `direction` from them. A type variable has no parts,
    /// but what is above it is above its upper bound, and what is below it is below its lower one.
    fn parts_facing(&mut self, types: &[Guess], direction: Direction) -> Parts {
        let mut nearest = Vec::new();
        for &ty in types {
            match (&self.solver[ty].state, direction) {
                (State::Known(Shape::Variable(range)), Above) => nearest.extend(range.upper),
                (State::Known(Shape::Variable(range)), Below) => nearest.extend(range.lower),
                _ => nearest.push(ty),
            }
        }
        let nearest = self.solver.types_beyond(&nearest, direction);
        self.solver.parts(&nearest)
    }

    /// An object type with just the methods that are `asked`.
    fn object_between(&mut self, given: &Fields<Vec<Guess>>, asked: &Fields<Vec<Guess>>) -> Shape<Choice> {
        let mut methods = Fields::default();
        for (&name, asked) in asked {
            let given = given.get(&name).map(Vec::as_slice).unwrap_or_default();
            methods.insert(name, self.choose_between(given, asked));
        }
        Shape::Object(Rc::new(methods))
    }

    fn structure_between(
        &mut self,
        structure: Structure,
        given: &[Vec<Guess>],
        asked: &[Vec<Guess>],
    ) -> Shape<Choice> {
        let mut parts = Vec::new();
        for (position, (given, asked)) in given.iter().zip(asked).enumerate() {
            if structure.is_contravariant_in(position) {
                parts.push(self.choose_between(asked, given));
            } else {
                parts.push(self.choose_between(given, asked));
            }
        }
        structure.shape(parts)
    }
}

/// Nothing else is below `Self`, or below a type variable without a lower bound.
fn has_no_subtypes(state: &State) -> bool {
    matches!(state, State::Open(_) | State::Known(Shape::Variable(Range { lower: None, .. })))
}

/// Carrying it out.
impl Plan<'_, '_> {
    /// Makes the planned types, and solves each unknown.
    pub fn carry_out(mut self) {
        // Types may be recursive, so every interval gets a node before any node gets its parts.
        let for_intervals = self.shapes.iter().map(|_| self.solver.placeholder()).collect();
        let mut built = Built { for_intervals, for_sorts: FxHashMap::default() };
        for (position, shape) in std::mem::take(&mut self.shapes).into_values().enumerate() {
            let shape = shape.map(|choice| self.build(choice, &mut built));
            self.solver[built.for_intervals[position]].state = State::Known(shape);
        }
        for (unknown, choice) in std::mem::take(&mut self.choices) {
            let chosen = self.build(choice, &mut built);
            let chosen = self.solver.resolve(chosen);
            if self.solver.is_unknown(unknown) && unknown != chosen {
                self.solver[unknown].bounds = None;
                self.solver[unknown].state = self.solver.state_for_same_as(chosen);
            }
        }
    }

    fn build(&mut self, choice: Choice, built: &mut Built) -> Guess {
        match choice {
            Choice::Existing(ty) => ty,
            Choice::Between(position) => built.for_intervals[position],
            Choice::Simplest(sort) => self.build_simplest(sort, built),
        }
    }

    /// There is one simplest type for each sort, so all unknowns of a free sort become the same type variable.
    fn build_simplest(&mut self, sort: SortId, built: &mut Built) -> Guess {
        let root = self.sorts.root(sort);
        if let Some(known) = built.for_sorts.get(&root) {
            return *known;
        }
        let sort = self.sorts.get(root);
        let ty = match sort {
            Sort::Atom(ty) | Sort::Outer(ty) => ty,
            Sort::Object => self.solver.object(Fields::default()),
            Sort::Free => self.solver.add(State::Unknown),
            Sort::Structure(..) => self.solver.placeholder(),
        };
        built.for_sorts.insert(root, ty);
        if let Sort::Structure(structure, parts) = sort {
            let parts = parts.iter().map(|part| limits::deep(|| self.build_simplest(*part, built))).collect();
            self.solver[ty].state = State::Known(structure.shape(parts));
        }
        ty
    }
}
