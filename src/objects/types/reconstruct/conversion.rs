//! From the checker's types to guesses, and back.
//!
//! The checker's graph has no unknowns, and its types never change. So the type of an earlier definition is
//! *imported* with a fresh unknown for each of its variables, and what has been guessed is *exported* at the end.

use super::guess::{Guess, State};
use super::solver::{GENERIC, Solver};
use crate::limits;
use crate::objects::types::graph::{Range, Shape, Ty};
use rustc_hash::FxHashMap;

impl Solver<'_> {
    /// A guess for `ty` in which each variable is an unknown. `copies` gets each copied part with its guess, and a
    /// part that is there already is not copied again.
    pub fn import(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Guess>) -> Guess {
        if self.types.is_ground(ty) {
            return self.ground(ty);
        }
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        // The copy is noted before its parts are copied, since they may lead back to it.
        let copy = self.begin_copy(copies.len());
        copies.insert(ty, copy);
        let shape = match *self.types.shape(ty) {
            // The plain guesser needs the methods of the upper bound at once. The bound may be a type whose own
            // copy is not finished yet, so it gets a second one here.
            Shape::Variable(Range { lower, upper: Some(upper) }) if self.is_plain() => {
                let upper = self.import_parts(upper, copies);
                let upper = self.known(upper);
                let lower = lower.map(|lower| limits::deep(|| self.import(lower, copies)));
                Shape::Variable(Range { lower, upper: Some(upper) })
            }
            _ => self.import_parts(ty, copies),
        };
        self.finish_copy(copy, shape);
        copy
    }

    fn import_parts(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Guess>) -> Shape<Guess> {
        let shape = self.types.shape(ty).clone();
        shape.map(|part| limits::deep(|| self.import(part, copies)))
    }

    /// The type that `guess` has come to, in which each unknown is a type variable. `exported` gets each part with
    /// its type, so that one unknown is the same variable in all that is exported.
    pub fn export(&mut self, guess: Guess, exported: &mut FxHashMap<Guess, Ty>) -> Ty {
        let node = self.resolve(guess);
        if let Some(ty) = self[node].ground {
            return ty;
        }
        if let Some(ty) = exported.get(&node) {
            return *ty;
        }
        let shape = match self[node].state.clone() {
            State::Open(methods) | State::OpenSelf(methods) => Shape::Object(methods),
            State::Known(Shape::Unit) => return Ty::UNIT,
            State::Known(shape) => shape,
            _ => Shape::Variable(Range::ANY),
        };
        let ty = self.types.declare();
        exported.insert(node, ty);
        let mut shape = limits::deep(|| shape.map(|part| self.export(part, exported)));
        // An open type that a `let` has generalised is a variable below its methods. Any other has just those methods.
        if self[node].level == GENERIC && matches!(self[node].state, State::Open(_)) {
            let bound = self.types.add(shape);
            shape = Shape::Variable(Range::below(bound));
        }
        self.types.define(ty, shape);
        ty
    }
}
