//! The state of the walk: the context Γ, the solver, and what has been put off until more is known.

use crate::objects::syntax::Site;
use crate::objects::types::elaborate::Elaborator;
use crate::objects::types::graph::{Attributes, Fields, Ty};
use crate::objects::types::reconstruct::guess::Guess;
use crate::objects::types::reconstruct::notes::{Notes, Polytype};
use crate::objects::types::reconstruct::options::{Guesser, Scope};
use crate::objects::types::reconstruct::solver::Solver;
use crate::objects::types::{Types, Typing};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(in crate::objects::types::reconstruct) struct Inference<'a> {
    pub solver: Solver<'a>,
    pub notes: Notes,
    pub(super) typing: &'a Typing<'a>,
    pub(super) scope: Scope,

    /// The variables of Γ, the innermost last.
    pub(super) variables: Vec<Variable>,
    /// The rest of Γ, inside the methods of an object or class.
    pub(super) body: Option<Body>,
    /// The text of each enclosing term that has a level of its own, the outermost first.
    pub(super) level_extents: Vec<Span>,
    /// The level at which the phrase as a whole generalises.
    pub(super) phrase_level: u32,

    /// Reads written types. Each `_`, `'a` and `Self` in one is a *hole*, for which it makes a variable.
    pub(super) elaborator: Elaborator,
    /// The guess for each hole, and for each part of a written type that has one in it.
    pub(super) holes: FxHashMap<Ty, Guess>,
    /// The upper bounds that have been written for a hole.
    pub(super) written_bounds: FxHashMap<Guess, Vec<Guess>>,

    /// The operand type of each `=` and `<>` that may still turn out to compare something other than integers.
    pub(super) open_comparisons: Vec<Guess>,
    /// Each `new` whose class is still unknown, as that of a class that instantiates itself is.
    pub(super) waiting_new_terms: Vec<NewTerm>,
}

pub(super) struct Variable {
    pub polytype: Polytype,
    /// Where it has been used. This is kept only for a recursive class, whose instance is found after its uses.
    pub uses: Option<Vec<Site>>,
}

impl Variable {
    pub fn monomorphic(ty: Guess) -> Variable {
        Variable { polytype: Polytype::monomorphic(ty), uses: None }
    }
}

/// What the methods of an object or class can see of it.
pub(super) struct Body {
    /// The type of self.
    pub this: Guess,
    pub attributes: Attributes<Guess>,
    /// The methods of each base class, for `super#m`.
    pub bases: Vec<Rc<Fields<Guess>>>,
}

/// The types of `new e`.
pub(super) struct NewTerm {
    /// The type of `e`.
    pub class: Guess,
    /// The type of the whole term.
    pub instance: Guess,
    /// Where `e` stands.
    pub place: Span,
}

impl<'a> Inference<'a> {
    pub fn new(
        typing: &'a Typing<'a>,
        guesser: Guesser,
        scope: Scope,
        types: &'a mut Types,
    ) -> Inference<'a> {
        Inference {
            solver: Solver::new(types, guesser),
            notes: Notes::default(),
            typing,
            scope,
            variables: Vec::new(),
            body: None,
            level_extents: Vec::new(),
            phrase_level: 1,
            elaborator: Elaborator::default(),
            holes: FxHashMap::default(),
            written_bounds: FxHashMap::default(),
            open_comparisons: Vec::new(),
            waiting_new_terms: Vec::new(),
        }
    }
}
