//! Tidies conditions as one would on paper: `x != 0 && x - 1 == 0` is `x == 1`.
//!
//! Each comparison is brought into the form `sum ≤ number`, or the like. For each sum, the range of values that all
//! its comparisons leave is kept. Conditions that are no comparisons are kept as they are.

use super::algebra::{Sum, simplified};
use crate::imperative::logic::{Substitution, substitute_all};
use crate::imperative::syntax::{Binary, Expr, Form, Interval, Value};
use crate::limits::integer::{self, Integer};
use dashu_int::ops::DivEuclid;
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeSet;

/// What some conditions say about a state.
#[derive(Default)]
pub(super) struct Knowledge {
    /// The sums have no constant, a positive first factor, and no common divisor. So `x - y` stands for `2 * y - 2 * x`.
    ranges: IndexMap<Expr, Range>,
    others: IndexSet<Expr>,
}

/// No state meets all the conditions.
pub(super) struct Contradiction;

/// The values that are left for a sum.
#[derive(Default)]
struct Range {
    interval: Interval,
    excluded: BTreeSet<Integer>,
}

/// The right half of a comparison, such as `<= 5`.
struct Bound {
    comparison: Binary,
    number: Integer,
}

fn require(is_possible: bool) -> Result<(), Contradiction> {
    if is_possible { Ok(()) } else { Err(Contradiction) }
}

impl Knowledge {
    /// Whenever the conditions fix another variable, its number is put into all of them, and they are read again.
    pub fn of(conditions: &[Expr]) -> Result<Knowledge, Contradiction> {
        let mut known_values = Substitution::default();
        loop {
            let mut knowledge = Knowledge::default();
            for (name, value) in &known_values {
                knowledge.assume(&Expr::variable(*name).combine(Binary::Equal, value), true)?;
            }
            for condition in conditions {
                knowledge.assume(&simplified(&substitute_all(condition, &known_values)), true)?;
            }
            let now_known = knowledge.known_values();
            if now_known.len() == known_values.len() {
                return Ok(knowledge);
            }
            known_values = now_known;
        }
    }

    /// The variables for which only one number is left.
    pub fn known_values(&self) -> Substitution {
        let mut values = Substitution::default();
        for (sum, range) in &self.ranges {
            if let Form::Variable(name) = sum.form()
                && let Some(number) = range.only_value()
            {
                values.insert(*name, Expr::number(number.clone()));
            }
        }
        values
    }

    /// The tidy conditions, which together say the same as those that were given.
    pub fn conditions(&self) -> Vec<Expr> {
        let mut conditions = Vec::new();
        for (sum, range) in &self.ranges {
            conditions.extend(range.bounds().into_iter().map(|bound| comparison_of(sum, bound)));
        }
        conditions.extend(self.others.iter().cloned());
        conditions
    }

    /// Notes that `condition` has this truth value.
    fn assume(&mut self, condition: &Expr, truth: bool) -> Result<(), Contradiction> {
        match (condition.form(), truth) {
            (Form::Literal(value), _) => require(*value == Value::Bool(truth)),
            (Form::Unary(_not, operand), _) => self.assume(operand, !truth),
            (Form::Binary(Binary::And, left, right), true)
            | (Form::Binary(Binary::Or, left, right), false) => {
                self.assume(left, truth)?;
                self.assume(right, truth)
            }
            (Form::Binary(comparison, left, right), _) if let Some(negated) = comparison.negated() => {
                let difference = Sum::of(&left.combine(Binary::Subtract, right));
                self.compare_with_zero(difference, if truth { *comparison } else { negated })
            }
            (_, true) => self.assume_other(condition.clone(), &condition.not()),
            (_, false) => self.assume_other(condition.not(), condition),
        }
    }

    fn assume_other(&mut self, condition: Expr, opposite: &Expr) -> Result<(), Contradiction> {
        self.others.insert(condition);
        require(!self.others.contains(opposite))
    }

