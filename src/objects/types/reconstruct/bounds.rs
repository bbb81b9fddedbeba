//! What the bounded guesser writes down while it reads a phrase. The code that does so is in `bounded`.
//!
//! In `if o#x > 0 then o else origin`, the unknown for `o` gets `<x: int>` as a bound above it. The unknown for the
//! whole term gets two bounds below it: the unknown for `o`, and the type of `origin`.

use super::guess::{Guess, Subtyping};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Subtypes are below a type, and supertypes are above it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Below,
    Above,
}

impl Direction {
    pub fn flipped(self) -> Direction {
        match self {
            Direction::Below => Direction::Above,
            Direction::Above => Direction::Below,
        }
    }
}

type GuessSet = IndexSet<Guess, FxBuildHasher>;

/// The bounds of one unknown.
///
/// Each side has the unknowns that are directly next to this one, and all the types that can be reached on that
/// side through any number of unknowns. Unknowns that are next to each other have the same level.
#[derive(Clone, Default)]
pub(super) struct Bounds {
    /// What flows into the unknown.
    pub below: GuessSet,
    /// What the unknown flows to, and so what is asked of it.
    pub above: GuessSet,
}

impl Bounds {
    pub fn side(&self, direction: Direction) -> &GuessSet {
        match direction {
            Direction::Below => &self.below,
            Direction::Above => &self.above,
        }
    }

    pub fn side_mut(&mut self, direction: Direction) -> &mut GuessSet {
        match direction {
            Direction::Below => &mut self.below,
            Direction::Above => &mut self.above,
        }
    }
}

/// What the bounded guesser keeps for the phrase as a whole.
#[derive(Default)]
pub(super) struct Collected {
    /// The unknowns that no `let` has chosen a type for yet, the oldest first.
    pub unchosen: Vec<Guess>,
    /// For each `let` that is being read, where its own unknowns start in `unchosen`.
    pub let_starts: Vec<usize>,
    /// The pairs of types whose parts have been made to flow. With it, a flow between recursive types ends.
    pub related: IndexSet<Subtyping, FxBuildHasher>,
    pub escapes: Vec<Escape>,
}

/// A flow that is held back: from the `Self` of a class to an unknown outside the `let` of that class.
/// `bounded/escapes.rs` says why.
#[derive(Clone, Copy)]
pub(super) struct Escape {
    pub this: Guess,
    pub to: Guess,
}
