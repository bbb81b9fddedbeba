//! What the operators compute, from `1 + 2` to `hd [1]` and `ℓ := 3`.
//!
//! The substituting engines come here for every operator, and the machine for the cases that its loop leaves out.
//! An operator is passed as the term `op` in which it stands, so that an error can point at it.

use super::axioms::{Contraction, both};
use super::substitution::require_substitutable;
use super::{Store, stuck};
use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::objects::syntax::{Collection, Kind, Operands, Operator, Term};
use crate::source::{Diagnostic, ErrorKind, Result, Span};

/// The step of the `application` of a value that is no λ to a value.
pub(crate) fn apply(
    application: &Term,
    function: &Term,
    argument: &Term,
    store: &Store,
) -> Result<Contraction> {
    match function.opened().kind() {
        Kind::App(op, left) => binary(op.opened(), left, argument, store),
        Kind::Operator(_) => unary(function.opened(), argument, store),
        _ => Err(stuck::not_a_function(function, application.span())),
    }
}

fn operator_of(op: &Term) -> Operator {
    let Kind::Operator(operator) = *op.kind() else {
        unreachable!("only `op v` is an application and a value")
    };
    operator
}

fn bad_operand(op: &Term, operand: &Term) -> Diagnostic {
    stuck::bad_operand(operator_of(op), operand, op.span())
}

/// `left op right`
pub(super) fn binary(op: &Term, left: &Term, right: &Term, store: &Store) -> Result<Contraction> {
    let constant = match operator_of(op) {
        Operator::Cons => return cons(op, left, right).ok_or_else(|| bad_operand(op, right)),
        Operator::Assign => return assign(op, left, right, store),
        Operator::Concatenate => concatenate(op, left, right)?,
        _ => calculate_or_compare(op, left, right)?,
    };
    Ok(both!(rules::OP).give(op.with(constant)))
}

/// (Op) for two integers, and for two Booleans or strings where the language can compare those.
fn calculate_or_compare(op: &Term, left: &Term, right: &Term) -> Result<Kind> {
    let operator = operator_of(op);
    let takes_any =
        matches!(operator, Operator::Equal(Operands::Basic) | Operator::NotEqual(Operands::Basic));
    let are_equal = match (left.opened().kind(), right.opened().kind()) {
        (Kind::Int(left), Kind::Int(right)) => return calculate(operator, left, right, op.span()),
        (Kind::Bool(left), Kind::Bool(right)) if takes_any => left == right,
        (Kind::Text(left), Kind::Text(right)) if takes_any => left == right,
        (Kind::Int(_), _) => return Err(bad_operand(op, right)),
        _ => return Err(bad_operand(op, left)),
    };
    let asks_for_equal = matches!(operator, Operator::Equal(_));
    Ok(Kind::Bool(are_equal == asks_for_equal))
}

/// `op n1 n2`, as a constant.
pub(super) fn calculate(operator: Operator, left: &Integer, right: &Integer, span: Span) -> Result<Kind> {
    let by_zero =
        || Diagnostic::new(ErrorKind::DivisionByZero, "division by zero").label(span, "the divisor is 0");
    let number = |result: Result<Integer>| {
        result.map(Kind::Int).map_err(|error| error.label(span, "in this operation"))
    };
    match operator {
        Operator::Add => number(integer::add(left, right)),
        Operator::Subtract => number(integer::subtract(left, right)),
        Operator::Multiply => number(integer::multiply(left, right)),
        Operator::Divide => integer::divide(left, right).map(Kind::Int).ok_or_else(by_zero),
        Operator::Modulo => integer::remainder(left, right).map(Kind::Int).ok_or_else(by_zero),
        Operator::Equal(_) => Ok(Kind::Bool(left == right)),
        Operator::NotEqual(_) => Ok(Kind::Bool(left != right)),
        Operator::Less => Ok(Kind::Bool(left < right)),
        Operator::Greater => Ok(Kind::Bool(left > right)),
        Operator::LessEqual => Ok(Kind::Bool(left <= right)),
        Operator::GreaterEqual => Ok(Kind::Bool(left >= right)),
        _ => unreachable!("`{operator}` does not take two integers"),
    }
}

