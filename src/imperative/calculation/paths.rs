//! Follows the first rounds of a loop for all states at once.
//!
//! A path is one way through the tests. For `while (x > 0) do x := x - 1`, the path that ends after one round has the
//! conditions `x > 0` and `not (x - 1 > 0)`, and the value `x - 1` for `x`.
//!
//! A function here returns `None` to give up: the body has a loop, or the paths are too many or too large to read.

use super::algebra::simplified;
use super::knowledge::Knowledge;
use crate::imperative::logic::{Substitution, substitute_all};
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::source::Symbol;

const MOST_PATHS: usize = 8;
/// These two count nodes.
const LARGEST_EXPRESSION: usize = 60;
const LARGEST_BODY: usize = 200;

/// All its expressions are about the state at the start of the loop.
#[derive(Clone, Default)]
pub(super) struct Path {
    pub conditions: Vec<Expr>,
    pub values: Substitution,
}

impl Path {
    fn value_of(&self, expression: &Expr) -> Option<Expr> {
        let value = substitute_all(expression, &self.values);
        if value.size() > LARGEST_EXPRESSION {
            return None;
        }
        Some(simplified(&value))
    }

    fn assign(&mut self, target: Symbol, value: &Expr) -> Option<()> {
        let value = self.value_of(value)?;
        self.values.insert(target, value);
        Some(())
    }
}

/// The paths on which the loop ends after no round, those after one, and so on: `count` lists in all.
pub(super) fn ends_by_rounds(test: &Expr, body: &Command, count: usize) -> Option<Vec<Vec<Path>>> {
    if body.all_parts().nth(LARGEST_BODY).is_some() {
        return None;
    }
    let mut at_test = vec![Path::default()];
    let mut ends = Vec::new();
    loop {
        ends.push(where_holds(&test.not(), &at_test)?);
        if ends.len() == count {
            return Some(ends);
        }
        let entering = where_holds(test, &at_test)?;
        at_test = run(body, entering)?;
    }
}

/// Adds the condition `test` to each path, and drops those that this makes impossible.
fn where_holds(test: &Expr, paths: &[Path]) -> Option<Vec<Path>> {
    let mut possible = Vec::new();
    for path in paths {
        let condition = path.value_of(test)?;
        let mut narrowed = path.clone();
        narrowed.conditions.push(condition);
        if Knowledge::of(&narrowed.conditions).is_ok() {
            possible.push(narrowed);
        }
    }
    Some(possible)
}

/// Continues the paths through `command`.
fn run(command: &Command, mut paths: Vec<Path>) -> Option<Vec<Path>> {
    let after = match command.kind() {
        Kind::Skip => paths,
        Kind::Assign(target, value) => {
            for path in &mut paths {
                path.assign(*target, value)?;
            }
            paths
        }
        Kind::Seq(first, second) => {
            let between = run(first, paths)?;
            run(second, between)?
        }
        Kind::If(test, yes, no) => {
            let holding = where_holds(test, &paths)?;
            let failing = where_holds(&test.not(), &paths)?;
            let mut after = run(yes, holding)?;
            after.extend(run(no, failing)?);
            after
        }
        Kind::Block(local, initial, body) => run_block(*local, initial, body, paths)?,
        _ => return None,
    };
    if after.len() <= MOST_PATHS { Some(after) } else { None }
}

fn run_block(local: Symbol, initial: &Expr, body: &Command, paths: Vec<Path>) -> Option<Vec<Path>> {
    let mut after = Vec::new();
    for mut path in paths {
        let outer_value = path.value_of(&Expr::variable(local))?;
        path.assign(local, initial)?;
        for mut leaving in run(body, vec![path])? {
            leaving.values.insert(local, outer_value.clone());
            after.push(leaving);
        }
    }
    Some(after)
}
