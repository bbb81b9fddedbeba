//! The built-in operators.

use crate::lexer::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    /// The only one with a single operand.
    Not,
}

/// How tightly a term holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Negation,
    Application,
    Send,
    Atom,
}

impl Level {
    /// The level of the right operand of an operator that groups to the left.
    pub fn tighter(self) -> Level {
        match self {
            Level::Or => Level::And,
            Level::And => Level::Comparison,
            Level::Comparison => Level::Sum,
            Level::Sum => Level::Product,
            _ => Level::Negation,
        }
    }
}

impl Operator {
    /// `mod` and `not` are names, not tokens, since programs may rebind them.
    pub(super) fn of_token(token: Token) -> Option<Operator> {
        Some(match token {
            Token::Plus => Operator::Add,
            Token::Minus => Operator::Subtract,
            Token::Star => Operator::Multiply,
            Token::Slash => Operator::Divide,
            Token::Equal => Operator::Equal,
            Token::Diamond | Token::NotEqual => Operator::NotEqual,
            Token::Less => Operator::Less,
            Token::Greater => Operator::Greater,
            Token::LessEqual => Operator::LessEqual,
            Token::GreaterEqual => Operator::GreaterEqual,
            _ => return None,
        })
    }

    pub fn sign(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Modulo => "mod",
            Operator::Equal => "=",
            Operator::NotEqual => "<>",
            Operator::Less => "<",
            Operator::Greater => ">",
            Operator::LessEqual => "<=",
            Operator::GreaterEqual => ">=",
            Operator::Not => "not",
        }
    }

    pub(super) fn level(self) -> Level {
        match self {
            Operator::Add | Operator::Subtract => Level::Sum,
            Operator::Multiply | Operator::Divide | Operator::Modulo => Level::Product,
            Operator::Not => Level::Application,
            _ => Level::Comparison,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.level() == Level::Comparison
    }
}
