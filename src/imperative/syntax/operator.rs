//! Operators: their signs, their sorts, and how tightly they bind.

use super::value::Sort;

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

    /// The sort of its operand and of its result.
    pub fn sort(self) -> Sort {
        match self {
            Unary::Not => Sort::Bool,
            Unary::Negate | Unary::Factorial => Sort::Int,
        }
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

/// How tightly each operand of a binary operator has to hold together, to do without parentheses.
pub(crate) struct OperandLevels {
    pub left: Level,
    pub right: Level,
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
            Binary::LessEqual
            | Binary::Less
            | Binary::Greater
            | Binary::GreaterEqual
            | Binary::Equal
            | Binary::NotEqual => Level::Comparison,
        }
    }

    /// `->` and `^` group to the right, comparisons not at all, and the others to the left.
    pub fn operand_levels(self) -> OperandLevels {
        let levels = |left, right| OperandLevels { left, right };
        match self.level() {
            Level::Equivalence => levels(Level::Equivalence, Level::Implication),
            Level::Implication => levels(Level::Or, Level::Implication),
            Level::Or => levels(Level::Or, Level::And),
            Level::And => levels(Level::And, Level::Not),
            Level::Comparison => levels(Level::Sum, Level::Sum),
            Level::Sum => levels(Level::Sum, Level::Product),
            Level::Product => levels(Level::Product, Level::Negation),
            Level::Power => levels(Level::Atom, Level::Negation),
            Level::Loosest | Level::Not | Level::Negation | Level::Atom => {
                unreachable!("no binary operator has these")
            }
        }
    }

    /// If this is a comparison, the one that holds exactly when it fails.
    pub fn negated(self) -> Option<Binary> {
        match self {
            Binary::LessEqual => Some(Binary::Greater),
            Binary::Greater => Some(Binary::LessEqual),
            Binary::Less => Some(Binary::GreaterEqual),
            Binary::GreaterEqual => Some(Binary::Less),
            Binary::Equal => Some(Binary::NotEqual),
            Binary::NotEqual => Some(Binary::Equal),
            _ => None,
        }
    }

    /// The same comparison, for operands that have changed sides.
    pub fn mirrored(self) -> Binary {
        match self {
            Binary::LessEqual => Binary::GreaterEqual,
            Binary::GreaterEqual => Binary::LessEqual,
            Binary::Less => Binary::Greater,
            Binary::Greater => Binary::Less,
            other => other,
        }
    }

    /// The connectives, which bind more loosely than a comparison, take truth values.
    pub fn operand_sort(self) -> Sort {
        if self.level() < Level::Comparison { Sort::Bool } else { Sort::Int }
    }

    pub fn result_sort(self) -> Sort {
        if self.level() <= Level::Comparison { Sort::Bool } else { Sort::Int }
    }
}
