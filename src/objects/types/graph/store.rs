//! The graph itself: all the types of a session, and what has been found out about them.

use super::scheme::Scheme;
use super::shape::{Range, Shape, Ty};
use crate::objects::syntax::{Former, Operator, TypeDefinition};
use crate::objects::types::relation::Relation;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Nodes are only ever added. The other files of `types` give this their own methods.
pub(crate) struct Types {
    shapes: Vec<Shape>,
    /// The nodes that are known to reach no variable.
    pub(super) ground: FxHashSet<Ty>,
    /// The answers that [`Types::variables`] has given.
    pub(super) variables_in: FxHashMap<Ty, Rc<[Ty]>>,
    /// The comparisons that have succeeded, each with its left and its right type.
    pub(in crate::objects::types) proved: FxHashSet<(Relation, Ty, Ty)>,
    /// The answers that [`Types::constant`] has given.
    pub(in crate::objects::types) constants: FxHashMap<Option<Operator>, Scheme>,
    /// The definitions made by `type` and `class`, under a hash that equivalent types share.
    pub(in crate::objects::types) names: FxHashMap<u64, Vec<Rc<TypeDefinition>>>,
}

/// The nodes that every graph starts with.
impl Ty {
    pub const INT: Ty = Ty(0);
    pub const BOOL: Ty = Ty(1);
    pub const UNIT: Ty = Ty(2);
    const INT_TO_INT: Ty = Ty(3);
    /// `int → int → int`
    pub const ARITHMETIC: Ty = Ty(4);
    const INT_TO_BOOL: Ty = Ty(5);
    /// `int → int → bool`
    pub const COMPARISON: Ty = Ty(6);
    /// `bool → bool`
    pub const NEGATION: Ty = Ty(7);
    pub const TEXT: Ty = Ty(8);
}

impl Default for Types {
    fn default() -> Types {
        // These stand in the order of the constants above.
        let shapes = vec![
            Shape::Int,
            Shape::Bool,
            Shape::Unit,
            Shape::Arrow(Ty::INT, Ty::INT),
            Shape::Arrow(Ty::INT, Ty::INT_TO_INT),
            Shape::Arrow(Ty::INT, Ty::BOOL),
            Shape::Arrow(Ty::INT, Ty::INT_TO_BOOL),
            Shape::Arrow(Ty::BOOL, Ty::BOOL),
            Shape::Data(Former::Text, Rc::default()),
        ];
        Types {
            ground: (0..shapes.len() as u32).map(Ty).collect(),
            shapes,
            variables_in: FxHashMap::default(),
            proved: FxHashSet::default(),
            constants: FxHashMap::default(),
            names: FxHashMap::default(),
        }
    }
}

impl Types {
    pub fn shape(&self, ty: Ty) -> &Shape {
        &self.shapes[ty.0 as usize]
    }

    /// A node of this shape. `int`, `bool` and `unit` have one node each, and any other shape gets a new one.
    pub fn add(&mut self, shape: Shape) -> Ty {
        match shape {
            Shape::Int => Ty::INT,
            Shape::Bool => Ty::BOOL,
            Shape::Unit => Ty::UNIT,
            _ => {
                self.shapes.push(shape);
                Ty(self.shapes.len() as u32 - 1)
            }
        }
    }

    /// A tuple, list or reference type with these parts.
    pub fn data(&mut self, former: Former, parts: &[Ty]) -> Ty {
        self.add(Shape::Data(former, parts.into()))
    }

    /// `τ1 → … → τn → result`
    pub fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        let mut ty = result;
        for parameter in parameters.iter().rev() {
            ty = self.add(Shape::Arrow(*parameter, ty));
        }
        ty
    }

    /// A new variable without bounds. [`Types::define`] can give it another shape, which may mention the node itself.
    /// That is how cycles are made.
    pub fn declare(&mut self) -> Ty {
        self.add(Shape::Variable(Range::ANY))
    }

    pub fn define(&mut self, ty: Ty, shape: Shape) {
        self.shapes[ty.0 as usize] = shape;
    }
}
