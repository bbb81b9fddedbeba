//! What the walk over a phrase notes for the checker.
//!
//! The notes hold guesses, which go on changing until the walk ends. Then `proposal` turns each field of [`Notes`]
//! into the checker's field for the same thing.

use super::guess::Guess;
use crate::objects::syntax::{InheritedAttributes, Site};
use crate::objects::types::elaborate::Constraint;
use crate::objects::types::graph::Ty;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Notes {
    /// The type of each binder and coercion whose annotation is absent or has holes.
    pub annotations: Vec<TypeNote>,
    /// The type of each attribute without an annotation. It needs one only if it may differ from that of its value.
    pub attributes: Vec<TypeNote>,
    pub generalised: Vec<SchemeNote>,
    pub instances: Vec<InstanceNote>,
    /// The written bounds of type variables.
    pub constraints: Vec<Constraint<Guess>>,
    /// For an annotation inside a class, what `Self` means there.
    pub selves: Vec<TypeNote>,
    /// What each `=` and `<>` compares.
    pub compared: Vec<TypeNote>,
    /// The guess for each weak variable of the definitions that the phrase uses.
    pub weak: FxHashMap<Ty, Guess>,
    /// The attributes of the class at each `inherit`. These are for the parser, and not for the checker.
    pub inherited: InheritedAttributes,
}

pub(super) struct TypeNote {
    pub site: Site,
    pub guess: Guess,
}

/// What the `let` or `rec` at `site` has generalised.
pub(super) struct SchemeNote {
    pub site: Site,
    pub polytype: Polytype,
}

/// What the use of a polymorphic name at `site` puts for the variables of that name.
pub(super) struct InstanceNote {
    pub site: Site,
    pub arguments: Vec<TypeArgument>,
}

pub(super) struct TypeArgument {
    pub variable: Quantified,
    pub guess: Guess,
}

/// A type variable of a polymorphic name.
#[derive(Clone, Copy)]
pub(super) enum Quantified {
    /// The name is a constant or an earlier definition, so the checker knows the variable.
    Global(Ty),
    /// The name is bound in this phrase.
    Local(Guess),
}

/// A type scheme over guesses: `ty`, for all `variables`.
#[derive(Clone)]
pub(super) struct Polytype {
    pub variables: Rc<[Guess]>,
    pub ty: Guess,
}

impl Polytype {
    pub fn monomorphic(ty: Guess) -> Polytype {
        Polytype { variables: Rc::default(), ty }
    }

    /// What the instance that made these `copies` has put for each variable.
    pub fn arguments(&self, copies: &FxHashMap<Guess, Guess>) -> Vec<TypeArgument> {
        self.variables
            .iter()
            .map(|variable| TypeArgument { variable: Quantified::Local(*variable), guess: copies[variable] })
            .collect()
    }
}
