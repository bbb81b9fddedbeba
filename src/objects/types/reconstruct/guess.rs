//! A guess is a type that may still have unknowns in it.
//!
//! It is a node of the solver's graph, and its [`State`] changes as more is learnt. In `fun o -> o#size + 1`, the
//! plain guesser takes the type of `o` from `Unknown` to `Open`, with a method `size` whose own type is first
//! `Unknown`, and then `Solved` to `int`.

use crate::objects::types::graph::{Fields, Shape, Ty};
use crate::source::Symbol;
use std::rc::Rc;

/// The number of a node in the solver's graph. Of two guesses, the older one is the smaller.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Guess(u32);

impl Guess {
    pub fn from_index(index: usize) -> Guess {
        Guess(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The demand that `lower` be a subtype of `upper`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Subtyping {
    pub lower: Guess,
    pub upper: Guess,
}

#[derive(Clone)]
pub(super) enum State {
    /// No type has been chosen yet.
    Unknown,
    /// An unknown object type that has at least these methods. The `Self` of a class is one. The plain guesser
    /// also makes one of each unknown that is sent a message.
    Open(Rc<Fields<Guess>>),
    /// The self type of a class without `Self`, while its body is read. It gains methods as an `Open` type does,
    /// but is never replaced by another type.
    OpenSelf(Rc<Fields<Guess>>),
    /// The same unknown as another.
    Link(Guess),
    /// An unknown that has become a type. If a value made it so, another value may widen it.
    Solved { to: Guess, is_widenable: bool },
    /// A type whose outermost form is settled, such as an arrow. Its parts are guesses again.
    Known(Shape<Guess>),
    /// A type of the checker without variables. It becomes `Known` when it is first looked at, so that a large
    /// type is copied only as far as it is used.
    Imported(Ty),
}

impl State {
    /// The guesses that this state points to.
    pub fn children(&self) -> Vec<Guess> {
        match self {
            State::Unknown | State::Imported(_) => Vec::new(),
            State::Open(methods) | State::OpenSelf(methods) => methods.values().copied().collect(),
            State::Link(to) | State::Solved { to, .. } => vec![*to],
            State::Known(shape) => shape.children(),
        }
    }

    /// Whether it is a type variable, or would become one if a `let` generalised it.
    pub fn is_variable(&self) -> bool {
        matches!(self, State::Unknown | State::Open(_) | State::Known(Shape::Variable(_)))
    }

    /// The methods so far, if it is some kind of object type.
    pub fn methods(&self) -> Option<&Rc<Fields<Guess>>> {
        match self {
            State::Open(methods) | State::OpenSelf(methods) | State::Known(Shape::Object(methods)) => {
                Some(methods)
            }
            State::Unknown | State::Link(_) | State::Solved { .. } | State::Known(_) | State::Imported(_) => {
                None
            }
        }
    }
}

/// The thing in the program whose type a guess is, so that an error can say where an annotation would help.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Parameter(Symbol),
    /// The result of a recursive function.
    Recursion(Symbol),
    Method(Symbol),
    Attribute(Symbol),
    /// A type variable of a polymorphic name, at one use of that name.
    Instance(Symbol),
}
