//! Types as nodes of one cyclic graph.
//!
//! A type stands for its infinite unfolding, so μ is just an edge back and needs no substitution. A small graph
//! can have a huge unfolding, so every walk remembers where it has been.

use super::Relation;
use crate::limits;
use crate::objects::syntax::{Former, Operator, TypeDefinition};
use crate::source::Symbol;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::{hash::Hash, rc::Rc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Ty(u32);

pub(crate) type Fields<T = Ty> = IndexMap<Symbol, T, FxBuildHasher>;

/// An attribute in a class type. Whether it is mutable stands beside its type, where no variable can stand for it.
#[derive(Clone, Copy)]
pub(crate) struct Attribute<T = Ty> {
    pub ty: T,
    pub is_mutable: bool,
}

pub(crate) type Attributes<T = Ty> = Fields<Attribute<T>>;

/// The attributes with their types alone.
pub(crate) fn attribute_types<T: Copy>(attributes: &Attributes<T>) -> Fields<T> {
    attributes.iter().map(|(name, attribute)| (*name, attribute.ty)).collect()
}

/// An attribute that both have, but that is mutable in only one of them.
pub(crate) fn mutable_in_one<T>(left: &Attributes<T>, right: &Attributes<T>) -> Option<Symbol> {
    let differs =
        |name: &Symbol| right.get(name).is_some_and(|other| other.is_mutable != left[name].is_mutable);
    left.keys().copied().find(differs)
}

/// One level of a type. Reconstruction uses the same shapes over its own nodes.
#[derive(Clone)]
pub(crate) enum Shape<T = Ty> {
    Int,
    Bool,
    Unit,
    Arrow(T, T),
    Data(Former, Rc<[T]>),
    Object(Rc<Fields<T>>),
    Class {
        this: T,
        attributes: Rc<Attributes<T>>,
        methods: Rc<Fields<T>>,
    },
    /// A rigid variable, equal only to itself.
    Variable(Range<T>),
}

/// The bounds of a variable. Both are object types, and where there is a lower one there is an upper one.
#[derive(Clone, Copy)]
pub(crate) struct Range<T = Ty> {
    pub lower: Option<T>,
    pub upper: Option<T>,
}

impl<T> Range<T> {
    pub const ANY: Range<T> = Range { lower: None, upper: None };

    pub fn below(upper: T) -> Range<T> {
        Range { lower: None, upper: Some(upper) }
    }
}

/// A type that holds for every choice of `variables` within their bounds.
#[derive(Clone)]
pub(crate) struct Scheme {
    pub variables: Rc<[Ty]>,
    pub ty: Ty,
    /// For a definition, the less general type that the plain guess found, if it found one. Class types have no
    /// subtypes, so a later phrase can have a type by way of this one that it has not by way of the better one.
    pub plainer: Option<Rc<Scheme>>,
    /// The other variables of a top-level type. Each stands for one type, which a later phrase may fix.
    pub weak: Rc<[Ty]>,
}

impl From<Ty> for Scheme {
    fn from(ty: Ty) -> Scheme {
        Scheme::new(Rc::default(), ty)
    }
}

impl Scheme {
    pub fn new(variables: Rc<[Ty]>, ty: Ty) -> Scheme {
        Scheme { variables, ty, plainer: None, weak: Rc::default() }
    }

    pub(super) fn or_plainer(self, is_wanted: bool) -> Scheme {
        self.plainer.as_deref().filter(|_| is_wanted).cloned().unwrap_or(self)
    }
}

impl<T: Copy> Shape<T> {
    pub fn children(&self) -> Vec<T> {
        match self {
            Shape::Int | Shape::Bool | Shape::Unit => Vec::new(),
            Shape::Arrow(parameter, result) => vec![*parameter, *result],
            Shape::Data(_, parts) => parts.to_vec(),
            Shape::Object(methods) => methods.values().copied().collect(),
            Shape::Class { this, attributes, methods } => {
                let attributes = attributes.values().map(|attribute| &attribute.ty);
                std::iter::once(this).chain(attributes).chain(methods.values()).copied().collect()
            }
            Shape::Variable(Range { lower, upper }) => upper.iter().chain(lower).copied().collect(),
        }
    }

    pub fn map<U>(&self, mut map: impl FnMut(T) -> U) -> Shape<U> {
        match self {
            Shape::Int => Shape::Int,
            Shape::Bool => Shape::Bool,
            Shape::Unit => Shape::Unit,
            Shape::Object(methods) => Shape::Object(map_fields(methods, map)),
            Shape::Class { this, attributes, methods } => {
                let attributes = map_fields(attributes, |Attribute { ty, is_mutable }| Attribute {
                    ty: map(ty),
                    is_mutable,
                });
                let methods = map_fields(methods, &mut map);
                Shape::Class { this: map(*this), attributes, methods }
            }
            Shape::Data(former, parts) => Shape::Data(*former, parts.iter().copied().map(map).collect()),
            Shape::Arrow(parameter, result) => Shape::Arrow(map(*parameter), map(*result)),
            Shape::Variable(Range { lower, upper }) => {
                Shape::Variable(Range { upper: upper.map(&mut map), lower: lower.map(map) })
            }
        }
    }
}

fn map_fields<T: Copy, U>(fields: &Fields<T>, mut map: impl FnMut(T) -> U) -> Rc<Fields<U>> {
    Rc::new(fields.iter().map(|(name, field)| (*name, map(*field))).collect())
}

/// The nodes that can be reached from `root`, each with whether it leads to one that `is_target`.
pub(super) fn survey<N: Copy + Eq + Hash>(
    root: N,
    mut children: impl FnMut(N) -> Vec<N>,
    is_target: impl Fn(N) -> bool,
) -> Vec<(N, bool)> {
    let mut nodes = IndexSet::<N, FxBuildHasher>::from_iter([root]);
    let mut parents: Vec<Vec<usize>> = vec![Vec::new()];
    let mut next = 0;
    while let Some(&node) = nodes.get_index(next) {
        for child in children(node) {
            limits::checkpoint();
            let index = nodes.insert_full(child).0;
            parents.resize(nodes.len(), Vec::new());
            parents[index].push(next);
        }
        next += 1;
    }
    let mut leads = vec![false; nodes.len()];
    let mut pending: Vec<usize> = (0..nodes.len()).filter(|&index| is_target(nodes[index])).collect();
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut leads[index], true) {
            pending.extend(&parents[index]);
        }
    }
    nodes.into_iter().zip(leads).collect()
}

