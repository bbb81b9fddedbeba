//! The context `Γ` of a written judgement. Its types are as written, but what a name is comes from its binder on
//! the path to the root.

use super::examiner::Examiner;
use crate::objects::types::{Attribute, Attributes, Fields, PolymorphicBinder, Scheme, Ty};
use crate::source::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// `x: τ`
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub name: Symbol,
    pub ty: Ty,
    pub is_mutable: bool,
    /// It stands before a `*`, so it only counts if it is a variable.
    pub is_starred: bool,
}

#[derive(Clone)]
pub(super) enum Role {
    Variable,
    This,
    Attribute,
    /// The name of an `inherit`, with the methods of its class unless a gap hides them.
    Base(Option<Rc<Fields>>),
    /// What `Γ*` has left out.
    Hidden,
    /// A mistake further down has cut it off from its binder, so it is given the benefit of the doubt.
    Unknown,
}

#[derive(Clone, Default)]
pub(super) struct Context {
    pub roles: indexmap::IndexMap<Symbol, Role, rustc_hash::FxBuildHasher>,
    /// A variable stays here, and a member below, while another binder of its name hides it.
    pub variables: FxHashMap<Symbol, Scheme>,
    pub this: Option<(Symbol, Ty)>,
    pub attributes: Attributes,
    /// For each polymorphic `rec` around, the type variables of the one instance that its name has inside it.
    pub recursive: FxHashMap<Symbol, Rc<[Ty]>>,
    /// The names that a mistake further down has left out.
    pub forgotten: FxHashSet<Symbol>,
    /// What `Self` means in an annotation.
    pub own_self: Option<Ty>,
    /// The row type has to list the attributes, which the thesis only does once it has classes.
    pub is_class: bool,
}

impl Context {
    pub fn with_variable(mut self, name: Symbol, scheme: Scheme) -> Context {
        self.roles.insert(name, Role::Variable);
        self.variables.insert(name, scheme);
        self.recursive.remove(&name);
        self
    }

    pub fn with_self(mut self, name: Symbol, ty: Ty) -> Context {
        self.roles.insert(name, Role::This);
        Context { this: Some((name, ty)), ..self }
    }

    pub fn with_attribute(mut self, name: Symbol, attribute: Attribute) -> Context {
        self.roles.insert(name, Role::Attribute);
        self.attributes.insert(name, attribute);
        self
    }

    /// `Γ*`
    pub fn starred(&self) -> Context {
        let mut starred = Context { this: None, attributes: Attributes::default(), ..self.clone() };
        for role in starred.roles.values_mut().filter(|role| !matches!(role, Role::Variable | Role::Unknown))
        {
            *role = Role::Hidden;
        }
        starred
    }
}

