//! Lets a value of one type flow to a place that expects another, which asks that the first be a subtype of the second.
//!
//! Where both types have a known form, the flow goes on between their parts by the rules of subtyping: from
//! `a → b` to `c → d`, it goes from `c` to `a` and from `b` to `d`. That is the same for both guessers, and it is
//! here. They differ in what an unknown learns, which is in `plain/flow.rs` and `bounded/collect.rs`.

use super::guess::{Guess, State, Subtyping};
use super::options::Guesser;
use super::solver::{Conflict, Solver};
use crate::objects::types::graph::{Fields, Shape, attribute_types};
use crate::objects::types::{Bound, Relation};
use crate::source::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work on one use in the program: a flow or a join, with all the flows that follow from it.
pub(super) struct Flow<'s, 'a> {
    pub solver: &'s mut Solver<'a>,
    /// The innermost guessed type on the way to the current pair. A conflict is blamed on it.
    suspect: Option<Guess>,
    /// The pairs that the plain guesser has met. With them, a flow between recursive types ends.
    pub visited: FxHashSet<Subtyping>,
    /// The joins and meets that have been begun, each with its result, or `None` if there is no such type.
    pub combined: FxHashMap<Combination, Option<Guess>>,
    /// How often the plain guesser has tried to widen an unknown.
    pub widenings: usize,
}

/// The join or the meet of two types.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Combination {
    pub bound: Bound,
    pub one: Guess,
    pub other: Guess,
}

impl<'a> Solver<'a> {
    /// Begins the work on the use at `place`.
    pub fn begin_flow(&mut self, place: Span) -> Flow<'_, 'a> {
        self.place = place;
        Flow {
            solver: self,
            suspect: None,
            visited: FxHashSet::default(),
            combined: FxHashMap::default(),
            widenings: 0,
        }
    }

    /// Lets `actual` flow to `expected`, because of the use at `place`.
    pub fn flow(&mut self, actual: Guess, expected: Guess, place: Span) {
        self.begin_flow(place).flow(actual, expected);
    }

    /// Makes two types equivalent, because of the use at `place`.
    pub fn unify(&mut self, one: Guess, other: Guess, place: Span) {
        self.begin_flow(place).unify(one, other);
    }

    /// A type above both, as the two branches of a conditional need.
    pub fn join(&mut self, one: Guess, other: Guess, place: Span) -> Guess {
        self.begin_flow(place).join(one, other)
    }

    fn is_ground(&mut self, guess: Guess) -> bool {
        let node = self.resolve(guess);
        self[node].ground.is_some()
    }
}

impl Flow<'_, '_> {
    pub fn flow(&mut self, actual: Guess, expected: Guess) {
        let outer_suspect = self.suspect;
        self.consider_as_suspect(actual);
        self.consider_as_suspect(expected);
        match self.solver.guesser {
            Guesser::Bounded => self.bounded_flow(actual, expected),
            Guesser::Plain { .. } => self.plain_flow(actual, expected),
        }
        self.suspect = outer_suspect;
    }

    /// Makes the two types equivalent: each is a subtype of the other.
    pub fn unify(&mut self, one: Guess, other: Guess) {
        if self.solver.is_bounded() && self.try_to_identify(one, other) {
            return;
        }
        // The first flow goes into the variable, which so becomes the other type itself. If it went out of the
        // variable, that would only become an open type with the same methods.
        if self.solver.state(one).is_variable() {
            self.flow(other, one);
            self.flow(one, other);
        } else {
            self.flow(one, other);
            self.flow(other, one);
        }
    }

    fn join(&mut self, one: Guess, other: Guess) -> Guess {
        let are_ground = self.solver.is_ground(one) && self.solver.is_ground(other);
        if self.solver.is_bounded() && !are_ground {
            let above = self.solver.unknown();
            self.flow(one, above);
            self.flow(other, above);
            return above;
        }
        if let Some(join) = self.combine(Bound::Join, one, other) {
            return join;
        }
        self.consider_as_suspect(one);
        self.consider_as_suspect(other);
        self.conflict();
        one
    }

