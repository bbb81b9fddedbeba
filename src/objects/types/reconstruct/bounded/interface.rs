//! The interface of a `let`: the places in its type, each with the best type for it.
//!
//! `(α → β) → γ` has five places. The whole, `α` and `γ` are *outputs*, where the definition hands out a value.
//! `α → β` and `β` are *inputs*, where it is given one. The best type for an output is the least, and the best type
//! for an input is the greatest. `explore` finds the places, and `impose` builds their types.
//!
//! So a [`Place`] is a position in a type. It has nothing to do with `Solver::place`, which is one in the program.

use crate::objects::types::graph::Shape;
use crate::objects::types::reconstruct::bounds::Direction;
use crate::objects::types::reconstruct::guess::Guess;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Input,
    Output,
}

impl Role {
    /// Where the bounds lie that decide the type: what is asked of an input, and what flows into an output.
    pub fn direction(self) -> Direction {
        match self {
            Role::Input => Direction::Above,
            Role::Output => Direction::Below,
        }
    }

    pub fn flipped(self) -> Role {
        match self {
            Role::Input => Role::Output,
            Role::Output => Role::Input,
        }
    }
}

/// The meet of some guesses as an input, or their join as an output.
///
/// There are several guesses in a part of a join or meet. The join of `<m: α>` and `<m: β>` has a method `m`, and
/// the place of its type has both `α` and `β`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// These are resolved and sorted, so that a recursive type comes back to an equal place.
    pub nodes: Vec<Guess>,
    pub role: Role,
    /// Whether it is inside a class type or a reference, where a type cannot be replaced by a subtype.
    pub is_invariant: bool,
}

/// The position of a place in [`Interface::places`].
pub(super) type PlaceId = usize;

/// What has been found out about one place.
pub(super) struct Finding {
    /// The types that are asked of an input, or that flow into an output. They are sorted.
    pub types: Vec<Guess>,
    pub form: Form,
    /// How the place was first reached. The place of the whole type has no parent.
    pub parent: Option<Parent>,
}

/// The best type for a place.
pub(super) enum Form {
    /// Nothing is known but the sort.
    Unconstrained,
    /// A type that is there already.
    Existing(Guess),
    /// The join or meet of several types. Its parts are other places.
    Combined(Shape<PlaceId>),
}

#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub place: PlaceId,
    /// If the parent is a join of several object types: the method of it that the child is. A join may leave it out.
    pub optional_method: Option<Symbol>,
}

#[derive(Default)]
pub(super) struct Interface {
    pub places: IndexMap<Place, Finding, FxBuildHasher>,
}

impl Interface {
    pub fn place(&self, id: PlaceId) -> &Place {
        let (place, _) = self.places.get_index(id).expect("only the id of a known place is handed out");
        place
    }

    pub fn finding(&self, id: PlaceId) -> &Finding {
        &self.places[id]
    }

    pub fn finding_mut(&mut self, id: PlaceId) -> &mut Finding {
        &mut self.places[id]
    }

    /// The parent of a place, the parent of that one, and so on up to the whole type.
    pub fn ancestors(&self, id: PlaceId) -> impl Iterator<Item = Parent> {
        std::iter::successors(self.finding(id).parent, |parent| self.finding(parent.place).parent)
    }
}
