//! The graph of guesses: union-find over unknowns, with levels for generalisation.

use super::blame::{Conflict, Subject};
use super::bounded::{Bounds, Collected};
use crate::limits;
use crate::objects::types::graph::{Fields, Shape, Ty, Types};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Guess(u32);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strategy {
    Bounded,
    Plain { may_widen: bool },
}

#[derive(Clone)]
pub(super) enum State {
    Unknown,
    /// An unknown that must have at least these methods, at these types. `Self` is one while its class is read.
    Open(Rc<Fields<Guess>>),
    /// The self type of a class without `Self` whose body is being read. It collects methods, but is never replaced.
    OpenSelf(Rc<Fields<Guess>>),
    /// The same unknown as another.
    Link(Guess),
    /// An unknown that has become a type. If a value made it so, another value may widen it.
    Solved {
        to: Guess,
        is_widenable: bool,
    },
    Known(Shape<Guess>),
    /// A type without variables, whose shape is fetched when someone looks.
    Imported(Ty),
}

#[derive(Clone)]
pub(super) struct Node {
    pub state: State,
    /// What the bounded strategy has learnt about an unknown.
    pub bounds: Option<Rc<Bounds>>,
    /// How many `let`s enclose the outermost place that can see this node. Never less than a child's.
    pub level: u32,
    /// The same type in the checker's graph, if it has no unknowns.
    pub ground: Option<Ty>,
    /// Whose type this is, and which use first told us something about it.
    pub subject: Option<Subject>,
    pub because: Option<Span>,
}

pub(super) const GENERIC: u32 = u32::MAX;

/// The work that any phrase may take, and that each part of it or of a type that it uses adds.
const BASIC_FUEL: usize = 300_000;
const FUEL_PER_PART: usize = 200;

pub(super) struct Solver<'a> {
    pub types: &'a mut Types,
    nodes: Vec<Node>,
    imported: FxHashMap<Ty, Guess>,
    pub level: u32,
    pub strategy: Strategy,
    /// `None` once it has run out. The guesses are then worthless, and flows do nothing.
    fuel: Option<usize>,
    pub collected: Collected,
    /// During a trial, the nodes as they were before it.
    pub trail: Option<FxHashMap<Guess, Node>>,
    pub widened: FxHashSet<Guess>,
    /// The use that is being looked at.
    pub place: Span,
    pub conflicts: Vec<Conflict>,
}

impl std::ops::Index<Guess> for Solver<'_> {
    type Output = Node;

    fn index(&self, guess: Guess) -> &Node {
        &self.nodes[guess.0 as usize]
    }
}

impl std::ops::IndexMut<Guess> for Solver<'_> {
    fn index_mut(&mut self, guess: Guess) -> &mut Node {
        let node = &mut self.nodes[guess.0 as usize];
        self.trail.iter_mut().for_each(|trail| _ = trail.entry(guess).or_insert_with(|| node.clone()));
        node
    }
}

impl State {
    pub fn children(&self) -> Vec<Guess> {
        match self {
            State::Unknown | State::Imported(_) => Vec::new(),
            State::Open(methods) | State::OpenSelf(methods) => methods.values().copied().collect(),
            State::Link(to) | State::Solved { to, .. } => vec![*to],
            State::Known(shape) => shape.children(),
        }
    }

    pub fn is_variable(&self) -> bool {
        matches!(self, State::Unknown | State::Open(_) | State::Known(Shape::Variable(_)))
    }

    pub fn methods(&self) -> Option<&Rc<Fields<Guess>>> {
        match self {
            State::Open(methods) | State::OpenSelf(methods) | State::Known(Shape::Object(methods)) => {
                Some(methods)
            }
            _ => None,
        }
    }
}

