//! Takes several types apart side by side, as their join or meet needs.
//!
//! The parts of `a → b` and `c → d` are the parameters `[a, c]` and the results `[b, d]`. Those of `<m: a>` and
//! `<m: b; n: c>` are `m: [a, b]` and `n: [c]`.

use crate::objects::syntax::Former;
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::guess::{Guess, State};
use crate::objects::types::reconstruct::solver::Solver;

/// The form of a type that is ordered part by part, and whose subtypes all have the same parts: an arrow, a tuple
/// or a list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Structure {
    Arrow,
    Data { former: Former, size: usize },
}

/// A type that has a [`Structure`], taken apart.
pub(super) struct Structured {
    pub structure: Structure,
    pub parts: Vec<Guess>,
}

impl Structured {
    pub fn of(state: &State) -> Option<Structured> {
        match state {
            State::Known(Shape::Arrow(parameter, result)) => {
                Some(Structured { structure: Structure::Arrow, parts: vec![*parameter, *result] })
            }
            State::Known(Shape::Data(former, parts)) if former.is_covariant() => {
                let structure = Structure::Data { former: *former, size: parts.len() };
                Some(Structured { structure, parts: parts.to_vec() })
            }
            _ => None,
        }
    }
}

impl Structure {
    /// Only the parameter of an arrow is ordered the other way round.
    pub fn is_contravariant_in(self, position: usize) -> bool {
        self == Structure::Arrow && position == 0
    }

    /// Puts a type of this structure together again.
    pub fn shape<T: Copy>(self, parts: Vec<T>) -> Shape<T> {
        match self {
            Structure::Arrow => Shape::Arrow(parts[0], parts[1]),
            Structure::Data { former, .. } => Shape::Data(former, parts.into()),
        }
    }
}

pub(super) enum Parts {
    /// For each position in the structure, the part that each type has there.
    Structure(Structure, Vec<Vec<Guess>>),
    /// For each method, its type in each of the types that have it.
    Object(Fields<Vec<Guess>>),
}

impl Solver<'_> {
    /// The parts of resolved `types`. These have one form unless there is a conflict. In that case the first
    /// structure among them counts, and the types that lack it are left out.
    pub(super) fn parts(&mut self, types: &[Guess]) -> Parts {
        let methods = self.methods_side_by_side(types);
        self.spend(types.len() + methods.len());

        let mut structured = types.iter().filter_map(|ty| Structured::of(&self[*ty].state));
        let Some(first) = structured.next() else { return Parts::Object(methods) };
        let mut positions: Vec<Vec<Guess>> = first.parts.iter().map(|part| vec![*part]).collect();
        for next in structured {
            if next.structure == first.structure {
                for (position, part) in positions.iter_mut().zip(next.parts) {
                    position.push(part);
                }
            }
        }
        Parts::Structure(first.structure, positions)
    }

    fn methods_side_by_side(&self, types: &[Guess]) -> Fields<Vec<Guess>> {
        let mut all: Fields<Vec<Guess>> = Fields::default();
        for &ty in types {
            let Some(methods) = self[ty].state.methods() else { continue };
            for (&name, &method) in methods.iter() {
                all.entry(name).or_default().push(method);
            }
        }
        all
    }
}
