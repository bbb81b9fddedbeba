//! The functions that an assertion may call.

use super::expression::{Expr, Form};
use super::value::Sort;
use crate::source::{Span, Symbol};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// `fun name(parameters) = body`
pub(crate) struct Function {
    pub name: Symbol,
    pub span: Span,
    pub parameters: Vec<Symbol>,
    /// The sort of its result. Its parameters are numbers.
    pub sort: Sort,
    pub body: Expr,
    pub documentation: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Min,
    Max,
    Abs,
    Gcd,
    Even,
    Odd,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Builtin(Builtin),
    /// The definition that was in force where the call was written.
    Defined(Rc<Function>),
    /// The function in whose body the call stands.
    Itself(Symbol, Sort),
}

/// Two definitions are different functions, even with the same text.
impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.span.hash(state);
    }
}

impl Function {
    pub fn is_recursive(&self) -> bool {
        self.body.nodes().iter().any(|node| matches!(node.form(), Form::Call(Callee::Itself(..), _)))
    }
}

impl Builtin {
    pub const ALL: [Builtin; 6] =
        [Builtin::Min, Builtin::Max, Builtin::Abs, Builtin::Gcd, Builtin::Even, Builtin::Odd];

    pub fn name(self) -> &'static str {
        match self {
            Builtin::Min => "min",
            Builtin::Max => "max",
            Builtin::Abs => "abs",
            Builtin::Gcd => "gcd",
            Builtin::Even => "even",
            Builtin::Odd => "odd",
        }
    }

    pub fn arity(self) -> usize {
        match self {
            Builtin::Min | Builtin::Max | Builtin::Gcd => 2,
            Builtin::Abs | Builtin::Even | Builtin::Odd => 1,
        }
    }
}

impl Callee {
    pub fn name(&self) -> Symbol {
        match self {
            Callee::Builtin(builtin) => Symbol::new(builtin.name()),
            Callee::Defined(function) => function.name,
            Callee::Itself(name, _) => *name,
        }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Callee::Builtin(Builtin::Even | Builtin::Odd) => Sort::Bool,
            Callee::Builtin(_) => Sort::Int,
            Callee::Defined(function) => function.sort,
            Callee::Itself(_, sort) => *sort,
        }
    }
}
