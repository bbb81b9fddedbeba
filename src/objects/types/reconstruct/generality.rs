//! Compares two types that have been found for one phrase.

use super::solver::{Solver, Strategy};
use crate::objects::types::{Relation, Scheme, Ty, Types};
use crate::source::Span;
use rustc_hash::FxHashMap;

pub(super) fn is_more_general(one: &Scheme, other: &Scheme, types: &mut Types) -> bool {
    can_stand_for(one, other.ty, types) && !can_stand_for(other, one.ty, types)
}

/// Whether some instance of `general` is below `wanted`, whose own variables are rigid.
fn can_stand_for(general: &Scheme, wanted: Ty, types: &mut Types) -> bool {
    let (mut solver, mut unknowns) = (Solver::new(types, Strategy::Bounded), FxHashMap::default());
    solver.enter_level();
    let (instance, target) = (solver.import(general.ty, &mut unknowns), solver.ground(wanted));
    solver.at(Span::NOWHERE).flow(instance, target);
    solver.level -= 1;
    solver.choose(target, true);
    if !solver.has_fuel() {
        return false;
    }
    let mut exported = FxHashMap::default();
    let choice = |variable: &Ty| (*variable, solver.export(unknowns[variable], &mut exported));
    let mut copies: FxHashMap<Ty, Ty> =
        general.variables.iter().chain(general.weak.iter()).map(choice).collect();
    let conditions = types.conditions(&general.variables, &mut copies);
    let instance = types.substitute(general.ty, &mut copies);
    let mut pairs = conditions.into_iter().map(|(pair, _)| pair).chain([[instance, wanted]]);
    pairs.all(|[below, above]| types.holds(Relation::Subtype, below, above))
}
