//! The values of expressions, and their two sorts.

use crate::limits::integer::{self, Integer};
use crate::proof::Formula;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Value {
    Int(Integer),
    Bool(bool),
}

/// In `whilet`, the sorts are the types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Int,
    Bool,
}

impl Value {
    pub const ZERO: Value = Value::Int(Integer::ZERO);

    pub fn sort(&self) -> Sort {
        match self {
            Value::Int(_) => Sort::Int,
            Value::Bool(_) => Sort::Bool,
        }
    }

    pub fn write(&self, out: &mut Formula) {
        match self {
            Value::Int(number) => out.integer(number),
            Value::Bool(true) => out.text("true"),
            Value::Bool(false) => out.text("false"),
        };
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(number) => f.write_str(&integer::to_decimal(number)),
            Value::Bool(truth) => truth.fmt(f),
        }
    }
}

impl Sort {
    pub fn name(self) -> &'static str {
        match self {
            Sort::Int => "int",
            Sort::Bool => "bool",
        }
    }
}
