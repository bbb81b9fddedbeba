//! The places in the type of a `let`, and the best type for each.

use super::sorts::{Sort, Sorts, Structure};
use crate::objects::types::graph::{Fields, Shape, attribute_types};
use crate::objects::types::reconstruct::bounds::Direction::{self, Above, Below};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::rc::Rc;

/// An output is the join of its nodes, and looks `Below` them for its type. An input is their meet.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub nodes: Vec<Guess>,
    pub looks: Direction,
    /// Class and reference types have no subtypes, so in them only a variable lets an input be more than is asked.
    is_invariant: bool,
}

pub(super) struct Finding {
    /// The types that flow to an output, or are asked of an input.
    pub types: Vec<Guess>,
    pub form: Form,
    /// The place that this was first found in, and as which of its methods.
    parent: Option<(usize, Option<Symbol>)>,
}

pub(super) enum Form {
    /// Nothing is known but the sort.
    Unconstrained,
    Existing(Guess),
    /// The join or meet of several types, whose parts are other places.
    Combined(Shape<usize>),
}

/// The methods that the join of some object types leaves out, because their types have no join.
pub(super) type Dropped = FxHashSet<(Vec<Guess>, Symbol)>;

#[derive(Default)]
pub(super) struct Interface {
    pub places: IndexMap<Place, Finding, FxBuildHasher>,
    /// Looking at it has changed what there is to see.
    pub is_outdated: bool,
}

pub(super) struct Explorer<'e, 'a> {
    pub solver: &'e mut Solver<'a>,
    pub sorts: &'e mut Sorts,
    pub dropped: &'e mut Dropped,
    pub interface: Interface,
}

impl Explorer<'_, '_> {
    pub fn explore(mut self, root: Guess) -> Interface {
        self.place(Place { nodes: vec![root], looks: Below, is_invariant: false }, None);
        let mut next = 0;
        while next < self.interface.places.len() && self.solver.spend(1) {
            self.interface.places[next].form = self.form(next);
            next += 1;
        }
        self.interface
    }

    fn place(&mut self, mut place: Place, parent: Option<(usize, Option<Symbol>)>) -> usize {
        place.nodes = self.solver.extremes(&place.nodes, place.looks);
        let entry = self.interface.places.entry(place);
        let index = entry.index();
        entry.or_insert(Finding { types: Vec::new(), form: Form::Unconstrained, parent });
        index
    }

    /// A part of the place at `index`, which looks the other way if it is contravariant.
    fn part(&mut self, index: usize, nodes: Vec<Guess>, is_flipped: bool, method: Option<Symbol>) -> usize {
        let Place { looks, is_invariant, .. } = *self.key(index);
        let looks = if is_flipped { looks.flipped() } else { looks };
        self.place(Place { nodes, looks, is_invariant }, Some((index, method)))
    }

    fn key(&self, index: usize) -> &Place {
        self.interface.places.get_index(index).expect("the place has been found").0
    }

    fn ancestors(&self, index: usize) -> impl Iterator<Item = (usize, Option<Symbol>)> {
        let parent = |index: usize| self.interface.places[index].parent;
        std::iter::successors(parent(index), move |(index, _)| parent(*index))
    }

    fn form(&mut self, index: usize) -> Form {
        let Place { nodes, looks, is_invariant } = self.key(index).clone();
        if nodes.iter().any(|node| self.solver.is_outer_unknown(*node)) {
            if nodes.len() > 1 {
                self.leave_to_outer_let(index);
            }
            return Form::Existing(nodes[0]);
        }
        if !self.sorts.merge(self.solver, &nodes) {
            self.drop_enclosing_method(index);
            return Form::Existing(nodes[0]);
        }
        let (types, sort) =
            (self.solver.types_beyond(&nodes, looks), self.sorts.of_node(self.solver, nodes[0]));
        self.interface.places[index].types = types.clone();
        // An output that nothing flows to can be any type, so like an input it is the user's to choose.
        let is_variable = match (self.sorts.get(sort), looks) {
            (Sort::Object | Sort::Structure(..), Below) => types.is_empty(),
            (Sort::Object, Above) if is_invariant => {
                self.solver.types_beyond(&nodes, Below).iter().all(|given| !self.solver.is_self(*given))
            }
            _ => false,
        };
        if is_variable && nodes.iter().all(|node| self.solver.is_unknown(*node)) {
            self.place(Place { nodes, looks: looks.flipped(), is_invariant: false }, Some((index, None)));
        }
        let this = types.iter().find(|ty| looks == Above && self.solver.is_self(**ty));
        match (&types[..], this) {
            ([], _) => Form::Unconstrained,
            (&[only], _) | (_, Some(&only)) => self.existing(index, only),
            ([first, ..], _) if self.solver.is_atom(*first) => self.existing(index, *first),
            _ => self.combined(index, &types),
        }
    }

    fn existing(&mut self, index: usize, ty: Guess) -> Form {
        match self.solver[ty].state.clone() {
            _ if !self.solver.is_local(ty) => {}
            State::Known(Shape::Class { this, attributes, methods }) => {
                self.class(index, this, &attribute_types(&attributes), &methods)
            }
            State::Known(Shape::Data(former, parts)) if !former.is_covariant() => {
                for &content in parts.iter() {
                    let place =
                        Place { nodes: vec![content], looks: self.key(index).looks, is_invariant: true };
                    self.place(place, Some((index, None)));
                }
            }
            State::Known(_) => _ = self.combined(index, &[ty]),
            _ => {}
        }
        Form::Existing(ty)
    }

