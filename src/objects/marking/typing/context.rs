//! The context `Γ` of a typing judgement, as it is written and as the rules see it.
//!
//! On paper, `x: int` does not say whether `x` is a variable or an attribute, nor whether it is polymorphic. That is
//! decided by the binder of `x`, somewhere on the way to the root. So a [`Context`] is handed up from each conclusion
//! to its premises, and each written [`Entry`] is compared with it.

use crate::objects::types::{Attribute, Attributes, Fields, Scheme, Ty};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// One `x: τ` that the student wrote.
#[derive(Clone, Copy)]
pub(in crate::objects::marking) struct Entry {
    pub name: Symbol,
    pub ty: Ty,
    pub is_mutable: bool,
    /// It stands before a `*`, so it only counts if it is a variable.
    pub is_starred: bool,
}

/// What a name is at some point of the derivation.
#[derive(Clone)]
pub(super) enum Role {
    Variable,
    /// The name of self.
    This,
    Attribute,
    /// The `s` of `inherit … as s`, with the methods of its class unless a gap hides them.
    Base(Option<Rc<Fields>>),
    /// A self, attribute or base that `Γ*` has left out.
    Hidden,
    /// The student's context has it, but because of a mistake nearer to the root, no binder accounts for that entry.
    /// So it may be used in any role.
    Undetermined,
}

#[derive(Clone, Copy)]
pub(super) struct SelfEntry {
    pub name: Symbol,
    pub ty: Ty,
}

/// The methods that a row has defined or inherited before some item of it.
#[derive(Clone, Default)]
pub(super) enum EarlierMethods {
    Known(FxHashSet<Symbol>),
    /// The tree does not show the start of the row, or a gap or a mistake hides some of it.
    #[default]
    Unknown,
}

impl EarlierMethods {
    pub fn add(&mut self, name: Symbol) {
        if let EarlierMethods::Known(names) = self {
            names.insert(name);
        }
    }

    pub fn may_include(&self, name: Symbol) -> bool {
        match self {
            EarlierMethods::Known(names) => names.contains(&name),
            EarlierMethods::Unknown => true,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Context {
    /// The role that the nearest binder of each name gives it.
    pub roles: IndexMap<Symbol, Role, FxBuildHasher>,
    /// A name stays here while a nearer binder gives it another role, as it does in `this` and `attributes`. So ask
    /// `roles` first which of the three to look in.
    pub variables: FxHashMap<Symbol, Scheme>,
    pub this: Option<SelfEntry>,
    pub attributes: Attributes,
    pub earlier_methods: EarlierMethods,
    /// For the name of each polymorphic `rec` around, the type variables that it may have inside that `rec`.
    pub allowed_in_recursion: FxHashMap<Symbol, Rc<[Ty]>>,
    /// The names that a mistake nearer to the root has left out.
    pub forgotten: FxHashSet<Symbol>,
    /// What `Self` means in an annotation.
    pub meaning_of_self: Option<Ty>,
    /// Whether the innermost row is the body of a class, and not that of an object.
    pub is_in_class: bool,
}

impl Context {
    /// The context of the root, all of whose names are variables.
    pub fn of_variables(entries: &[Entry]) -> Context {
        let mut context = Context::default();
        for entry in entries {
            context.add_variable(entry.name, entry.ty.into());
        }
        context
    }

    pub fn add_variable(&mut self, name: Symbol, scheme: Scheme) {
        self.roles.insert(name, Role::Variable);
        self.variables.insert(name, scheme);
        self.allowed_in_recursion.remove(&name);
    }

    pub fn add_self(&mut self, name: Symbol, ty: Ty) {
        self.roles.insert(name, Role::This);
        self.this = Some(SelfEntry { name, ty });
    }

    pub fn add_attribute(&mut self, name: Symbol, attribute: Attribute) {
        self.roles.insert(name, Role::Attribute);
        self.attributes.insert(name, attribute);
    }

    /// `Γ*`: the variables, without self, attributes and bases.
    pub fn starred(&self) -> Context {
        let mut starred = Context { this: None, attributes: Attributes::default(), ..self.clone() };
        for role in starred.roles.values_mut() {
            match role {
                Role::This | Role::Attribute | Role::Base(_) => *role = Role::Hidden,
                Role::Variable | Role::Undetermined | Role::Hidden => {}
            }
        }
        starred
    }

    pub fn is_variable(&self, name: Symbol) -> bool {
        matches!(self.roles.get(&name), Some(Role::Variable))
    }

    pub fn is_undetermined(&self, name: Symbol) -> bool {
        matches!(self.roles.get(&name), Some(Role::Undetermined))
    }

    pub fn is_visible(&self, name: Symbol) -> bool {
        !matches!(self.roles.get(&name), None | Some(Role::Hidden))
    }

    pub fn variable_type(&self, name: Symbol) -> Option<Ty> {
        self.variables.get(&name).map(|scheme| scheme.ty)
    }

    /// The type of the attribute or the self that has this name.
    pub fn member_type(&self, name: Symbol) -> Option<Ty> {
        if let Some(attribute) = self.attributes.get(&name) {
            return Some(attribute.ty);
        }
        let this = self.this?;
        if this.name == name { Some(this.ty) } else { None }
    }

    /// The type of a name whose role is [`Role::Undetermined`].
    pub fn type_if_undetermined(&self, name: Symbol) -> Option<Ty> {
        if self.is_undetermined(name) { self.variable_type(name) } else { None }
    }

    /// Self, or else a name `self` whose role is [`Role::Undetermined`].
    pub fn presumed_self(&self) -> Option<SelfEntry> {
        if self.this.is_some() {
            return self.this;
        }
        let name = Symbol::new("self");
        let ty = self.type_if_undetermined(name)?;
        Some(SelfEntry { name, ty })
    }
}
