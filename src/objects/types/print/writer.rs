//! The options for printing types, and the names that their variables get.

use crate::limits;
use crate::objects::syntax::Globals;
use crate::objects::types::graph::{Fields, Ty, Types};
use crate::objects::types::relation::Relation;
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// Prints several types, with the same names for their variables.
pub(crate) struct TypeWriter {
    /// A type is cut off after so many characters.
    pub limit: usize,
    pub uses_type_names: bool,
    /// This is off where the point is that two different spellings mean the same.
    pub minimizes: bool,
    /// The variables that print as `'_a`.
    pub weak: Rc<[Ty]>,
    /// The variable that prints as `Self`.
    pub own_self: Option<Ty>,
    /// For a variable that is the self type of a class, the methods of its bound that the class type has shown already.
    pub(super) implied_methods: FxHashMap<Ty, FxHashSet<Symbol>>,
    /// The variables that print as their upper bounds.
    pub(super) shown_as_bounds: FxHashSet<Ty>,
    variable_names: FxHashMap<Ty, Symbol>,
    /// The variables in the order in which they were first printed.
    printed: IndexSet<Ty, FxBuildHasher>,
    /// How many of those have had their turn in a `where`.
    explained: usize,
}

impl Default for TypeWriter {
    fn default() -> TypeWriter {
        TypeWriter::with_names(FxHashMap::default())
    }
}

impl TypeWriter {
    /// A writer for which some variables have a name already.
    pub fn with_names(variable_names: FxHashMap<Ty, Symbol>) -> TypeWriter {
        TypeWriter {
            limit: limits::PRINTED_CHARACTERS,
            uses_type_names: true,
            minimizes: true,
            weak: Rc::default(),
            own_self: None,
            implied_methods: FxHashMap::default(),
            shown_as_bounds: FxHashSet::default(),
            variable_names,
            printed: IndexSet::default(),
            explained: 0,
        }
    }

    /// Calls a variable `Self` if it is the only one in `ty` that is the self type of a class.
    pub fn find_self(&mut self, ty: Ty, types: &Types) {
        let mut selves = FxHashSet::default();
        for part in types.reachable([ty]) {
            if let Some(class) = types.shape(part).as_class()
                && types.bound(class.this).is_some()
            {
                selves.insert(class.this);
            }
        }
        self.call_self_if_only(selves);
    }

    /// Calls the one variable in the set `Self`. If there are several, none is called so.
    pub fn call_self_if_only(&mut self, variables: FxHashSet<Ty>) {
        self.own_self = if variables.len() == 1 { variables.into_iter().next() } else { None };
    }

    pub fn has_shown_a_bound(&self, types: &Types) -> bool {
        self.printed.iter().any(|variable| types.bound(*variable).is_some())
    }

    /// The type that is printed in place of `ty`.
    pub(super) fn shown(&self, ty: Ty, types: &Types) -> Ty {
        match types.bound(ty) {
            Some(bound) if self.shown_as_bounds.contains(&ty) => bound,
            _ => ty,
        }
    }

    /// The name of a variable that is about to be printed. New ones are `'a` to `'z`, then `'a1`, and so on.
    pub(super) fn variable_name(&mut self, variable: Ty, globals: &Globals) -> Symbol {
        self.printed.insert(variable);
        if self.own_self == Some(variable) && !globals.types.contains_key(&Symbol::new("Self")) {
            return Symbol::new("Self");
        }
        if let Some(name) = self.variable_names.get(&variable) {
            return *name;
        }
        let quote = if self.weak.contains(&variable) { "'_" } else { "'" };
        let letter = char::from(b'a' + (self.variable_names.len() % 26) as u8);
        let name = match self.variable_names.len() / 26 {
            0 => Symbol::new(&format!("{quote}{letter}")),
            round => Symbol::new(&format!("{quote}{letter}{round}")),
        };
        self.variable_names.insert(variable, name);
        name
    }

    /// The next variable that has been printed, but has not had its turn in a `where`.
    pub(super) fn next_unexplained(&mut self) -> Option<Ty> {
        let variable = *self.printed.get_index(self.explained)?;
        self.explained += 1;
        Some(variable)
    }

    /// A class type says of its self type `this` that it has the `methods` of the class, so a `where` need not.
    pub(super) fn note_implied_methods(&mut self, this: Ty, methods: &Fields, types: &Types) {
        let Some(of_bound) = types.bound(this).and_then(|bound| types.methods(bound)) else { return };
        let implied = self.implied_methods.entry(this).or_default();
        for (name, ty) in methods {
            if of_bound.get(name).is_some_and(|other| types.are_related(Relation::Equivalent, *other, *ty)) {
                implied.insert(*name);
            }
        }
    }
}
