//! Polymorphism: Algorithm W's generalisation at a `let`, and its instantiation at each use of the name.
//!
//! A type scheme is not kept apart from its type. In `let pair = fun x -> (x, 1)`, the unknown for `x` and each
//! node that leads to it get the level [`GENERIC`]. A use of `pair` copies just those nodes, and shares the `int`.

use super::bounded::BoundedVariables;
use super::guess::{Guess, State};
use super::solver::{GENERIC, Solver};
use crate::limits;
use crate::objects::types::graph::{Fields, Range, Shape, survey};
use crate::source::Span;
use rustc_hash::FxHashMap;

impl Solver<'_> {
    /// Begins the right side of a `let`.
    pub fn enter_level(&mut self) {
        self.level += 1;
        if self.is_bounded() {
            self.collected.let_starts.push(self.collected.unchosen.len());
        }
    }

    /// Ends the right side of a `let`.
    pub fn leave_level(&mut self) {
        self.level -= 1;
    }

    /// Generalises the type of the `let` whose right side has just ended, and gives its type variables.
    pub fn generalise(&mut self, ty: Guess) -> Vec<Guess> {
        if self.is_bounded() {
            self.choose(ty, BoundedVariables::Keep);
        }
        let mut variables = Vec::new();
        let mut parts_to_copy = 0;
        for (node, leads_to_variable) in self.survey_inner_parts(ty) {
            if !leads_to_variable {
                self[node].level = self[node].level.min(self.level);
                continue;
            }
            self[node].level = GENERIC;
            if self[node].state.is_variable() {
                variables.push(node);
            }
            if matches!(self[node].state, State::Known(_)) {
                parts_to_copy += 1;
            }
        }
        // No use could copy a type that is over the limit, so it is not worth checking and printing.
        limits::check_type_size(parts_to_copy);
        self.release_closed_selves();
        variables
    }

    /// The parts of `ty`, each with whether it leads to a variable that nothing at the current level can see.
    fn survey_inner_parts(&self, ty: Guess) -> Vec<(Guess, bool)> {
        let is_inner = |node: Guess| self[node].level > self.level;
        let children = |node| if is_inner(node) { self[node].state.children() } else { Vec::new() };
        survey(ty, children, |node| is_inner(node) && self[node].state.is_variable())
    }

    /// A copy of `guess` with a fresh node for each generic one. `copies` gets each such node with its copy.
    pub fn instantiate(&mut self, guess: Guess, copies: &mut FxHashMap<Guess, Guess>) -> Guess {
        let root = self.find(guess);
        if self[root].level != GENERIC {
            return root;
        }
        let original = self.resolve(root);
        if let Some(copy) = copies.get(&original) {
            return *copy;
        }
        // The copy is noted before its parts are copied, since they may lead back to it.
        let copy = self.begin_copy(copies.len());
        copies.insert(original, copy);
        let shape = match self[original].state.clone() {
            State::Known(shape) => self.instantiate_parts(&shape, copies),
            State::Open(methods) => {
                let bound = self.instantiate_parts(&Shape::Object(methods), copies);
                Shape::Variable(Range::below(self.known(bound)))
            }
            _ => Shape::Variable(Range::ANY),
        };
        self.finish_copy(copy, shape);
        copy
    }

    fn instantiate_parts(
        &mut self,
        shape: &Shape<Guess>,
        copies: &mut FxHashMap<Guess, Guess>,
    ) -> Shape<Guess> {
        shape.map(|part| limits::deep(|| self.instantiate(part, copies)))
    }

    /// A node for one more part of a type that is being copied.
    pub fn begin_copy(&mut self, parts_so_far: usize) -> Guess {
        limits::check_type_size(parts_so_far + 1);
        self.refuel();
        self.unknown()
    }

    /// Gives a copy its shape. The copy of a type variable is an unknown within the bounds of that variable.
    pub fn finish_copy(&mut self, copy: Guess, shape: Shape<Guess>) {
        let Shape::Variable(range) = shape else {
            self[copy].state = State::Known(shape);
            return;
        };
        if self.is_bounded() {
            self.set_bounds(copy, range);
        } else if let Some(lower) = range.lower {
            // The plain guesser keeps no bounds. It starts at the lower one, and may widen from there.
            self[copy].state = State::Solved { to: lower, is_widenable: true };
        } else if let Some(upper) = range.upper
            && let Some(methods) = self.methods(upper)
        {
            self[copy].state = State::Open(methods);
        } else {
            self[copy].state = State::Unknown;
        }
    }

    /// Closes a `Self`, as `new` does: it becomes the object type with just the methods of its class. These are
    /// the `defined` ones, and those that `Self` promises besides.
    pub fn close_self(&mut self, this: Guess, defined: &Fields<Guess>, place: Span) {
        if !self.state(this).is_variable() {
            return;
        }
        self.never_blame(this);
        let mut methods = defined.clone();
        if let Some(promised) = self.methods(this) {
            for (&name, &ty) in promised.iter() {
                methods.entry(name).or_insert(ty);
            }
        }
        let closed = self.object(methods);
        self.unify(this, closed, place);
    }
}
