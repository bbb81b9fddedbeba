//! Says which of two types that were found for one phrase is the more general.
//!
//! `'a → 'a where 'a <: <x: int>` is more general than `<x: int> → <x: int>`: the first has an instance that can be
//! used wherever the second can, but not the other way round.

use super::bounded::BoundedVariables;
use super::options::Guesser;
use super::solver::Solver;
use crate::objects::types::instances::BoundCondition;
use crate::objects::types::{Relation, Scheme, Ty, Types};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// Whether `one` is strictly more general than `other`.
pub(super) fn is_more_general(one: &Scheme, other: &Scheme, types: &mut Types) -> bool {
    can_stand_for(one, other.ty, types) && !can_stand_for(other, one.ty, types)
}

/// Whether some instance of `general` is a subtype of `wanted`. As for a phrase, the instance is first guessed
/// and then checked.
fn can_stand_for(general: &Scheme, wanted: Ty, types: &mut Types) -> bool {
    let Some(mut substitution) = guess_instance(general, wanted, types) else { return false };
    let conditions = types.bound_conditions(&general.variables, &mut substitution);
    let instance = types.substitute(general.ty, &mut substitution);
    for BoundCondition { condition, .. } in conditions {
        if !types.holds(Relation::Subtype, condition.left, condition.right) {
            return false;
        }
    }
    types.holds(Relation::Subtype, instance, wanted)
}

/// A type for each variable of `general` that is likely to make it a subtype of `wanted`, unless the fuel runs out.
fn guess_instance(general: &Scheme, wanted: Ty, types: &mut Types) -> Option<FxHashMap<Ty, Ty>> {
    let mut solver = Solver::new(types, Guesser::Bounded);
    let mut unknowns = FxHashMap::default();
    solver.enter_level();
    let instance = solver.import(general.ty, &mut unknowns);
    // The variables of `wanted` are not ours to choose, so it is taken as it stands.
    let target = solver.ground(wanted);
    solver.flow(instance, target, Span::NOWHERE);
    solver.leave_level();
    solver.choose(target, BoundedVariables::Keep);
    if !solver.has_fuel() {
        return None;
    }
    let mut exported = FxHashMap::default();
    let mut substitution = FxHashMap::default();
    for variable in general.variables.iter().chain(general.weak.iter()) {
        substitution.insert(*variable, solver.export(unknowns[variable], &mut exported));
    }
    Some(substitution)
}
