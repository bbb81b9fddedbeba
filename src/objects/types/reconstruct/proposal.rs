//! Turns the notes of a finished walk into a proposal, which has the checker's types in place of guesses.

use super::blame::Blame;
use super::guess::{Guess, State};
use super::notes::{InstanceNote, Notes, Polytype, Quantified, SchemeNote, TypeArgument, TypeNote};
use super::options::Guesser;
use super::solver::Solver;
use crate::objects::syntax::Site;
use crate::objects::types::Guesses;
use crate::objects::types::elaborate::Constraint;
use crate::objects::types::graph::{Scheme, Shape, Ty};
use crate::source::Span;
use rustc_hash::FxHashMap;

pub(super) struct Proposal {
    /// What the checker is given.
    pub guesses: Guesses,
    /// Whether the plain guesser has widened some unknown.
    pub has_widened: bool,
    /// Where types did not match.
    pub conflicts: Vec<Span>,
    /// Those of the conflicts that a guess is likely to have caused.
    pub blames: Vec<Blame>,
}

impl Proposal {
    pub fn new(notes: Notes, solver: Solver) -> Proposal {
        let has_widened = !solver.widened.is_empty();
        let conflicts = solver.conflicts.iter().map(|conflict| conflict.place).collect();
        let mut exporter = Exporter { solver, exported: FxHashMap::default() };
        let guesses = exporter.guesses(notes);
        let blames = exporter.blames();
        Proposal { guesses, has_widened, conflicts, blames }
    }
}

/// Exports all the guesses of one phrase, so that an unknown is the same type variable wherever it occurs.
struct Exporter<'a> {
    solver: Solver<'a>,
    exported: FxHashMap<Guess, Ty>,
}

impl Exporter<'_> {
    fn guesses(&mut self, mut notes: Notes) -> Guesses {
        notes.attributes.retain(|attribute| self.may_differ_from_its_value(attribute.guess));
        self.keep_unfixed_weak_variables(&notes.weak);

        let mut guesses = Guesses { uses_plainer_types: self.solver.is_plain(), ..Guesses::default() };
        notes.annotations.extend(notes.attributes);
        guesses.annotations = self.types_by_site(notes.annotations);
        for SchemeNote { site, polytype } in notes.generalised {
            guesses.generalised.insert(site, self.scheme(&polytype));
        }
        for InstanceNote { site, arguments } in notes.instances {
            guesses.instances.insert(site, self.instance(arguments));
        }
        for Constraint { variable, bound, side, span } in notes.constraints {
            let variable = self.export(variable);
            let bound = self.export(bound);
            guesses.constraints.push(Constraint { variable, bound, side, span });
        }
        guesses.compared = self.types_by_site(notes.compared);
        guesses.weak =
            notes.weak.into_iter().map(|(variable, guess)| (variable, self.export(guess))).collect();
        guesses.selves = self.types_by_site(notes.selves);
        guesses
    }

    /// Whether an attribute of this type needs an annotation. Without one, the checker takes the type of its value.
    fn may_differ_from_its_value(&mut self, attribute: Guess) -> bool {
        match self.solver.guesser {
            Guesser::Bounded => {
                !matches!(self.solver.state(attribute), State::Known(Shape::Int | Shape::Bool | Shape::Unit))
            }
            Guesser::Plain { .. } => self.solver.widened.contains(&attribute),
        }
    }

    /// A weak variable that the phrase tells nothing about is exported as itself, and not as a new variable.
    fn keep_unfixed_weak_variables(&mut self, weak: &FxHashMap<Ty, Guess>) {
        for (&variable, &guess) in weak {
            let node = self.solver.resolve(guess);
            if self.solver.is_unknown(node) {
                self.exported.entry(node).or_insert(variable);
            }
        }
    }

    fn export(&mut self, guess: Guess) -> Ty {
        self.solver.export(guess, &mut self.exported)
    }

    fn types_by_site(&mut self, notes: Vec<TypeNote>) -> FxHashMap<Site, Ty> {
        notes.into_iter().map(|note| (note.site, self.export(note.guess))).collect()
    }

    fn scheme(&mut self, polytype: &Polytype) -> Scheme {
        let variables = polytype.variables.iter().map(|variable| self.export(*variable)).collect();
        Scheme::new(variables, self.export(polytype.ty))
    }

    fn instance(&mut self, arguments: Vec<TypeArgument>) -> FxHashMap<Ty, Ty> {
        let mut instance = FxHashMap::default();
        for TypeArgument { variable, guess } in arguments {
            let variable = match variable {
                Quantified::Global(variable) => variable,
                Quantified::Local(variable) => self.export(variable),
            };
            instance.insert(variable, self.export(guess));
        }
        instance
    }

    fn blames(&mut self) -> Vec<Blame> {
        let mut blames = Vec::new();
        for conflict in std::mem::take(&mut self.solver.conflicts) {
            if let Some(suspect) = conflict.suspect
                && let Some(subject) = self.solver[suspect].subject
                && let Some(first_use) = self.solver[suspect].first_use
            {
                let guessed = self.export(suspect);
                blames.push(Blame { place: conflict.place, subject, first_use, guessed });
            }
        }
        blames
    }
}
