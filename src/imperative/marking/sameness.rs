//! When two expressions, commands or triples count as the same, and where they differ if they do not.
//!
//! Sugar does not count: `x > 0` is `not (x <= 0)`. Neither do the names of bound variables, the annotations of a loop,
//! or in an assertion, the order of the parts of `&&`. Nothing is calculated, so `x + 1` is not `1 + x`.
//!
//! A function named `…_difference` returns `None` for things that are the same. Otherwise it returns the smallest
//! part that has all the differences, which is where the mark will point.

use crate::imperative::logic::substitute;
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind, Triple, Unary, Value};
use crate::limits::{self, integer::Integer};
use crate::marking::Difference;
use crate::source::Symbol;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::mem::{Discriminant, discriminant};

/// Whether `a && b` is the same as `b && a`, and `(a && b) && c` as `a && (b && c)`.
#[derive(Clone, Copy, PartialEq)]
enum Conjuncts {
    InOrder,
    InAnyOrder,
}

/// For the expressions of programs.
pub(super) fn expression_difference(wanted: &Expr, found: &Expr) -> Option<Difference> {
    difference_with(Conjuncts::InOrder, wanted, found)
}

fn assertion_difference(wanted: &Expr, found: &Expr) -> Option<Difference> {
    difference_with(Conjuncts::InAnyOrder, wanted, found)
}

pub(super) fn are_same_assertions(one: &Expr, other: &Expr) -> bool {
    are_same(Conjuncts::InAnyOrder, one, other)
}

fn are_same(conjuncts: Conjuncts, one: &Expr, other: &Expr) -> bool {
    one == other || normal_form(one, conjuncts, 0) == normal_form(other, conjuncts, 0)
}

fn difference_with<'e>(
    conjuncts: Conjuncts,
    mut wanted: &'e Expr,
    mut found: &'e Expr,
) -> Option<Difference> {
    if are_same(conjuncts, wanted, found) {
        return None;
    }
    while let Some(operands) = only_differing_operands(conjuncts, wanted, found) {
        (wanted, found) = operands;
    }
    Some(Difference { wanted: wanted.brief(), found: found.brief(), place: found.span() })
}

/// If two different expressions have the same operator and differ in just one operand, the two versions of that.
fn only_differing_operands<'e>(
    conjuncts: Conjuncts,
    one: &'e Expr,
    other: &'e Expr,
) -> Option<(&'e Expr, &'e Expr)> {
    match (one.form(), other.form()) {
        (Form::Unary(Unary::Not, operand), Form::Unary(Unary::Not, other_operand)) => {
            Some((operand, other_operand))
        }
        (Form::Binary(operator, left, right), Form::Binary(other_operator, other_left, other_right))
            if operator == other_operator =>
        {
            let is_left_same = are_same(conjuncts, left, other_left);
            let is_right_same = are_same(conjuncts, right, other_right);
            if is_left_same && !is_right_same {
                Some((right, other_right))
            } else if is_right_same && !is_left_same {
                Some((left, other_left))
            } else {
                None
            }
        }
        _ => None,
    }
}

/// The one spelling that all expressions which count as the same have in common. `quantifiers` is the number of
/// those around `expression`, which gives each bound variable its name.
fn normal_form(expression: &Expr, conjuncts: Conjuncts, quantifiers: usize) -> Expr {
    let normalise = |part: &Expr| limits::deep(|| normal_form(part, conjuncts, quantifiers));
    match expression.form() {
        Form::Literal(Value::Int(number)) if *number < Integer::ZERO => {
            Expr::number(0).combine(Binary::Subtract, &Expr::number(-number))
        }
        // `==` is not expanded: its expansion has each operand twice, so nested ones would grow exponentially.
        Form::Binary(Binary::Equal, ..) => expression.map(normalise),
        Form::Binary(Binary::And, ..) if conjuncts == Conjuncts::InAnyOrder => {
            let mut parts: Vec<Expr> = conjuncts_of(expression).into_iter().map(normalise).collect();
            parts.sort_by_key(|part| FxBuildHasher.hash_one(part));
            parts.into_iter().reduce(|left, right| left.and(&right)).expect("there are two or more")
        }
        Form::Quantified(quantifier, name, body) => {
            // No name of the user's has a blank in it.
            let new_name = Symbol::new(&format!("bound {quantifiers}"));
            let body = substitute(body, *name, &Expr::variable(new_name));
            let body = limits::deep(|| normal_form(&body, conjuncts, quantifiers + 1));
            Expr::new(Form::Quantified(*quantifier, new_name, body), expression.span())
        }
        _ => match expression.expansion() {
            Some(expansion) => normalise(&expansion),
            None => expression.map(normalise),
        },
    }
}

