//! What inference notes about a phrase, and how that becomes a proposal to the checker.

use super::blame::Blame;
use super::unifier::{Guess, Unifier};
use crate::objects::syntax::Site;
use crate::objects::types::Guesses;
use crate::objects::types::elaborate::Constraint;
use crate::objects::types::graph::{Scheme, Ty};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) struct Proposal {
    pub guesses: Guesses,
    pub has_widened: bool,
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
    /// These only need an annotation if they are widened.
    pub attributes: Vec<(Site, Guess)>,
    pub generalised: Vec<(Site, Polytype)>,
    pub instances: Vec<(Site, Vec<(Quantified, Guess)>)>,
    pub constraints: Vec<Constraint<Guess>>,
}

impl Notes {
    pub fn into_proposal(mut self, mut unifier: Unifier) -> Proposal {
        self.attributes.retain(|(_, guess)| unifier.widened.contains(guess));
        let suspects: Vec<_> = unifier
            .conflicts
            .iter()
            .filter_map(|conflict| {
                let node = &unifier[conflict.suspect?];
                Some((conflict.place, node.subject?, node.because?, conflict.suspect?))
            })
            .collect();
        let has_widened = !unifier.widened.is_empty();
        let mut exported = FxHashMap::default();
        let mut export = |guess| unifier.export(guess, &mut exported);

        let mut guesses = Guesses::default();
        guesses.annotations.extend(
            self.annotations.into_iter().chain(self.attributes).map(|(site, guess)| (site, export(guess))),
        );
        for (site, Polytype { variables, ty }) in self.generalised {
            let variables = variables.iter().map(|variable| export(*variable)).collect();
            guesses.generalised.insert(site, Scheme { variables, ty: export(ty) });
        }
        for (site, instance) in self.instances {
            let choice = |(variable, guess)| match variable {
                Quantified::Global(variable) => (variable, export(guess)),
                Quantified::Local(variable) => (export(variable), export(guess)),
            };
            guesses.instances.insert(site, instance.into_iter().map(choice).collect());
        }
        for Constraint { variable, bound, span } in self.constraints {
            guesses.constraints.push(Constraint { variable: export(variable), bound: export(bound), span });
        }
        let blame =
            |(place, subject, because, guess)| Blame { place, subject, because, guessed: export(guess) };
        Proposal { guesses, has_widened, blames: suspects.into_iter().map(blame).collect() }
    }
}
