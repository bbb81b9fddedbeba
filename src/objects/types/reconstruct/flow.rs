//! Lets a value of one type flow to where another is expected, learning what it can about both.

use super::blame::Conflict;
use super::unifier::{Guess, State, Unifier};
use crate::limits;
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::{Bound, Relation};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// A join makes new nodes, which the same flow could go on to widen for ever.
const WIDENINGS_PER_FLOW: usize = 32;

/// One flow or join, with the pairs that it has met.
pub(super) struct Flow<'u, 'a> {
    pub unifier: &'u mut Unifier<'a>,
    visited: FxHashSet<(Guess, Guess)>,
    pub joined: FxHashMap<(Bound, Guess, Guess), Option<Guess>>,
    widenings: usize,
    /// The innermost guessed type on the way to the current pair.
    suspect: Option<Guess>,
}

impl<'a> Unifier<'a> {
    pub fn at(&mut self, place: Span) -> Flow<'_, 'a> {
        self.place = place;
        let (visited, joined) = Default::default();
        Flow { unifier: self, visited, joined, widenings: 0, suspect: None }
    }
}

impl Flow<'_, '_> {
    /// Blames `guess` for a conflict, if it was guessed from an earlier use and nothing nearer was.
    pub fn suspecting(&mut self, guess: Guess) -> &mut Self {
        let root = self.unifier.find(guess);
        let node = &self.unifier[root];
        if node.subject.is_some() && node.because.is_some_and(|because| because != self.unifier.place) {
            self.suspect = Some(root);
        }
        self
    }

    pub fn conflict(&mut self) {
        self.unifier.conflicts.push(Conflict { place: self.unifier.place, suspect: self.suspect });
    }

    pub fn flow(&mut self, actual: Guess, expected: Guess) {
        let outer_suspect = self.suspect;
        self.suspecting(actual).suspecting(expected);
        let (source, target) = (self.unifier.resolve(actual), self.unifier.resolve(expected));
        if source != target && self.visited.insert((source, target)) {
            let conflicts = self.unifier.conflicts.len();
            limits::deep(|| self.flow_between(source, target));
            if self.unifier.conflicts.len() > conflicts && self.widen(expected, source) {
                self.unifier.conflicts.truncate(conflicts);
            }
        }
        self.suspect = outer_suspect;
    }

    pub fn unify(&mut self, one: Guess, other: Guess) {
        // An unknown is to become the other side itself, and no open copy of it.
        let (first, second) = if self.unifier.state(one).is_variable() { (other, one) } else { (one, other) };
        self.flow(first, second);
        self.flow(second, first);
    }

    fn flow_between(&mut self, actual: Guess, expected: Guess) {
        let unifier = &mut *self.unifier;
        if let (Some(actual), Some(expected)) = (unifier[actual].ground, unifier[expected].ground) {
            if !unifier.types.holds(Relation::Subtype, actual, expected) {
                self.conflict();
            }
            return;
        }
        match (unifier[actual].state.clone(), unifier[expected].state.clone()) {
            (State::Unknown | State::Open(_), State::Unknown) => {
                unifier.refine(expected, State::Link(actual))
            }
            (_, State::Unknown) => unifier.refine(expected, State::Solved { to: actual, is_widenable: true }),
            (State::Unknown, State::Open(_)) => unifier.refine(actual, State::Link(expected)),
            (State::Unknown, State::Known(Shape::Object(methods))) => {
                unifier.refine(actual, State::Open(methods))
            }
            (State::Unknown, _) => {
                unifier.refine(actual, State::Solved { to: expected, is_widenable: false })
            }
            (State::Open(methods), State::Open(wanted)) => {
                drop(methods);
                unifier.refine(expected, State::Link(actual));
                self.require_methods(actual, &wanted);
            }
            (State::Open(needed), State::OpenSelf(_)) => {
                unifier.refine(actual, State::Solved { to: expected, is_widenable: false });
                self.require_methods(expected, &needed);
            }
            (source, State::Open(wanted)) if source.methods().is_some() => {
                drop(source);
                self.become_object(actual, expected, wanted);
            }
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
                for (ours, theirs) in [(attributes, other_attributes), (methods, other_methods)] {
                    for (our, their) in ours.iter().filter_map(|(name, our)| Some((*our, *theirs.get(name)?)))
                    {
                        self.unify(our, their);
                    }
                }
            }
            _ => self.conflict(),
        }
    }

    /// An open type that is given an object with all its methods becomes that object's type.
    fn become_object(&mut self, object: Guess, open: Guess, wanted: std::rc::Rc<Fields<Guess>>) {
        let conflicts = self.unifier.conflicts.len();
        self.unifier.refine(open, State::Solved { to: object, is_widenable: true });
        self.require_methods(object, &wanted);
        // Left open, it closes to what was asked for, and the checker points at the object.
        if self.unifier.conflicts.len() > conflicts {
            self.unifier[open].state = State::Open(wanted);
        }
    }

    /// Flows the common methods. An open type gains the others.
    fn require_methods(&mut self, object: Guess, wanted: &Fields<Guess>) {
        for (&name, &expected) in wanted {
            let object = self.unifier.resolve(object);
            let state = &self.unifier[object].state;
            match state.methods().and_then(|methods| methods.get(&name)) {
                Some(&actual) => self.flow(actual, expected),
                None if matches!(state, State::Known(_)) => self.conflict(),
                None => self.unifier.add_method(object, name, expected),
            }
        }
    }

    /// Makes room in `expected` for a value of type `actual`, if only an earlier value stands in the way.
    fn widen(&mut self, expected: Guess, actual: Guess) -> bool {
        let variable = self.unifier.find(expected);
        let State::Solved { to, is_widenable: true } = self.unifier[variable].state else { return false };
        if !self.unifier.may_widen || self.widenings == WIDENINGS_PER_FLOW {
            return false;
        }
        self.widenings += 1;
        let Some(wider) = self.bound(Bound::Join, to, actual) else { return false };
        let wider = self.unifier.resolve(wider);
        if self.unifier[wider].state.is_variable() {
            return false;
        }
        self.unifier.refine(variable, State::Solved { to: wider, is_widenable: true });
        self.unifier.widened.insert(variable);
        true
    }
}