    /// Blames `guess` for the conflicts to come, if an earlier use has told something about it.
    pub fn consider_as_suspect(&mut self, guess: Guess) {
        let root = self.solver.find(guess);
        let entry = &self.solver[root];
        let has_earlier_use = entry.first_use.is_some_and(|first_use| first_use != self.solver.place);
        if entry.subject.is_some() && has_earlier_use {
            self.suspect = Some(root);
        }
    }

    /// Notes that the current pair of types does not match.
    pub fn conflict(&mut self) {
        self.solver.conflicts.push(Conflict { place: self.solver.place, suspect: self.suspect });
    }

    /// Has the checker compare two resolved guesses if neither has an unknown in it, and says whether it did.
    pub fn try_to_compare_ground(&mut self, actual: Guess, expected: Guess) -> bool {
        let Some(actual) = self.solver[actual].ground else { return false };
        let Some(expected) = self.solver[expected].ground else { return false };
        if !self.solver.types.holds(Relation::Subtype, actual, expected) {
            self.conflict();
        }
        true
    }

    /// The rules of subtyping, for two resolved guesses whose outermost forms are settled.
    pub fn flow_parts(&mut self, actual: Guess, expected: Guess) {
        match (&self.solver[actual].state, &self.solver[expected].state) {
            (given, State::OpenSelf(wanted) | State::Known(Shape::Object(wanted)))
                if given.methods().is_some() =>
            {
                let wanted = wanted.clone();
                self.require_methods(actual, &wanted);
            }
            (State::Known(given), State::Known(wanted)) => self.flow_shapes(given.clone(), wanted.clone()),
            _ => self.conflict(),
        }
    }

    fn flow_shapes(&mut self, actual: Shape<Guess>, expected: Shape<Guess>) {
        match (actual, expected) {
            // An arrow is contravariant in its parameter, and covariant in its result.
            (Shape::Arrow(parameter, result), Shape::Arrow(argument, wanted_result)) => {
                self.flow(argument, parameter);
                self.flow(result, wanted_result);
            }
            // A class type has no subtypes but itself.
            (
                Shape::Class { this, attributes, methods },
                Shape::Class { this: wanted_self, attributes: wanted_attributes, methods: wanted_methods },
            ) => {
                self.unify(this, wanted_self);
                self.unify_common_fields(&attribute_types(&attributes), &attribute_types(&wanted_attributes));
                self.unify_common_fields(&methods, &wanted_methods);
            }
            // Tuples and lists are covariant, and references are invariant.
            (Shape::Data(former, parts), Shape::Data(wanted_former, wanted_parts))
                if former == wanted_former && parts.len() == wanted_parts.len() =>
            {
                for (&part, &wanted) in parts.iter().zip(wanted_parts.iter()) {
                    if former.is_covariant() {
                        self.flow(part, wanted);
                    } else {
                        self.unify(part, wanted);
                    }
                }
            }
            _ => self.conflict(),
        }
    }

    fn unify_common_fields(&mut self, ours: &Fields<Guess>, theirs: &Fields<Guess>) {
        for (name, &our) in ours {
            if let Some(&their) = theirs.get(name) {
                self.unify(our, their);
            }
        }
    }

    /// Asks that `object` have each of the `wanted` methods, at that type or a subtype.
    pub fn require_methods(&mut self, object: Guess, wanted: &Fields<Guess>) {
        for (&name, &expected) in wanted {
            self.require_method(object, name, expected);
        }
    }

    fn require_method(&mut self, object: Guess, name: Symbol, expected: Guess) {
        let object = self.solver.resolve(object);
        let state = &self.solver[object].state;
        if let Some(methods) = state.methods()
            && let Some(&actual) = methods.get(&name)
        {
            self.flow(actual, expected);
        } else if matches!(state, State::Known(_)) {
            // Only an open type can gain a method.
            self.conflict();
        } else if self.solver.is_bounded() {
            // The method gets an unknown of its own, since another use may ask something else of it.
            let actual = self.solver.unknown();
            self.solver.add_method(object, name, actual);
            self.flow(actual, expected);
        } else {
            self.solver.add_method(object, name, expected);
        }
    }
}
