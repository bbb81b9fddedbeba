//! Whether the argument of a function is evaluated before the call.
//!
//! By value, `(λx. 1) (2 + 3)` first steps to `(λx. 1) 5`. By name, it steps to `1` at once.

use crate::objects::syntax::{Kind, Term};
use crate::proof::Rule;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    ByValue,
    ByName,
}

impl Order {
    /// Whether this function has to be given a value. An operator needs one in either order.
    #[inline]
    pub fn is_strict_in(self, function: &Term) -> bool {
        self == Order::ByValue || matches!(function.opened().kind(), Kind::Operator(_) | Kind::App(..))
    }

    /// The version of a rule that belongs to this order.
    #[inline]
    pub fn choose(self, by_value: Rule, by_name: Rule) -> Rule {
        match self {
            Order::ByValue => by_value,
            Order::ByName => by_name,
        }
    }
}
