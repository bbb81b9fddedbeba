//! Well-typed terms, directed by their types: each typing rule is read from its conclusion up.
//!
//! To get a term of type `int`, the generator may pick the rule for application and the type `bool`, and then needs
//! terms of the types `bool -> int` and `bool`. Annotations are written between `«` and `»`, so that they can be
//! erased afterwards.
//!
//! The `generator` knows the language, and a `scope` the names. `terms` has the forms that give a term of any type,
//! `values` those for one kind of type, `bodies` the objects and classes, and `data` the tuples, lists and references.

mod bodies;
mod data;
mod generator;
mod scope;
mod terms;
mod values;

use super::types::{Features, Type};
use crate::settings::Language::{self, *};
use crate::theorems::dice::Dice;
use generator::Generator;
use scope::Scope;

/// The languages that need annotations.
pub const TYPED: [Language; 6] = [Lto, Lsub, Lco, Lrt, Lsrt, Ltc];

pub struct Program {
    pub annotated: String,
    /// Without the annotations of its binders.
    pub erased: String,
    /// A type that it fits.
    pub ty: Type,
}

pub fn program(dice: &mut Dice, language: Language) -> Program {
    program_with_flaws(dice, language, 0)
}

/// Up to `flaws` subterms get a type that is slightly wrong. Such programs find the holes of a type system.
pub fn program_with_flaws(dice: &mut Dice, language: Language, flaws: usize) -> Program {
    let features = Features::of(language);
    let ty = if dice.one_in(2) { features.any_type(dice, 2) } else { Type::Int };
    let text = Generator::new(dice, features, flaws).term(&ty, &Scope::default(), 5);
    // Every second part is an annotation.
    let parts = || text.split(['«', '»']);
    Program { annotated: parts().collect(), erased: parts().step_by(2).collect(), ty }
}
