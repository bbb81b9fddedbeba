//! What the parser is told from outside, beyond the text and the definitions so far.
//!
//! Some phrases are read more than once. The list in `inherit c` may be left out, for example, and only the type of
//! `c` tells which names are attributes; a second reading then knows. And a premise in written work is a part of a
//! larger term, whose attributes and self it may mention.

use crate::objects::eval::Location;
use crate::source::Symbol;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How to read a phrase, after what an earlier reading of it has found out.
#[derive(Default)]
pub(crate) struct Reading {
    pub inherited: InheritedAttributes,
    /// Every `if` has its `else`, so that no line break before it ends the phrase.
    pub awaits_else: bool,
    /// As in OCaml, a class and a value of one name do not hide each other.
    pub keeps_classes_apart: bool,
    /// Only written work has them.
    pub surroundings: Option<Surroundings>,
}

/// An attribute of a base class.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Inherited {
    pub name: Symbol,
    pub is_mutable: bool,
}

/// The attributes of the class at each `inherit`, by the place of its keyword.
pub(crate) type InheritedAttributes = FxHashMap<u32, Vec<Inherited>>;

/// What surrounds the subject of a judgement.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// In evaluation, the objects and classes that it is part of, the nearest last.
    pub frames: Vec<Frame>,
    /// In typing, the names of `Γ`, each with its attributes if it is a class. They are read as free.
    pub context: Option<FxHashMap<Symbol, Vec<Inherited>>>,
    /// The cell that each `@n` means.
    pub cells: Rc<FxHashMap<u64, Location>>,
}

/// What an object or class has bound before the place where the subject stands.
#[derive(Clone)]
pub(crate) struct Frame {
    /// Its name for self.
    pub this: Symbol,
    pub attributes: Vec<Inherited>,
    /// For each `inherit`, the name after its `as`.
    pub aliases: Vec<Option<Symbol>>,
}

impl Frame {
    pub fn new(this: Symbol) -> Frame {
        Frame { this, attributes: Vec::new(), aliases: Vec::new() }
    }
}