impl<'a> Solver<'a> {
    pub fn new(types: &'a mut Types, strategy: Strategy) -> Solver<'a> {
        let (nodes, imported, collected, widened, conflicts) = Default::default();
        let (fuel, trail, place) = (Some(BASIC_FUEL), None, Span::NOWHERE);
        Solver {
            types,
            nodes,
            imported,
            level: 0,
            strategy,
            fuel,
            collected,
            trail,
            widened,
            place,
            conflicts,
        }
    }

    pub fn refuel(&mut self) {
        self.fuel.iter_mut().for_each(|fuel| *fuel += FUEL_PER_PART);
    }

    /// Pays for some work. False if the fuel has run out.
    pub fn spend(&mut self, work: usize) -> bool {
        limits::checkpoint();
        self.fuel = self.fuel.and_then(|fuel| fuel.checked_sub(work));
        self.has_fuel()
    }

    pub fn has_fuel(&self) -> bool {
        self.fuel.is_some()
    }

    pub fn add(&mut self, state: State) -> Guess {
        let (bounds, ground, subject, because) = (None, None, None, None);
        self.nodes.push(Node { state, bounds, level: self.level, ground, subject, because });
        Guess(self.nodes.len() as u32 - 1)
    }

    pub fn unknown(&mut self) -> Guess {
        let guess = self.add(State::Unknown);
        if self.strategy == Strategy::Bounded {
            self.collected.unchosen.push(guess);
        }
        guess
    }

    pub fn known(&mut self, shape: Shape<Guess>) -> Guess {
        self.add(State::Known(shape))
    }

    /// The guess for a type without variables.
    pub fn ground(&mut self, ty: Ty) -> Guess {
        if let Some(guess) = self.imported.get(&ty) {
            return *guess;
        }
        let guess = self.add(State::Imported(ty));
        (self[guess].level, self[guess].ground) = (0, Some(ty));
        self.imported.insert(ty, guess);
        guess
    }

    /// The representative of an unknown, which remembers how it was solved.
    pub fn find(&mut self, guess: Guess) -> Guess {
        let mut root = guess;
        while let State::Link(next) = self[root].state {
            root = next;
        }
        let mut current = guess;
        while let State::Link(next) = &mut self[current].state {
            current = std::mem::replace(next, root);
        }
        root
    }

    /// The node that says what `guess` is by now.
    pub fn resolve(&mut self, guess: Guess) -> Guess {
        let root = self.find(guess);
        let node = if let State::Solved { to, .. } = self[root].state { to } else { root };
        if let State::Imported(ty) = self[node].state {
            self[node].state = State::Known(self.types.shape(ty).clone().map(|child| self.ground(child)));
        }
        node
    }

    pub fn state(&mut self, guess: Guess) -> State {
        let node = self.resolve(guess);
        self[node].state.clone()
    }

    /// The methods that `guess` is known to have.
    pub fn methods(&mut self, guess: Guess) -> Option<Rc<Fields<Guess>>> {
        let node = self.resolve(guess);
        self[node].state.methods().cloned().or_else(|| self.demanded_methods(node))
    }

    /// Tells a variable something, on the evidence of the current use.
    pub fn refine(&mut self, variable: Guess, state: State) {
        let (level, place) = (self[variable].level, self.place);
        state.children().into_iter().for_each(|child| self.lower(child, level));
        if let State::Link(other) = state {
            self[other].subject = self[other].subject.or(self[variable].subject);
            self[other].because = self[other].because.or(self[variable].because);
        } else {
            self[variable].because.get_or_insert(place);
        }
        self[variable].state = state;
    }

    /// Notes that a rule leaves no choice for this variable, so that no error is blamed on it.
    pub fn absolve(&mut self, variable: Guess) {
        let root = self.find(variable);
        self[root].subject = None;
    }

    /// Gives an open type one more method.
    pub fn add_method(&mut self, open: Guess, name: crate::source::Symbol, ty: Guess) {
        self.lower(ty, self[open].level);
        if let State::Open(methods) | State::OpenSelf(methods) = &mut self[open].state {
            Rc::make_mut(methods).insert(name, ty);
        }
    }

    /// Makes `guess` visible at `level`, so that no deeper `let` generalises any of it.
    pub fn lower(&mut self, guess: Guess, level: u32) {
        let mut pending = vec![guess];
        while let Some(next) = pending.pop() {
            limits::checkpoint();
            if self[next].level > level {
                self[next].level = level;
                pending.extend(self[next].state.children());
                self.bounds_to_lower(next, &mut pending);
            }
        }
    }
}
