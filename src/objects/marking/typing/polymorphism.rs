//! In which type variables a name is polymorphic. A student does not write that down, so it is worked out here.

use super::context::{Context, Role};
use super::judgement::Typing;
use crate::objects::marking::examiner::Examiner;
use crate::objects::syntax::{Binder, Kind};
use crate::objects::types::{Choices, PolymorphicBinder, Scheme, Ty};
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl Examiner<'_> {
    /// Whether the term of the `let` with this binder may make cells, so that its name must not be polymorphic.
    pub(super) fn let_may_allocate(&self, binder: &Binder) -> bool {
        self.may_allocate.get(&binder.site()).copied().unwrap_or(binder.may_allocate)
    }

    /// `ty`, polymorphic in all the variables that `context` does not hold fixed, if the binder allows that.
    pub(super) fn generalise(&self, binder: PolymorphicBinder, ty: Ty, context: &Context) -> Scheme {
        let variables = self.types().variables(ty);
        if variables.is_empty() {
            return ty.into();
        }
        let fixed = self.fixed_variables(context);
        let general: Vec<Ty> =
            variables.iter().copied().filter(|variable| !fixed.contains(variable)).collect();
        if self.types().may_generalise(binder, ty, &general, |variable| fixed.contains(&variable)) {
            Scheme::new(general.into(), ty)
        } else {
            ty.into()
        }
    }

    /// The type variables that are free in the context.
    fn fixed_variables(&self, context: &Context) -> FxHashSet<Ty> {
        let mut fixed = FxHashSet::default();
        for variables in context.allowed_in_recursion.values() {
            fixed.extend(variables.iter());
        }
        for scheme in context.variables.values() {
            fixed.extend(self.free_variables(scheme));
        }
        for ty in self.monomorphic_types(context) {
            fixed.extend(self.types().variables(ty).iter());
        }
        fixed
    }

    /// The types of all that is never polymorphic: the methods of bases, attributes, weak variables and self.
    fn monomorphic_types(&self, context: &Context) -> Vec<Ty> {
        let mut types = Vec::new();
        for role in context.roles.values() {
            if let Role::Base(Some(methods)) = role {
                types.extend(methods.values());
            }
        }
        types.extend(context.attributes.values().map(|attribute| attribute.ty));
        types.extend(self.weak_variables.values());
        types.extend(context.this.map(|this| this.ty));
        types
    }

    /// The variables of a scheme in which it is not polymorphic.
    fn free_variables(&self, scheme: &Scheme) -> Vec<Ty> {
        let mut variables = self.types().variables(scheme.ty).to_vec();
        variables.retain(|variable| !scheme.variables.contains(variable));
        variables
    }

    /// The variables that the name of a polymorphic `rec` may have inside it: those that the `rec` does not generalise,
    /// and those of the `instance` at which the whole `rec` is used.
    pub(super) fn variables_inside_recursion(&self, scheme: &Scheme, instance: Ty) -> Rc<[Ty]> {
        let mut variables = self.free_variables(scheme);
        variables.extend(self.types().variables(instance).iter());
        variables.into()
    }

    /// If the typing is about a definition with weak variables, notes which types it takes for them. Every other use
    /// in the tree has to take the same, and no `let` may generalise them.
    pub(super) fn note_weak_variables(&mut self, typing: &Typing) {
        let Kind::Global(definition) = typing.subject.kind() else { return };
        let Some(claimed) = typing.ty() else { return };
        let Some(scheme) = self.session.globals.scheme(definition, self.language) else { return };
        if scheme.weak.is_empty() {
            return;
        }
        let mut choices = Choices::default();
        if self.types().as_instance(&scheme, claimed, &[], &mut choices).is_some() {
            choices.retain(|variable, _| scheme.weak.contains(variable));
            self.weak_variables.extend(choices);
        }
    }
}