    /// What a class defines is an output of it, and what it leaves abstract an input.
    fn class(&mut self, index: usize, this: Guess, attributes: &Fields<Guess>, methods: &Fields<Guess>) {
        let (looks, this) = (self.key(index).looks, self.solver.resolve(this));
        if self.solver.is_unknown(this) && self.solver.is_local(this) && self.solver.reopen(this) {
            self.interface.is_outdated = true;
            return;
        }
        let promised = self.solver[this].state.methods().cloned().unwrap_or_default();
        let defined = attributes.values().chain(methods.values()).map(|ty| (*ty, looks));
        let left_out = promised.iter().filter(|(name, _)| !methods.contains_key(*name));
        let abstracted = left_out.map(|(_, ty)| (*ty, looks.flipped()));
        let own = self.solver.is_unknown(this).then_some((this, Above));
        for (node, looks) in defined.chain(abstracted).chain(own) {
            self.place(Place { nodes: vec![node], looks, is_invariant: true }, Some((index, None)));
        }
    }

    fn combined(&mut self, index: usize, types: &[Guess]) -> Form {
        let looks = self.key(index).looks;
        Form::Combined(match self.solver.parts(types) {
            Parts::Structure(structure, parts) => {
                let part = |(position, nodes)| {
                    self.part(index, nodes, structure.is_contravariant_in(position), None)
                };
                structure.shape(parts.into_iter().enumerate().map(part).collect())
            }
            Parts::Object(all) => {
                let mut methods = Fields::default();
                for (name, nodes) in all {
                    let is_optional = looks == Below && types.len() > 1;
                    if !is_optional
                        || (nodes.len() == types.len() && !self.dropped.contains(&(types.to_vec(), name)))
                    {
                        methods.insert(name, self.part(index, nodes, false, is_optional.then_some(name)));
                    }
                }
                Shape::Object(Rc::new(methods))
            }
        })
    }

    fn drop_enclosing_method(&mut self, index: usize) {
        let method = self.ancestors(index).find_map(|(object, method)| Some((object, method?)));
        if let Some((object, name)) = method {
            self.interface.is_outdated |=
                self.dropped.insert((self.interface.places[object].types.clone(), name));
        }
    }

    /// A join or meet with an unknown of an outer `let` has to wait for that `let`, and so has what contains it.
    fn leave_to_outer_let(&mut self, index: usize) {
        let is_open = |node: &Guess| self.solver.is_unknown(*node) && self.solver.is_local(*node);
        let enclosing = self
            .ancestors(index)
            .map(|(index, _)| &self.key(index).nodes)
            .find(|nodes| nodes.iter().any(is_open));
        for node in enclosing.cloned().unwrap_or_default() {
            self.solver.postpone(node);
            self.interface.is_outdated = true;
        }
    }
}

/// The parts of several types of one sort, each with its fellows.
pub(super) enum Parts {
    Structure(Structure, Vec<Vec<Guess>>),
    Object(Fields<Vec<Guess>>),
}

impl Solver<'_> {
    pub(super) fn parts(&mut self, types: &[Guess]) -> Parts {
        let (mut structured, mut methods) = (None, Fields::<Vec<_>>::default());
        for ty in types {
            if let Some((structure, parts)) = Structure::of(&self[*ty].state) {
                let (first, all) =
                    structured.get_or_insert_with(|| (structure, vec![Vec::new(); parts.len()]));
                all.iter_mut()
                    .zip(parts)
                    .filter(|_| *first == structure)
                    .for_each(|(fellows, part)| fellows.push(part));
            }
            for (name, ty) in self[*ty].state.methods().iter().flat_map(|methods| methods.iter()) {
                methods.entry(*name).or_default().push(*ty);
            }
        }
        self.spend(types.len() + methods.len());
        structured.map_or(Parts::Object(methods), |(structure, parts)| Parts::Structure(structure, parts))
    }

    /// Makes an unknown that is the self type of a class a `Self` again, if nothing stands against that.
    fn reopen(&mut self, this: Guess) -> bool {
        let promised = self.demanded_methods(this).filter(|_| self.types_beyond(&[this], Below).is_empty());
        promised.is_some_and(|promised| {
            let open = self.add(State::Open(promised));
            self.trial(|flow| flow.bind(this, open))
        })
    }

    /// `nodes` without those that are a bound of another, and so add nothing to their join or meet.
    fn extremes(&mut self, nodes: &[Guess], looks: Direction) -> Vec<Guess> {
        let mut nodes: Vec<Guess> = nodes.iter().map(|node| self.resolve(*node)).collect();
        nodes.sort();
        nodes.dedup();
        let mut covered = FxHashSet::default();
        for &node in &nodes {
            if nodes.len() > 1 && !covered.contains(&node) {
                covered.extend(self.bounds(node, looks));
            }
        }
        nodes.retain(|node| !covered.contains(node));
        nodes
    }
}
