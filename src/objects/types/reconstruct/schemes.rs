//! Generalisation and instantiation of guesses, and their way from and back to the checker's graph.

use super::unifier::{GENERIC, Guess, State, Unifier};
use crate::limits;
use crate::objects::types::graph::{Shape, Ty, survey};
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Unifier<'_> {
    /// Marks and returns the variables in `guess` that nothing at the current level can see.
    pub fn generalise(&mut self, guess: Guess) -> Vec<Guess> {
        let is_local = |node: Guess| self[node].level > self.level;
        let children = |node| if is_local(node) { self[node].state.children() } else { Vec::new() };
        let nodes = survey(guess, children, |node| is_local(node) && self[node].state.is_variable());
        for &(node, is_generic) in &nodes {
            self[node].level = if is_generic { GENERIC } else { self[node].level.min(self.level) };
        }
        let variables =
            nodes.into_iter().filter(|(node, is_generic)| *is_generic && self[*node].state.is_variable());
        variables.map(|(node, _)| node).collect()
    }

    /// A copy of `guess` with fresh nodes for the generic ones, which are noted in `copies`.
    pub fn instantiate(&mut self, guess: Guess, copies: &mut FxHashMap<Guess, Guess>) -> Guess {
        let root = self.find(guess);
        if self[root].level != GENERIC {
            return root;
        }
        let original = self.resolve(root);
        if let Some(copy) = copies.get(&original) {
            return *copy;
        }
        let copy = self.unknown();
        copies.insert(original, copy);
        limits::check_type_size(copies.len());
        self[copy].state = limits::deep(|| match self[original].state.clone() {
            State::Open(methods) => State::Open(Rc::new(
                methods.iter().map(|(name, ty)| (*name, self.instantiate(*ty, copies))).collect(),
            )),
            State::Known(shape) => State::Known(shape.map(|child| self.instantiate(child, copies))),
            _ => State::Unknown,
        });
        copy
    }

    /// A guess for `ty` in which each variable is an unknown or open type, as noted in `copies`.
    pub fn import(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Guess>) -> Guess {
        if self.types.is_ground(ty) {
            return self.ground(ty);
        }
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        let copy = self.unknown();
        copies.insert(ty, copy);
        limits::check_type_size(copies.len());
        let shape = self.types.shape(self.types.bound(ty).unwrap_or(ty)).clone();
        self[copy].state = match limits::deep(|| shape.map(|child| self.import(child, copies))) {
            Shape::Variable(_) => State::Unknown,
            Shape::Object(methods) if self.types.is_variable(ty) => State::Open(methods),
            shape => State::Known(shape),
        };
        copy
    }

    /// The type that `guess` has come to. An open type that nothing has generalised closes to its methods.
    pub fn export(&mut self, guess: Guess, exported: &mut FxHashMap<Guess, Ty>) -> Ty {
        let node = self.resolve(guess);
        if let Some(ty) = self[node].ground.or_else(|| exported.get(&node).copied()) {
            return ty;
        }
        let shape = match self[node].state.clone() {
            State::Open(methods) | State::OpenSelf(methods) => Shape::Object(methods),
            State::Known(Shape::Unit) => return Ty::UNIT,
            State::Known(shape) => shape,
            _ => Shape::Variable(None),
        };
        let ty = self.types.declare();
        exported.insert(node, ty);
        let mut shape = limits::deep(|| shape.map(|child| self.export(child, exported)));
        if self[node].level == GENERIC && matches!(self[node].state, State::Open(_)) {
            shape = Shape::Variable(Some(self.types.add(shape)));
        }
        self.types.define(ty, shape);
        ty
    }
}
