//! Tidies expressions as one would on paper: `x - 1 - 1` is `x - 2`.

use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Expr, Form, Sort, Unary, Value};
use crate::limits::integer::{self, Integer};
use crate::source::Span;
use indexmap::IndexMap;

/// A sum of multiples of parts that are no sums.
#[derive(Default)]
pub(super) struct Sum {
    pub factors: IndexMap<Expr, Integer>,
    pub constant: Integer,
}

impl Sum {
    pub fn of(expression: &Expr) -> Sum {
        let mut sum = Sum::default();
        sum.add(expression, Integer::ONE);
        sum.factors.retain(|_, factor| !factor.is_zero());
        sum
    }

    fn add(&mut self, expression: &Expr, factor: Integer) {
        match expression.form() {
            Form::Literal(Value::Int(number)) => self.constant += number * factor,
            Form::Unary(Unary::Negate, operand) => self.add(operand, -factor),
            Form::Binary(operator @ (Binary::Add | Binary::Subtract), left, right) => {
                self.add(left, factor.clone());
                self.add(right, if *operator == Binary::Add { factor } else { -factor });
            }
            _ => {
                let part = folded(expression.map(simplified));
                match part.form() {
                    Form::Literal(_) => self.add(&part, factor),
                    Form::Binary(Binary::Multiply, one, other)
                    | Form::Binary(Binary::Multiply, other, one)
                        if let Form::Literal(Value::Int(number)) = one.form()
                            && integer::words(number) + integer::words(&factor) < 100 =>
                    {
                        self.add(other, number * factor);
                    }
                    _ => *self.factors.entry(part).or_default() += factor,
                }
            }
        }
    }

    /// What is added comes before what is subtracted.
    pub fn expression(self) -> Expr {
        let constant = (!self.constant.is_zero()).then_some((None, self.constant));
        let mut terms: Vec<_> =
            self.factors.into_iter().map(|(part, factor)| (Some(part), factor)).chain(constant).collect();
        let first_added = terms.iter().position(|(_, factor)| *factor > Integer::ZERO).unwrap_or(0);
        if !terms.is_empty() {
            terms[..=first_added].rotate_right(1);
        }
        let multiple = |part: Option<Expr>, factor: Integer| match part {
            None => Expr::number(factor),
            Some(part) if factor == Integer::ONE => part,
            Some(part) if factor == Integer::NEG_ONE => {
                Expr::new(Form::Unary(Unary::Negate, part), Span::NOWHERE)
            }
            Some(part) => Expr::number(factor).combine(Binary::Multiply, &part),
        };
        let add = |sum: Option<Expr>, (part, factor): (_, Integer)| match sum {
            None => Some(multiple(part, factor)),
            Some(sum) if factor < Integer::ZERO => {
                Some(sum.combine(Binary::Subtract, &multiple(part, -factor)))
            }
            Some(sum) => Some(sum.combine(Binary::Add, &multiple(part, factor))),
        };
        terms.into_iter().fold(None, add).unwrap_or_else(|| Expr::number(0))
    }
}

/// The value of an operator on literals, or else the expression itself.
fn folded(expression: Expr) -> Expr {
    let is_closed =
        expression.size() > 1 && expression.operands().all(|part| matches!(part.form(), Form::Literal(_)));
    let value = is_closed.then(|| State::new([], []).value_of(&expression).ok()).flatten();
    value.map_or(expression, Expr::literal)
}

/// For an expression of a program, which must be small.
pub(super) fn simplified(expression: &Expr) -> Expr {
    if expression.sort() == Sort::Int {
        return Sum::of(expression).expression();
    }
    let tidy = folded(expression.map(simplified));
    let truth =
        |part: &Expr| if let Form::Literal(Value::Bool(truth)) = part.form() { Some(*truth) } else { None };
    match tidy.form() {
        Form::Binary(operator @ (Binary::And | Binary::Or), one, other)
        | Form::Binary(operator @ (Binary::And | Binary::Or), other, one)
            if let Some(truth) = truth(one) =>
        {
            if truth == (*operator == Binary::And) { other } else { one }.clone()
        }
        _ => tidy,
    }
}
