//! Helps to mark the claim that a term has no normal form.
//!
//! The shared marker follows the run of the term and watches for a redex that comes back, as that of
//! `(λx. x x) (λx. x x)` does after one step. It also lets an engine try to reach the end.

use super::marker::Marker;
use super::steps::{ARGUMENT, BODY, FUNCTION};
use crate::lambda::normalize::normalize;
use crate::lambda::reduce::{self, Direction};
use crate::lambda::rules;
use crate::lambda::term::{Kind, Term};
use crate::marking::{Fate, Patience, Runs, Step};
use crate::settings::Strategy;
use crate::source::Result;

/// The units of effort for reducing a term to its end. Each unit may leave a node behind, so this bounds memory too.
const ENGINE_EFFORT: u64 = 10_000_000;

impl Runs for Marker {
    /// A term that has a normal form may also have an endless reduction, so the strategy decides which is meant.
    fn continuations(&mut self, term: &Term) -> Result<Vec<Step<Term>>> {
        let Some(path) = reduce::next_redex(term, self.strategy) else { return Ok(Vec::new()) };
        let mut redex = term;
        for direction in &path {
            redex = reduce::child(redex, *direction).expect("the path leads to a redex");
        }
        Ok(vec![Step {
            rules: reduce::rules(&path),
            path: path.iter().copied().map(position).collect(),
            redex: redex.clone(),
            state: reduce::contract(term, &path),
        }])
    }

    fn comes_back(&mut self, earlier: &Step<Term>, later: &Step<Term>) -> bool {
        // `Y F → F (Y F) → λn. … Y F (pred n) …` brings `Y F` back, but applied. It becomes a function again, and then
        // that application has its turn, which may well end the recursion.
        let has_become_function = later.rules[earlier.path.len()] == rules::LAMBDA;
        let is_applied = later.rules.ends_with(&[rules::APP_LEFT, rules::BETA]);
        if has_become_function && is_applied {
            return false;
        }
        redex_alone(earlier) == redex_alone(later)
    }

    fn run_by_engine(&mut self, term: &Term, patience: Patience) -> Result<Fate> {
        let mut budget = patience.budget(ENGINE_EFFORT);
        let outcome = if self.strategy == Strategy::Normal {
            normalize(term, &mut budget)
        } else {
            reduce::evaluate(term.clone(), self.strategy, &mut budget)
        };
        Fate::of_run(outcome)
    }

    /// A demanded strategy leaves no choice. Normal order finds a normal form if there is one, and no step changes
    /// whether there is.
    fn keeps_its_fate(&self, _: &Term) -> bool {
        self.is_strategy_demanded || self.strategy == Strategy::Normal
    }
}

fn position(direction: Direction) -> usize {
    match direction {
        Direction::Function => FUNCTION,
        Direction::Argument => ARGUMENT,
        Direction::Body => BODY,
    }
}

/// The redex of a step, with one name for all variables that are bound outside it. Which of them stands where makes
/// no difference to the steps inside the redex.
fn redex_alone(step: &Step<Term>) -> Term {
    let binders = step.rules.iter().filter(|rule| **rule == rules::LAMBDA).count();
    step.redex.closed_by(binders as u32, |_| Kind::Level(0))
}
