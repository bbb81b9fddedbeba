//! Full β-reduction, one step at a time, under a strategy.

use super::term::{Kind, Term};
use crate::limits::{self, Budget};
use crate::proof::Rule;
use crate::settings::Strategy;
use crate::source::{Diagnostic, Result};

pub(super) mod rule {
    crate::proof::rules! { "pure λ-calculus";
        BETA "Beta": "" => "(λx. e1) e2 → e1[e2/x]", "the redex that the strategy picks";
        APP_LEFT "Cong-App-L": "e1 → e1'" => "e1 e2 → e1' e2", "an application whose function holds that redex";
        APP_RIGHT "Cong-App-R": "e2 → e2'" => "e1 e2 → e1 e2'", "an application whose argument holds that redex";
        LAMBDA "Cong-Lam": "e → e'" => "λx. e → λx. e'", "a function whose body holds that redex";
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Function,
    Argument,
    Body,
}

/// The rules of the step at the end of `path`, from the root down.
pub(super) fn rules(path: &[Direction]) -> Vec<&'static Rule> {
    let congruence = |direction: &Direction| match direction {
        Direction::Function => rule::APP_LEFT,
        Direction::Argument => rule::APP_RIGHT,
        Direction::Body => rule::LAMBDA,
    };
    path.iter().map(congruence).chain([rule::BETA]).collect()
}

/// What a strategy tries at a term, in order. `None` is the term itself.
fn preferences(strategy: Strategy) -> &'static [Option<Direction>] {
    use Direction::*;
    match strategy {
        Strategy::Normal => &[None, Some(Function), Some(Argument), Some(Body)],
        Strategy::Applicative => &[Some(Function), Some(Argument), Some(Body), None],
        Strategy::Name => &[None, Some(Function)],
        Strategy::Value => &[Some(Function), Some(Argument), None],
    }
}

fn child(term: &Term, direction: Direction) -> Option<&Term> {
    match (term.kind(), direction) {
        (Kind::App(child, _), Direction::Function)
        | (Kind::App(_, child), Direction::Argument)
        | (Kind::Lambda(_, child), Direction::Body) => Some(child),
        _ => None,
    }
}

fn is_redex(term: &Term) -> bool {
    child(term, Direction::Function).is_some_and(|function| matches!(function.kind(), Kind::Lambda(..)))
}

/// Calls `found` with the path to each redex that the strategy can reach, in its order, until it returns true.
pub(super) fn search(
    term: &Term,
    strategy: Strategy,
    path: &mut Vec<Direction>,
    found: &mut dyn FnMut(&[Direction]) -> bool,
) -> bool {
    !term.is_normal()
        && preferences(strategy).iter().any(|preference| match *preference {
            None => is_redex(term) && found(path),
            Some(direction) => child(term, direction).is_some_and(|child| {
                path.push(direction);
                let is_done = limits::deep(|| search(child, strategy, path, found));
                path.pop();
                is_done
            }),
        })
}

pub(super) fn next_redex(term: &Term, strategy: Strategy) -> Option<Vec<Direction>> {
    let mut first = None;
    search(term, strategy, &mut Vec::new(), &mut |path| first.replace(path.to_vec()).is_none());
    first
}

/// `term` after Beta at the end of `path`.
pub(super) fn contract(term: &Term, path: &[Direction]) -> Term {
    let inside = |child| limits::deep(|| contract(child, &path[1..]));
    match (term.kind(), path.first()) {
        (Kind::App(function, argument), Some(Direction::Function)) => {
            Term::app(inside(function), argument.clone())
        }
        (Kind::App(function, argument), Some(_)) => Term::app(function.clone(), inside(argument)),
        (Kind::Lambda(name, body), _) => Term::new(Kind::Lambda(*name, inside(body))),
        (Kind::App(function, argument), None) => {
            child(function, Direction::Body).expect("the path leads to a redex").substitute(argument)
        }
        _ => unreachable!("the path leads to a redex"),
    }
}

/// One step at `path`. A term that steps to itself will do so for ever.
pub(super) fn step(term: &Term, path: &[Direction], budget: &mut Budget) -> Result<Term> {
    budget.step()?;
    limits::admit_depth(path.len(), limits::RULE_DEPTH)?;
    let next = contract(term, path);
    if next == *term { Err(Diagnostic::limit("this term diverges: it steps to itself")) } else { Ok(next) }
}

pub(super) fn evaluate(mut term: Term, strategy: Strategy, budget: &mut Budget) -> Result<Term> {
    while let Some(path) = next_redex(&term, strategy) {
        term = step(&term, &path, budget)?;
    }
    Ok(term)
}
