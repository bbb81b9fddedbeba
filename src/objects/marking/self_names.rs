//! Finds self in a row that stands alone as a premise of an evaluation.
//!
//! Such a row has no binder for self, so the parser reads other names for it as free. A name is self if the
//! conclusion calls some self so, as an inherited method does. Directly above the object or class, the premise may
//! also give self one new name. Any other name stays free, and so differs from self.

use super::configuration::Configuration;
use super::sameness::{Purpose, outer_names};
use crate::limits;
use crate::marking::Transition;
use crate::objects::syntax::{Depth, Kind, Term, rewrite};
use crate::source::Symbol;
use rustc_hash::FxHashSet;

/// Turns each free name of `premise` that means self into self.
pub(super) fn recognise(premise: &mut Transition<Configuration>, conclusion: &Transition<Configuration>) {
    let may_have_free_names = premise.before.term.is_irregular() || premise.after.term.is_irregular();
    if !may_have_free_names {
        return;
    }
    let mut names = names_for_self(conclusion);
    let free_in_conclusion = outer_names(&conclusion.before.term, Purpose::Evaluation);
    let may_rename_self = !conclusion.before.term.is_body() && !premise.before.term.mentions_self();
    if may_rename_self {
        let mut new_names = free_names(&premise.before.term);
        new_names.retain(|name| !free_in_conclusion.contains(name) && !names.contains(name));
        if new_names.len() == 1 {
            names.extend(new_names);
        }
    }
    names.retain(|name| !free_in_conclusion.contains(name));
    premise.before.term = with_self_for(&premise.before.term, &names);
    premise.after.term = with_self_for(&premise.after.term, &names);
}

/// Visits each subterm once, and also those of the definitions that the term uses.
fn for_each_subterm(term: &Term, mut visit: impl FnMut(&Term)) {
    let mut seen = FxHashSet::default();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        limits::checkpoint();
        let term = term.opened();
        if seen.insert(term.site()) {
            visit(term);
            term.kind().for_each_child(|child, _| pending.push(child));
        }
    }
}

fn free_names(term: &Term) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    for_each_subterm(term, |subterm| {
        if let Kind::Free(name) = subterm.kind() {
            names.insert(*name);
        }
    });
    names
}

/// What self is called anywhere in the judgement, its stores included.
fn names_for_self(judgement: &Transition<Configuration>) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    for side in [&judgement.before, &judgement.after] {
        let stored = side.store.values().map(|(_, value)| value);
        for term in stored.chain([&side.term]) {
            for_each_subterm(term, |subterm| names.extend(name_for_self(subterm)));
        }
    }
    names
}

/// What self is called by a term that uses or binds it.
fn name_for_self(term: &Term) -> Option<Symbol> {
    match term.kind() {
        Kind::SelfRef(name) => Some(*name),
        Kind::Object(this, _) | Kind::Class(this, _) => Some(this.name),
        _ => None,
    }
}

/// `row`, with self in place of these free names.
fn with_self_for(row: &Term, names: &FxHashSet<Symbol>) -> Term {
    let replace = |term: &Term, _| match term.kind() {
        Kind::Free(name) if names.contains(name) => Some(term.with(Kind::SelfRef(*name))),
        _ => None,
    };
    rewrite(row, Depth::default(), &|term, _| term.is_irregular(), &replace)
}
