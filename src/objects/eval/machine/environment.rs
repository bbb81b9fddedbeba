//! Where a piece of code finds the names that are free in it.
//!
//! A closure copies the values of its free names into its own fields. In `let y = f 1 in λx. x + y`, the λ finds
//! `y` in field 0 of register 0, which holds the closure while it runs.

use super::code::Register;
use super::heap::Root;
use super::ids::{FunctionId, LayoutId};
use super::word::Word;
use crate::limits;
use crate::objects::syntax::{Depth, Kind, Term};
use crate::source::Symbol;
use std::collections::BTreeMap;

/// A free name of a term, counted from just outside it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Name {
    Variable(u32),
    Attribute(u32),
    This,
}

/// Where a value is while the code runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Register(Register),
    Field {
        of: Register,
        index: u32,
    },
    /// A value that is not on the heap.
    Immediate(Word),
    /// A constant on the heap.
    Root(Root),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Binding {
    pub place: Place,
    pub knowledge: Knowledge,
}

/// What the compiler knows about a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Knowledge {
    Nothing,
    /// It is a closure of this function.
    Closure(FunctionId),
    /// The name stands for a `rec` term. Its closure is its value, unless it has no parameters and must be run.
    Recursion(FunctionId),
    /// The name is a mutable attribute, and the place holds its cell.
    Cell,
    /// Self, as the methods of one layer of its layout see it.
    This {
        layout: LayoutId,
        layer: u32,
    },
}

impl From<Place> for Binding {
    fn from(place: Place) -> Binding {
        Binding { place, knowledge: Knowledge::Nothing }
    }
}

/// Captured values are fields of register 0. Constants are not captured at all.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Environment {
    pub bindings: BTreeMap<Name, Binding>,
    pub captures: usize,
}

impl Environment {
    /// The environment for code that is to see `outside`, and the places to capture for it, in order.
    pub fn capturing(outside: impl Iterator<Item = (Name, Binding)>) -> (Environment, Vec<Place>) {
        let mut bindings = BTreeMap::new();
        let mut captured = Vec::new();
        for (name, mut binding) in outside {
            if matches!(binding.place, Place::Register(_) | Place::Field { .. }) {
                let field = Place::Field { of: 0, index: captured.len() as u32 };
                captured.push(std::mem::replace(&mut binding.place, field));
            }
            bindings.insert(name, binding);
        }
        (Environment { bindings, captures: captured.len() }, captured)
    }

    /// The binding of `name`, if the captures are the fields of register `of` from `offset` on.
    pub fn relocated(&self, name: Name, of: Register, offset: usize) -> Binding {
        let mut binding = self.bindings[&name];
        if let Place::Field { index, .. } = binding.place {
            binding.place = Place::Field { of, index: index + offset as u32 };
        }
        binding
    }
}

/// Free names, each attribute with its spelling.
pub(super) type FreeNames = BTreeMap<Name, Option<Symbol>>;

/// Adds the variables and attributes that are free in `term` beyond `depth` binders.
pub(super) fn collect_free_names(term: &Term, depth: Depth, names: &mut FreeNames) {
    let needs = term.needs();
    if needs.variables <= depth.variables && needs.attributes <= depth.attributes {
        return;
    }
    match *term.kind() {
        Kind::Variable { index, .. } => {
            names.insert(Name::Variable(index - depth.variables), None);
        }
        Kind::Attribute { name, index } => {
            names.insert(Name::Attribute(index - depth.attributes), Some(name));
        }
        _ => limits::deep(|| {
            term.kind().for_each_child(|child, under| collect_free_names(child, depth.plus(under), names))
        }),
    }
}

pub(super) fn free_names(term: &Term) -> FreeNames {
    let mut names = FreeNames::new();
    if term.mentions_self() {
        names.insert(Name::This, None);
    }
    collect_free_names(term, Depth::default(), &mut names);
    names
}

/// The items of an object or class, each with the attribute binders between it and the outside.
pub(super) fn items_with_depth(object_or_class: &Term) -> impl Iterator<Item = (&Term, Depth)> {
    let (Kind::Object(_, body) | Kind::Class(_, body)) = object_or_class.kind() else {
        unreachable!("only objects and classes have bodies")
    };
    let mut depth = Depth::default();
    body.items().map(move |item| {
        let here = depth;
        // An item binds its attributes in its last child, which is the rest of the body.
        item.kind().for_each_child(|_, under| depth = here.plus(under));
        (item, here)
    })
}
