//! Joins `∨` and meets `∧`.
//!
//! On cyclic types a pair's bound may depend on itself. So we first collect all pairs that the answer could
//! need, then strike out those without a bound until nothing changes (a greatest fixed point), and only then
//! build the result, one node for each remaining pair.

use super::graph::{Fields, Shape, Ty, Types};
use super::relations::{Difference, Part, Reason, Relation};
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
    pub(super) fn flipped(self) -> Bound {
        if self == Bound::Join { Bound::Meet } else { Bound::Join }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair(Bound, Ty, Ty);

/// A part of a bound: an existing type, or the bound of another pair.
#[derive(Clone, Copy)]
enum Ingredient {
    Type(Ty),
    Pair(usize),
}

enum Plan {
    Impossible,
    Existing(Ty),
    Build(Shape<Ingredient>),
}

impl Types {
    pub fn bound_of(&mut self, bound: Bound, left: Ty, right: Ty) -> Result<Ty, Box<Difference>> {
        for (lower, upper) in [(right, left), (left, right)] {
            if self.holds(Relation::Subtype, lower, upper) {
                return Ok(if bound == Bound::Join { upper } else { lower });
            }
        }
        let mut pairs = IndexSet::<Pair, FxBuildHasher>::from_iter([Pair(bound, left, right)]);
        let mut plans = Vec::new();
        while let Some(&pair) = pairs.get_index(plans.len()) {
            limits::checkpoint();
            plans.push(self.plan(pair, |part| Ingredient::Pair(pairs.insert_full(part).0)));
        }
        let obstacles = obstacles(&pairs, &plans);
        if obstacles[0].is_some() {
            let (mut path, mut index) = (Vec::new(), 0);
            while let Some(Obstacle::Part(part, inner)) = obstacles[index] {
                path.push(part);
                index = inner;
            }
            path.reverse();
            let Pair(_, left, right) = pairs[index];
            return Err(Box::new(Difference { path, left, right, reason: Reason::Clash }));
        }
        Ok(self.build(&plans, &obstacles))
    }

    fn plan(&mut self, Pair(bound, left, right): Pair, mut need: impl FnMut(Pair) -> Ingredient) -> Plan {
        let existing_if = |holds: bool, ty| if holds { Plan::Existing(ty) } else { Plan::Impossible };
        if left == right {
            return Plan::Existing(left);
        }
        for (lower, upper) in [(right, left), (left, right)] {
            let has_variable = self.is_variable(lower) || self.is_variable(upper);
            if has_variable && self.holds(Relation::Subtype, lower, upper) {
                return Plan::Existing(if bound == Bound::Join { upper } else { lower });
            }
        }
        // Above a variable there is only what is above its upper bound, and likewise below.
        let beyond = |ty| if bound == Bound::Join { self.range(ty).upper } else { self.range(ty).lower };
        let [left_shape, right_shape] = [left, right].map(|ty| self.shape(beyond(ty).unwrap_or(ty)).clone());
        match (left_shape, right_shape) {
            (Shape::Arrow(parameter, result), Shape::Arrow(other_parameter, other_result)) => {
                let parameter = need(Pair(bound.flipped(), parameter, other_parameter));
                Plan::Build(Shape::Arrow(parameter, need(Pair(bound, result, other_result))))
            }
            (Shape::Object(ours), Shape::Object(theirs)) => {
                let mut methods = Fields::default();
                for name in ours.keys().chain(theirs.keys()) {
                    match (ours.get(name), theirs.get(name)) {
                        (Some(&our), Some(&their)) => methods.insert(*name, need(Pair(bound, our, their))),
                        (Some(&only), _) | (_, Some(&only)) if bound == Bound::Meet => {
                            methods.insert(*name, Ingredient::Type(only))
                        }
                        _ => None,
                    };
                }
                Plan::Build(Shape::Object(Rc::new(methods)))
            }
            (Shape::Data(former, ours), Shape::Data(other, theirs))
                if former.is_covariant() && (former, ours.len()) == (other, theirs.len()) =>
            {
                let parts =
                    ours.iter().zip(theirs.iter()).map(|(our, their)| need(Pair(bound, *our, *their)));
                Plan::Build(Shape::Data(former, parts.collect()))
            }
            (Shape::Class { .. }, Shape::Class { .. }) | (Shape::Data(..), Shape::Data(..)) => {
                existing_if(self.holds(Relation::Equivalent, left, right), left)
            }
            _ => Plan::Impossible,
        }
    }

    fn build(&mut self, plans: &[Plan], obstacles: &[Option<Obstacle>]) -> Ty {
        let node = |(plan, obstacle): (&Plan, &Option<Obstacle>)| match plan {
            Plan::Existing(ty) => Some(*ty),
            _ => obstacle.is_none().then(|| self.declare()),
        };
        let nodes: Vec<Option<Ty>> = plans.iter().zip(obstacles).map(node).collect();
        let resolve = |ingredient| match ingredient {
            Ingredient::Type(ty) => Some(ty),
            Ingredient::Pair(index) => nodes[index],
        };
        for (plan, node) in plans.iter().zip(&nodes) {
            let (Plan::Build(shape), Some(node)) = (plan, node) else { continue };
            self.define(
                *node,
                match shape {
                    // A join keeps the common methods whose types have a join.
                    Shape::Object(methods) => Shape::Object(Rc::new(
                        methods.iter().filter_map(|(name, part)| Some((*name, resolve(*part)?))).collect(),
                    )),
                    _ => shape.map(|part| resolve(part).expect("a pair with a bound has the parts it needs")),
                },
            );
        }
        nodes[0].expect("the first pair has a bound")
    }
}

/// Why a pair has no bound.
#[derive(Clone, Copy)]
enum Obstacle {
    Itself,
    Part(Part, usize),
}

fn obstacles(pairs: &IndexSet<Pair, FxBuildHasher>, plans: &[Plan]) -> Vec<Option<Obstacle>> {
    let mut needed_by = vec![Vec::new(); plans.len()];
    let mut pending = Vec::new();
    for (index, plan) in plans.iter().enumerate() {
        let essential = match plan {
            Plan::Build(Shape::Arrow(parameter, result)) => {
                vec![(Part::Parameter, *parameter), (Part::Result, *result)]
            }
            Plan::Build(Shape::Data(former, parts)) => {
                parts.iter().enumerate().map(|(index, part)| (Part::Data(*former, index), *part)).collect()
            }
            Plan::Build(Shape::Object(methods)) if pairs[index].0 == Bound::Meet => {
                methods.iter().map(|(name, part)| (Part::Method(*name), *part)).collect()
            }
            _ => Vec::new(),
        };
        for (part, ingredient) in essential {
            if let Ingredient::Pair(inner) = ingredient {
                needed_by[inner].push((index, Obstacle::Part(part, inner)));
            }
        }
        pending.extend(matches!(plan, Plan::Impossible).then_some((index, Obstacle::Itself)));
    }
    let mut obstacles = vec![None; plans.len()];
    while let Some((index, obstacle)) = pending.pop() {
        if obstacles[index].is_none() {
            obstacles[index] = Some(obstacle);
            pending.append(&mut needed_by[index]);
        }
    }
    obstacles
}
