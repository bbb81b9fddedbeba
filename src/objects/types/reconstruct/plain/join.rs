//! Guesses the join or meet of two types that may hold unknowns.

use crate::limits;
use crate::objects::types::Bound;
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::flow::Flow;
use crate::objects::types::reconstruct::solver::{Guess, State};
use std::rc::Rc;

impl Flow<'_, '_> {
    pub fn bound(&mut self, bound: Bound, left: Guess, right: Guess) -> Option<Guess> {
        self.settle_variable(bound, left, right);
        let (one, other) = (self.solver.resolve(left), self.solver.resolve(right));
        if one == other {
            return Some(left);
        }
        if let (Some(one), Some(other)) = (self.solver[one].ground, self.solver[other].ground) {
            let ty = self.solver.types.bound_of(bound, one, other).ok()?;
            return Some(self.solver.ground(ty));
        }
        if let Some(known) = self.joined.get(&(bound, one, other)) {
            return *known;
        }
        self.may_go_on().then_some(())?;
        let result = self.solver.known(Shape::Unit);
        self.joined.insert((bound, one, other), Some(result));
        let built = limits::deep(|| self.build(bound, [one, other], result));
        self.joined.insert((bound, one, other), built);
        built
    }

    /// If one side is still a variable, it becomes the bound: above the other in a join, below it in a meet.
    fn settle_variable(&mut self, bound: Bound, left: Guess, right: Guess) {
        let (one, other) = (self.solver.state(left), self.solver.state(right));
        let (variable, fixed) = match (one, other) {
            (_, State::Unknown) => (right, left),
            (State::Unknown | State::Open(_), _) => (left, right),
            (_, State::Open(_)) => (right, left),
            _ => return,
        };
        if bound == Bound::Join { self.flow(fixed, variable) } else { self.flow(variable, fixed) }
    }

    fn build(&mut self, bound: Bound, [one, other]: [Guess; 2], result: Guess) -> Option<Guess> {
        let shape = match (self.solver.state(one), self.solver.state(other)) {
            (State::Open(_), _) if bound == Bound::Meet => return Some(one),
            (_, State::Open(_)) if bound == Bound::Meet => return Some(other),
            (
                State::Known(Shape::Arrow(parameter, outcome)),
                State::Known(Shape::Arrow(other_parameter, other_outcome)),
            ) => Shape::Arrow(
                self.bound(bound.flipped(), parameter, other_parameter)?,
                self.bound(bound, outcome, other_outcome)?,
            ),
            (State::Known(Shape::Data(former, ours)), State::Known(Shape::Data(other, theirs)))
                if former.is_covariant() && (former, ours.len()) == (other, theirs.len()) =>
            {
                let parts =
                    ours.iter().zip(theirs.iter()).map(|(our, their)| self.bound(bound, *our, *their));
                Shape::Data(former, parts.collect::<Option<_>>()?)
            }
            (State::Known(Shape::Class { .. }), State::Known(Shape::Class { .. }))
            | (State::Known(Shape::Data(..)), State::Known(Shape::Data(..))) => {
                self.unify(one, other);
                return Some(one);
            }
            (ours, theirs) => {
                let (ours, theirs) = (ours.methods()?, theirs.methods()?);
                let mut methods = Fields::default();
                for (name, &our) in ours.iter() {
                    let part = match theirs.get(name) {
                        Some(&their) => self.bound(bound, our, their),
                        None => (bound == Bound::Meet).then_some(our),
                    };
                    methods.extend(part.map(|part| (*name, part)));
                }
                if bound == Bound::Meet {
                    methods.extend(theirs.iter().filter(|(name, _)| !ours.contains_key(*name)));
                }
                Shape::Object(Rc::new(methods))
            }
        };
        // A widening on the way may have made the result visible further out.
        self.solver.refine(result, State::Known(shape));
        Some(result)
    }
}
