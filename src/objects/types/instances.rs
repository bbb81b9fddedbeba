//! Types with other types in place of their variables.

use super::elaborate::Side;
use super::graph::{Range, Scheme, Ty, Types};
use crate::limits;
use rustc_hash::FxHashMap;

impl Types {
    /// `ty` with its variables replaced as `copies` says. The nodes copied on the way are added to `copies`.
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
        let shape = limits::deep(|| self.shape(ty).clone().map(|child| self.substitute(child, copies)));
        self.define(copy, shape);
        copy
    }

    /// The subtypings that must hold if `copies` is to give an instance of the variables.
    pub(super) fn conditions(
        &mut self,
        variables: &[Ty],
        copies: &mut FxHashMap<Ty, Ty>,
    ) -> Vec<([Ty; 2], Side)> {
        let mut conditions = Vec::new();
        for variable in variables {
            let (Range { lower, upper }, chosen) = (self.range(*variable), copies[variable]);
            conditions.extend(upper.map(|upper| ([chosen, self.substitute(upper, copies)], Side::Upper)));
            conditions.extend(lower.map(|lower| ([self.substitute(lower, copies), chosen], Side::Lower)));
        }
        conditions
    }

    /// `ty` with each variable replaced by its lower bound, or else its upper one. `None` if one has neither.
    pub fn without_variables(&mut self, ty: Ty) -> Option<Ty> {
        let variables = self.variables(ty);
        let bound = |variable: &Ty| self.range(*variable).lower.or(self.bound(*variable));
        let bounds: Vec<Ty> = variables.iter().map(bound).collect::<Option<_>>()?;
        let mut copies: FxHashMap<Ty, Ty> =
            variables.iter().map(|variable| (*variable, self.declare())).collect();
        for (variable, bound) in variables.iter().zip(bounds) {
            let shape = self.shape(bound).clone().map(|child| self.substitute(child, &mut copies));
            self.define(copies[variable], shape);
        }
        Some(self.substitute(ty, &mut copies))
    }

    /// The type of one part of a tuple.
    pub fn part_of(&mut self, tuple: &Scheme, index: usize) -> Scheme {
        let ty = self.shape(tuple.ty).children()[index];
        let (weak, general): (Vec<Ty>, Vec<Ty>) =
            self.variables(ty).iter().partition(|variable| tuple.weak.contains(variable));
        Scheme { weak: weak.into(), ..Scheme::new(general.into(), ty) }
    }

    /// `scheme` with types in place of those weak variables that have been fixed.
    pub fn with_fixed(&mut self, scheme: &Scheme, fixed: &FxHashMap<Ty, Ty>) -> Scheme {
        let mut copies = fixed.clone();
        // The bounds of the other variables may mention weak ones, so those are made anew.
        copies.extend(scheme.variables.iter().map(|variable| (*variable, self.declare())));
        for variable in scheme.variables.iter() {
            let shape = self.shape(*variable).clone().map(|bound| self.substitute(bound, &mut copies));
            self.define(copies[variable], shape);
        }
        let ty = self.substitute(scheme.ty, &mut copies);
        let general: Vec<Ty> = scheme.variables.iter().map(|variable| copies[variable]).collect();
        let weak =
            self.variables(ty).iter().copied().filter(|variable| !general.contains(variable)).collect();
        Scheme { weak, ..Scheme::new(general.into(), ty) }
    }
}