pub(crate) struct Types {
    shapes: Vec<Shape>,
    /// Nodes that are known to reach no variable.
    ground: FxHashSet<Ty>,
    variables_in: FxHashMap<Ty, Rc<[Ty]>>,
    pub(super) proved: FxHashSet<(Relation, Ty, Ty)>,
    /// The types of the operators, and under `None` that of `[]`.
    pub(super) constants: FxHashMap<Option<Operator>, Scheme>,
    /// The `type` names, by a hash that equivalent types share.
    pub(super) names: FxHashMap<u64, Vec<Rc<TypeDefinition>>>,
}

impl Ty {
    pub const INT: Ty = Ty(0);
    pub const BOOL: Ty = Ty(1);
    pub const UNIT: Ty = Ty(2);
    pub const ARITHMETIC: Ty = Ty(4);
    pub const COMPARISON: Ty = Ty(6);
    pub const NEGATION: Ty = Ty(7);
    pub const TEXT: Ty = Ty(8);
}

impl Default for Types {
    fn default() -> Types {
        let shapes = vec![
            Shape::Int,
            Shape::Bool,
            Shape::Unit,
            Shape::Arrow(Ty::INT, Ty::INT),
            Shape::Arrow(Ty::INT, Ty(3)),
            Shape::Arrow(Ty::INT, Ty::BOOL),
            Shape::Arrow(Ty::INT, Ty(5)),
            Shape::Arrow(Ty::BOOL, Ty::BOOL),
            Shape::Data(Former::Text, Rc::default()),
        ];
        let ground = (0..shapes.len() as u32).map(Ty).collect();
        let (variables_in, proved, constants, names) = Default::default();
        Types { shapes, ground, variables_in, proved, constants, names }
    }
}

impl Types {
    pub fn shape(&self, ty: Ty) -> &Shape {
        &self.shapes[ty.0 as usize]
    }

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

    pub fn data(&mut self, former: Former, parts: &[Ty]) -> Ty {
        self.add(Shape::Data(former, parts.into()))
    }

    /// The part of a type that has this former and one part.
    pub fn inside(&self, former: Former, ty: Ty) -> Option<Ty> {
        match self.shape(ty) {
            Shape::Data(own, parts) if *own == former => parts.first().copied(),
            _ => None,
        }
    }

    /// A node whose shape is given later by [`Types::define`], so that the shape can mention the node.
    pub fn declare(&mut self) -> Ty {
        self.add(Shape::Variable(Range::ANY))
    }

