//! Generalisation and instantiation of guesses, and their way from and back to the checker's graph.

use super::solver::{GENERIC, Guess, Solver, State, Strategy};
use crate::limits;
use crate::objects::types::graph::{Fields, Range, Shape, Ty, survey};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Solver<'_> {
    /// Begins the right side of a `let`.
    pub fn enter_level(&mut self) {
        self.level += 1;
        self.collected
            .starts
            .extend((self.strategy == Strategy::Bounded).then_some(self.collected.unchosen.len()));
    }

    /// Marks and returns the variables in `guess` that nothing at the current level can see.
    pub fn generalise(&mut self, guess: Guess) -> Vec<Guess> {
        if self.strategy == Strategy::Bounded {
            self.choose(guess, true);
        }
        let is_local = |node: Guess| self[node].level > self.level;
        let children = |node| if is_local(node) { self[node].state.children() } else { Vec::new() };
        let nodes = survey(guess, children, |node| is_local(node) && self[node].state.is_variable());
        // No use could copy a larger type, so it is not worth checking and printing.
        let is_copied =
            |&&(node, is_generic): &&(Guess, bool)| is_generic && matches!(self[node].state, State::Known(_));
        limits::check_type_size(nodes.iter().filter(is_copied).count());
        for &(node, is_generic) in &nodes {
            self[node].level = if is_generic { GENERIC } else { self[node].level.min(self.level) };
        }
        let variables =
            nodes.into_iter().filter(|(node, is_generic)| *is_generic && self[*node].state.is_variable());
        let variables = variables.map(|(node, _)| node).collect();
        self.release_closed_selves();
        variables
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
        let copy = self.fresh_copy(copies.len());
        copies.insert(original, copy);
        let mut instantiate = |solver: &mut Self, child| limits::deep(|| solver.instantiate(child, copies));
        let shape = match self[original].state.clone() {
            State::Open(methods) => {
                let bound = Shape::Object(methods).map(|child| instantiate(self, child));
                Shape::Variable(Range::below(self.known(bound)))
            }
            State::Known(shape) => shape.map(|child| instantiate(self, child)),
            _ => Shape::Variable(Range::ANY),
        };
        self.fill(copy, shape);
        copy
    }

    /// A guess for `ty` in which each variable is an unknown, as noted in `copies`.
    pub fn import(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Guess>) -> Guess {
        if self.types.is_ground(ty) {
            return self.ground(ty);
        }
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        let copy = self.fresh_copy(copies.len());
        copies.insert(ty, copy);
        let mut import = |solver: &mut Self, child| limits::deep(|| solver.import(child, copies));
        let shape = match *self.types.shape(ty) {
            // The bound may be a node that is still being copied, whose methods `fill` could not see.
            Shape::Variable(Range { lower, upper: Some(upper) }) if self.strategy != Strategy::Bounded => {
                let bound = self.types.shape(upper).clone().map(|child| import(self, child));
                Shape::Variable(Range {
                    upper: Some(self.known(bound)),
                    lower: lower.map(|ty| import(self, ty)),
                })
            }
            _ => self.types.shape(ty).clone().map(|child| import(self, child)),
        };
        self.fill(copy, shape);
        copy
    }

    fn fresh_copy(&mut self, copied: usize) -> Guess {
        limits::check_type_size(copied + 1);
        self.refuel();
        self.unknown()
    }

    /// Gives a copy its shape. That of a variable becomes an unknown within its bounds.
    fn fill(&mut self, copy: Guess, shape: Shape<Guess>) {
        self[copy].state = match shape {
            Shape::Variable(range) if self.strategy == Strategy::Bounded => return self.confine(copy, range),
            Shape::Variable(Range { lower: Some(to), .. }) => State::Solved { to, is_widenable: true },
            Shape::Variable(Range { upper, .. }) => {
                upper.and_then(|upper| self.methods(upper)).map_or(State::Unknown, State::Open)
            }
            shape => State::Known(shape),
        };
    }

    /// Makes the self type of an instance of a class the type of its own methods: those promised, and `defined`.
    pub fn close_self(&mut self, this: Guess, defined: &Fields<Guess>, place: Span) {
        if self.state(this).is_variable() {
            self.absolve(this);
            let mut methods = defined.clone();
            for (name, ty) in self.methods(this).iter().flat_map(|promised| promised.iter()) {
                methods.entry(*name).or_insert(*ty);
            }
            let closed = self.known(Shape::Object(Rc::new(methods)));
            self.at(place).unify(this, closed);
        }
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
            _ => Shape::Variable(Range::ANY),
        };
        let ty = self.types.declare();
        exported.insert(node, ty);
        let mut shape = limits::deep(|| shape.map(|child| self.export(child, exported)));
        if self[node].level == GENERIC && matches!(self[node].state, State::Open(_)) {
            shape = Shape::Variable(Range::below(self.types.add(shape)));
        }
        self.types.define(ty, shape);
        ty
    }
}
