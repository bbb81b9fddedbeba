//! The join `τ ∨ τ'` of two types, their least common supertype, and their meet `τ ∧ τ'`, the greatest common subtype.
//!
//! `<a: int; b: int> ∨ <a: int; c: int>` is `<a: int>`, and `int ∨ bool` does not exist. With recursive types the bound
//! of a pair may depend on itself, so it cannot be computed by plain recursion. There are three passes instead:
//!
//! 1. Collect all the pairs that the answer could need, each with a plan for its bound.
//! 2. Strike out the pairs that have no bound, and then all that cannot do without one of those.
//! 3. Build one node for each pair that is left.

use super::difference::{Difference, Part, Reason};
use super::graph::{Fields, Shape, Ty, Types};
use super::relation::Relation;
use crate::limits;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Bound {
    Join,
    Meet,
}

impl Bound {
    /// The join of two function types needs the meet of their parameters, and the other way round.
    pub(super) fn flipped(self) -> Bound {
        match self {
            Bound::Join => Bound::Meet,
            Bound::Meet => Bound::Join,
        }
    }

    /// This bound of two types of which one is below the other.
    fn of_ordered(self, lower: Ty, upper: Ty) -> Ty {
        match self {
            Bound::Join => upper,
            Bound::Meet => lower,
        }
    }
}

/// Two types whose join or meet is needed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    bound: Bound,
    left: Ty,
    right: Ty,
}

/// The pairs that have come up, by their numbers. The one that was asked for is the first.
struct Pairs(IndexSet<Pair, FxBuildHasher>);

/// How to get the bound of a pair.
enum Plan {
    Impossible,
    Existing(Ty),
    Build(Shape<Ingredient>),
}

/// A part of a bound that is still to be built.
#[derive(Clone, Copy)]
enum Ingredient {
    Type(Ty),
    /// The bound of the pair with this number.
    BoundOf(usize),
}

/// Why a pair has no bound.
#[derive(Clone, Copy)]
enum Obstacle {
    /// Its own plan is impossible.
    Itself,
    /// For this part it needs the bound of another pair, which has none.
    InPart { part: Part, pair: usize },
}

impl Types {
    /// The join or the meet, or else the place at which the two types have none.
    pub fn bound_of(&mut self, bound: Bound, left: Ty, right: Ty) -> Result<Ty, Box<Difference>> {
        let root = Pair { bound, left, right };
        if let Some(ty) = self.bound_if_ordered(root) {
            return Ok(ty);
        }
        let mut pairs = Pairs(IndexSet::from_iter([root]));
        let mut plans = Vec::new();
        while let Some(&pair) = pairs.0.get_index(plans.len()) {
            limits::checkpoint();
            plans.push(self.plan(pair, &mut pairs));
        }
        let obstacles = find_obstacles(&pairs, &plans);
        if obstacles[0].is_some() {
            return Err(Box::new(explain_obstacle(&pairs, &obstacles)));
        }
        Ok(self.build(&plans, &obstacles))
    }

    /// If one type is below the other, the bound is one of the two.
    fn bound_if_ordered(&mut self, Pair { bound, left, right }: Pair) -> Option<Ty> {
        if self.holds(Relation::Subtype, right, left) {
            Some(bound.of_ordered(right, left))
        } else if self.holds(Relation::Subtype, left, right) {
            Some(bound.of_ordered(left, right))
        } else {
            None
        }
    }

    /// Looks at the top level of a pair, and adds the pairs of parts that its bound needs.
    fn plan(&mut self, pair: Pair, pairs: &mut Pairs) -> Plan {
        let Pair { bound, left, right } = pair;
        if left == right {
            return Plan::Existing(left);
        }
        let has_variable = self.is_variable(left) || self.is_variable(right);
        if has_variable && let Some(ty) = self.bound_if_ordered(pair) {
            return Plan::Existing(ty);
        }
        match (self.shape_towards(bound, left), self.shape_towards(bound, right)) {
            (Shape::Arrow(parameter, result), Shape::Arrow(other_parameter, other_result)) => {
                let parameter = pairs.need(bound.flipped(), parameter, other_parameter);
                let result = pairs.need(bound, result, other_result);
                Plan::Build(Shape::Arrow(parameter, result))
            }
            (Shape::Object(methods), Shape::Object(other_methods)) => {
                Plan::Build(Shape::Object(Rc::new(pairs.need_methods(bound, &methods, &other_methods))))
            }
            (Shape::Data(former, parts), Shape::Data(other_former, other_parts))
                if former.is_covariant() && former == other_former && parts.len() == other_parts.len() =>
            {
                let parts = parts.iter().zip(other_parts.iter());
                Plan::Build(Shape::Data(
                    former,
                    parts.map(|(one, other)| pairs.need(bound, *one, *other)).collect(),
                ))
            }
            // Class types, references and strings have no subtypes.
            (Shape::Class { .. }, Shape::Class { .. }) | (Shape::Data(..), Shape::Data(..))
                if self.holds(Relation::Equivalent, left, right) =>
            {
                Plan::Existing(left)
            }
            _ => Plan::Impossible,
        }
    }

