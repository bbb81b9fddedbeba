//! Full β-reduction, one step at a time, under a strategy.

use super::rules;
use super::term::{Kind, Redex, Term};
use crate::limits::{self, Budget};
use crate::proof::Rule;
use crate::settings::Strategy;
use crate::source::{Diagnostic, Result, Symbol};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Function,
    Argument,
    Body,
}

/// The rules of the step at the end of `path`, from the root down.
pub(super) fn rules(path: &[Direction]) -> Vec<Rule> {
    let congruence = |direction: &Direction| match direction {
        Direction::Function => rules::APP_LEFT,
        Direction::Argument => rules::APP_RIGHT,
        Direction::Body => rules::LAMBDA,
    };
    path.iter().map(congruence).chain([rules::BETA]).collect()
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

/// Whether the strategy takes a step in `term`.
fn reaches_redex(term: &Term, strategy: Strategy) -> bool {
    term.redex()
        >= match strategy {
            Strategy::Normal | Strategy::Applicative => Redex::UnderLambda,
            Strategy::Value => Redex::InArgument,
            Strategy::Name => Redex::AtHead,
        }
}

pub(super) fn child(term: &Term, direction: Direction) -> Option<&Term> {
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
    reaches_redex(term, strategy)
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

/// The node around a part that is being reduced, without that part.
enum Context {
    Function { argument: Term },
    Argument { function: Term },
    Body { parameter: Symbol },
}

/// A term as a focus and the contexts around it. The next redex is near the last, so no step starts at the root.
struct Zipper {
    contexts: Vec<Context>,
    focus: Term,
    /// How many of the contexts are λ.
    binders: u32,
}

impl Zipper {
    fn descend(&mut self, direction: Direction) {
        let (context, part) = match (self.focus.kind(), direction) {
            (Kind::App(function, argument), Direction::Function) => {
                (Context::Function { argument: argument.clone() }, function)
            }
            (Kind::App(function, argument), _) => {
                (Context::Argument { function: function.clone() }, argument)
            }
            (Kind::Lambda(parameter, body), _) => (Context::Body { parameter: *parameter }, body),
            _ => unreachable!("a variable holds no redex"),
        };
        self.binders += u32::from(direction == Direction::Body);
        self.focus = part.clone();
        self.contexts.push(context);
    }

    /// Returns false at the root.
    fn climb(&mut self) -> bool {
        let part = self.focus.clone();
        self.focus = match self.contexts.pop() {
            None => return false,
            Some(Context::Function { argument }) => Term::app(part, argument),
            Some(Context::Argument { function }) => Term::app(function, part),
            Some(Context::Body { parameter }) => {
                self.binders -= 1;
                Term::new(Kind::Lambda(parameter, part))
            }
        };
        true
    }
}

pub(super) fn evaluate(term: Term, strategy: Strategy, budget: &mut Budget) -> Result<Term> {
    let mut zipper = Zipper { contexts: Vec::new(), focus: term, binders: 0 };
    loop {
        limits::checkpoint();
        let focus = &zipper.focus;
        let has_redex = |place: &&Option<Direction>| match **place {
            None => is_redex(focus),
            Some(direction) => child(focus, direction).is_some_and(|part| reaches_redex(part, strategy)),
        };
        match preferences(strategy).iter().find(has_redex) {
            None if zipper.climb() => {}
            None => return Ok(zipper.focus.without_levels()),
            Some(Some(direction)) => zipper.descend(*direction),
            Some(None) => {
                // Normal order never moves a λ that it has entered, so the variables of those can go by their
                // levels. The redex is then closed, and Beta has no index to shift.
                if strategy == Strategy::Normal {
                    zipper.focus = zipper.focus.closed_by(zipper.binders, Kind::Level);
                }
                limits::admit_depth(zipper.contexts.len(), limits::RULE_DEPTH)?;
                zipper.focus = step(&zipper.focus, &[], budget)?;
                // The result may have made a redex of its parent, which an outermost strategy takes first.
                let is_function = matches!(zipper.focus.kind(), Kind::Lambda(..));
                if is_function && matches!(zipper.contexts.last(), Some(Context::Function { .. })) {
                    zipper.climb();
                }
            }
        }
    }
}
