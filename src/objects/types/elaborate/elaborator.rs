//! What is remembered from one written type to the next: the variables, and their bounds.

use super::constraint::{Constraint, Side};
use crate::objects::syntax::Globals;
use crate::objects::types::bounds::Bound;
use crate::objects::types::errors::type_error;
use crate::objects::types::graph::{Range, Shape, Ty, Types};
use crate::objects::types::print::TypeWriter;
use crate::objects::types::relation::Relation;
use crate::source::{Result, Span, Symbol};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// Serves one phrase or one piece of written work, in all of which `'a` is the same variable.
#[derive(Default)]
pub(crate) struct Elaborator {
    variables: FxHashMap<Symbol, Ty>,
    /// The inverse of `variables`.
    names: FxHashMap<Ty, Symbol>,
    /// What `Self` means in each enclosing class, the nearest last.
    pub(in crate::objects::types) own_selves: Vec<Ty>,
    /// The bounds that have been read, and not yet been dealt with.
    pub(in crate::objects::types) constraints: Vec<Constraint>,
    /// The variables whose bounds can no longer change.
    settled: FxHashSet<Ty>,
}

impl Elaborator {
    /// The variable with this name, which is made when it is first asked for.
    pub fn variable(&mut self, name: Symbol, types: &mut Types) -> Ty {
        let variable = *self.variables.entry(name).or_insert_with(|| types.declare());
        self.names.insert(variable, name);
        variable
    }

    /// The variables that have a name, each with it.
    pub fn named(&self) -> impl Iterator<Item = (Symbol, Ty)> {
        self.variables.iter().map(|(name, variable)| (*name, *variable))
    }

    pub fn name_of(&self, variable: Ty) -> Option<Symbol> {
        self.names.get(&variable).copied()
    }

    /// A writer that calls the variables as they were written.
    pub fn writer(&self) -> TypeWriter {
        TypeWriter::with_names(self.names.clone())
    }

    /// Makes the constraints the bounds of the variables that are new since the last call. An older variable keeps its
    /// bounds, so a constraint on it may only say again what they say.
    pub fn settle(&mut self, types: &mut Types, globals: &Globals) -> Result<()> {
        let constraints = std::mem::take(&mut self.constraints);
        let (restated, new): (Vec<_>, Vec<_>) =
            constraints.into_iter().partition(|constraint| self.settled.contains(&constraint.variable));
        if self.settled.len() < self.names.len() {
            self.settled.extend(self.names.keys());
        }

        let mut last_places = IndexMap::<Ty, Span, FxBuildHasher>::default();
        for constraint in new {
            narrow_range(constraint, types, globals)?;
            last_places.insert(constraint.variable, constraint.span);
        }
        for (variable, place) in last_places {
            check_range(variable, place, types, globals)?;
        }
        for constraint in restated {
            if constraint.side != Side::Implied && types.test(constraint.condition()).is_err() {
                return Err(type_error("a type variable has its bounds from where it first stands")
                    .label(constraint.span, "another one"));
            }
        }
        Ok(())
    }
}

/// Adds a bound to a variable. Two lower bounds make their join, and two upper ones their meet.
fn narrow_range(constraint: Constraint, types: &mut Types, globals: &Globals) -> Result<()> {
    let mut range = types.range(constraint.variable);
    match constraint.side {
        Side::Lower => range.lower = Some(combine(Bound::Join, range.lower, constraint, types, globals)?),
        Side::Upper | Side::Implied => {
            range.upper = Some(combine(Bound::Meet, range.upper, constraint, types, globals)?)
        }
    }
    // A variable with a lower bound stands for an object type, so it is below `<>`.
    if range.upper.is_none() {
        range.upper = Some(types.add(Shape::Object(Rc::default())));
    }
    types.define(constraint.variable, Shape::Variable(range));
    Ok(())
}

/// The bound of a new constraint, combined with the `earlier` one on the same side if there is one.
fn combine(
    how: Bound,
    earlier: Option<Ty>,
    new: Constraint,
    types: &mut Types,
    globals: &Globals,
) -> Result<Ty> {
    let Some(earlier) = earlier else { return Ok(new.bound) };
    types.bound_of(how, earlier, new.bound).map_err(|difference| {
        type_error("no type has both of these bounds")
            .label(new.span, "the second one")
            .note(difference.describe(&mut TypeWriter::default(), types, globals))
    })
}

/// The bounds of a variable have to be object types, and the lower one has to be below the upper one. Otherwise the
/// variable would turn any object into any other.
pub(crate) fn check_range(variable: Ty, place: Span, types: &mut Types, globals: &Globals) -> Result<()> {
    let range = types.range(variable);
    for bound in range.bounds() {
        require_object_type(bound, place, types)?;
    }
    let Range { lower: Some(lower), upper: Some(upper) } = range else { return Ok(()) };
    types.compare(Relation::Subtype, lower, upper).map_err(|difference| {
        type_error("the lower bound of a type variable is not below its upper bound")
            .label(place, "here")
            .note(difference.describe(&mut TypeWriter::default(), types, globals))
    })
}

pub(super) fn require_object_type(bound: Ty, place: Span, types: &Types) -> Result<()> {
    if matches!(types.shape(bound), Shape::Object(_)) {
        return Ok(());
    }
    Err(type_error("the bound of a type variable must be an object type").label(place, "this is none"))
}
