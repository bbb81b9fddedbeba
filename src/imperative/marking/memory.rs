//! A state as it is written: a map in which whatever is left out is 0.

use crate::imperative::evaluation;
use crate::imperative::syntax::{Expr, Value};
use crate::limits::{self, PRINTED_CHARACTERS, integer::Integer};
use crate::marking::Difference;
use crate::proof::Formula;
use crate::source::{Result, Span, Symbol};
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

static ZERO: Value = Value::ZERO;

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Key {
    /// Only the stores of `whilep` have these.
    Location(Integer),
    Name(&'static str),
}

#[derive(Clone, Default)]
pub(super) struct Memory {
    /// Each with the place where it is written.
    entries: Rc<BTreeMap<Key, (Value, Span)>>,
    pub place: Option<Span>,
}

impl Key {
    /// In a store, the first free location.
    pub const NEXT: Key = Key::Name("next");

    fn write<'f>(&self, out: &'f mut Formula) -> &'f mut Formula {
        match self {
            Key::Location(location) => out.integer(location),
            Key::Name(name) => out.name(Symbol::new(name)),
        }
    }
}

impl From<Symbol> for Key {
    fn from(name: Symbol) -> Key {
        Key::Name(name.as_str())
    }
}

impl Hash for Memory {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let entries = self.entries.iter().filter(|(_, (value, _))| *value != ZERO);
        entries.for_each(|(key, (value, _))| (key, value).hash(hasher));
    }
}

impl Memory {
    pub fn get(&self, key: &Key) -> &Value {
        self.entries.get(key).map_or(&ZERO, |(value, _)| value)
    }

    pub fn insert(&mut self, key: Key, value: Value, place: Span) {
        Rc::make_mut(&mut self.entries).insert(key, (value, place));
    }

    /// `σ[key ↦ value]`
    pub fn with(&self, key: impl Into<Key>, value: Value) -> Memory {
        limits::checkpoint_after(self.entries.len());
        let mut changed = self.clone();
        changed.insert(key.into(), value, Span::NOWHERE);
        changed
    }

    pub fn value_of(&self, expression: &Expr) -> Result<Value> {
        evaluation::evaluate(expression, &|name| self.get(&name.into()))
    }

    pub fn satisfies(&self, test: &Expr) -> Result<bool> {
        evaluation::truth(&self.value_of(test)?, test.span())
    }

    /// Whether each variable holds a value of the same sort in both.
    pub fn has_sorts_of(&self, other: &Memory) -> bool {
        self.entries
            .keys()
            .chain(other.entries.keys())
            .all(|key| self.get(key).sort() == other.get(key).sort())
    }

    /// A store, less the locations from `next` on, which are free again.
    pub fn in_use(&self) -> Memory {
        let Value::Int(next) = self.get(&Key::NEXT) else { return self.clone() };
        let mut used = self.clone();
        Rc::make_mut(&mut used.entries).retain(|key, _| !matches!(key, Key::Location(at) if at >= next));
        used
    }

    /// `self` is what is wanted.
    pub fn difference(&self, found: &Memory) -> Option<Difference> {
        let key =
            self.entries.keys().chain(found.entries.keys()).find(|key| self.get(key) != found.get(key))?;
        let place = found.entries.get(key).map(|(_, place)| *place).or(found.place).unwrap_or(Span::NOWHERE);
        let [wanted, found] = [self, found].map(|memory| {
            let mut entry = Formula::default();
            memory.get(key).write(key.write(&mut entry).text(" ↦ "));
            entry.brief()
        });
        Some(Difference { wanted, found, place })
    }

    pub fn formula(&self) -> Formula {
        Formula::mapping(self.entries.iter(), PRINTED_CHARACTERS, |(key, (value, _)), out| {
            value.write(key.write(out).text(" ↦ "))
        })
    }
}
