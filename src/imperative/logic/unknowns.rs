//! How a condition gets past an inner loop.
//!
//! Most conditions stop at the next annotation. That a variant decreases, though, is a claim about a whole body. All
//! that is known after a loop in that body is its invariant, so each variable `x` that the loop assigns gets an unknown
//! value, which is called `x'`.

use super::substitution::{Substitution, primed};
use crate::imperative::syntax::{Command, Expr};
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

/// What to do on coming to an invariant or an inner assertion.
pub(super) enum AtAnnotation {
    /// Prove it, and stop there. What follows has a condition of its own.
    Prove,
    /// Assume it, and go on.
    Assume(Unknowns),
}

/// Hands out the primed names.
pub(super) struct Unknowns {
    taken: FxHashSet<Symbol>,
}

impl Unknowns {
    /// They avoid all the names in the condition that `variant` decreases in `body`.
    pub fn avoiding(body: &Command, assumption: &Expr, variant: &Expr) -> Unknowns {
        let written =
            body.all_parts().flat_map(Command::expression_and_annotations).chain([assumption, variant]);
        let read = written.flat_map(Expr::variable_names);
        Unknowns { taken: read.chain(assigned_in(body)).collect() }
    }

    /// A new unknown for each variable that the loop assigns.
    pub fn after(&mut self, inner_loop: &Command) -> Substitution {
        let mut values = Substitution::default();
        for name in assigned_in(inner_loop) {
            let unknown = primed(name, &self.taken);
            self.taken.insert(unknown);
            values.insert(name, Expr::variable(unknown));
        }
        values
    }
}

fn assigned_in(command: &Command) -> IndexSet<Symbol> {
    command.all_parts().filter_map(Command::assigned_variable).collect()
}
