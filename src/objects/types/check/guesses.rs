//! What reconstruction tells the checker: the annotations that a phrase leaves out.

use crate::objects::eval::CellId;
use crate::objects::syntax::Site;
use crate::objects::types::elaborate::Constraint;
use crate::objects::types::graph::{Scheme, Ty, Types};
use rustc_hash::{FxHashMap, FxHashSet};

/// A [`Site`] is the binder, annotation or term of the phrase that a guess is for.
#[derive(Clone, Default)]
pub(crate) struct Guesses {
    /// The whole type for a binder or a coercion whose annotation is absent or has holes.
    pub annotations: FxHashMap<Site, Ty>,
    /// What a `let` generalises, or the `rec` around a class with `Self`.
    pub generalised: FxHashMap<Site, Scheme>,
    /// What a use of a polymorphic name puts for its variables.
    pub instances: FxHashMap<Site, FxHashMap<Ty, Ty>>,
    /// The bounds that the annotations ask for, with the guessed types in place of their variables.
    pub constraints: Vec<Constraint>,
    /// For an annotation inside a class, the type that `Self` means there.
    pub selves: FxHashMap<Site, Ty>,
    /// The type of the operands of an `=` or `<>`.
    pub compared: FxHashMap<Site, Ty>,
    /// What the phrase needs each weak variable of the definitions that it uses to be.
    pub weak: FxHashMap<Ty, Ty>,
    /// The type of each cell's content. Only a term in the middle of a computation mentions cells.
    pub cells: FxHashMap<CellId, Ty>,
    /// Whether a definition that has two types is used at the plainer one.
    pub uses_plainer_types: bool,
}

impl Guesses {
    /// The variables in the guesses that have a bound, the oldest first.
    pub(super) fn bounded_variables(&self, types: &Types) -> Vec<Ty> {
        let mut guessed: Vec<Ty> = self.annotations.values().copied().collect();
        for instance in self.instances.values() {
            guessed.extend(instance.values());
        }
        for constraint in &self.constraints {
            guessed.extend([constraint.variable, constraint.bound]);
        }
        let mut variables = types.bounded_variables(guessed);
        variables.sort();
        variables
    }

    /// The variables that `Self` means somewhere in the phrase.
    pub(super) fn variables_for_self(&self, types: &Types) -> FxHashSet<Ty> {
        self.selves.values().copied().filter(|ty| types.is_variable(*ty)).collect()
    }
}
