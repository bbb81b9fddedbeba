//! One step at a given redex: the four rules, applied along the path to it.

use crate::lambda::rules;
use crate::lambda::term::{Kind, Term};
use crate::limits::{self, Budget};
use crate::proof::Rule;
use crate::source::{Diagnostic, Result};

/// A way from a term into one of its parts.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::lambda) enum Direction {
    Function,
    Argument,
    Body,
}

impl Direction {
    /// The rule for a step inside this part.
    fn congruence(self) -> Rule {
        match self {
            Direction::Function => rules::APP_LEFT,
            Direction::Argument => rules::APP_RIGHT,
            Direction::Body => rules::LAMBDA,
        }
    }
}

/// The part of `term` in that direction, if it has one.
pub(in crate::lambda) fn child(term: &Term, direction: Direction) -> Option<&Term> {
    match (term.kind(), direction) {
        (Kind::App(function, _), Direction::Function) => Some(function),
        (Kind::App(_, argument), Direction::Argument) => Some(argument),
        (Kind::Lambda(_, body), Direction::Body) => Some(body),
        _ => None,
    }
}

/// The rules of the step at the end of `path`, from the root down.
pub(in crate::lambda) fn rules(path: &[Direction]) -> Vec<Rule> {
    path.iter().map(|direction| direction.congruence()).chain([rules::BETA]).collect()
}

/// What `term` steps to if the redex at the end of `path` is contracted.
pub(in crate::lambda) fn contract(term: &Term, path: &[Direction]) -> Term {
    let step_inside = |part| limits::deep(|| contract(part, &path[1..]));
    match (term.kind(), path.first()) {
        // (Beta) the argument is substituted for the parameter.
        (Kind::App(function, argument), None) => {
            let body = child(function, Direction::Body).expect("the path leads to a redex");
            body.substitute(argument)
        }
        // (Cong-App-L) the function steps.
        (Kind::App(function, argument), Some(Direction::Function)) => {
            Term::app(step_inside(function), argument.clone())
        }
        // (Cong-App-R) the argument steps.
        (Kind::App(function, argument), Some(Direction::Argument)) => {
            Term::app(function.clone(), step_inside(argument))
        }
        // (Cong-Lam) the body steps.
        (Kind::Lambda(parameter, body), Some(Direction::Body)) => Term::lambda(*parameter, step_inside(body)),
        _ => unreachable!("the path leads to a redex"),
    }
}

/// As [`contract`], for a step that is one of a run: it counts against the limits.
pub(in crate::lambda) fn step(term: &Term, path: &[Direction], budget: &mut Budget) -> Result<Term> {
    budget.step()?;
    limits::admit_depth(path.len(), limits::RULE_DEPTH)?;
    let next = contract(term, path);
    // A strategy would take the same step again for ever.
    if next == *term {
        return Err(Diagnostic::limit("this term diverges: it steps to itself"));
    }
    Ok(next)
}