    pub fn define(&mut self, ty: Ty, shape: Shape) {
        self.shapes[ty.0 as usize] = shape;
    }

    pub fn is_variable(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Variable(_))
    }

    pub fn range(&self, ty: Ty) -> Range {
        if let Shape::Variable(range) = self.shape(ty) { *range } else { Range::ANY }
    }

    /// The upper bound of a variable.
    pub fn bound(&self, ty: Ty) -> Option<Ty> {
        self.range(ty).upper
    }

    /// The class that a term of this type is, or gives once it has all its arguments.
    pub fn final_class(&self, mut ty: Ty) -> Option<Ty> {
        let mut seen = FxHashSet::default();
        while let (Shape::Arrow(_, result), true) = (self.shape(ty), seen.insert(ty)) {
            ty = *result;
        }
        matches!(self.shape(ty), Shape::Class { .. }).then_some(ty)
    }

    /// The self type of [`Types::final_class`].
    pub fn self_type(&self, ty: Ty) -> Option<Ty> {
        if let Shape::Class { this, .. } = self.shape(self.final_class(ty)?) { Some(*this) } else { None }
    }

    /// The nodes that can be reached from `roots`, but for those known to reach no variable.
    pub(super) fn reachable(&self, roots: impl IntoIterator<Item = Ty>) -> IndexSet<Ty, FxBuildHasher> {
        let mut nodes: IndexSet<Ty, _> = roots.into_iter().filter(|ty| !self.is_ground(*ty)).collect();
        let mut next = 0;
        while let Some(&node) = nodes.get_index(next) {
            limits::checkpoint();
            nodes.extend(self.shape(node).children().into_iter().filter(|child| !self.is_ground(*child)));
            next += 1;
        }
        nodes
    }

    /// Whether some part of `ty` contains itself with no object type in between, as `μt. t → int` does.
    pub fn recurs_outside_objects(&self, ty: Ty) -> bool {
        let parts = survey(ty, |part| self.shape(part).children(), |_| false);
        let mut is_finished = FxHashMap::default();
        parts.into_iter().any(|(part, _)| self.leads_to_cycle(part, &mut is_finished))
    }

    /// `is_finished` has the nodes that the search has entered, and says which it has left again.
    fn leads_to_cycle(&self, ty: Ty, is_finished: &mut FxHashMap<Ty, bool>) -> bool {
        if matches!(self.shape(ty), Shape::Object(_)) {
            return false;
        }
        if let Some(is_finished) = is_finished.get(&ty) {
            return !is_finished;
        }
        is_finished.insert(ty, false);
        let children = self.shape(ty).children();
        let found =
            limits::deep(|| children.into_iter().any(|child| self.leads_to_cycle(child, is_finished)));
        is_finished.insert(ty, true);
        found
    }

    /// The methods of an object type, or of a variable's bound.
    pub fn methods(&self, ty: Ty) -> Option<&Rc<Fields>> {
        if let Shape::Object(methods) = self.shape(self.bound(ty).unwrap_or(ty)) {
            Some(methods)
        } else {
            None
        }
    }

    /// The variables in `ty`, those in their bounds included.
    pub fn variables(&mut self, ty: Ty) -> Rc<[Ty]> {
        if self.ground.contains(&ty) {
            return Rc::default();
        }
        if let Some(known) = self.variables_in.get(&ty) {
            return known.clone();
        }
        let children = |node| match self.variables_in.get(&node) {
            Some(known) => known.to_vec(),
            None if self.ground.contains(&node) => Vec::new(),
            None => self.shape(node).children(),
        };
        let nodes = survey(ty, children, |node| self.is_variable(node));
        self.ground.extend(nodes.iter().filter(|(_, leads)| !leads).map(|(node, _)| *node));
        let found: Rc<[Ty]> =
            nodes.iter().map(|(node, _)| *node).filter(|node| self.is_variable(*node)).collect();
        self.variables_in.insert(ty, found.clone());
        found
    }

    /// Whether [`Types::variables`] has its answer at hand.
    pub(super) fn knows_variables_of(&self, ty: Ty) -> bool {
        self.ground.contains(&ty) || self.variables_in.contains_key(&ty)
    }

    /// Only answers yes for parts of a type that [`Types::variables`] has looked at.
    pub(super) fn is_ground(&self, ty: Ty) -> bool {
        self.ground.contains(&ty)
    }
}
