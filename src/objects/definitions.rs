//! The definitions of a session, and the changes that wait to be made to them.

use super::eval::{Mark, machine::Machine};
use super::syntax::{Definition, Globals, Site, TypeDefinition};
use super::types::{Scheme, Types};
use crate::source::Symbol;
use std::{cell::RefCell, rc::Rc};

/// A clone is a snapshot of the definitions. Snapshots share the types, the machine and the store.
#[derive(Clone, Default)]
pub(crate) struct Objects {
    pub(super) globals: Rc<Globals>,
    pub(super) types: Rc<RefCell<Types>>,
    pub(super) machine: Machine,
    /// The state of the store that goes with these definitions.
    mark: Mark,
    /// What the last phrase wants to change.
    pub(super) staged: Vec<Change>,
}

#[derive(Clone)]
pub(super) enum Change {
    Value(Rc<Definition>),
    /// A value that `class` has declared.
    Class(Rc<Definition>),
    Type(Rc<TypeDefinition>),
    /// The name no longer stands for a type.
    NoType(Symbol),
    /// The present type of a definition that has, or had, weak variables.
    Weak(Rc<Definition>, Scheme),
}

impl Objects {
    /// Forgets the staged changes, and undoes what has been done to the store since the last commit.
    pub(super) fn drop_staged(&mut self) {
        self.staged.clear();
        self.machine.tidy();
        self.globals.store.return_to(&self.mark);
    }

    pub(super) fn commit_staged(&mut self) {
        // A command stages nothing, so what it does to the store is undone before the next phrase.
        if !self.staged.is_empty() {
            self.globals.store.commit(&mut self.mark);
        }
        for change in std::mem::take(&mut self.staged) {
            self.apply(change);
        }
        self.forget_unreachable_weak_types();
    }

    fn apply(&mut self, change: Change) {
        let globals = Rc::make_mut(&mut self.globals);
        match change {
            Change::Value(definition) => globals.add_value(definition),
            Change::Class(definition) => globals.add_class(definition),
            Change::Type(definition) => {
                self.types.borrow_mut().register_name(&definition);
                globals.types.insert(definition.name, definition);
            }
            Change::NoType(name) => {
                globals.types.shift_remove(&name);
            }
            Change::Weak(definition, scheme) => {
                globals.weakly_typed.insert(Site::of(&*definition), (definition, scheme));
            }
        }
    }

    /// Drops from the table of weak types each definition that nothing else refers to any more, so that it is freed.
    fn forget_unreachable_weak_types(&mut self) {
        let is_reachable = |definition: &Rc<Definition>| Rc::strong_count(definition) > 1;
        if !self.globals.weakly_typed.values().all(|(definition, _)| is_reachable(definition)) {
            Rc::make_mut(&mut self.globals)
                .weakly_typed
                .retain(|_, (definition, _)| is_reachable(definition));
        }
    }

    /// Goes back to the definitions of `before`, but keeps those of these names.
    pub(super) fn take_back_all_but(&mut self, names: &[Symbol], before: &Globals) {
        let globals = Rc::make_mut(&mut self.globals);
        let values = std::mem::replace(&mut globals.values, before.values.clone());
        globals.values.extend(values.into_iter().filter(|(name, _)| names.contains(name)));

        let classes = std::mem::replace(&mut globals.classes, before.classes.clone());
        globals.classes.extend(classes.into_iter().filter(|(name, _)| names.contains(name)));
        globals.hidden_by_classes = before.hidden_by_classes.clone();

        // A type that was given stays as it is, since the tests may be written against it.
        let types = std::mem::replace(&mut globals.types, before.types.clone());
        let is_kept = |name: &Symbol| names.contains(name) && !before.types.contains_key(name);
        globals.types.extend(types.into_iter().filter(|(name, _)| is_kept(name)));

        globals.spelled_otherwise = before.spelled_otherwise.clone();
        globals.spelled_otherwise.retain(|_, definition| !names.contains(&definition.binder.name));
    }
}
