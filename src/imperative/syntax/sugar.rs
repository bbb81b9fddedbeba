//! The derived operators, and what they stand for.
//!
//! The rules of the course know only the core: numbers, variables, `true`, `-`, `*`, `/`, `mod`, `<=`, `not` and
//! `&&`. The engines compute the other operators directly, but the type system and the marker expand them.

use super::expression::{Expr, Form};
use super::operator::{Binary, Unary};
use super::value::Value;

impl Expr {
    /// What the outermost operator stands for, if it is a derived one. The operands stay as they are.
    pub fn expansion(&self) -> Option<Expr> {
        match self.form() {
            Form::Literal(Value::Bool(false)) => Some(Expr::truth(true).not()),
            Form::Unary(Unary::Negate, operand) => Some(minus(&Expr::number(0), operand)),
            Form::Binary(operator, left, right) => expand_binary(*operator, left, right),
            _ => None,
        }
    }

    /// The same expression, with an outermost operator of the core.
    pub fn in_core_form(&self) -> Expr {
        self.expansion().unwrap_or_else(|| self.clone())
    }
}

fn expand_binary(operator: Binary, left: &Expr, right: &Expr) -> Option<Expr> {
    match operator {
        Binary::Add => Some(minus(left, &minus(&Expr::number(0), right))),
        Binary::Less => Some(at_most(right, left).not()),
        Binary::Greater => Some(at_most(left, right).not()),
        Binary::GreaterEqual => Some(at_most(right, left)),
        Binary::Equal => Some(at_most(left, right).and(&at_most(right, left))),
        Binary::NotEqual => Some(left.combine(Binary::Equal, right).not()),
        Binary::Or => Some(left.not().and(&right.not()).not()),
        Binary::Implies => Some(left.and(&right.not()).not()),
        Binary::Subtract
        | Binary::Multiply
        | Binary::Divide
        | Binary::Modulo
        | Binary::LessEqual
        | Binary::And => None,
        // Only assertions have these.
        Binary::Power | Binary::Iff => None,
    }
}

fn minus(left: &Expr, right: &Expr) -> Expr {
    left.combine(Binary::Subtract, right)
}

fn at_most(left: &Expr, right: &Expr) -> Expr {
    left.combine(Binary::LessEqual, right)
}
