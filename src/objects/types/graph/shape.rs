//! One node of the graph of types.
//!
//! Most of what is here is generic in what the parts of a type are, since reconstruction has nodes of its own.

use crate::objects::syntax::Former;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

/// A type, as the number of its node. Two different nodes may be equivalent types, so `==` only tells that they are
/// the very same. A node that is made later has a larger number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Ty(pub(super) u32);

/// The top level of a type.
#[derive(Clone)]
pub(crate) enum Shape<T = Ty> {
    Int,
    Bool,
    Unit,
    /// `τ → τ'`
    Arrow(T, T),
    /// `string`, a tuple type, `τ list` or `τ ref`.
    Data(Former, Rc<[T]>),
    /// `<m: τ; …>`
    Object(Rc<Fields<T>>),
    /// `ζ(τ : φ)`, where `this` is the self type `τ`.
    Class {
        this: T,
        attributes: Rc<Attributes<T>>,
        methods: Rc<Fields<T>>,
    },
    /// A type variable. It is equivalent only to itself.
    Variable(Range<T>),
}

/// Labels with their types, in the order in which they were written.
pub(crate) type Fields<T = Ty> = IndexMap<Symbol, T, FxBuildHasher>;

pub(crate) type Attributes<T = Ty> = Fields<Attribute<T>>;

/// An attribute in a class type. Whether it is mutable is no part of `ty`, so no type variable can stand for that.
#[derive(Clone, Copy)]
pub(crate) struct Attribute<T = Ty> {
    pub ty: T,
    pub is_mutable: bool,
}

/// The parts of a [`Shape::Class`].
pub(crate) struct ClassType<T = Ty> {
    pub this: T,
    pub attributes: Rc<Attributes<T>>,
    pub methods: Rc<Fields<T>>,
}

/// The bounds of a variable. Both are object types, and where there is a lower one there is an upper one.
#[derive(Clone, Copy)]
pub(crate) struct Range<T = Ty> {
    pub lower: Option<T>,
    pub upper: Option<T>,
}

impl<T> Range<T> {
    /// That of a variable which may stand for any type.
    pub const ANY: Range<T> = Range { lower: None, upper: None };

    pub fn below(upper: T) -> Range<T> {
        Range { lower: None, upper: Some(upper) }
    }

    /// The bounds that there are, the upper one first.
    pub fn bounds(self) -> impl Iterator<Item = T> {
        self.upper.into_iter().chain(self.lower)
    }
}

impl<T: Copy> Shape<T> {
    pub fn as_class(&self) -> Option<ClassType<T>> {
        let Shape::Class { this, attributes, methods } = self else { return None };
        Some(ClassType { this: *this, attributes: attributes.clone(), methods: methods.clone() })
    }

    /// The nodes that this one points at. For a variable these are its bounds.
    pub fn children(&self) -> Vec<T> {
        match self {
            Shape::Int | Shape::Bool | Shape::Unit => Vec::new(),
            Shape::Arrow(parameter, result) => vec![*parameter, *result],
            Shape::Data(_, parts) => parts.to_vec(),
            Shape::Object(methods) => methods.values().copied().collect(),
            Shape::Class { this, attributes, methods } => {
                let mut children = vec![*this];
                children.extend(attributes.values().map(|attribute| attribute.ty));
                children.extend(methods.values());
                children
            }
            Shape::Variable(range) => range.bounds().collect(),
        }
    }

    /// The same shape, with each child replaced.
    pub fn map<U>(&self, mut replace: impl FnMut(T) -> U) -> Shape<U> {
        match self {
            Shape::Int => Shape::Int,
            Shape::Bool => Shape::Bool,
            Shape::Unit => Shape::Unit,
            Shape::Arrow(parameter, result) => Shape::Arrow(replace(*parameter), replace(*result)),
            Shape::Data(former, parts) => Shape::Data(*former, parts.iter().copied().map(replace).collect()),
            Shape::Object(methods) => Shape::Object(map_fields(methods, replace)),
            Shape::Class { this, attributes, methods } => {
                let attributes = map_fields(attributes, |Attribute { ty, is_mutable }| Attribute {
                    ty: replace(ty),
                    is_mutable,
                });
                let methods = map_fields(methods, &mut replace);
                Shape::Class { this: replace(*this), attributes, methods }
            }
            Shape::Variable(Range { lower, upper }) => {
                Shape::Variable(Range { upper: upper.map(&mut replace), lower: lower.map(replace) })
            }
        }
    }
}

fn map_fields<T: Copy, U>(fields: &Fields<T>, mut replace: impl FnMut(T) -> U) -> Rc<Fields<U>> {
    Rc::new(fields.iter().map(|(name, field)| (*name, replace(*field))).collect())
}

/// The attributes with their types alone.
pub(crate) fn attribute_types<T: Copy>(attributes: &Attributes<T>) -> Fields<T> {
    attributes.iter().map(|(name, attribute)| (*name, attribute.ty)).collect()
}

/// The first attribute that both have, but that is mutable in only one of them.
pub(crate) fn mutable_in_one<T>(left: &Attributes<T>, right: &Attributes<T>) -> Option<Symbol> {
    for (name, attribute) in left {
        if right.get(name).is_some_and(|other| other.is_mutable != attribute.is_mutable) {
            return Some(*name);
        }
    }
    None
}