/// (Op) for `^`.
fn concatenate(op: &Term, left: &Term, right: &Term) -> Result<Kind> {
    let Kind::Text(start) = left.opened().kind() else { return Err(bad_operand(op, left)) };
    let Kind::Text(end) = right.opened().kind() else { return Err(bad_operand(op, right)) };
    let length = start.len() + end.len();
    if length > limits::STRING_BYTES {
        return Err(Diagnostic::limit("a string has more than 2^26 bytes, the limit on its length")
            .label(op.span(), "in this operation"));
    }
    limits::checkpoint_after(length / 64);
    Ok(Kind::Text([&**start, &**end].concat().into()))
}

/// (Cons) `v :: [v1; …] → [v; v1; …]`, if `rest` is a list.
fn cons(op: &Term, first: &Term, rest: &Term) -> Option<Contraction> {
    let rest = rest.opened();
    if !matches!(rest.kind(), Kind::Nil | Kind::Parts(Collection::List, ..)) {
        return None;
    }
    let list = op.with(Kind::Parts(Collection::List, first.clone(), rest.clone()));
    Some(both!(rules_beyond::CONS).give(list))
}

/// (Assign) `⟨ℓ := v, σ⟩ → ⟨(), σ[ℓ ↦ v]⟩`
fn assign(op: &Term, target: &Term, value: &Term, store: &Store) -> Result<Contraction> {
    let Kind::Location(location) = target.opened().kind() else { return Err(bad_operand(op, target)) };
    // A cell can be read anywhere, so what it holds cannot depend on where it was written.
    require_substitutable(value, op.span())?;
    store.write(location, value);
    Ok(both!(rules_beyond::ASSIGN).give(op.with(Kind::Unit)))
}

/// `op operand`
pub(super) fn unary(op: &Term, operand: &Term, store: &Store) -> Result<Contraction> {
    let operator = operator_of(op);
    Ok(match (operator, operand.opened().kind()) {
        (Operator::Not, Kind::Bool(truth)) => both!(rules::NOT).give(op.with(Kind::Bool(!truth))),
        (Operator::StringOfInt, Kind::Int(number)) => {
            both!(rules::OP).give(op.with(Kind::Text(integer::to_decimal(number).into())))
        }

        (Operator::First, _) => both!(rules_beyond::FST).give(project(op, operand)?),
        (Operator::Second, _) => both!(rules_beyond::SND).give(project(op, operand)?),
        (Operator::Project { .. }, _) => both!(rules_beyond::PROJ).give(project(op, operand)?),

        (Operator::ConsPair, _) if operand.is_tuple_of(2) => {
            let longer = cons(op, &operand.part(Some(0)), &operand.part(Some(1)));
            longer.ok_or_else(|| bad_operand(op, operand))?
        }
        (Operator::Head | Operator::Tail, Kind::Nil) => {
            let message = format!("`{operator}` of the empty list");
            return Err(Diagnostic::new(ErrorKind::EmptyList, message).label(op.span(), "the list is `[]`"));
        }
        (Operator::Head, Kind::Parts(Collection::List, first, _)) => {
            both!(rules_beyond::HD).give(first.clone())
        }
        (Operator::Tail, Kind::Parts(Collection::List, _, rest)) => {
            both!(rules_beyond::TL).give(rest.clone())
        }
        (Operator::IsEmpty, Kind::Nil) => both!(rules_beyond::IS_EMPTY_TRUE).give(op.with(Kind::Bool(true))),
        (Operator::IsEmpty, Kind::Parts(Collection::List, ..)) => {
            both!(rules_beyond::IS_EMPTY_FALSE).give(op.with(Kind::Bool(false)))
        }

        (Operator::Ref, _) => {
            require_substitutable(operand, op.span())?;
            both!(rules_beyond::REF).give(op.with(Kind::Location(store.allocate(operand))))
        }
        (Operator::Deref, Kind::Location(location)) => both!(rules_beyond::DEREF).give(store.read(location)),
        // `incr ℓ` is `ℓ := !ℓ + 1` in a single step.
        (Operator::Increment | Operator::Decrement, Kind::Location(location)) => {
            let change = if operator == Operator::Increment { Operator::Add } else { Operator::Subtract };
            let one = op.with(Kind::Int(Integer::ONE));
            let changed = binary(&op.with(Kind::Operator(change)), &store.read(location), &one, store)?;
            assign(op, operand, &changed.result, store)?
        }
        _ => return Err(bad_operand(op, operand)),
    })
}

/// The part of `tuple` that the projection `op` picks.
fn project(op: &Term, tuple: &Term) -> Result<Term> {
    match operator_of(op).projection() {
        Some((size, index)) if tuple.is_tuple_of(size.into()) => Ok(tuple.part(Some(index))),
        _ => Err(bad_operand(op, tuple)),
    }
}
