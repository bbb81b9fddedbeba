//! Where the value of a variable is kept.
//!
//! In `while` and `whilet`, a state holds it under the variable's name: `[x ↦ 5]`. In `whilep`, an environment takes
//! the variable to a location, `[x ↦ 0]`, and a store holds the value there: `[0 ↦ 5, next ↦ 1]`. The big-step rules
//! are written once for both, and all that differs is in this file.

use super::memory::{Key, Memory};
use crate::imperative::evaluation;
use crate::imperative::syntax::{Expr, Value};
use crate::limits::integer::Integer;
use crate::marking::Difference;
use crate::source::{Result, Symbol};
use std::collections::BTreeMap;

#[derive(Clone, PartialEq)]
pub(super) enum Environment {
    /// The language has no environments.
    Absent,
    Locations(BTreeMap<&'static str, Integer>),
}

impl Environment {
    /// The key under which a memory holds the value of `variable`.
    pub fn key_of(&self, variable: Symbol) -> Key {
        if let Environment::Locations(locations) = self
            && let Some(location) = locations.get(variable.as_str())
        {
            return Key::Location(location.clone());
        }
        Key::from(variable)
    }

    pub fn value_of(&self, expression: &Expr, memory: &Memory) -> Result<Value> {
        evaluation::evaluate(expression, &|variable| memory.get(&self.key_of(variable)))
    }

    /// Adds a local variable that holds `value`. In a store, it takes the first free location.
    pub fn declare(&mut self, variable: Symbol, value: Value, memory: &mut Memory) {
        if let Environment::Locations(locations) = self
            && let Value::Int(free) = memory.get(&Key::NEXT).clone()
        {
            *memory = memory.with(Key::NEXT, Value::Int(&free + 1));
            locations.insert(variable.as_str(), free);
        }
        *memory = memory.with(self.key_of(variable), value);
    }

    /// The key whose old value comes back at the end of a block that declares `variable`. In a state, that uncovers
    /// the outer variable of the same name. In a store, it frees the location.
    pub fn key_to_restore(&self, variable: Symbol) -> Key {
        match self {
            Environment::Absent => Key::from(variable),
            Environment::Locations(_) => Key::NEXT,
        }
    }

    /// Where two memories differ. What a store still has in its free locations does not count.
    pub fn memory_difference(&self, wanted: &Memory, found: &Memory) -> Option<Difference> {
        match self {
            Environment::Absent => wanted.difference(found),
            Environment::Locations(_) => {
                wanted.without_free_locations().difference(&found.without_free_locations())
            }
        }
    }
}
