//! Where a piece of code finds the names that are free in it.

use super::code::Register;
use super::heap::Root;
use super::program::{FunctionId, LayoutId};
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Register(Register),
    Field {
        of: Register,
        index: u32,
    },
    /// A value that is not on the heap.
    Immediate(Word),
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
        let (mut bindings, mut captured) = (BTreeMap::new(), Vec::new());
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
        Kind::Variable { index, .. } => _ = names.insert(Name::Variable(index - depth.variables), None),
        Kind::Attribute { name, index } => {
            _ = names.insert(Name::Attribute(index - depth.attributes), Some(name))
        }
        _ => limits::deep(|| {
            term.kind().for_each_child(|child, under| collect_free_names(child, depth.plus(under), names))
        }),
    }
}

pub(super) fn free_names(term: &Term) -> FreeNames {
    let mut names = FreeNames::from_iter(term.mentions_self().then_some((Name::This, None)));
    collect_free_names(term, Depth::default(), &mut names);
    names
}

/// The items of an object or class, each with the attribute binders between it and the outside.
pub(super) fn items_with_depth(object_or_class: &Term) -> impl Iterator<Item = (&Term, Depth)> {
    let (Kind::Object(_, body) | Kind::Class(_, body)) = object_or_class.kind() else {
        unreachable!("only objects and classes have bodies")
    };
    body.items().scan(Depth::default(), |depth, item| {
        let here = *depth;
        depth.attributes += match item.kind() {
            Kind::Val(..) => 1,
            Kind::Inherit(heritage, ..) => heritage.attributes.len() as u32,
            _ => 0,
        };
        Some((item, here))
    })
}
