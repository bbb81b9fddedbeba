//! `:fix`: the chain `Fⁿ(⊥)` of a loop's functional at the current state, and its first links by cases.

use super::algebra::simplified;
use super::expression::{in_mathematics, meaning};
use super::knowledge::Knowledge;
use crate::imperative::logic::{Substitution, substitute_all};
use crate::imperative::semantics::denotational::{Functional, Image};
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Kind, Level};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::Formula;
use crate::reply::{Approximations, Case, Limit};
use crate::settings::Settings;
use crate::source::Result;
use indexmap::{IndexMap, IndexSet};

const LINKS: usize = 3;
// Beyond these, the cases are easier to read in terms of `D⟦c⟧`.
const MOST_PATHS: usize = 8;
const LARGEST_EXPRESSION: usize = 60;
const LARGEST_BODY: usize = 200;

pub(crate) fn approximate(
    test: &Expr,
    body: &Command,
    mut state: State,
    settings: &Settings,
) -> Result<Approximations> {
    let (functional, mut budget) = (Functional::new(test.clone(), body), Budget::new(settings.max_steps));
    let (mut pending, mut seen) = (vec![state.formula(PRINTED_CHARACTERS)], IndexSet::from([state.clone()]));
    let limit = loop {
        if pending.len() > settings.max_shown {
            break Limit::NotReached;
        }
        state = match functional.apply(state, &mut budget)? {
            Image::Defined(last) => break Limit::Defined(last.formula(PRINTED_CHARACTERS)),
            Image::Deferred(next) => next,
        };
        pending.push(state.formula(PRINTED_CHARACTERS));
        if !seen.insert(state.clone()) {
            break Limit::Undefined;
        }
    };
    let ends = ends_by_rounds(test, body);
    let link = |n| {
        ends.as_ref().map_or_else(
            || (0..n).map(|rounds| unexpanded(test, rounds)).collect(),
            |ends| cases(&ends[..n].concat()),
        )
    };
    let body = ends.is_none().then(|| body.formula(None));
    Ok(Approximations { pending, limit, body, functions: (1..=LINKS).map(link).collect() })
}

/// One way through some rounds of the loop, in terms of the state at its start.
#[derive(Clone, Default)]
struct Path {
    conditions: Vec<Expr>,
    values: Substitution,
}

impl Path {
    /// `None` if it is too large to be shown.
    fn value_of(&self, expression: &Expr) -> Option<Expr> {
        Some(substitute_all(expression, &self.values))
            .filter(|value| value.size() <= LARGEST_EXPRESSION)
            .map(|value| simplified(&value))
    }
}

/// The paths that may go on where `test` holds.
fn given(paths: &[Path], test: &Expr) -> Option<Vec<Path>> {
    let narrowed = |path: &Path| {
        let conditions = [&path.conditions[..], &[path.value_of(test)?]].concat();
        Some(Path { conditions, values: path.values.clone() })
    };
    let all: Vec<Path> = paths.iter().map(narrowed).collect::<Option<_>>()?;
    Some(all.into_iter().filter(|path| Knowledge::of(&path.conditions).is_some()).collect())
}

/// `None` for a command with a loop, or with too many paths.
fn run(command: &Command, mut paths: Vec<Path>) -> Option<Vec<Path>> {
    match command.kind() {
        Kind::Skip => {}
        Kind::Assign(target, value) => {
            for path in &mut paths {
                path.values.insert(*target, path.value_of(value)?);
            }
        }
        Kind::Seq(first, second) => paths = run(second, run(first, paths)?)?,
        Kind::If(test, yes, no) => {
            paths = [run(yes, given(&paths, test)?)?, run(no, given(&paths, &test.not())?)?].concat()
        }
        Kind::Block(name, initial, body) => {
            for path in std::mem::take(&mut paths) {
                let outer = path.value_of(&Expr::variable(*name))?;
                let entered = run(&command.with(Kind::Assign(*name, initial.clone())), vec![path])?;
                for mut path in run(body, entered)? {
                    path.values.insert(*name, outer.clone());
                    paths.push(path);
                }
            }
        }
        _ => return None,
    }
    Some(paths).filter(|paths| paths.len() <= MOST_PATHS)
}

/// The paths on which the loop ends after no round, after one, and so on.
fn ends_by_rounds(test: &Expr, body: &Command) -> Option<Vec<Vec<Path>>> {
    body.all_parts().nth(LARGEST_BODY).is_none().then_some(())?;
    let (mut paths, mut ends) = (vec![Path::default()], Vec::new());
    for rounds in 1..=LINKS {
        ends.push(given(&paths, &test.not())?);
        if rounds < LINKS {
            paths = run(body, given(&paths, test)?)?;
        }
    }
    Some(ends)
}

fn joined(parts: impl IntoIterator<Item = Formula>, word: &'static str) -> Formula {
    parts.into_iter().reduce(|mut all, part| all.text(word).gap().append(&part).clone()).unwrap_or_default()
}

/// Paths that end in the same state make one case.
fn cases(paths: &[Path]) -> Vec<Case> {
    let mut conditions: IndexMap<Vec<_>, Vec<Vec<Expr>>> = IndexMap::new();
    for (path, knowledge) in paths.iter().filter_map(|path| Some((path, Knowledge::of(&path.conditions)?))) {
        let known = knowledge.known_values();
        let tidy = |value: &Expr| simplified(&substitute_all(value, &known));
        let mut changes: Vec<_> = path.values.iter().map(|(name, value)| (*name, tidy(value))).collect();
        changes.retain(|(name, value)| *value != tidy(&Expr::variable(*name)));
        changes.sort_by_key(|(name, _)| name.as_str());
        conditions.entry(changes).or_default().push(knowledge.conditions());
    }
    let case = |(changes, alternatives): (Vec<_>, Vec<Vec<Expr>>)| {
        let mut value = Formula::of("σ");
        if !changes.is_empty() {
            value.append(&Formula::mapping(changes, PRINTED_CHARACTERS, |(name, value), out| {
                out.name(name).text(" ↦ ").append(&in_mathematics(&value, usize::MAX, Level::Loosest));
            }));
        }
        let all_of = |parts: &Vec<Expr>| {
            let place = if parts.len() > 1 { Level::And } else { Level::Loosest };
            joined(parts.iter().map(|part| in_mathematics(part, usize::MAX, place)), " and")
        };
        let word = if alternatives.iter().any(|parts| parts.len() > 1) { ", or" } else { " or" };
        let is_certain = alternatives.iter().any(Vec::is_empty);
        Case { value, condition: (!is_certain).then(|| joined(alternatives.iter().map(all_of), word)) }
    };
    conditions.into_iter().map(case).collect()
}

/// The case in which the loop ends after so many rounds.
fn unexpanded(test: &Expr, rounds: usize) -> Case {
    let operand = |state: &Formula, n: usize| {
        Formula::default().text_if(n > 0, "(").append(state).text_if(n > 0, ")").clone()
    };
    let mut states = vec![Formula::of("σ")];
    (0..rounds).for_each(|n| states.push(Formula::of("D⟦c⟧").append(&operand(&states[n], n)).clone()));
    let verdict = |(n, state)| {
        meaning(test).append(&operand(state, n)).text(if n < rounds { " = tt" } else { " = ff" }).clone()
    };
    Case {
        condition: Some(joined(states.iter().enumerate().map(verdict), " and")),
        value: states[rounds].clone(),
    }
}
