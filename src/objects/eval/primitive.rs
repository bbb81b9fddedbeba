//! What the operators compute.

use super::{Store, rules, rules_beyond, stuck};
use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::objects::syntax::{Collection, Kind, Operands, Operator, Term};
use crate::proof::Rule;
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
        Operator::Equal(_) => Ok(Kind::Bool(left == right)),
        Operator::NotEqual(_) => Ok(Kind::Bool(left != right)),
        Operator::Less => Ok(Kind::Bool(left < right)),
        Operator::Greater => Ok(Kind::Bool(left > right)),
        Operator::LessEqual => Ok(Kind::Bool(left <= right)),
        Operator::GreaterEqual => Ok(Kind::Bool(left >= right)),
        _ => unreachable!("`{operator}` does not take two integers"),
    }
}

/// The result of an operator, with the rule that gives it as a small step and as a big one.
pub(crate) struct Applied {
    pub small: Rule,
    pub big: Rule,
    pub result: Term,
}

macro_rules! by {
    ($rules:ident::$rule:ident, $result:expr) => {
        Applied { small: $rules::small::$rule, big: $rules::big::$rule, result: $result }
    };
}

/// `function argument`, where `function` is a value but no λ. `application` is the whole.
pub(crate) fn apply(application: &Term, function: &Term, argument: &Term, store: &Store) -> Result<Applied> {
    match function.opened().kind() {
        Kind::App(operator, left) => binary(operator.opened(), [left, argument], store),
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

pub(super) fn binary(op: &Term, [left, right]: [&Term; 2], store: &Store) -> Result<Applied> {
    use {crate::objects::syntax::Operator::*, Kind::*};
    let operator = operator_of(op);
    let bad = |operand| Err(stuck::bad_operand(operator, operand, op.span()));
    let compared = |are_equal: bool| Bool(are_equal == matches!(operator, Equal(_)));
    let constant = match (operator, left.opened().kind(), right.opened().kind()) {
        (Cons, ..) => return cons(op, left, right).map_or_else(|| bad(right), Ok),
        (Assign, Location(location), _) => {
            store.write(location, storable(right, op.span())?);
            return Ok(by!(rules_beyond::ASSIGN, op.with(Unit)));
        }
        (Concatenate, Text(left), Text(right)) => Text(concatenated(left, right, op.span())?.into()),
        (Concatenate, Text(_), _) => return bad(right),
        (Assign | Concatenate, ..) => return bad(left),
        (_, Int(left), Int(right)) => calculate(operator, left, right, op.span())?,
        (Equal(Operands::Basic) | NotEqual(Operands::Basic), Bool(left), Bool(right)) => {
            compared(left == right)
        }
        (Equal(Operands::Basic) | NotEqual(Operands::Basic), Text(left), Text(right)) => {
            compared(left == right)
        }
        (_, Int(_), _) => return bad(right),
        _ => return bad(left),
    };
    Ok(by!(rules::OP, op.with(constant)))
}

pub(super) fn unary(op: &Term, operand: &Term, store: &Store) -> Result<Applied> {
    use {crate::objects::syntax::Operator::*, Kind::*};
    let (operator, span) = (operator_of(op), op.span());
    let bad = || stuck::bad_operand(operator, operand, span);
    let part = || match operator.projection() {
        Some((size, index)) if operand.is_tuple_of(size.into()) => Ok(operand.part(Some(index))),
        _ => Err(bad()),
    };
    Ok(match (operator, operand.opened().kind()) {
        (Not, Bool(truth)) => by!(rules::NOT, op.with(Bool(!truth))),
        (StringOfInt, Int(number)) => by!(rules::OP, op.with(Text(integer::to_decimal(number).into()))),
        (First, _) => by!(rules_beyond::FST, part()?),
        (Second, _) => by!(rules_beyond::SND, part()?),
        (Project { .. }, _) => by!(rules_beyond::PROJ, part()?),
        (ConsPair, _) if operand.is_tuple_of(2) => {
            cons(op, &operand.part(Some(0)), &operand.part(Some(1))).ok_or_else(bad)?
        }
        (Head | Tail, Nil) => {
            let message = format!("`{operator}` of the empty list");
            return Err(Diagnostic::new(ErrorKind::EmptyList, message).label(span, "the list is `[]`"));
        }
        (Head, Parts(Collection::List, first, _)) => by!(rules_beyond::HD, first.clone()),
        (Tail, Parts(Collection::List, _, rest)) => by!(rules_beyond::TL, rest.clone()),
        (IsEmpty, Nil) => by!(rules_beyond::IS_EMPTY_TRUE, op.with(Bool(true))),
        (IsEmpty, Parts(Collection::List, ..)) => by!(rules_beyond::IS_EMPTY_FALSE, op.with(Bool(false))),
        (Ref, _) => by!(rules_beyond::REF, op.with(Location(store.allocate(storable(operand, span)?)))),
        (Deref, Location(location)) => by!(rules_beyond::DEREF, store.read(location)),
        (Increment | Decrement, Location(_)) => {
            let change = op.with(Operator(if operator == Increment { Add } else { Subtract }));
            let old = unary(&op.with(Operator(Deref)), operand, store)?.result;
            let new = binary(&change, [&old, &op.with(Int(Integer::ONE))], store)?.result;
            binary(&op.with(Operator(Assign)), [operand, &new], store)?
        }
        _ => return Err(bad()),
    })
}

fn cons(op: &Term, first: &Term, rest: &Term) -> Option<Applied> {
    let is_list = matches!(rest.opened().kind(), Kind::Nil | Kind::Parts(Collection::List, ..));
    let longer = || op.with(Kind::Parts(Collection::List, first.clone(), rest.opened().clone()));
    is_list.then(|| by!(rules_beyond::CONS, longer()))
}

/// A cell can be read anywhere, so what it holds cannot depend on where it was written.
fn storable(value: &Term, step: Span) -> Result<&Term> {
    if value.is_substitutable() { Ok(value) } else { Err(stuck::not_substitutable(step)) }
}

fn concatenated(left: &str, right: &str, span: Span) -> Result<String> {
    if left.len() + right.len() > limits::STRING_BYTES {
        return Err(Diagnostic::limit("a string has more than 2^26 bytes, the limit on its length")
            .label(span, "in this operation"));
    }
    limits::checkpoint_after((left.len() + right.len()) / 64);
    Ok([left, right].concat())
}
