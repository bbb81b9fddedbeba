//! Finds the places in the type of a `let`, from the outside in, and the best type for each.
//!
//! The whole type is an output. If what flows into it are functions, their parameters together are one more place,
//! an input, and their results are another, an output. It goes on like this until no new place turns up.

use super::interface::{Finding, Form, Interface, Parent, Place, PlaceId, Role};
use super::parts::{Parts, Structure};
use super::sorts::{Sort, Sorts};
use crate::objects::types::graph::{Attributes, Fields, Shape};
use crate::objects::types::reconstruct::bounds::Direction;
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;
use crate::source::Symbol;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A method that the join of some object types leaves out, because the types that they give it have no join.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct DroppedMethod {
    joined_types: Vec<Guess>,
    name: Symbol,
}

pub(super) enum Exploration {
    Complete(Interface),
    /// Something was changed on the way, which may alter the places that were found before.
    Outdated,
}

/// The interface of a `let` whose type is `root`. `dropped` is kept from one exploration to the next.
pub(super) fn explore(
    solver: &mut Solver,
    sorts: &mut Sorts,
    dropped: &mut FxHashSet<DroppedMethod>,
    root: Guess,
) -> Exploration {
    let mut explorer =
        Explorer { solver, sorts, dropped, interface: Interface::default(), is_outdated: false };
    explorer.add_place(Place { nodes: vec![root], role: Role::Output, is_invariant: false }, None);
    let mut next = 0;
    while next < explorer.interface.places.len() && explorer.solver.spend(1) {
        let form = explorer.find_form(next);
        explorer.interface.finding_mut(next).form = form;
        next += 1;
    }
    if explorer.is_outdated { Exploration::Outdated } else { Exploration::Complete(explorer.interface) }
}

struct Explorer<'e, 'a> {
    solver: &'e mut Solver<'a>,
    sorts: &'e mut Sorts,
    dropped: &'e mut FxHashSet<DroppedMethod>,
    interface: Interface,
    is_outdated: bool,
}

impl Explorer<'_, '_> {
    /// Adds a place to those that are still to be looked at, unless it is known already.
    fn add_place(&mut self, mut place: Place, parent: Option<Parent>) -> PlaceId {
        place.nodes = self.solver.without_redundant(&place.nodes, place.role.direction());
        let entry = self.interface.places.entry(place);
        let id = entry.index();
        entry.or_insert(Finding { types: Vec::new(), form: Form::Unconstrained, parent });
        id
    }

    /// Adds a place that its `parent` cannot do without.
    fn add_child(&mut self, parent: PlaceId, place: Place) -> PlaceId {
        self.add_place(place, Some(Parent { place: parent, optional_method: None }))
    }

    /// The best type for a place. The places of its parts are added on the way.
    fn find_form(&mut self, id: PlaceId) -> Form {
        let place = self.interface.place(id).clone();
        if place.nodes.iter().any(|node| self.solver.is_outer_unknown(*node)) {
            if place.nodes.len() > 1 {
                self.leave_to_outer_let(id);
            }
            return Form::Existing(place.nodes[0]);
        }
        if !self.sorts.merge(self.solver, &place.nodes) {
            self.drop_enclosing_method(id);
            return Form::Existing(place.nodes[0]);
        }
        let types = self.solver.types_beyond(&place.nodes, place.role.direction());
        self.interface.finding_mut(id).types = types.clone();
        if self.should_be_variable(&place, &types) {
            // The same unknowns in the opposite role make a passage, which `ties` turns into a type variable.
            let opposite = Place { nodes: place.nodes, role: place.role.flipped(), is_invariant: false };
            self.add_child(id, opposite);
        }
        if types.is_empty() {
            return Form::Unconstrained;
        }
        match self.deciding_type(&types, place.role) {
            Some(ty) => {
                self.add_parts_of_existing(id, ty);
                Form::Existing(ty)
            }
            None => Form::Combined(self.add_parts(id, &types)),
        }
    }

    /// Whether it is best to let each use of the name choose the type of this place, which has these `types`.
    fn should_be_variable(&mut self, place: &Place, types: &[Guess]) -> bool {
        let has_no_best_type = match (self.sorts.of(self.solver, place.nodes[0]), place.role) {
            // An output that nothing flows into can have any type.
            (Sort::Object | Sort::Structure(..), Role::Output) => types.is_empty(),
            // An invariant input with a fixed type could never be given more methods than are asked of it.
            // But one that is given `Self` stays fixed.
            (Sort::Object, Role::Input) if place.is_invariant => {
                let given = self.solver.types_beyond(&place.nodes, Direction::Below);
                !given.iter().any(|ty| self.solver.is_self(*ty))
            }
            _ => false,
        };
        has_no_best_type && place.nodes.iter().all(|node| self.solver.is_unknown(*node))
    }

    /// The one among `types` that must be their join or meet, if there is such a one.
    fn deciding_type(&self, types: &[Guess], role: Role) -> Option<Guess> {
        if let [only] = types {
            return Some(*only);
        }
        // Nothing is below `Self` but `Self`.
        if role == Role::Input
            && let Some(this) = types.iter().find(|ty| self.solver.is_self(**ty))
        {
            return Some(*this);
        }
        // All the types have one sort, so if the first is an atom, the others are the same atom.
        types.first().copied().filter(|first| self.solver.is_atom(*first))
    }

    /// A place keeps the type `ty`, but there may still be unknowns to choose inside that.
    fn add_parts_of_existing(&mut self, id: PlaceId, ty: Guess) {
        if !self.solver.is_local(ty) {
            return;
        }
        let State::Known(shape) = self.solver[ty].state.clone() else { return };
        match shape {
            Shape::Class { this, attributes, methods } => {
                self.add_parts_of_class(id, this, &attributes, &methods)
            }
            Shape::Data(former, parts) if !former.is_covariant() => {
                let role = self.interface.place(id).role;
                for &content in parts.iter() {
                    self.add_invariant_part(id, content, role);
                }
            }
            _ => {
                self.add_parts(id, &[ty]);
            }
        }
    }

