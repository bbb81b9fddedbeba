//! Substitution: types with other types in place of their variables.
//!
//! A substitution is a map `copies` from nodes to nodes. It starts with an entry for each variable. Each node that is
//! copied on the way is added to it, so that a cycle is copied only once.

use super::condition::Condition;
use super::elaborate::Side;
use super::graph::{Range, Scheme, Ty, Types};
use crate::limits;
use rustc_hash::FxHashMap;

/// The subtyping that keeps the type which is put for a variable within one bound of that variable.
pub(super) struct BoundCondition {
    pub condition: Condition,
    pub side: Side,
}

impl Types {
    /// `ty` with its variables replaced as `copies` says.
    pub fn substitute(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        if self.is_variable(ty) || self.is_ground(ty) {
            return ty;
        }
        let copy = self.declare();
        copies.insert(ty, copy);
        limits::check_type_size(copies.len());
        limits::deep(|| self.define_as_copy(copy, ty, copies));
        copy
    }

    /// Gives the node `copy` the shape of `original`, with its children substituted.
    fn define_as_copy(&mut self, copy: Ty, original: Ty, copies: &mut FxHashMap<Ty, Ty>) {
        let shape = self.shape(original).clone().map(|child| self.substitute(child, copies));
        self.define(copy, shape);
    }

    /// A substitution that puts a new node in place of each of these variables.
    pub(super) fn fresh_copies(&mut self, variables: &[Ty]) -> FxHashMap<Ty, Ty> {
        variables.iter().map(|variable| (*variable, self.declare())).collect()
    }

    /// The subtypings that keep what `copies` puts for each of the variables within its bounds.
    pub(super) fn bound_conditions(
        &mut self,
        variables: &[Ty],
        copies: &mut FxHashMap<Ty, Ty>,
    ) -> Vec<BoundCondition> {
        let mut conditions = Vec::new();
        for variable in variables {
            let chosen = copies[variable];
            let Range { lower, upper } = self.range(*variable);
            if let Some(upper) = upper {
                let condition = Condition::subtype(chosen, self.substitute(upper, copies));
                conditions.push(BoundCondition { condition, side: Side::Upper });
            }
            if let Some(lower) = lower {
                let condition = Condition::subtype(self.substitute(lower, copies), chosen);
                conditions.push(BoundCondition { condition, side: Side::Lower });
            }
        }
        conditions
    }

    /// `ty` with each variable replaced by its lower bound, or else its upper one. `None` if a variable has neither.
    pub fn without_variables(&mut self, ty: Ty) -> Option<Ty> {
        let variables = self.variables(ty);
        let mut bounds = Vec::new();
        for variable in variables.iter() {
            let Range { lower, upper } = self.range(*variable);
            bounds.push(lower.or(upper)?);
        }
        let mut copies = self.fresh_copies(&variables);
        for (variable, bound) in variables.iter().zip(bounds) {
            self.define_as_copy(copies[variable], bound, &mut copies);
        }
        Some(self.substitute(ty, &mut copies))
    }

    /// The type of one part of a tuple. Its variables are weak where those of the tuple are.
    pub fn part_of(&mut self, tuple: &Scheme, index: usize) -> Scheme {
        let ty = self.shape(tuple.ty).children()[index];
        let (weak, general): (Vec<Ty>, Vec<Ty>) =
            self.variables(ty).iter().partition(|variable| tuple.weak.contains(variable));
        Scheme { weak: weak.into(), ..Scheme::new(general.into(), ty) }
    }

    /// `scheme` with types in place of those weak variables that have been fixed.
    pub fn with_fixed(&mut self, scheme: &Scheme, fixed: &FxHashMap<Ty, Ty>) -> Scheme {
        // The bounds of the general variables may mention weak ones, so those variables are made anew.
        let mut copies = fixed.clone();
        copies.extend(self.fresh_copies(&scheme.variables));
        for variable in scheme.variables.iter() {
            self.define_as_copy(copies[variable], *variable, &mut copies);
        }
        let ty = self.substitute(scheme.ty, &mut copies);
        let general: Vec<Ty> = scheme.variables.iter().map(|variable| copies[variable]).collect();
        let weak =
            self.variables(ty).iter().copied().filter(|variable| !general.contains(variable)).collect();
        Scheme { weak, ..Scheme::new(general.into(), ty) }
    }
}
