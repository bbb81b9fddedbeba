//! When two expressions or commands count as the same, and where they differ if not.

use crate::imperative::logic::{Substitution, substitute_all};
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind, Unary, Value};
use crate::limits::{self, integer::Integer};
use crate::marking::Difference;
use crate::source::Symbol;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::mem::discriminant;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    InProgram,
    /// The order and nesting of `&&` do not matter.
    Assertion,
}

/// Without sugar, and with the variables of quantifiers named by their depth.
fn core(expression: &Expr, role: Role, quantifiers: usize) -> Expr {
    let inner = |part: &Expr| limits::deep(|| core(part, role, quantifiers));
    match expression.form() {
        Form::Literal(Value::Int(number)) if *number < Integer::ZERO => {
            Expr::number(0).combine(Binary::Subtract, &Expr::number(-number))
        }
        // Its expansion has each operand twice.
        Form::Binary(Binary::Equal, ..) => expression.map(inner),
        Form::Binary(Binary::And, ..) if role == Role::Assertion => {
            let (mut pending, mut conjuncts) = (vec![expression], Vec::new());
            while let Some(part) = pending.pop() {
                match part.form() {
                    Form::Binary(Binary::And, left, right) => pending.extend([left, right]),
                    _ => conjuncts.push(inner(part)),
                }
            }
            conjuncts.sort_by_key(|conjunct| FxBuildHasher.hash_one(conjunct));
            conjuncts.into_iter().reduce(|left, right| left.and(&right)).expect("there are two or more")
        }
        Form::Quantified(quantifier, name, body) => {
            let level = Symbol::new(&format!("bound {quantifiers}"));
            let body = substitute_all(body, &Substitution::from_iter([(*name, Expr::variable(level))]));
            let body = limits::deep(|| core(&body, role, quantifiers + 1));
            Expr::new(Form::Quantified(*quantifier, level, body), expression.span())
        }
        _ => expression.expansion().map_or_else(|| expression.map(inner), |expanded| inner(&expanded)),
    }
}

fn is_same(one: &Expr, other: &Expr, role: Role) -> bool {
    one == other || core(one, role, 0) == core(other, role, 0)
}

pub(super) fn of_expressions(wanted: &Expr, found: &Expr, role: Role) -> Option<Difference> {
    if is_same(wanted, found, role) {
        return None;
    }
    let (mut wanted, mut found) = (wanted, found);
    loop {
        (wanted, found) = match (wanted.form(), found.form()) {
            (Form::Unary(Unary::Not, one), Form::Unary(Unary::Not, other)) => (one, other),
            (Form::Binary(own, left, right), Form::Binary(written, other_left, other_right))
                if own == written =>
            {
                match (is_same(left, other_left, role), is_same(right, other_right, role)) {
                    (true, false) => (right, other_right),
                    (false, true) => (left, other_left),
                    _ => break,
                }
            }
            _ => break,
        };
    }
    Some(Difference { wanted: wanted.formula().brief(), found: found.formula().brief(), place: found.span() })
}

/// The names that a command has besides its expression and its parts.
fn names(command: &Command) -> [Option<Symbol>; 2] {
    match *command.kind() {
        Kind::Assign(name, _) | Kind::Block(name, ..) | Kind::Try(_, name, _) => [Some(name), None],
        Kind::Raise(name) | Kind::Call(name) => [Some(name), None],
        Kind::CallWith { target, procedure, .. } => [Some(target), Some(procedure)],
        _ => [None, None],
    }
}

/// Invariants and variants do not count.
pub(super) fn of_commands(wanted: &Command, found: &Command) -> Option<Difference> {
    if wanted == found {
        return None;
    }
    let whole = || {
        let [wanted_text, found_text] = [wanted, found].map(|command| command.formula(None).brief());
        Some(Difference { wanted: wanted_text, found: found_text, place: found.span() })
    };
    if discriminant(wanted.kind()) != discriminant(found.kind()) || names(wanted) != names(found) {
        return whole();
    }
    let own = wanted.expression().zip(found.expression());
    let parts =
        wanted.parts().zip(found.parts()).map(|(one, other)| limits::deep(|| of_commands(one, other)));
    let mut all = own
        .and_then(|(one, other)| of_expressions(one, other, Role::InProgram))
        .into_iter()
        .chain(parts.flatten());
    let first = all.next()?;
    if all.next().is_some() { whole() } else { Some(first) }
}

/// As [`of_commands`], but quick where they differ, since it does not look for the place.
pub(super) fn are_same_commands(one: &Command, other: &Command) -> bool {
    one == other || (fingerprint(one) == fingerprint(other) && of_commands(one, other).is_none())
}

/// The same for commands that are the same.
pub(super) fn fingerprint(command: &Command) -> u64 {
    let add = |hash, part: &Command| FxBuildHasher.hash_one((hash, discriminant(part.kind()), names(part)));
    command.all_parts().fold(0u64, add)
}
