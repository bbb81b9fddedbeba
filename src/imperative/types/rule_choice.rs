//! Which typing rule is for which form. There is never more than one.

use crate::imperative::rules::typing as rule;
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind, Sort, Unary, Value};
use crate::proof::Rule;

/// The outermost operator of `core` has to be one of the core: see [`Expr::in_core_form`].
pub(crate) fn rule_for_expression(core: &Expr) -> Rule {
    match core.form() {
        Form::Variable(_) => rule::VAR,
        Form::Literal(Value::Int(_)) => rule::NUM,
        Form::Literal(Value::Bool(_)) => rule::TRUE,
        Form::Binary(Binary::Subtract, ..) => rule::MINUS,
        Form::Binary(Binary::Multiply, ..) => rule::TIMES,
        Form::Binary(Binary::Divide, ..) => rule::DIV,
        Form::Binary(Binary::Modulo, ..) => rule::MOD,
        Form::Binary(Binary::LessEqual, ..) => rule::LEQ,
        Form::Binary(Binary::And, ..) => rule::AND,
        Form::Unary(Unary::Not, _) => rule::NOT,
        _ => unreachable!("the other forms are derived, or stand in assertions only"),
    }
}

/// The type that each operand of `expression` needs.
pub(crate) fn sort_of_operands(expression: &Expr) -> Sort {
    match expression.form() {
        Form::Binary(operator, ..) => operator.operand_sort(),
        // A unary operator takes the type that it gives, and the other forms have no operands.
        _ => expression.sort(),
    }
}

/// There is none for a command that `whilet` does not have.
pub(crate) fn rule_for_command(command: &Command) -> Option<Rule> {
    match command.kind() {
        Kind::Skip => Some(rule::SKIP),
        Kind::Assign(..) => Some(rule::ASS),
        Kind::Seq(..) => Some(rule::SEQ),
        Kind::If(..) => Some(rule::IF),
        Kind::While { .. } => Some(rule::WHILE),
        Kind::Block(..) => Some(rule::BLOCK),
        Kind::Or(..)
        | Kind::Par(..)
        | Kind::Raise(_)
        | Kind::Try(..)
        | Kind::Call(_)
        | Kind::CallWith { .. }
        | Kind::Assert(_) => None,
    }
}
