//! A state or a store, as a student writes it: `[x ↦ 1, y ↦ 2]`, or in `whilep`, `[0 ↦ 1, 1 ↦ 2, next ↦ 2]`.
//!
//! The `State` of the engines has exactly the variables of one program. A written one may have any, and whatever it
//! leaves out is 0. It also remembers where each entry stands, so that a mark can point at the wrong one.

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

#[derive(Clone, Default)]
pub(super) struct Memory {
    entries: Rc<BTreeMap<Key, Entry>>,
    /// Where the whole of it is written.
    pub place: Option<Span>,
}

/// What stands to the left of `↦`.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Key {
    /// Only the stores of `whilep` have these.
    Location(Integer),
    Name(&'static str),
}

#[derive(Clone)]
struct Entry {
    value: Value,
    place: Span,
}

impl Key {
    /// Under this key, a store holds its first free location.
    pub const NEXT: Key = Key::Name("next");
}

impl From<Symbol> for Key {
    fn from(name: Symbol) -> Key {
        Key::Name(name.as_str())
    }
}

impl Hash for Memory {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for (key, entry) in self.entries.iter() {
            // `[x ↦ 0]` is the same as `[]`.
            if entry.value != ZERO {
                key.hash(hasher);
                entry.value.hash(hasher);
            }
        }
    }
}

impl Memory {
    /// An empty one, for the entries that are written at `place`.
    pub fn written_at(place: Span) -> Memory {
        Memory { entries: Rc::default(), place: Some(place) }
    }

    pub fn get(&self, key: &Key) -> &Value {
        match self.entries.get(key) {
            Some(entry) => &entry.value,
            None => &ZERO,
        }
    }

    /// `σ(x)`
    pub fn variable(&self, name: Symbol) -> &Value {
        self.get(&Key::from(name))
    }

    pub fn insert(&mut self, key: Key, value: Value, place: Span) {
        Rc::make_mut(&mut self.entries).insert(key, Entry { value, place });
    }

    /// `σ[key ↦ value]`
    pub fn with(&self, key: impl Into<Key>, value: Value) -> Memory {
        limits::checkpoint_after(self.entries.len());
        let mut changed = self.clone();
        changed.insert(key.into(), value, Span::NOWHERE);
        changed
    }

    /// `σ'[x ↦ σ(x)]`, which is how a block ends in the small steps and in the big ones. `self` is `σ'`, and
    /// `before` is `σ`.
    pub fn restoring(&self, key: Key, before: &Memory) -> Memory {
        let old_value = before.get(&key).clone();
        self.with(key, old_value)
    }

    pub fn value_of(&self, expression: &Expr) -> Result<Value> {
        evaluation::evaluate(expression, &|name| self.variable(name))
    }

    pub fn satisfies(&self, test: &Expr) -> Result<bool> {
        let value = self.value_of(test)?;
        evaluation::truth(&value, test.span())
    }

    /// Whether each variable holds a value of the same sort in both.
    pub fn has_sorts_of(&self, other: &Memory) -> bool {
        self.keys_of_both(other).all(|key| self.get(key).sort() == other.get(key).sort())
    }

    /// The store without the locations from `next` on.
    pub fn without_free_locations(&self) -> Memory {
        let mut in_use = self.clone();
        if let Value::Int(first_free) = self.get(&Key::NEXT) {
            let is_free = |key: &Key| matches!(key, Key::Location(location) if location >= first_free);
            Rc::make_mut(&mut in_use.entries).retain(|key, _| !is_free(key));
        }
        in_use
    }

    /// The first entry in which `found` differs from `self`, which is what was wanted.
    pub fn difference(&self, found: &Memory) -> Option<Difference> {
        let key = self.keys_of_both(found).find(|key| self.get(key) != found.get(key))?;
        let place = match found.entries.get(key) {
            Some(entry) => entry.place,
            None => found.place.unwrap_or(Span::NOWHERE),
        };
        Some(Difference { wanted: self.entry_text(key), found: found.entry_text(key), place })
    }

    pub fn formula(&self) -> Formula {
        Formula::mapping(self.entries.iter(), PRINTED_CHARACTERS, |(key, entry), out| {
            write_entry(key, &entry.value, out)
        })
    }

    fn keys_of_both<'a>(&'a self, other: &'a Memory) -> impl Iterator<Item = &'a Key> {
        self.entries.keys().chain(other.entries.keys())
    }

    fn entry_text(&self, key: &Key) -> String {
        let mut entry = Formula::default();
        write_entry(key, self.get(key), &mut entry);
        entry.brief()
    }
}

/// `key ↦ value`
fn write_entry(key: &Key, value: &Value, out: &mut Formula) {
    match key {
        Key::Location(location) => out.integer(location),
        Key::Name(name) => out.name(Symbol::new(name)),
    };
    out.text(" ↦ ");
    value.write(out);
}
