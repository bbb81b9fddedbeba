//! Lets a value of one type flow to where another is expected. The strategies differ in what an unknown learns.

use super::blame::Conflict;
use super::solver::{Guess, Solver, State, Strategy};
use crate::objects::types::graph::{Fields, Shape, attribute_types};
use crate::objects::types::{Bound, Relation};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// One flow or join, with all that follows from it.
pub(super) struct Flow<'s, 'a> {
    pub solver: &'s mut Solver<'a>,
    /// The innermost guessed type on the way to the current pair.
    suspect: Option<Guess>,
    // What the plain strategy has met so far.
    pub visited: FxHashSet<(Guess, Guess)>,
    pub joined: FxHashMap<(Bound, Guess, Guess), Option<Guess>>,
    pub widenings: usize,
}

impl<'a> Solver<'a> {
    pub fn at(&mut self, place: Span) -> Flow<'_, 'a> {
        self.place = place;
        let (visited, joined) = Default::default();
        Flow { solver: self, visited, joined, widenings: 0, suspect: None }
    }
}

impl Flow<'_, '_> {
    /// Blames `guess` for a conflict, if it was guessed from an earlier use and nothing nearer was.
    pub fn suspecting(&mut self, guess: Guess) -> &mut Self {
        let root = self.solver.find(guess);
        let node = &self.solver[root];
        if node.subject.is_some() && node.because.is_some_and(|because| because != self.solver.place) {
            self.suspect = Some(root);
        }
        self
    }

    pub fn conflict(&mut self) {
        self.solver.conflicts.push(Conflict { place: self.solver.place, suspect: self.suspect });
    }

    pub fn flow(&mut self, actual: Guess, expected: Guess) {
        let outer_suspect = self.suspect;
        self.suspecting(actual).suspecting(expected);
        match self.solver.strategy {
            Strategy::Bounded => self.constrain(actual, expected),
            Strategy::Plain { .. } => self.equate(actual, expected),
        }
        self.suspect = outer_suspect;
    }

    /// Makes the two types equivalent.
    pub fn unify(&mut self, one: Guess, other: Guess) {
        if self.solver.strategy == Strategy::Bounded && self.identify(one, other) {
            return;
        }
        // An unknown is to become the other side itself, and no open copy of it.
        let (first, second) = if self.solver.state(one).is_variable() { (other, one) } else { (one, other) };
        self.flow(first, second);
        self.flow(second, first);
    }

    /// The type of a conditional.
    pub fn join(&mut self, one: Guess, other: Guess) -> Guess {
        let is_ground = [one, other].into_iter().all(|guess| {
            let node = self.solver.resolve(guess);
            self.solver[node].ground.is_some()
        });
        if self.solver.strategy == Strategy::Bounded && !is_ground {
            let above = self.solver.unknown();
            [one, other].into_iter().for_each(|branch| self.flow(branch, above));
            return above;
        }
        self.bound(Bound::Join, one, other).unwrap_or_else(|| {
            self.suspecting(one).suspecting(other).conflict();
            one
        })
    }

    /// If neither node has an unknown in it, the checker's graph can tell. False if one has.
    pub fn compare_ground(&mut self, actual: Guess, expected: Guess) -> bool {
        let (Some(actual), Some(expected)) = (self.solver[actual].ground, self.solver[expected].ground)
        else {
            return false;
        };
        if !self.solver.types.holds(Relation::Subtype, actual, expected) {
            self.conflict();
        }
        true
    }

    /// Flows the parts of two nodes whose formers are settled.
    pub fn flow_parts(&mut self, actual: Guess, expected: Guess) {
        match (self.solver[actual].state.clone(), self.solver[expected].state.clone()) {
            (source, State::OpenSelf(wanted) | State::Known(Shape::Object(wanted)))
                if source.methods().is_some() =>
            {
                drop(source);
                self.require_methods(actual, &wanted);
            }
            (State::Known(Shape::Arrow(parameter, result)), State::Known(Shape::Arrow(given, wanted))) => {
                self.flow(given, parameter);
                self.flow(result, wanted);
            }
            (
                State::Known(Shape::Class { this, attributes, methods }),
                State::Known(Shape::Class {
                    this: other,
                    attributes: other_attributes,
                    methods: other_methods,
                }),
            ) => {
                self.unify(this, other);
                let attributes = attribute_types(&attributes);
                let other_attributes = attribute_types(&other_attributes);
                for (ours, theirs) in [(&attributes, &other_attributes), (&*methods, &*other_methods)] {
                    for (our, their) in ours.iter().filter_map(|(name, our)| Some((*our, *theirs.get(name)?)))
                    {
                        self.unify(our, their);
                    }
                }
            }
            (State::Known(Shape::Data(former, parts)), State::Known(Shape::Data(other, wanted)))
                if (former, parts.len()) == (other, wanted.len()) =>
            {
                for (part, wanted) in parts.iter().zip(wanted.iter()) {
                    if former.is_covariant() { self.flow(*part, *wanted) } else { self.unify(*part, *wanted) }
                }
            }
            _ => self.conflict(),
        }
    }

    /// Flows the common methods. An open type gains the others.
    pub fn require_methods(&mut self, object: Guess, wanted: &Fields<Guess>) {
        for (&name, &expected) in wanted {
            let object = self.solver.resolve(object);
            let state = &self.solver[object].state;
            match state.methods().and_then(|methods| methods.get(&name)) {
                Some(&actual) => self.flow(actual, expected),
                None if matches!(state, State::Known(_)) => self.conflict(),
                // Another use may ask something else of the same method.
                None if self.solver.strategy == Strategy::Bounded => {
                    let own = self.solver.unknown();
                    self.solver.add_method(object, name, own);
                    self.flow(own, expected);
                }
                None => self.solver.add_method(object, name, expected),
            }
        }
    }
}