    /// What a class defines has the role of the class, and what it leaves abstract has the opposite one.
    fn add_parts_of_class(
        &mut self,
        id: PlaceId,
        this: Guess,
        attributes: &Attributes<Guess>,
        methods: &Fields<Guess>,
    ) {
        let role = self.interface.place(id).role;
        let this = self.solver.resolve(this);
        if self.solver.is_local_unknown(this) && self.solver.try_to_make_self(this) {
            self.is_outdated = true;
            return;
        }
        for attribute in attributes.values() {
            self.add_invariant_part(id, attribute.ty, role);
        }
        for &method in methods.values() {
            self.add_invariant_part(id, method, role);
        }
        let promised = self.solver[this].state.methods().cloned().unwrap_or_default();
        for (name, &ty) in promised.iter() {
            if !methods.contains_key(name) {
                self.add_invariant_part(id, ty, role.flipped());
            }
        }
        if self.solver.is_unknown(this) {
            self.add_invariant_part(id, this, Role::Input);
        }
    }

    fn add_invariant_part(&mut self, parent: PlaceId, part: Guess, role: Role) {
        self.add_child(parent, Place { nodes: vec![part], role, is_invariant: true });
    }

    /// The shape of the join or meet of `types`, with a place for each part.
    fn add_parts(&mut self, id: PlaceId, types: &[Guess]) -> Shape<PlaceId> {
        match self.solver.parts(types) {
            Parts::Structure(structure, positions) => self.add_positions(id, structure, positions),
            Parts::Object(methods) => self.add_methods(id, types, methods),
        }
    }

    fn add_positions(
        &mut self,
        id: PlaceId,
        structure: Structure,
        positions: Vec<Vec<Guess>>,
    ) -> Shape<PlaceId> {
        let Place { role, is_invariant, .. } = *self.interface.place(id);
        let mut parts = Vec::new();
        for (position, nodes) in positions.into_iter().enumerate() {
            let role = if structure.is_contravariant_in(position) { role.flipped() } else { role };
            parts.push(self.add_child(id, Place { nodes, role, is_invariant }));
        }
        structure.shape(parts)
    }

    /// A meet has every method of any of the `types`. A join has those that all have, and that are not dropped.
    fn add_methods(&mut self, id: PlaceId, types: &[Guess], all: Fields<Vec<Guess>>) -> Shape<PlaceId> {
        let Place { role, is_invariant, .. } = *self.interface.place(id);
        let is_join = role == Role::Output && types.len() > 1;
        let mut methods = Fields::default();
        for (name, nodes) in all {
            let mut parent = Parent { place: id, optional_method: None };
            if is_join {
                let is_common = nodes.len() == types.len();
                if !is_common || self.dropped.contains(&DroppedMethod { joined_types: types.to_vec(), name })
                {
                    continue;
                }
                parent.optional_method = Some(name);
            }
            methods.insert(name, self.add_place(Place { nodes, role, is_invariant }, Some(parent)));
        }
        Shape::Object(Rc::new(methods))
    }

    /// The types at a place clash. So the nearest join around it leaves out the method that leads here: the join of
    /// `<m: int>` and `<m: bool>` is `<>`. If there is no such join, the checker will report the clash.
    fn drop_enclosing_method(&mut self, id: PlaceId) {
        for parent in self.interface.ancestors(id) {
            if let Some(name) = parent.optional_method {
                let joined_types = self.interface.finding(parent.place).types.clone();
                if self.dropped.insert(DroppedMethod { joined_types, name }) {
                    self.is_outdated = true;
                }
                return;
            }
        }
    }

    /// A join or meet with an unknown of an outer `let` has to wait for that `let`. So the nearest place around it
    /// that this `let` would have had to choose is handed to that one too.
    fn leave_to_outer_let(&mut self, id: PlaceId) {
        for parent in self.interface.ancestors(id) {
            let nodes = &self.interface.place(parent.place).nodes;
            if nodes.iter().any(|node| self.solver.is_local_unknown(*node)) {
                for &node in nodes {
                    self.solver.postpone(node);
                }
                self.is_outdated = true;
                return;
            }
        }
    }
}

impl Solver<'_> {
    /// Each use of a class gets an ordinary unknown for `Self`. If the result of the `let` is such a class, this makes
    /// the unknown a `Self` again, unless something flows into it. Says whether it did.
    fn try_to_make_self(&mut self, unknown: Guess) -> bool {
        let Some(promised) = self.demanded_methods(unknown) else { return false };
        if !self.types_beyond(&[unknown], Direction::Below).is_empty() {
            return false;
        }
        let this = self.add(State::Open(promised));
        self.trial(|flow| flow.bind(unknown, this))
    }

    /// The `nodes`, resolved and sorted, without those that are a bound of another one in that `direction`.
    /// These add nothing to the join or meet.
    fn without_redundant(&mut self, nodes: &[Guess], direction: Direction) -> Vec<Guess> {
        let mut nodes: Vec<Guess> = nodes.iter().map(|node| self.resolve(*node)).collect();
        nodes.sort();
        nodes.dedup();
        if nodes.len() <= 1 {
            return nodes;
        }
        let mut redundant = FxHashSet::default();
        for &node in &nodes {
            // Of two unknowns that are bounds of each other, one has to stay.
            if !redundant.contains(&node) {
                redundant.extend(self.bounds(node, direction));
            }
        }
        nodes.retain(|node| !redundant.contains(node));
        nodes
    }
}
