//! The value of an expression of a program: `A⟦a⟧σ` and `B⟦b⟧σ`. All the semantics share it.
//!
//! Every operand is evaluated, also that of `&&`. Division is total: `n / 0` is 0, and `n mod 0` is `n`. An operand of
//! the wrong sort, which only an unchecked program of `whilet` can have, leaves the run stuck.

use super::syntax::{Binary, Expr, Form, Unary, Value};
use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};

/// The factorial of this or of any greater number counts as too large.
const FACTORIAL_LIMIT: u32 = 1_000_000;

/// `lookup` gives the value of each variable.
#[inline]
pub(crate) fn evaluate<'s>(expression: &Expr, lookup: &impl Fn(Symbol) -> &'s Value) -> Result<Value> {
    match expression.form() {
        Form::Literal(value) => Ok(value.clone()),
        Form::Variable(name) => Ok(lookup(*name).clone()),
        Form::Unary(operator, operand) => {
            let operand = limits::deep(|| evaluate(operand, lookup))?;
            apply_unary(*operator, &operand, expression.span())
        }
        Form::Binary(operator, left, right) => limits::deep(|| {
            let left = evaluate(left, lookup)?;
            let right = evaluate(right, lookup)?;
            apply_binary(*operator, &left, &right, expression.span())
        }),
        Form::Conditional(..) | Form::Call(..) | Form::Quantified(..) => {
            unreachable!("only assertions have these, and `logic` evaluates them")
        }
    }
}

/// Takes the value of the condition that stands at `span` as a truth value.
#[inline]
pub(crate) fn truth(value: &Value, span: Span) -> Result<bool> {
    match value {
        Value::Bool(truth) => Ok(*truth),
        Value::Int(_) => Err(wrong_sort("a condition needs a Boolean", value, span)),
    }
}

pub(crate) fn apply_unary(operator: Unary, operand: &Value, span: Span) -> Result<Value> {
    match (operator, operand) {
        (Unary::Not, Value::Bool(truth)) => Ok(Value::Bool(!truth)),
        (Unary::Negate, Value::Int(number)) => Ok(Value::Int(-number)),
        (Unary::Factorial, Value::Int(number)) => {
            factorial(number).map(Value::Int).map_err(|error| error.label(span, "here"))
        }
        _ => {
            let need = format!("`{}` needs a value of type `{}`", operator.sign(), operator.sort().name());
            Err(wrong_sort(&need, operand, span))
        }
    }
}

pub(crate) fn apply_binary(operator: Binary, left: &Value, right: &Value, span: Span) -> Result<Value> {
    use Value::{Bool, Int};
    // Arithmetic fails if its result is too large.
    let number =
        |result: Result<Integer>| result.map(Int).map_err(|error| error.label(span, "in this operation"));
    match (operator, left, right) {
        (Binary::Add, Int(left), Int(right)) => number(integer::add(left, right)),
        (Binary::Subtract, Int(left), Int(right)) => number(integer::subtract(left, right)),
        (Binary::Multiply, Int(left), Int(right)) => number(integer::multiply(left, right)),
        (Binary::Divide, Int(left), Int(right)) => Ok(Int(integer::divide(left, right).unwrap_or_default())),
        (Binary::Modulo, Int(left), Int(right)) => {
            Ok(Int(integer::remainder(left, right).unwrap_or_else(|| left.clone())))
        }
        (Binary::Power, Int(left), Int(right)) => number(integer::power(left, right)),
        (Binary::LessEqual, Int(left), Int(right)) => Ok(Bool(left <= right)),
        (Binary::Less, Int(left), Int(right)) => Ok(Bool(left < right)),
        (Binary::Greater, Int(left), Int(right)) => Ok(Bool(left > right)),
        (Binary::GreaterEqual, Int(left), Int(right)) => Ok(Bool(left >= right)),
        (Binary::Equal, Int(left), Int(right)) => Ok(Bool(left == right)),
        (Binary::NotEqual, Int(left), Int(right)) => Ok(Bool(left != right)),
        (Binary::And, Bool(left), Bool(right)) => Ok(Bool(*left && *right)),
        (Binary::Or, Bool(left), Bool(right)) => Ok(Bool(*left || *right)),
        (Binary::Implies, Bool(left), Bool(right)) => Ok(Bool(!*left || *right)),
        (Binary::Iff, Bool(left), Bool(right)) => Ok(Bool(left == right)),
        _ => {
            let wanted = operator.operand_sort();
            let need = format!("`{}` needs values of type `{}`", operator.sign(), wanted.name());
            let offender = if left.sort() == wanted { right } else { left };
            Err(wrong_sort(&need, offender, span))
        }
    }
}

fn wrong_sort(need: &str, value: &Value, span: Span) -> Diagnostic {
    let shown = wording::shorten(&value.to_string(), 40);
    Diagnostic::new(ErrorKind::Stuck, format!("{need}, but it is given `{shown}`"))
        .label(span, "this has no value")
}

/// The factorial of a negative number is 1, as that of 0 is.
fn factorial(number: &Integer) -> Result<Integer> {
    if *number < Integer::ONE {
        return Ok(Integer::ONE);
    }
    match u32::try_from(number) {
        Ok(number) if number < FACTORIAL_LIMIT => product_of_range(1, number),
        _ => Err(integer::too_large()),
    }
}

/// `low * … * high`. Halving the range keeps the factors alike in size, which is quicker for large numbers.
fn product_of_range(low: u32, high: u32) -> Result<Integer> {
    if low == high {
        return Ok(low.into());
    }
    let middle = low.midpoint(high);
    let lower_half = product_of_range(low, middle)?;
    let upper_half = product_of_range(middle + 1, high)?;
    integer::multiply(&lower_half, &upper_half)
}
