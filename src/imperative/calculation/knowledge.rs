//! Tidies conditions as one would on paper: `x != 0 && x - 1 == 0` is `x == 1`.

use super::algebra::{Sum, simplified};
use crate::imperative::logic::{Substitution, substitute_all};
use crate::imperative::syntax::{Binary, Expr, Form, Value};
use crate::limits::integer::{self, Integer};
use dashu_int::ops::DivEuclid;
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeSet;

/// What some conditions say about a state.
#[derive(Default)]
pub(super) struct Knowledge {
    /// By sums without a constant, in a form that their multiples share.
    ranges: IndexMap<Expr, Range>,
    others: IndexSet<Expr>,
}

/// The values that are left for a sum.
#[derive(Default)]
struct Range {
    low: Option<Integer>,
    high: Option<Integer>,
    excluded: BTreeSet<Integer>,
}

impl Range {
    /// Notes how the sum, times a positive `factor`, compares with `bound`. Returns whether any value is left.
    fn restrict(&mut self, factor: &Integer, comparison: Binary, bound: Integer) -> bool {
        let can_be_equal = (&bound % factor).is_zero();
        self.excluded.extend((comparison == Binary::NotEqual && can_be_equal).then(|| &bound / factor));
        let (low, high) = comparison.bounds(bound);
        self.low = self.low.take().max(low.map(|low| -(-low).div_euclid(factor)));
        self.high = self.high.take().into_iter().chain(high.map(|high| high.div_euclid(factor))).min();
        for (end, inward) in [(&mut self.low, 1), (&mut self.high, -1)] {
            while let Some(end) = end.as_mut().filter(|end| self.excluded.contains(end)) {
                *end += inward;
            }
        }
        self.low.as_ref().zip(self.high.as_ref()).is_none_or(|(low, high)| low <= high)
    }

    fn only(&self) -> Option<&Integer> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    fn comparisons(&self) -> Vec<(Binary, Integer)> {
        if let Some(only) = self.only() {
            return vec![(Binary::Equal, only.clone())];
        }
        let low = self.low.iter().map(|low| match low.is_one() {
            true => (Binary::Greater, Integer::ZERO),
            false => (Binary::GreaterEqual, low.clone()),
        });
        let high = self.high.iter().map(|high| match *high == Integer::NEG_ONE {
            true => (Binary::Less, Integer::ZERO),
            false => (Binary::LessEqual, high.clone()),
        });
        let is_within = |number: &&Integer| {
            self.low.as_ref().is_none_or(|low| low < number)
                && self.high.as_ref().is_none_or(|high| *number < high)
        };
        low.chain(high)
            .chain(self.excluded.iter().filter(is_within).map(|number| (Binary::NotEqual, number.clone())))
            .collect()
    }
}

/// `sum` compared with `bound`, with what is subtracted on the right side.
fn inequality(sum: &Expr, (comparison, bound): (Binary, Integer)) -> Expr {
    let (mut left, mut right) = (Sum::default(), Sum { constant: bound, ..Sum::default() });
    for (part, factor) in Sum::of(sum).factors {
        if factor > Integer::ZERO {
            left.factors.insert(part, factor)
        } else {
            right.factors.insert(part, -factor)
        };
    }
    left.expression().combine(comparison, &right.expression())
}

impl Knowledge {
    /// `None` if the conditions are seen to contradict each other.
    pub fn of(conditions: &[Expr]) -> Option<Knowledge> {
        let mut known = Substitution::default();
        loop {
            let mut knowledge = Knowledge::default();
            let equations =
                known.iter().map(|(name, value)| Expr::variable(*name).combine(Binary::Equal, value));
            for condition in
                equations.chain(conditions.iter().map(|one| simplified(&substitute_all(one, &known))))
            {
                knowledge.assume(&condition, true).then_some(())?;
            }
            if knowledge.known_values().len() == known.len() {
                return Some(knowledge);
            }
            known = knowledge.known_values();
        }
    }

    pub fn known_values(&self) -> Substitution {
        let known = |(sum, range): (&Expr, &Range)| match sum.form() {
            Form::Variable(name) => Some((*name, Expr::number(range.only()?.clone()))),
            _ => None,
        };
        self.ranges.iter().filter_map(known).collect()
    }

    pub fn conditions(&self) -> Vec<Expr> {
        let bounds = self
            .ranges
            .iter()
            .flat_map(|(sum, range)| range.comparisons().into_iter().map(|one| inequality(sum, one)));
        bounds.chain(self.others.clone()).collect()
    }

    /// Returns whether `condition` can have that truth value.
    fn assume(&mut self, condition: &Expr, truth: bool) -> bool {
        match (condition.form(), truth) {
            (Form::Literal(value), _) => *value == Value::Bool(truth),
            (Form::Unary(_, operand), _) => self.assume(operand, !truth),
            (Form::Binary(Binary::And, left, right), true)
            | (Form::Binary(Binary::Or, left, right), false) => {
                self.assume(left, truth) && self.assume(right, truth)
            }
            (Form::Binary(operator, left, right), _) if let Some(negated) = operator.negated() => self
                .compare(
                    Sum::of(&left.combine(Binary::Subtract, right)),
                    if truth { *operator } else { negated },
                ),
            _ => {
                let [own, opposite] = if truth {
                    [condition.clone(), condition.not()]
                } else {
                    [condition.not(), condition.clone()]
                };
                self.others.insert(own);
                !self.others.contains(&opposite)
            }
        }
    }

    /// Notes how `sum` compares with 0.
    fn compare(&mut self, Sum { mut factors, constant }: Sum, comparison: Binary) -> bool {
        factors.sort_by_cached_key(|part, _| part.formula().flat(false));
        let Some(is_negative) = factors.first().map(|(_, first)| *first < Integer::ZERO) else {
            return simplified(&Expr::number(constant).combine(comparison, &Expr::number(0)))
                == Expr::truth(true);
        };
        let common = factors.values().fold(Integer::ZERO, |common, factor| integer::gcd(&common, factor));
        let (divisor, comparison, bound) = if is_negative {
            (-&common, comparison.mirrored(), constant)
        } else {
            (common.clone(), comparison, -constant)
        };
        factors.values_mut().for_each(|factor| *factor /= &divisor);
        let sum = Sum { factors, constant: Integer::ZERO }.expression();
        self.ranges.entry(sum).or_default().restrict(&common, comparison, bound)
    }
}
