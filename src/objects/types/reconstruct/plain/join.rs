//! Guesses the join or the meet of two types that may have unknowns in them.
//!
//! The join of two object types has the methods that both have, and their meet has the methods that either has.
//! So `<x: int; y: int>` and `<x: int; z: int>` have the join `<x: int>` and the meet `<x: int; y: int; z: int>`.

use crate::limits;
use crate::objects::types::Bound;
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::flow::{Combination, Flow};
use crate::objects::types::reconstruct::guess::{Guess, State};
use std::rc::Rc;

impl Flow<'_, '_> {
    /// The join or the meet of two types, if they have one.
    pub fn combine(&mut self, bound: Bound, left: Guess, right: Guess) -> Option<Guess> {
        self.settle_variable(bound, left, right);
        let one = self.solver.resolve(left);
        let other = self.solver.resolve(right);
        if one == other {
            return Some(left);
        }
        if let Some(one) = self.solver[one].ground
            && let Some(other) = self.solver[other].ground
        {
            let ty = self.solver.types.bound_of(bound, one, other).ok()?;
            return Some(self.solver.ground(ty));
        }
        let combination = Combination { bound, one, other };
        if let Some(known) = self.combined.get(&combination) {
            return *known;
        }
        if !self.pay_for_step() {
            return None;
        }
        // The result is noted before its parts are combined, since they may lead back to the same pair.
        let placeholder = self.solver.placeholder();
        self.combined.insert(combination, Some(placeholder));
        let result = limits::deep(|| self.combine_parts(combination, placeholder));
        self.combined.insert(combination, result);
        result
    }

    /// If one side is still a variable, it is made the result: above the other in a join, and below it in a meet.
    fn settle_variable(&mut self, bound: Bound, left: Guess, right: Guess) {
        let one = self.solver.resolve(left);
        let other = self.solver.resolve(right);
        match (&self.solver[one].state, &self.solver[other].state) {
            (_, State::Unknown) => self.make_bound_of(bound, right, left),
            (State::Unknown | State::Open(_), _) => self.make_bound_of(bound, left, right),
            (_, State::Open(_)) => self.make_bound_of(bound, right, left),
            _ => {}
        }
    }

    fn make_bound_of(&mut self, bound: Bound, variable: Guess, other: Guess) {
        match bound {
            Bound::Join => self.flow(other, variable),
            Bound::Meet => self.flow(variable, other),
        }
    }

    /// Gives one of the two types if that will do, and otherwise builds the result in `placeholder`.
    fn combine_parts(&mut self, combination: Combination, placeholder: Guess) -> Option<Guess> {
        let Combination { bound, one, other } = combination;
        let shape = match (self.solver.state(one), self.solver.state(other)) {
            // `settle_variable` has put the open type below the other one.
            (State::Open(_), _) if bound == Bound::Meet => return Some(one),
            (_, State::Open(_)) if bound == Bound::Meet => return Some(other),
            (
                State::Known(Shape::Arrow(our_parameter, our_result)),
                State::Known(Shape::Arrow(their_parameter, their_result)),
            ) => {
                let parameter = self.combine(bound.flipped(), our_parameter, their_parameter)?;
                let result = self.combine(bound, our_result, their_result)?;
                Shape::Arrow(parameter, result)
            }
            (State::Known(Shape::Data(former, ours)), State::Known(Shape::Data(their_former, theirs)))
                if former.is_covariant() && former == their_former && ours.len() == theirs.len() =>
            {
                let mut parts = Vec::new();
                for (&our, &their) in ours.iter().zip(theirs.iter()) {
                    parts.push(self.combine(bound, our, their)?);
                }
                Shape::Data(former, parts.into())
            }
            // Classes and references have no subtypes, so the two have to be equivalent.
            (State::Known(Shape::Class { .. }), State::Known(Shape::Class { .. }))
            | (State::Known(Shape::Data(..)), State::Known(Shape::Data(..))) => {
                self.unify(one, other);
                return Some(one);
            }
            (ours, theirs) => {
                let ours = ours.methods()?;
                let theirs = theirs.methods()?;
                Shape::Object(Rc::new(self.combine_methods(bound, ours, theirs)))
            }
        };
        // A widening on the way may have made the result visible further out, and `refine` takes its parts along.
        self.solver.refine(placeholder, State::Known(shape));
        Some(placeholder)
    }

    /// A method that both have is left out if its two types cannot be combined.
    fn combine_methods(
        &mut self,
        bound: Bound,
        ours: &Fields<Guess>,
        theirs: &Fields<Guess>,
    ) -> Fields<Guess> {
        let mut methods = Fields::default();
        for (&name, &our) in ours {
            if let Some(&their) = theirs.get(&name) {
                if let Some(combined) = self.combine(bound, our, their) {
                    methods.insert(name, combined);
                }
            } else if bound == Bound::Meet {
                methods.insert(name, our);
            }
        }
        if bound == Bound::Meet {
            for (&name, &their) in theirs {
                if !ours.contains_key(&name) {
                    methods.insert(name, their);
                }
            }
        }
        methods
    }
}
