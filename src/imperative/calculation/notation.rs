//! The pieces of mathematics that the calculations are written in.

use crate::imperative::syntax::{Command, Expr, Kind, Sort, Value};
use crate::proof::{Formula, Region};
use crate::source::Symbol;

/// `A⟦a⟧` or `B⟦b⟧`
pub(super) fn meaning_of_expression(expression: &Expr) -> Formula {
    let mut out = Formula::of(match expression.sort() {
        Sort::Int => "A⟦",
        Sort::Bool => "B⟦",
    });
    out.append(&expression.formula()).text("⟧");
    out
}

/// `D⟦c⟧` or `C⟦c⟧`, as `letter` says. A legend may abbreviate the command.
pub(super) fn meaning_of_command(letter: &'static str, command: &Command) -> Formula {
    let region = match command.kind() {
        Kind::While { .. } => Region::Background("w"),
        _ => Region::Foldable("c"),
    };
    let mut out = Formula::of(letter);
    out.text("⟦").enclose(region, &command.in_judgement()).text("⟧");
    out
}

/// `IF(B⟦b⟧, yes, no)`
pub(super) fn conditional(test: &Expr, yes: &Formula, no: &Formula) -> Formula {
    let mut out = Formula::of("IF(");
    out.open(Region::Block).append(&meaning_of_expression(test));
    out.text(",").gap().append(yes);
    out.text(",").gap().append(no);
    out.close().text(")");
    out
}

/// `F` for the number 0, and then `F₁`, `F₂`, …
pub(super) fn numbered(letter: &'static str, number: usize) -> Formula {
    let mut out = Formula::of(letter);
    out.subscript(number);
    out
}

/// `FIX(F)`, for the functional with this number.
pub(super) fn fixed_point(functional: usize) -> Formula {
    let mut out = Formula::of("FIX(");
    out.append(&numbered("F", functional)).text(")");
    out
}

/// `[x ↦ 1]`
pub(super) fn update(name: Symbol, value: &Value) -> Formula {
    let mut out = Formula::of("[");
    out.name(name).text(" ↦ ");
    value.write(&mut out);
    out.text("]");
    out
}

/// `(inside)`
pub(super) fn parenthesized(inside: &Formula) -> Formula {
    let mut out = Formula::of("(");
    out.append(inside).text(")");
    out
}

/// `function argument`
pub(super) fn application(function: &Formula, argument: &Formula) -> Formula {
    let mut out = function.clone();
    out.text(" ").append(argument);
    out
}

/// `lead`, and then `rest`.
pub(super) fn prefixed(lead: &'static str, rest: &Formula) -> Formula {
    let mut out = Formula::of(lead);
    out.append(rest);
    out
}
