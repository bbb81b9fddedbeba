//! Top-level definitions of values, classes and types.
//!
//! A term holds the definitions that it mentions, and not just their names. So after `let x = 1`, `let f y = x` and
//! `let x = 2`, the function `f` still gives 1.

use super::{Binder, Site, Term, TypeExpr, TypeKind, Usage};
use crate::limits;
use crate::objects::eval::{Store, Stored};
use crate::objects::types::{Scheme, Ty};
use crate::proof::Formula;
use crate::settings::Language;
use crate::source::{Span, Symbol};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::{cell::RefCell, rc::Rc};

/// What the names of a session mean at present.
#[derive(Clone, Default)]
pub(crate) struct Globals {
    pub values: IndexMap<Symbol, Rc<Definition>, FxBuildHasher>,
    /// What `class` has declared, also where a value has taken the name since.
    pub classes: FxHashMap<Symbol, Rc<Definition>>,
    /// The values whose names a `class` has taken.
    pub hidden_by_classes: FxHashMap<Symbol, Rc<Definition>>,
    /// By their spelling, the values whose names a definition in another style of letters has taken.
    pub spelled_otherwise: FxHashMap<Symbol, Rc<Definition>>,
    pub types: IndexMap<Symbol, Rc<TypeDefinition>, FxBuildHasher>,
    /// The definitions whose types had weak variables, with those types as they are by now.
    pub weakly_typed: FxHashMap<Site, (Rc<Definition>, Scheme)>,
    /// All snapshots share it.
    pub store: Rc<Store>,
}

/// `let x = e` or `class c = e`, after it has been evaluated.
pub(crate) struct Definition {
    pub binder: Rc<Binder>,
    pub documentation: Option<String>,
    /// The right side as written, which another language checks for itself before it uses the value.
    pub source: Term,
    pub usage: Usage,
    /// The languages that have accepted it, each with the type it gave. The first is where it was made.
    pub accepted: RefCell<Vec<(Language, Option<Scheme>)>>,
    pub stored: Stored,
    pub is_binary_operator: bool,
}

/// `type t = τ`, or the type of its objects that a `class` names.
pub(crate) struct TypeDefinition {
    pub name: Symbol,
    pub span: Span,
    pub documentation: Option<String>,
    /// Under a μ, if it mentions its own name.
    pub body: TypeExpr,
    pub usage: Usage,
    pub ty: Ty,
    pub printed: Rc<Formula>,
}

impl TypeDefinition {
    /// Whether `class` has made it, and not `type`.
    pub fn is_of_class(&self) -> bool {
        matches!(self.body.kind(), TypeKind::Inferred(_))
    }
}

/// Each definition holds those that it mentions, so dropping a long chain by recursion would overflow the stack.
impl Drop for Definition {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::take(&mut self.usage));
    }
}

impl Definition {
    #[inline]
    pub fn value(&self) -> &Term {
        self.stored.term()
    }

    #[inline]
    pub fn is_irregular(&self) -> bool {
        self.stored.is_irregular()
    }

    #[inline]
    pub fn is_impure(&self) -> bool {
        self.usage.purity.is_impure
    }

    pub fn is_accepted_by(&self, language: Language) -> bool {
        self.accepted.borrow().iter().any(|(accepting, _)| *accepting == language)
    }
}

impl Globals {
    pub fn add_value(&mut self, definition: Rc<Definition>) {
        let Binder { name, spelling, .. } = *definition.binder;
        self.spelled_otherwise.remove(&spelling);
        self.hidden_by_classes.remove(&name);
        if let Some(earlier) = self.values.insert(name, definition)
            && earlier.binder.spelling != spelling
        {
            self.spelled_otherwise.insert(earlier.binder.spelling, earlier);
        }
    }

    pub fn add_class(&mut self, class: Rc<Definition>) {
        let name = class.binder.name;
        let value = self.value_apart_from_classes(name).cloned();
        self.add_value(class.clone());
        self.classes.insert(name, class);
        if let Some(value) = value {
            self.hidden_by_classes.insert(name, value);
        }
    }

    /// The last definition of this name that `class` has not made.
    pub fn value_apart_from_classes(&self, name: Symbol) -> Option<&Rc<Definition>> {
        let latest = self.values.get(&name)?;
        let is_class = self.classes.get(&name).is_some_and(|class| Rc::ptr_eq(class, latest));
        if is_class { self.hidden_by_classes.get(&name) } else { Some(latest) }
    }

    /// The type that a definition has in a language by now, if that language has accepted it and has types.
    pub fn scheme(&self, definition: &Definition, language: Language) -> Option<Scheme> {
        let accepted = definition.accepted.borrow();
        let (_, given) = accepted.iter().find(|(accepting, _)| *accepting == language)?;
        let given = given.as_ref()?;
        match self.weakly_typed.get(&Site::of(definition)) {
            Some((_, present)) => Some(present.clone()),
            None => Some(given.clone()),
        }
    }

    /// Whether its name still means this definition.
    pub fn has_value(&self, definition: &Rc<Definition>) -> bool {
        self.values.get(&definition.binder.name).is_some_and(|current| Rc::ptr_eq(current, definition))
    }

    pub fn has_type(&self, definition: &Rc<TypeDefinition>) -> bool {
        self.types.get(&definition.name).is_some_and(|current| Rc::ptr_eq(current, definition))
    }
}