impl Examiner<'_> {
    /// The type of the attribute or self of this name.
    fn member(&self, context: &Context, name: Symbol) -> Option<Ty> {
        let this = context.this.filter(|(own, _)| *own == name).map(|(_, ty)| ty);
        context.attributes.get(&name).map(|attribute| attribute.ty).or(this)
    }

    /// The last entry for a variable. oolam writes the members after all variables, even one that hides a member.
    pub(super) fn variable_entry(&self, written: &[Entry], name: Symbol, outer: &Context) -> Option<Entry> {
        let mut entries = written.iter().rev().filter(|entry| entry.name == name).copied();
        let last = entries.next()?;
        let is_member = self.member(outer, name).is_some_and(|member| self.are_equivalent(member, last.ty));
        entries.next().filter(|_| is_member).or(Some(last))
    }

    /// `expected` with the types that are written, and the first way in which those are not the expected ones.
    pub(super) fn reconcile(&self, expected: Context, written: &[Entry]) -> (Context, Option<String>) {
        let counts = |entry: &&Entry| {
            !entry.is_starred || matches!(expected.roles.get(&entry.name), Some(Role::Variable) | None)
        };
        let mut last: indexmap::IndexMap<Symbol, Option<Entry>, rustc_hash::FxBuildHasher> =
            expected.roles.keys().map(|name| (*name, None)).collect();
        last.extend(written.iter().filter(counts).map(|entry| (entry.name, Some(*entry))));
        let (mut context, mut complaint) = (expected, None);
        for (name, mut entry) in last.into_iter().filter(|(name, _)| !name.is("_")) {
            let role = context.roles.get(&name).cloned();
            let as_variable = context.variables.get(&name).map(|scheme| scheme.ty);
            let wanted = match role {
                Some(Role::Variable | Role::Unknown) => as_variable,
                Some(Role::This) => context.this.map(|(_, ty)| ty),
                Some(Role::Attribute) => self.member(&context, name),
                // A variable that a member has hidden may still be listed.
                Some(Role::Base(_) | Role::Hidden) => as_variable.filter(|_| entry.is_some()),
                None => None,
            };
            if matches!(role, Some(Role::Variable)) && self.member(&context, name).is_some() {
                entry = self.variable_entry(written, name, &context);
            }
            let is_mutable = context.attributes.get(&name).is_some_and(|attribute| attribute.is_mutable);
            let problem = match (wanted, entry) {
                (_, Some(entry))
                    if entry.is_mutable && !is_mutable && !matches!(role, Some(Role::Unknown)) =>
                {
                    format!("with `{name}` not mutable")
                }
                (Some(wanted), Some(entry)) if self.are_equivalent(wanted, entry.ty) => continue,
                (None, None) => continue,
                (Some(wanted), _) => format!("with `{name}: {}` in its context", self.type_text(wanted)),
                (None, _) if role.is_some() => {
                    format!("under Γ*, which has no self and no attributes, so without `{name}`")
                }
                (None, _) => format!("without `{name}` in its context"),
            };
            complaint.get_or_insert(problem);
            context = adopt(context, name, entry, role);
        }
        (context, complaint)
    }

    /// The variables that the name of a polymorphic `rec` may have inside it: those of the `instance` that the whole
    /// `rec` has, and those that it does not generalise.
    pub(super) fn variables_of_recursion(&self, scheme: &Scheme, instance: Ty) -> Rc<[Ty]> {
        let mut types = self.types();
        let mut variables = types.variables(scheme.ty).to_vec();
        variables.retain(|variable| !scheme.variables.contains(variable));
        variables.extend(types.variables(instance).iter());
        variables.into()
    }

    /// `ty`, polymorphic in the variables that nothing in `context` holds fixed, if the binding allows that.
    pub(super) fn generalise(&self, binding: PolymorphicBinder, ty: Ty, context: &Context) -> Scheme {
        let mut types = self.types();
        let own = types.variables(ty);
        if own.is_empty() {
            return ty.into();
        }
        let bases = context
            .roles
            .values()
            .filter_map(|role| if let Role::Base(methods) = role { methods.as_ref() } else { None });
        let members = bases
            .flat_map(|methods| methods.values())
            .chain(context.attributes.values().map(|attribute| &attribute.ty))
            .chain(self.weak.values());
        let members = members.copied().chain(context.this.map(|(_, ty)| ty)).map(Scheme::from);
        let mut fixed: FxHashSet<Ty> =
            context.recursive.values().flat_map(|own| own.iter().copied()).collect();
        for scheme in context.variables.values().cloned().chain(members) {
            fixed.extend(
                types.variables(scheme.ty).iter().filter(|variable| !scheme.variables.contains(variable)),
            );
        }
        let general = Vec::from_iter(own.iter().copied().filter(|variable| !fixed.contains(variable)));
        if types.may_generalise(binding, ty, &general, |variable| fixed.contains(&variable)) {
            Scheme::new(general.into(), ty)
        } else {
            ty.into()
        }
    }
}

/// Takes the student's word for one name, so that the slip is not counted again further up.
fn adopt(mut context: Context, name: Symbol, entry: Option<Entry>, role: Option<Role>) -> Context {
    match (entry, role) {
        (Some(entry), Some(Role::This)) => context.with_self(name, entry.ty),
        (Some(entry), Some(Role::Attribute)) => {
            context.with_attribute(name, Attribute { ty: entry.ty, is_mutable: false })
        }
        (Some(entry), _) => {
            context = context.with_variable(name, entry.ty.into());
            context.roles.insert(name, Role::Unknown);
            context
        }
        (None, _) => {
            context.roles.shift_remove(&name);
            context.variables.remove(&name);
            context.forgotten.insert(name);
            context
        }
    }
}
