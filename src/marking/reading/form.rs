//! Tells steps from a tree. An exercise says which of them it wants, but under `:check` the first lines have to show
//! it.

use super::arrows::{Arrow, Lead};
use super::judgement_signs::has_judgement_sign;
use super::lines::{By, Line};
use super::trailing_arrow::{TermSoFar, TrailingArrow};
use crate::lexer::Dialect;

/// The kinds of written work.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Steps,
    Tree,
    /// A type or a triple, which is one entry however it is laid out.
    Result,
}

/// Work is a tree if its first entry has the sign of a judgement, or names a rule. The first term of steps does
/// neither.
pub(super) fn guess(lines: &[Line], dialect: &'static Dialect) -> Form {
    let Some((first, rest)) = lines.split_first() else { return Form::Steps };
    if Arrow::at_start(first.text).is_some_and(|arrow| arrow.lead != Lead::Restatement) {
        return Form::Steps;
    }
    if first.text.starts_with(dialect.starts_of_trees) {
        return Form::Tree;
    }
    if let Some(second) = rest.first()
        && ends_in_arrow_of_step(first, second, dialect)
    {
        return Form::Steps;
    }
    let starts_with_judgement = match rest.iter().position(|line| Arrow::at_start(line.text).is_some()) {
        // These may be steps, whose first term ends above the first arrow and may have a variable `by`.
        Some(position) => has_judgement(&lines[..=position], By::KeywordOrName),
        None => has_judgement(lines, By::Keyword),
    };
    if starts_with_judgement { Form::Tree } else { Form::Steps }
}

fn has_judgement(lines: &[Line], by: By) -> bool {
    lines.iter().any(|line| has_judgement_sign(line.text) || line.names_rule(by))
}

/// Whether the first line ends in an arrow that leads to a second term.
fn ends_in_arrow_of_step(first: &Line, second: &Line, dialect: &'static Dialect) -> bool {
    let arrow_of = |line| TrailingArrow::find(line, 0, By::Keyword, &mut TermSoFar::new(dialect));
    let Some(arrow) = arrow_of(first) else { return false };
    // A judgement `e → e'` may also break after its arrow. But then the rest is indented, and ends in no arrow
    // itself.
    let is_broken_judgement =
        second.indent > first.indent && arrow.rule.is_none() && arrow_of(second).is_none();
    !has_judgement_sign(first.text) && !is_broken_judgement
}
