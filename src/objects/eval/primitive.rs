//! What the operators compute.

use super::stuck;
use crate::limits::integer::{self, Integer};
use crate::objects::syntax::{Kind, Operator, Term};
use crate::source::{Diagnostic, ErrorKind, Result, Span};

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
        Operator::Equal => Ok(Kind::Bool(left == right)),
        Operator::NotEqual => Ok(Kind::Bool(left != right)),
        Operator::Less => Ok(Kind::Bool(left < right)),
        Operator::Greater => Ok(Kind::Bool(left > right)),
        Operator::LessEqual => Ok(Kind::Bool(left <= right)),
        Operator::GreaterEqual => Ok(Kind::Bool(left >= right)),
        Operator::Not => unreachable!("`not` has one operand"),
    }
}

/// `op v1 v2`, where `op` is the value that makes `op v1` a value.
pub(super) fn operate(op: &Term, left: &Term, right: &Term) -> Result<Kind> {
    let op = op.opened();
    let Kind::Operator(operator) = *op.kind() else {
        unreachable!("only `op v` is an application and a value")
    };
    match (left.opened().kind(), right.opened().kind()) {
        (Kind::Int(left), Kind::Int(right)) => calculate(operator, left, right, op.span()),
        (Kind::Int(_), _) => Err(stuck::bad_operand(operator, right, op.span())),
        _ => Err(stuck::bad_operand(operator, left, op.span())),
    }
}

pub(super) fn negate(not: &Term, operand: &Term) -> Result<Kind> {
    match operand.opened().kind() {
        Kind::Bool(truth) => Ok(Kind::Bool(!truth)),
        _ => Err(stuck::bad_operand(Operator::Not, operand, not.opened().span())),
    }
}
