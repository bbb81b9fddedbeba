//! What inference notes about a phrase, and how that becomes a proposal to the checker.

use super::blame::Blame;
use super::solver::{Guess, Solver, State, Strategy};
use crate::objects::syntax::{InheritedAttributes, Site};
use crate::objects::types::Guesses;
use crate::objects::types::elaborate::Constraint;
use crate::objects::types::graph::{Scheme, Shape, Ty};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) struct Proposal {
    pub guesses: Guesses,
    pub has_widened: bool,
    /// Where types did not match.
    pub conflicts: Vec<Span>,
    pub blames: Vec<Blame>,
}

#[derive(Clone)]
pub(super) struct Polytype {
    pub variables: Rc<[Guess]>,
    pub ty: Guess,
}

/// A variable of a polymorphic name: of a definition, or of a `let` in this phrase.
#[derive(Clone, Copy)]
pub(super) enum Quantified {
    Global(Ty),
    Local(Guess),
}

/// What will become the [`Guesses`].
#[derive(Default)]
pub(super) struct Notes {
    pub annotations: Vec<(Site, Guess)>,
    /// These only need an annotation if it may differ from the type of their first value.
    pub attributes: Vec<(Site, Guess)>,
    pub generalised: Vec<(Site, Polytype)>,
    pub instances: Vec<(Site, Vec<(Quantified, Guess)>)>,
    pub constraints: Vec<Constraint<Guess>>,
    pub selves: Vec<(Site, Guess)>,
    pub compared: Vec<(Site, Guess)>,
    pub weak: FxHashMap<Ty, Guess>,
    pub inherited: InheritedAttributes,
}

impl Notes {
    pub fn into_proposal(mut self, mut solver: Solver) -> Proposal {
        self.attributes.retain(|(_, guess)| match solver.strategy {
            Strategy::Bounded => {
                !matches!(solver.state(*guess), State::Known(Shape::Int | Shape::Bool | Shape::Unit))
            }
            Strategy::Plain { .. } => solver.widened.contains(guess),
        });
        let conflicts = solver.conflicts.iter().map(|conflict| conflict.place).collect();
        let suspects: Vec<_> = solver
            .conflicts
            .iter()
            .filter_map(|conflict| {
                let node = &solver[conflict.suspect?];
                Some((conflict.place, node.subject?, node.because?, conflict.suspect?))
            })
            .collect();
        let has_widened = !solver.widened.is_empty();
        let is_plain = solver.strategy != Strategy::Bounded;
        let mut exported = FxHashMap::default();
        // A weak variable that is still unknown stays the same one.
        for (variable, guess) in &self.weak {
            let node = solver.resolve(*guess);
            if matches!(solver[node].state, State::Unknown) {
                exported.entry(node).or_insert(*variable);
            }
        }
        let mut export = |guess| solver.export(guess, &mut exported);

        let mut guesses = Guesses { is_plain, ..Guesses::default() };
        guesses.annotations.extend(
            self.annotations.into_iter().chain(self.attributes).map(|(site, guess)| (site, export(guess))),
        );
        for (site, Polytype { variables, ty }) in self.generalised {
            let variables = variables.iter().map(|variable| export(*variable)).collect();
            guesses.generalised.insert(site, Scheme::new(variables, export(ty)));
        }
        for (site, instance) in self.instances {
            let choice = |(variable, guess)| match variable {
                Quantified::Global(variable) => (variable, export(guess)),
                Quantified::Local(variable) => (export(variable), export(guess)),
            };
            guesses.instances.insert(site, instance.into_iter().map(choice).collect());
        }
        for Constraint { variable, bound, side, span } in self.constraints {
            guesses.constraints.push(Constraint {
                variable: export(variable),
                bound: export(bound),
                side,
                span,
            });
        }
        guesses.compared.extend(self.compared.into_iter().map(|(site, operand)| (site, export(operand))));
        guesses.weak.extend(self.weak.into_iter().map(|(variable, guess)| (variable, export(guess))));
        guesses.selves.extend(self.selves.into_iter().map(|(site, this)| (site, export(this))));
        let blame =
            |(place, subject, because, guess)| Blame { place, subject, because, guessed: export(guess) };
        Proposal { guesses, has_widened, conflicts, blames: suspects.into_iter().map(blame).collect() }
    }
}
