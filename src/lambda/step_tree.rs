//! `:derive step`: the rules of the first step, each with the part of the term that it is about.

use super::printer::print;
use super::reduce::{self, Direction};
use super::term::{Definitions, Kind, Term};
use crate::limits;
use crate::proof::{Derivation, Transition, no_step};
use crate::settings::Settings;
use crate::source::{Result, Symbol};
use rustc_hash::FxHashSet;

pub(super) fn derive(term: Term, definitions: &Definitions, settings: &Settings) -> Result<Derivation> {
    let path = reduce::next_redex(&term, settings.strategy)
        .ok_or_else(|| no_step("a normal form under the strategy in force"))?;
    let (result, mut directions) = (reduce::contract(&term, &path), path.iter());
    let mut parts = [term, result];
    let chain = reduce::rules(&path).into_iter().map(|rule| {
        let [before, after] =
            parts.each_ref().map(|part| print(part, Some(definitions), None, settings.print_limit()));
        if let Some(direction) = directions.next() {
            parts = inside(&parts, *direction);
        }
        Transition { rule, before, after, side_condition: None }
    });
    Ok(Derivation::of_step(chain, settings.max_shown))
}

/// The parts of both sides of a step. In the body of a λ, its variable is free.
fn inside(sides: &[Term; 2], direction: Direction) -> [Term; 2] {
    let parts =
        sides.each_ref().map(|side| reduce::child(side, direction).expect("the path leads to a redex"));
    let Kind::Lambda(mut name, _) = *sides[0].kind() else { return parts.map(Term::clone) };
    let taken = names_in(parts[0]);
    while taken.contains(&name) {
        name = Symbol::new(&format!("{name}'"));
    }
    parts.map(|body| body.closed_by(1, |_| Kind::Free(name)))
}

/// The free and the defined names that `term` shows.
pub(super) fn names_in(term: &Term) -> FxHashSet<Symbol> {
    let (mut names, mut seen, mut pending) = (FxHashSet::default(), FxHashSet::default(), vec![term]);
    while let Some(term) = pending.pop() {
        limits::checkpoint();
        match term.written() {
            kind if !seen.insert(std::ptr::from_ref(kind)) => {}
            Kind::Free(name) => _ = names.insert(*name),
            Kind::Named(definition) => {
                names.insert(definition.name);
                pending.push(&definition.term);
            }
            Kind::Lambda(_, body) => pending.push(body),
            Kind::App(function, argument) => pending.extend([function, argument]),
            Kind::Bound(_) | Kind::Level(_) => {}
        }
    }
    names
}
