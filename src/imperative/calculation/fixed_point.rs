//! `:fix`: the chain `⊥, F(⊥), F²(⊥), …`, whose limit is the meaning of a loop.
//!
//! It is shown in two ways. At the current state, the chain is followed until a link is defined. For all states, the
//! first links are given by cases, as in `F²(⊥)(σ) = σ[x ↦ 0] if σ(x) = 1`.

use super::algebra::simplified;
use super::expression::in_mathematics;
use super::knowledge::Knowledge;
use super::notation::{meaning_of_expression, parenthesized, prefixed};
use super::paths::{Path, ends_by_rounds};
use crate::imperative::logic::substitute_all;
use crate::imperative::semantics::denotational::{Functional, Image};
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Level};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::Formula;
use crate::reply::{Approximations, Case, Limit};
use crate::settings::Settings;
use crate::source::{Result, Symbol};
use indexmap::{IndexMap, IndexSet};

/// How many links are given by cases.
const LINKS: usize = 3;

/// The new value of each variable that a path changes, sorted by name.
type Changes = Vec<(Symbol, Expr)>;
/// Conditions that all hold.
type Conjunction = Vec<Expr>;

pub(crate) fn approximate(
    test: &Expr,
    body: &Command,
    state: State,
    settings: &Settings,
) -> Result<Approximations> {
    let Chain { states, limit } = follow_chain(&Functional::new(test.clone(), body), state, settings)?;
    // `Fⁿ(⊥)` is defined where the loop ends after fewer than n rounds.
    let Some(ends) = ends_by_rounds(test, body, LINKS) else {
        let link = |n| (0..n).map(|rounds| case_in_terms_of_body(test, rounds)).collect();
        let functions = (1..=LINKS).map(link).collect();
        return Ok(Approximations { pending: states, limit, body: Some(body.formula(None)), functions });
    };
    let functions = (1..=LINKS).map(|n| cases(&ends[..n].concat())).collect();
    Ok(Approximations { pending: states, limit, body: None, functions })
}

/// The chain at one state.
struct Chain {
    /// The states in which the loop comes to its test.
    states: Vec<Formula>,
    limit: Limit,
}

fn follow_chain(functional: &Functional, mut state: State, settings: &Settings) -> Result<Chain> {
    let mut budget = Budget::new(settings.max_steps);
    let mut states = vec![state.formula(PRINTED_CHARACTERS)];
    let mut seen = IndexSet::from([state.clone()]);
    while states.len() <= settings.max_shown {
        state = match functional.apply(state, &mut budget)? {
            Image::Defined(last) => {
                return Ok(Chain { states, limit: Limit::Defined(last.formula(PRINTED_CHARACTERS)) });
            }
            Image::Deferred(next) => next,
        };
        states.push(state.formula(PRINTED_CHARACTERS));
        if !seen.insert(state.clone()) {
            return Ok(Chain { states, limit: Limit::Undefined });
        }
    }
    Ok(Chain { states, limit: Limit::NotReached })
}

/// Paths that end in the same state make one case.
fn cases(paths: &[Path]) -> Vec<Case> {
    let mut alternatives: IndexMap<Changes, Vec<Conjunction>> = IndexMap::new();
    for path in paths {
        if let Ok(knowledge) = Knowledge::of(&path.conditions) {
            alternatives.entry(changes(path, &knowledge)).or_default().push(knowledge.conditions());
        }
    }
    alternatives
        .into_iter()
        .map(|(changes, alternatives)| Case {
            value: changed_state(changes),
            condition: any_of(&alternatives),
        })
        .collect()
}

/// Where the conditions fix a variable, its number is used: under `x = 1`, the value `x - 1` is `0`.
fn changes(path: &Path, knowledge: &Knowledge) -> Changes {
    let known_values = knowledge.known_values();
    let tidy = |value: &Expr| simplified(&substitute_all(value, &known_values));
    let mut changes = Changes::new();
    for (name, value) in &path.values {
        let value = tidy(value);
        if value != tidy(&Expr::variable(*name)) {
            changes.push((*name, value));
        }
    }
    changes.sort_by_key(|(name, _)| name.as_str());
    changes
}

/// `σ[x ↦ σ(x) - 1]`
fn changed_state(changes: Changes) -> Formula {
    if changes.is_empty() {
        return Formula::of("σ");
    }
    let updates = Formula::mapping(changes, PRINTED_CHARACTERS, |(name, value), out| {
        out.name(name).text(" ↦ ").append(&in_mathematics(&value, Level::Loosest));
    });
    prefixed("σ", &updates)
}

/// `a and b, or c`. There is no condition if one of the alternatives always holds.
fn any_of(alternatives: &[Conjunction]) -> Option<Formula> {
    if alternatives.iter().any(Vec::is_empty) {
        return None;
    }
    let has_and = alternatives.iter().any(|conditions| conditions.len() > 1);
    let word = if has_and { ", or" } else { " or" };
    Some(joined(alternatives.iter().map(|conditions| all_of(conditions)), word))
}

fn all_of(conditions: &[Expr]) -> Formula {
    let place = if conditions.len() > 1 { Level::And } else { Level::Loosest };
    joined(conditions.iter().map(|condition| in_mathematics(condition, place)), " and")
}

/// The case in which the loop ends after so many rounds, for a body that is not followed. For one round, that is
/// `D⟦c⟧σ if B⟦b⟧σ = tt and B⟦b⟧(D⟦c⟧σ) = ff`.
fn case_in_terms_of_body(test: &Expr, rounds: usize) -> Case {
    let mut state = Formula::of("σ");
    let mut as_argument = state.clone();
    let mut conditions = Vec::new();
    for _ in 0..rounds {
        conditions.push(outcome_of_test(test, &as_argument, " = tt"));
        state = prefixed("D⟦c⟧", &as_argument);
        as_argument = parenthesized(&state);
    }
    conditions.push(outcome_of_test(test, &as_argument, " = ff"));
    Case { value: state, condition: Some(joined(conditions, " and")) }
}

fn outcome_of_test(test: &Expr, state: &Formula, outcome: &'static str) -> Formula {
    let mut out = meaning_of_expression(test);
    out.append(state).text(outcome);
    out
}

fn joined(parts: impl IntoIterator<Item = Formula>, word: &'static str) -> Formula {
    let mut parts = parts.into_iter();
    let mut all = parts.next().unwrap_or_default();
    for part in parts {
        all.text(word).gap().append(&part);
    }
    all
}
