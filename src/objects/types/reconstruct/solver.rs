//! The graph of guesses, which takes the place of Algorithm W's substitution.
//!
//! Unknowns that have been made the same are linked, as in a union-find structure, and [`Solver::resolve`] follows
//! the links to what a guess is by now.
//!
//! Each node has a level, which is the number of `let`s around the outermost place that can see it. In
//! `fun x -> let f = fun y -> x in …`, the type of `y` is one level deeper than that of `x`, so the `let` may
//! generalise the one and not the other. When an unknown is made to point at a type, that type moves out to the
//! level of the unknown.

use super::bounds::{Bounds, Collected};
use super::guess::{Guess, State, Subject};
use super::options::Guesser;
use crate::limits;
use crate::objects::types::graph::{Fields, Shape, Ty, Types};
use crate::source::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// All that the solver knows about one guess.
#[derive(Clone)]
pub(super) struct GuessEntry {
    pub state: State,
    /// What the bounded guesser has learnt about an unknown.
    pub bounds: Option<Rc<Bounds>>,
    /// How many `let`s enclose the outermost place that can see this guess. No part of it has a greater level.
    pub level: u32,
    /// The same type in the checker's graph, if it came from there and has no variables.
    pub ground: Option<Ty>,
    /// Whose type this is.
    pub subject: Option<Subject>,
    /// The use that first told something about it.
    pub first_use: Option<Span>,
}

/// The level of what a `let` has generalised. Each use of the name gets its own copy of such a node.
pub(super) const GENERIC: u32 = u32::MAX;

/// Two types that did not match. The solver goes on after one, and leaves the error to the checker.
pub(super) struct Conflict {
    pub place: Span,
    /// The guess that is likely to be at fault.
    pub suspect: Option<Guess>,
}

/// How much more work an attempt may do. Some small phrases would otherwise take exponential time.
#[derive(Clone, Copy)]
enum Fuel {
    Left(usize),
    /// The guesses are worthless, and flows do nothing any more.
    RunOut,
}

/// The work that any phrase may take.
const BASIC_FUEL: usize = 300_000;

/// What is added for each part of the phrase, and for each part of a polymorphic type that it uses.
const FUEL_PER_PART: usize = 200;

pub(super) struct Solver<'a> {
    /// The checker's graph.
    pub types: &'a mut Types,
    pub guesser: Guesser,
    entries: Vec<GuessEntry>,
    /// The one guess for each of the checker's types without variables.
    ground_guesses: FxHashMap<Ty, Guess>,
    /// How many `let`s enclose the term that is being read.
    pub level: u32,
    /// The use that is being looked at.
    pub place: Span,
    pub conflicts: Vec<Conflict>,
    fuel: Fuel,
    /// What the bounded guesser has collected.
    pub collected: Collected,
    /// While the bounded guesser tries something that it may take back: each changed entry as it was before.
    pub undo_log: Option<FxHashMap<Guess, GuessEntry>>,
    /// The unknowns that the plain guesser has widened.
    pub widened: FxHashSet<Guess>,
}

impl std::ops::Index<Guess> for Solver<'_> {
    type Output = GuessEntry;

    fn index(&self, guess: Guess) -> &GuessEntry {
        &self.entries[guess.index()]
    }
}

/// Every change of an entry comes through here, so the undo log misses none.
impl std::ops::IndexMut<Guess> for Solver<'_> {
    fn index_mut(&mut self, guess: Guess) -> &mut GuessEntry {
        let entry = &mut self.entries[guess.index()];
        if let Some(undo_log) = &mut self.undo_log {
            undo_log.entry(guess).or_insert_with(|| entry.clone());
        }
        entry
    }
}

impl<'a> Solver<'a> {
    pub fn new(types: &'a mut Types, guesser: Guesser) -> Solver<'a> {
        Solver {
            types,
            guesser,
            entries: Vec::new(),
            ground_guesses: FxHashMap::default(),
            level: 0,
            place: Span::NOWHERE,
            conflicts: Vec::new(),
            fuel: Fuel::Left(BASIC_FUEL),
            collected: Collected::default(),
            undo_log: None,
            widened: FxHashSet::default(),
        }
    }

    pub fn is_bounded(&self) -> bool {
        self.guesser == Guesser::Bounded
    }

    pub fn is_plain(&self) -> bool {
        matches!(self.guesser, Guesser::Plain { .. })
    }
}

/// Fuel.
impl Solver<'_> {
    /// Allows for one more part of the phrase or of a type.
    pub fn refuel(&mut self) {
        if let Fuel::Left(fuel) = &mut self.fuel {
            *fuel += FUEL_PER_PART;
        }
    }

    /// Pays for some work, and says whether there was enough fuel for it.
    pub fn spend(&mut self, work: usize) -> bool {
        limits::checkpoint();
        self.fuel = match self.fuel {
            Fuel::Left(fuel) if work <= fuel => Fuel::Left(fuel - work),
            Fuel::Left(_) | Fuel::RunOut => Fuel::RunOut,
        };
        self.has_fuel()
    }

    pub fn has_fuel(&self) -> bool {
        matches!(self.fuel, Fuel::Left(_))
    }
}

