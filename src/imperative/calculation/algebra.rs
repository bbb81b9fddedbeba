//! Tidies expressions as one would on paper: `x - 1 - 1` is `x - 2`, and `true && b` is `b`.
//!
//! It is meant for small expressions of programs, and recurses without a guard on the stack.

use crate::imperative::state::State;
use crate::imperative::syntax::{Binary, Expr, Form, Sort, Unary, Value};
use crate::limits::integer::{self, Integer};
use crate::source::Span;
use indexmap::IndexMap;

/// Factors are multiplied out only while their product is smaller than so many machine words.
const LARGEST_FACTOR_WORDS: usize = 100;

pub(super) fn simplified(expression: &Expr) -> Expr {
    if expression.sort() == Sort::Int {
        return Sum::of(expression).expression();
    }
    let tidy = with_simplified_operands(expression);
    if let Form::Binary(operator @ (Binary::And | Binary::Or), left, right) = tidy.form()
        && let Some((Value::Bool(truth), other)) = literal_and_other(left, right)
    {
        let is_neutral = *truth == (*operator == Binary::And);
        return if is_neutral { other.clone() } else { Expr::truth(*truth) };
    }
    tidy
}

/// Simplifies the operands, and applies the operator if they all come out as literals.
fn with_simplified_operands(expression: &Expr) -> Expr {
    let tidy = expression.map(simplified);
    let has_operands = tidy.size() > 1;
    if has_operands
        && tidy.operands().all(|operand| matches!(operand.form(), Form::Literal(_)))
        && let Ok(value) = State::new([], []).value_of(&tidy)
    {
        return Expr::literal(value);
    }
    tidy
}

/// If one of two operands is a literal, its value and the other operand.
fn literal_and_other<'e>(left: &'e Expr, right: &'e Expr) -> Option<(&'e Value, &'e Expr)> {
    match (left.form(), right.form()) {
        (Form::Literal(value), _) => Some((value, right)),
        (_, Form::Literal(value)) => Some((value, left)),
        _ => None,
    }
}

/// A linear combination, such as `2 * x - y * z + 5`.
#[derive(Default)]
pub(super) struct Sum {
    /// The factor of each part that is no sum itself: here 2 for `x`, and -1 for `y * z`.
    pub factors: IndexMap<Expr, Integer>,
    pub constant: Integer,
}

/// One summand.
enum Term {
    Multiple { factor: Integer, part: Expr },
    Constant(Integer),
}

impl Sum {
    pub fn of(expression: &Expr) -> Sum {
        let mut sum = Sum::default();
        sum.add(expression, Integer::ONE);
        sum.factors.retain(|_, factor| !factor.is_zero());
        sum
    }

    /// Adds `factor * expression`.
    fn add(&mut self, expression: &Expr, factor: Integer) {
        match expression.form() {
            Form::Literal(Value::Int(number)) => self.constant += number * factor,
            Form::Unary(Unary::Negate, operand) => self.add(operand, -factor),
            Form::Binary(Binary::Add, left, right) => {
                self.add(left, factor.clone());
                self.add(right, factor);
            }
            Form::Binary(Binary::Subtract, left, right) => {
                self.add(left, factor.clone());
                self.add(right, -factor);
            }
            _ => self.add_part(with_simplified_operands(expression), factor),
        }
    }

    /// Adds `factor * part`, for a part that is no sum.
    fn add_part(&mut self, part: Expr, factor: Integer) {
        if let Form::Literal(_) = part.form() {
            self.add(&part, factor);
        } else if let Form::Binary(Binary::Multiply, left, right) = part.form()
            && let Some((number, other)) = small_multiplier(left, right, &factor)
        {
            self.add(other, number * factor);
        } else {
            *self.factors.entry(part).or_default() += factor;
        }
    }

    /// It starts with a positive term if it has one, so it is `5 - x` and not `-x + 5`.
    pub fn expression(self) -> Expr {
        let mut terms: Vec<Term> =
            self.factors.into_iter().map(|(part, factor)| Term::Multiple { factor, part }).collect();
        if !self.constant.is_zero() {
            terms.push(Term::Constant(self.constant));
        }
        if terms.is_empty() {
            return Expr::number(0);
        }
        let first_positive = terms.iter().position(|term| *term.number() > Integer::ZERO).unwrap_or(0);
        let mut sum = terms.remove(first_positive).expression();
        for term in terms {
            sum = if *term.number() < Integer::ZERO {
                sum.combine(Binary::Subtract, &term.negated().expression())
            } else {
                sum.combine(Binary::Add, &term.expression())
            };
        }
        sum
    }
}

/// If one operand of a product is a number that `factor` can be multiplied by, that number and the other operand.
fn small_multiplier<'e>(
    left: &'e Expr,
    right: &'e Expr,
    factor: &Integer,
) -> Option<(&'e Integer, &'e Expr)> {
    for (one, other) in [(left, right), (right, left)] {
        if let Form::Literal(Value::Int(number)) = one.form()
            && integer::words(number) + integer::words(factor) < LARGEST_FACTOR_WORDS
        {
            return Some((number, other));
        }
    }
    None
}

impl Term {
    /// The number that gives it its sign.
    fn number(&self) -> &Integer {
        match self {
            Term::Multiple { factor, .. } => factor,
            Term::Constant(number) => number,
        }
    }

    fn negated(self) -> Term {
        match self {
            Term::Multiple { factor, part } => Term::Multiple { factor: -factor, part },
            Term::Constant(number) => Term::Constant(-number),
        }
    }

    fn expression(self) -> Expr {
        match self {
            Term::Constant(number) => Expr::number(number),
            Term::Multiple { factor, part } if factor == Integer::ONE => part,
            Term::Multiple { factor, part } if factor == Integer::NEG_ONE => {
                Expr::new(Form::Unary(Unary::Negate, part), Span::NOWHERE)
            }
            Term::Multiple { factor, part } => Expr::number(factor).combine(Binary::Multiply, &part),
        }
    }
}