    /// Notes that `sum comparison 0` holds.
    fn compare_with_zero(&mut self, sum: Sum, comparison: Binary) -> Result<(), Contradiction> {
        let Sum { mut factors, constant } = sum;
        factors.sort_by_cached_key(|part, _| part.formula().flat(false));
        let Some((_, first_factor)) = factors.first() else {
            let claim = Expr::number(constant).combine(comparison, &Expr::number(0));
            return require(simplified(&claim) == Expr::truth(true));
        };
        let mut bound = Bound { comparison, number: -constant };
        if *first_factor < Integer::ZERO {
            bound = Bound { comparison: comparison.mirrored(), number: -bound.number };
            for factor in factors.values_mut() {
                *factor = -&*factor;
            }
        }
        let common_divisor =
            factors.values().fold(Integer::ZERO, |divisor, factor| integer::gcd(&divisor, factor));
        for factor in factors.values_mut() {
            *factor /= &common_divisor;
        }
        let sum = Sum { factors, constant: Integer::ZERO }.expression();
        self.ranges.entry(sum).or_default().restrict(&common_divisor, bound)
    }
}

impl Range {
    /// Notes that `factor * sum` keeps to `bound`. The factor is positive.
    fn restrict(&mut self, factor: &Integer, bound: Bound) -> Result<(), Contradiction> {
        if bound.comparison == Binary::NotEqual && (&bound.number % factor).is_zero() {
            self.excluded.insert(&bound.number / factor);
        }
        let of_multiple = bound.comparison.solutions(bound.number);
        // Both ends are rounded inward.
        self.interval.intersect(Interval {
            low: of_multiple.low.map(|low| -(-low).div_euclid(factor)),
            high: of_multiple.high.map(|high| high.div_euclid(factor)),
        });
        while let Some(low) = &mut self.interval.low
            && self.excluded.contains(low)
        {
            *low += 1;
        }
        while let Some(high) = &mut self.interval.high
            && self.excluded.contains(high)
        {
            *high -= 1;
        }
        match &self.interval {
            Interval { low: Some(low), high: Some(high) } => require(low <= high),
            _ => Ok(()),
        }
    }

    fn only_value(&self) -> Option<&Integer> {
        if self.interval.low == self.interval.high { self.interval.low.as_ref() } else { None }
    }

    /// The fewest comparisons that describe it. `> 0` and `< 0` read better than `>= 1` and `<= -1`.
    fn bounds(&self) -> Vec<Bound> {
        let bound = |comparison, number: &Integer| Bound { comparison, number: number.clone() };
        if let Some(number) = self.only_value() {
            return vec![bound(Binary::Equal, number)];
        }
        let Interval { low, high } = &self.interval;
        let mut bounds = Vec::new();
        match low {
            Some(low) if low.is_one() => bounds.push(bound(Binary::Greater, &Integer::ZERO)),
            Some(low) => bounds.push(bound(Binary::GreaterEqual, low)),
            None => {}
        }
        match high {
            Some(high) if *high == Integer::NEG_ONE => bounds.push(bound(Binary::Less, &Integer::ZERO)),
            Some(high) => bounds.push(bound(Binary::LessEqual, high)),
            None => {}
        }
        for number in &self.excluded {
            let is_above_low = low.as_ref().is_none_or(|low| low < number);
            let is_below_high = high.as_ref().is_none_or(|high| number < high);
            if is_above_low && is_below_high {
                bounds.push(bound(Binary::NotEqual, number));
            }
        }
        bounds
    }
}

/// `sum` compared with a number. What is subtracted moves to the right side: `x <= y + 1`, and not `x - y <= 1`.
fn comparison_of(sum: &Expr, bound: Bound) -> Expr {
    let mut left = Sum::default();
    let mut right = Sum { constant: bound.number, ..Sum::default() };
    for (part, factor) in Sum::of(sum).factors {
        if factor > Integer::ZERO {
            left.factors.insert(part, factor);
        } else {
            right.factors.insert(part, -factor);
        }
    }
    left.expression().combine(bound.comparison, &right.expression())
}