/// Making guesses.
impl Solver<'_> {
    /// A new guess at the current level.
    pub fn add(&mut self, state: State) -> Guess {
        let guess = Guess::from_index(self.entries.len());
        self.entries.push(GuessEntry {
            state,
            bounds: None,
            level: self.level,
            ground: None,
            subject: None,
            first_use: None,
        });
        guess
    }

    /// A fresh unknown.
    pub fn unknown(&mut self) -> Guess {
        let guess = self.add(State::Unknown);
        if self.is_bounded() {
            self.collected.unchosen.push(guess);
        }
        guess
    }

    /// A fresh unknown for the type of something that the user could annotate.
    pub fn unknown_for(&mut self, subject: Subject) -> Guess {
        let guess = self.unknown();
        self[guess].subject = Some(subject);
        guess
    }

    pub fn known(&mut self, shape: Shape<Guess>) -> Guess {
        self.add(State::Known(shape))
    }

    pub fn object(&mut self, methods: Fields<Guess>) -> Guess {
        self.known(Shape::Object(Rc::new(methods)))
    }

    /// A guess whose state the caller sets later, so that its parts can point back at it.
    pub fn placeholder(&mut self) -> Guess {
        self.known(Shape::Unit)
    }

    /// The guess for one of the checker's types that has no variables.
    pub fn ground(&mut self, ty: Ty) -> Guess {
        if let Some(guess) = self.ground_guesses.get(&ty) {
            return *guess;
        }
        let guess = self.add(State::Imported(ty));
        self[guess].level = 0;
        self[guess].ground = Some(ty);
        self.ground_guesses.insert(ty, guess);
        guess
    }
}

/// Looking at guesses.
impl Solver<'_> {
    /// The representative of all the unknowns that are linked with `guess`. It may be `Solved`.
    pub fn find(&mut self, guess: Guess) -> Guess {
        let mut root = guess;
        while let State::Link(next) = self[root].state {
            root = next;
        }
        // Each link on the way is pointed straight at the root, so that the next search is short.
        let mut current = guess;
        while let State::Link(next) = &mut self[current].state {
            current = std::mem::replace(next, root);
        }
        root
    }

    /// The node that says what `guess` is by now. Its state is not `Link`, `Solved` or `Imported`.
    pub fn resolve(&mut self, guess: Guess) -> Guess {
        let mut node = self.find(guess);
        if let State::Solved { to, .. } = self[node].state {
            node = to;
        }
        if let State::Imported(ty) = self[node].state {
            let shape = self.types.shape(ty).clone().map(|child| self.ground(child));
            self[node].state = State::Known(shape);
        }
        node
    }

    /// What `guess` is by now.
    pub fn state(&mut self, guess: Guess) -> State {
        let node = self.resolve(guess);
        self[node].state.clone()
    }

    /// Whether a resolved guess is still unknown.
    pub fn is_unknown(&self, node: Guess) -> bool {
        matches!(self[node].state, State::Unknown)
    }

    /// The methods that `guess` is known to have, as an object type or by its upper bounds.
    pub fn methods(&mut self, guess: Guess) -> Option<Rc<Fields<Guess>>> {
        let node = self.resolve(guess);
        match self[node].state.methods() {
            Some(methods) => Some(methods.clone()),
            None => self.demanded_methods(node),
        }
    }
}

/// Changing guesses.
impl Solver<'_> {
    /// Gives a variable a new state, on the evidence of the current use.
    pub fn refine(&mut self, variable: Guess, state: State) {
        let level = self[variable].level;
        for child in state.children() {
            self.lower_level(child, level);
        }
        if let State::Link(other) = state {
            // From now on `other` stands for both, so it takes over what an error would say about this one.
            self[other].subject = self[other].subject.or(self[variable].subject);
            self[other].first_use = self[other].first_use.or(self[variable].first_use);
        } else {
            self.note_use(variable);
        }
        self[variable].state = state;
    }

    /// Notes that the current use tells something about `variable`.
    pub fn note_use(&mut self, variable: Guess) {
        if self[variable].first_use.is_none() {
            self[variable].first_use = Some(self.place);
        }
    }

    /// Notes that a typing rule leaves no choice for this variable, so that no error is blamed on it.
    pub fn never_blame(&mut self, variable: Guess) {
        let root = self.find(variable);
        self[root].subject = None;
    }

    /// Gives an `Open` or `OpenSelf` type one more method.
    pub fn add_method(&mut self, open: Guess, name: Symbol, ty: Guess) {
        self.lower_level(ty, self[open].level);
        if let State::Open(methods) | State::OpenSelf(methods) = &mut self[open].state {
            Rc::make_mut(methods).insert(name, ty);
        }
    }

    /// Makes all of `guess` visible at `level`, so that no deeper `let` generalises any of it.
    pub fn lower_level(&mut self, guess: Guess, level: u32) {
        let mut pending = vec![guess];
        while let Some(next) = pending.pop() {
            limits::checkpoint();
            if self[next].level > level {
                self[next].level = level;
                pending.extend(self[next].state.children());
                self.take_bounds_along(next, &mut pending);
            }
        }
    }
}