/// The parts of `a && b && …`, however it is bracketed.
fn conjuncts_of(conjunction: &Expr) -> Vec<&Expr> {
    let mut conjuncts = Vec::new();
    let mut pending = vec![conjunction];
    while let Some(part) = pending.pop() {
        match part.form() {
            Form::Binary(Binary::And, left, right) => pending.extend([left, right]),
            _ => conjuncts.push(part),
        }
    }
    conjuncts
}

/// What a command has besides its expression and its subcommands.
#[derive(PartialEq, Hash)]
struct Head {
    construct: Discriminant<Kind>,
    /// The variable or the exception that it names.
    name: Option<Symbol>,
    procedure: Option<Symbol>,
}

impl Head {
    fn of(command: &Command) -> Head {
        let name = match *command.kind() {
            Kind::Assign(variable, _) | Kind::Block(variable, ..) => Some(variable),
            Kind::CallWith { target, .. } => Some(target),
            Kind::Raise(exception) | Kind::Try(_, exception, _) => Some(exception),
            Kind::Skip
            | Kind::Seq(..)
            | Kind::If(..)
            | Kind::While { .. }
            | Kind::Or(..)
            | Kind::Par(..)
            | Kind::Call(_)
            | Kind::Assert(_) => None,
        };
        Head { construct: discriminant(command.kind()), name, procedure: command.called_procedure() }
    }
}

pub(super) fn command_difference(wanted: &Command, found: &Command) -> Option<Difference> {
    if wanted == found {
        return None;
    }
    let as_a_whole = || Difference { wanted: wanted.brief(), found: found.brief(), place: found.span() };
    if Head::of(wanted) != Head::of(found) {
        return Some(as_a_whole());
    }
    let mut only_difference = match (wanted.expression(), found.expression()) {
        (Some(wanted), Some(found)) => expression_difference(wanted, found),
        _ => None,
    };
    for (wanted_part, found_part) in wanted.parts().zip(found.parts()) {
        if let Some(difference) = limits::deep(|| command_difference(wanted_part, found_part)) {
            if only_difference.is_some() {
                return Some(as_a_whole());
            }
            only_difference = Some(difference);
        }
    }
    only_difference
}

/// This is quicker than [`command_difference`] where the commands differ, since it does not look for the place.
pub(super) fn are_same_commands(one: &Command, other: &Command) -> bool {
    one == other || (fingerprint(one) == fingerprint(other) && command_difference(one, other).is_none())
}

/// A hash on which commands agree if they count as the same.
pub(super) fn fingerprint(command: &Command) -> u64 {
    let mut hash = 0;
    for part in command.all_parts() {
        hash = FxBuildHasher.hash_one((hash, Head::of(part)));
    }
    hash
}

/// For the commands of triples, whose inner assertions do not count.
pub(super) fn difference_ignoring_assertions(wanted: &Command, found: &Command) -> Option<Difference> {
    command_difference(&wanted.without_assertions(), &found.without_assertions())
}

pub(super) fn triple_difference(wanted: &Triple, found: &Triple) -> Option<Difference> {
    if wanted.is_total != found.is_total {
        let shape = |triple: &Triple| if triple.is_total { "[P] c [Q]" } else { "{P} c {Q}" };
        return Some(Difference {
            wanted: shape(wanted).into(),
            found: shape(found).into(),
            place: found.pre.span(),
        });
    }
    assertion_difference(&wanted.pre, &found.pre)
        .or_else(|| difference_ignoring_assertions(&wanted.command, &found.command))
        .or_else(|| assertion_difference(&wanted.post, &found.post))
}
