//! The integers that a comparison such as `x <= 5` leaves for its variable.

use super::operator::Binary;
use crate::limits::integer::Integer;

/// The integers from `low` to `high`, both included. Without one of them, it has no end on that side.
#[derive(Default)]
pub(crate) struct Interval {
    pub low: Option<Integer>,
    pub high: Option<Integer>,
}

impl Interval {
    /// Keeps only the numbers that are in `other` too.
    pub fn intersect(&mut self, other: Interval) {
        self.low = self.low.take().into_iter().chain(other.low).max();
        self.high = self.high.take().into_iter().chain(other.high).min();
    }
}

impl Binary {
    /// The smallest interval that has every `x` with `x self bound`.
    pub fn solutions(self, bound: Integer) -> Interval {
        match self {
            Binary::Less => Interval { low: None, high: Some(bound - 1) },
            Binary::LessEqual => Interval { low: None, high: Some(bound) },
            Binary::Greater => Interval { low: Some(bound + 1), high: None },
            Binary::GreaterEqual => Interval { low: Some(bound), high: None },
            Binary::Equal => Interval { low: Some(bound.clone()), high: Some(bound) },
            _ => Interval::default(),
        }
    }
}
