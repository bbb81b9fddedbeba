//! The built-in operators and functions, and the levels of precedence that the parser and the printer share.

use crate::lexer::Token;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal(Operands),
    NotEqual(Operands),
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Cons,
    Concatenate,
    Assign,

    // These have a single operand.
    Not,
    First,
    Second,
    /// `#3_1` has the size 3 and the index 0.
    Project {
        size: u16,
        index: u16,
    },
    /// `cons`, which takes a pair.
    ConsPair,
    Head,
    Tail,
    IsEmpty,
    StringOfInt,
    Ref,
    Deref,
    Increment,
    Decrement,
}

/// What `=` and `<>` compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operands {
    Integers,
    /// Two integers, two Booleans or two strings.
    Basic,
}

/// How tightly a term holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Sequence,
    Conditional,
    Assignment,
    Or,
    And,
    Comparison,
    Cons,
    Concatenation,
    Sum,
    Product,
    Negation,
    Application,
    Send,
    Dereference,
    Atom,
}

/// The loosest terms that can stand beside an operator without parentheses.
pub(super) struct OperandLevels {
    pub left: Level,
    pub right: Level,
}

impl Level {
    /// The next level, for one that has operators.
    pub fn tighter(self) -> Level {
        match self {
            Level::Assignment => Level::Or,
            Level::Or => Level::And,
            Level::And => Level::Comparison,
            Level::Comparison => Level::Cons,
            Level::Cons => Level::Concatenation,
            Level::Concatenation => Level::Sum,
            Level::Sum => Level::Product,
            _ => Level::Negation,
        }
    }

    /// For an operator of this level. `:=`, `::` and `^` group to the right, and the others to the left.
    pub fn of_operands(self) -> OperandLevels {
        match self {
            Level::Assignment | Level::Cons | Level::Concatenation => {
                OperandLevels { left: self.tighter(), right: self }
            }
            _ => OperandLevels { left: self, right: self.tighter() },
        }
    }
}

impl Operator {
    /// The functions beyond the thesis whose names a program may define anew.
    pub const PREDEFINED: [Operator; 10] = {
        use Operator::*;
        [First, Second, ConsPair, Head, Tail, IsEmpty, StringOfInt, Ref, Increment, Decrement]
    };

    /// `mod` and `not` are names, not tokens, since programs may rebind them.
    pub(super) fn of_token(token: Token, compared: Operands) -> Option<Operator> {
        Some(match token {
            Token::Plus => Operator::Add,
            Token::Minus => Operator::Subtract,
            Token::Star => Operator::Multiply,
            Token::Slash => Operator::Divide,
            Token::Equal => Operator::Equal(compared),
            Token::Diamond | Token::NotEqual => Operator::NotEqual(compared),
            Token::Less => Operator::Less,
            Token::Greater => Operator::Greater,
            Token::LessEqual => Operator::LessEqual,
            Token::GreaterEqual => Operator::GreaterEqual,
            Token::DoubleColon => Operator::Cons,
            Token::Caret => Operator::Concatenate,
            Token::Assign => Operator::Assign,
            _ => return None,
        })
    }

    /// How it is written. A projection has its numbers too, which [`fmt::Display`] adds.
    pub fn sign(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Modulo => "mod",
            Operator::Equal(_) => "=",
            Operator::NotEqual(_) => "<>",
            Operator::Less => "<",
            Operator::Greater => ">",
            Operator::LessEqual => "<=",
            Operator::GreaterEqual => ">=",
            Operator::Cons => "::",
            Operator::Concatenate => "^",
            Operator::Assign => ":=",
            Operator::Not => "not",
            Operator::First => "fst",
            Operator::Second => "snd",
            Operator::Project { .. } => "#",
            Operator::ConsPair => "cons",
            Operator::Head => "hd",
            Operator::Tail => "tl",
            Operator::IsEmpty => "is_empty",
            Operator::StringOfInt => "string_of_int",
            Operator::Ref => "ref",
            Operator::Deref => "!",
            Operator::Increment => "incr",
            Operator::Decrement => "decr",
        }
    }

    #[inline]
    pub(super) fn level(self) -> Level {
        use Operator::*;
        match self {
            Add | Subtract => Level::Sum,
            Multiply | Divide | Modulo => Level::Product,
            Equal(_) | NotEqual(_) | Less | Greater | LessEqual | GreaterEqual => Level::Comparison,
            Cons => Level::Cons,
            Concatenate => Level::Concatenation,
            Assign => Level::Assignment,
            Not | First | Second | Project { .. } | ConsPair | Head | Tail | IsEmpty => Level::Application,
            StringOfInt | Ref | Deref | Increment | Decrement => Level::Application,
        }
    }

    #[inline]
    pub fn is_binary(self) -> bool {
        self.level() != Level::Application
    }

    /// The number of its operands.
    pub fn arity(self) -> u8 {
        if self.is_binary() { 2 } else { 1 }
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self.level(), Level::Sum | Level::Product)
    }

    pub fn is_comparison(self) -> bool {
        self.level() == Level::Comparison
    }

    /// Whether it writes to a cell.
    pub fn assigns(self) -> bool {
        matches!(self, Operator::Assign | Operator::Increment | Operator::Decrement)
    }

    /// For a projection, the size of its tuples and the index that it picks.
    pub fn projection(self) -> Option<(u16, u16)> {
        match self {
            Operator::First => Some((2, 0)),
            Operator::Second => Some((2, 1)),
            Operator::Project { size, index } => Some((size, index)),
            _ => None,
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Operator::Project { size, index } => write!(f, "#{size}_{}", index + 1),
            _ => f.write_str(self.sign()),
        }
    }
}
