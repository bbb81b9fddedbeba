//! Operators: their signs, their sorts, and how tightly they bind.

use super::Sort;
use crate::limits::integer::Integer;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Negate,
    Not,
    Factorial,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    LessEqual,
    Less,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    ForAll,
    Exists,
}

impl Unary {
    pub fn sign(self) -> &'static str {
        match self {
            Unary::Negate => "-",
            Unary::Not => "not",
            Unary::Factorial => "!",
        }
    }

    /// Of its operand and of its result.
    pub fn sort(self) -> Sort {
        if self == Unary::Not { Sort::Bool } else { Sort::Int }
    }

    pub fn level(self) -> Level {
        match self {
            Unary::Negate => Level::Negation,
            Unary::Not => Level::Not,
            Unary::Factorial => Level::Atom,
        }
    }
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// A quantifier or `if`, which reaches as far right as it can.
    Loosest,
    Equivalence,
    Implication,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negation,
    Power,
    Atom,
}

impl Binary {
    pub fn sign(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Divide => "/",
            Binary::Modulo => "mod",
            Binary::Power => "^",
            Binary::LessEqual => "<=",
            Binary::Less => "<",
            Binary::Greater => ">",
            Binary::GreaterEqual => ">=",
            Binary::Equal => "==",
            Binary::NotEqual => "!=",
            Binary::And => "&&",
            Binary::Or => "||",
            Binary::Implies => "->",
            Binary::Iff => "<->",
        }
    }

    pub fn level(self) -> Level {
        match self {
            Binary::Add | Binary::Subtract => Level::Sum,
            Binary::Multiply | Binary::Divide | Binary::Modulo => Level::Product,
            Binary::Power => Level::Power,
            Binary::Iff => Level::Equivalence,
            Binary::And => Level::And,
            Binary::Or => Level::Or,
            Binary::Implies => Level::Implication,
            _ => Level::Comparison,
        }
    }

    /// The levels of the left and the right operand. `->` and `^` group to the right.
    pub fn operand_levels(self) -> [Level; 2] {
        match self.level() {
            Level::Equivalence => [Level::Equivalence, Level::Implication],
            Level::Implication => [Level::Or, Level::Implication],
            Level::Or => [Level::Or, Level::And],
            Level::And => [Level::And, Level::Not],
            Level::Comparison => [Level::Sum, Level::Sum],
            Level::Power => [Level::Atom, Level::Negation],
            Level::Sum => [Level::Sum, Level::Product],
            _ => [Level::Product, Level::Negation],
        }
    }

    /// The comparison that holds exactly when this one fails.
    pub fn negated(self) -> Option<Binary> {
        use Binary::*;
        self.partner([(LessEqual, Greater), (Less, GreaterEqual), (Equal, NotEqual)])
    }

    /// The same comparison, for operands that have changed sides.
    pub fn mirrored(self) -> Binary {
        use Binary::*;
        self.partner([(LessEqual, GreaterEqual), (Less, Greater)]).unwrap_or(self)
    }

    /// The least and the greatest `x` for which `x` is so compared with `bound`.
    pub fn bounds(self, bound: Integer) -> (Option<Integer>, Option<Integer>) {
        match self {
            Binary::Less => (None, Some(bound - 1)),
            Binary::LessEqual => (None, Some(bound)),
            Binary::Greater => (Some(bound + 1), None),
            Binary::GreaterEqual => (Some(bound), None),
            Binary::Equal => (Some(bound.clone()), Some(bound)),
            _ => (None, None),
        }
    }

    fn partner(self, pairs: impl IntoIterator<Item = (Binary, Binary)>) -> Option<Binary> {
        let mut both_ways = pairs.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
        both_ways.find(|(one, _)| *one == self).map(|(_, other)| other)
    }

    pub fn operand_sort(self) -> Sort {
        if self.level() < Level::Comparison { Sort::Bool } else { Sort::Int }
    }

    pub fn result_sort(self) -> Sort {
        if self.level() <= Level::Comparison { Sort::Bool } else { Sort::Int }
    }
}