    /// The shape of `ty`. Above a variable there is only what is above its upper bound, so a join looks at that bound
    /// instead, and a meet at the lower one.
    fn shape_towards(&self, bound: Bound, ty: Ty) -> Shape {
        let next = match bound {
            Bound::Join => self.range(ty).upper,
            Bound::Meet => self.range(ty).lower,
        };
        self.shape(next.unwrap_or(ty)).clone()
    }

    /// Carries out the plans that have no obstacle, and gives the bound of the first pair.
    fn build(&mut self, plans: &[Plan], obstacles: &[Option<Obstacle>]) -> Ty {
        // All nodes are declared before any is defined, since they may point at each other.
        let mut nodes = Vec::new();
        for (plan, obstacle) in plans.iter().zip(obstacles) {
            nodes.push(match plan {
                Plan::Existing(ty) => Some(*ty),
                Plan::Build(_) if obstacle.is_none() => Some(self.declare()),
                Plan::Build(_) | Plan::Impossible => None,
            });
        }
        for (plan, node) in plans.iter().zip(&nodes) {
            if let (Plan::Build(shape), Some(node)) = (plan, node) {
                self.define(*node, assemble(shape, &nodes));
            }
        }
        nodes[0].expect("the first pair has a bound")
    }
}

impl Pairs {
    /// Adds the pair if it is new.
    fn need(&mut self, bound: Bound, left: Ty, right: Ty) -> Ingredient {
        let (number, _) = self.0.insert_full(Pair { bound, left, right });
        Ingredient::BoundOf(number)
    }

    /// A join has the methods that both types have, and a meet those that either has.
    fn need_methods(&mut self, bound: Bound, left: &Fields, right: &Fields) -> Fields<Ingredient> {
        let mut methods = Fields::default();
        for (name, ty) in left.iter().chain(right) {
            if let (Some(one), Some(other)) = (left.get(name), right.get(name)) {
                methods.insert(*name, self.need(bound, *one, *other));
            } else if bound == Bound::Meet {
                methods.insert(*name, Ingredient::Type(*ty));
            }
        }
        methods
    }
}

/// For each pair, why it has no bound, if it has none.
fn find_obstacles(pairs: &Pairs, plans: &[Plan]) -> Vec<Option<Obstacle>> {
    // For each pair, the others that fail if it does, each with its obstacle in that case.
    let mut dependants = vec![Vec::new(); plans.len()];
    let mut failed = Vec::new();
    for (number, plan) in plans.iter().enumerate() {
        match plan {
            Plan::Impossible => failed.push((number, Obstacle::Itself)),
            Plan::Existing(_) => {}
            Plan::Build(shape) => {
                for (part, ingredient) in essential_parts(pairs.0[number].bound, shape) {
                    if let Ingredient::BoundOf(pair) = ingredient {
                        dependants[pair].push((number, Obstacle::InPart { part, pair }));
                    }
                }
            }
        }
    }
    let mut obstacles = vec![None; plans.len()];
    while let Some((number, obstacle)) = failed.pop() {
        if obstacles[number].is_none() {
            obstacles[number] = Some(obstacle);
            failed.append(&mut dependants[number]);
        }
    }
    obstacles
}

/// The parts without which a bound of this shape does not exist. A join of object types can do without any method.
fn essential_parts(bound: Bound, shape: &Shape<Ingredient>) -> Vec<(Part, Ingredient)> {
    match shape {
        Shape::Arrow(parameter, result) => vec![(Part::Parameter, *parameter), (Part::Result, *result)],
        Shape::Data(former, parts) => {
            parts.iter().enumerate().map(|(index, part)| (Part::Data(*former, index), *part)).collect()
        }
        Shape::Object(methods) if bound == Bound::Meet => {
            methods.iter().map(|(name, part)| (Part::Method(*name), *part)).collect()
        }
        _ => Vec::new(),
    }
}

/// Follows the obstacles from the first pair to the one that is impossible in itself.
fn explain_obstacle(pairs: &Pairs, obstacles: &[Option<Obstacle>]) -> Difference {
    let mut path = Vec::new();
    let mut number = 0;
    while let Some(Obstacle::InPart { part, pair }) = obstacles[number] {
        path.push(part);
        number = pair;
    }
    path.reverse();
    let Pair { left, right, .. } = pairs.0[number];
    Difference { path, left, right, reason: Reason::Clash }
}

/// The shape with types for its ingredients. `nodes` has the bound of each pair that has one.
fn assemble(shape: &Shape<Ingredient>, nodes: &[Option<Ty>]) -> Shape {
    let resolve = |ingredient| match ingredient {
        Ingredient::Type(ty) => Some(ty),
        Ingredient::BoundOf(pair) => nodes[pair],
    };
    let Shape::Object(planned) = shape else {
        return shape.map(|part| resolve(part).expect("a pair with a bound has the parts that it needs"));
    };
    // A join leaves out a common method whose types have no join.
    let mut methods = Fields::default();
    for (name, ingredient) in planned.iter() {
        if let Some(ty) = resolve(*ingredient) {
            methods.insert(*name, ty);
        }
    }
    Shape::Object(Rc::new(methods))
}
