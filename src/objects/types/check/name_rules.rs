//! The axioms for names and constants. Where one of these is polymorphic, the guesses say which instance is meant.

use super::checker::Checker;
use super::demand::Demand;
use crate::objects::syntax::{Kind, Operator, Term};
use crate::objects::types::graph::{Attribute, Scheme, Shape, Ty};
use crate::objects::types::instances::BoundCondition;
use crate::objects::types::rules::typing as rule;
use crate::objects::types::side_conditions;
use crate::source::Result;
use rustc_hash::FxHashMap;

impl Checker<'_> {
    /// (Id) `Γ(x) = τ` gives `Γ ⊢ x :: τ`.
    pub fn name(&mut self, name: &Term) -> Result<Ty> {
        self.recorder.by(rule::ID);
        let Some(scheme) = self.look_up(name) else { return Err(self.unbound(name)) };
        let ty = self.instantiate(&scheme, name)?;
        // The names of a pattern are one variable, of which each picks its part.
        if let Kind::Variable { part: Some(part), .. } = name.kind()
            && let Shape::Data(_, parts) = self.types.shape(ty)
        {
            return Ok(parts[usize::from(*part)]);
        }
        Ok(ty)
    }

    /// (Const) A literal has its one type.
    pub fn literal(&mut self, ty: Ty) -> Result<Ty> {
        self.recorder.by(rule::CONST);
        Ok(ty)
    }

    /// (Const) `[]` has the type `τ list` for any `τ`.
    pub fn empty_list(&mut self, term: &Term) -> Result<Ty> {
        self.recorder.by(rule::CONST);
        let scheme = self.types.type_of_empty_list();
        self.instantiate(&scheme, term)
    }

    /// (Const) An operator has an instance of its type. `=` and `<>` have one type for each kind of operand.
    pub fn operator(&mut self, operator: Operator, term: &Term) -> Result<Ty> {
        self.recorder.by(rule::CONST);
        if let Some(&operand) = self.guesses.compared.get(&term.site())
            && let Some(ty) = side_conditions::type_of_equality(self.types, operator, operand)
        {
            return Ok(ty);
        }
        let scheme = self.types.type_of_operator(operator);
        self.instantiate(&scheme, term)
    }

    /// `Γ(name)`, or the type of a top-level definition. `None` if nothing binds the name, or `Γ*` hides it.
    fn look_up(&self, name: &Term) -> Option<Scheme> {
        match name.kind() {
            Kind::Variable { index, .. } => self.context.variable(*index).cloned(),
            Kind::Global(definition) => {
                let scheme = self.globals.scheme(definition, self.system.language)?;
                Some(scheme.or_plainer(self.guesses.uses_plainer_types))
            }
            Kind::SelfRef(_) => self.context.self_type().map(Scheme::from),
            Kind::Attribute { .. } => self.look_up_attribute(name).map(|attribute| attribute.ty.into()),
            _ => None,
        }
    }

    /// What the row says about the attribute that `term` names, if that belongs to the innermost object or class.
    pub fn look_up_attribute(&self, term: &Term) -> Option<Attribute> {
        let Kind::Attribute { name, index } = term.kind() else { return None };
        let attributes = &self.context.body.as_ref()?.attributes;
        // The index counts the attributes between the use and its binder, and the innermost row has only so many.
        let is_of_outer_object = *index as usize >= attributes.len();
        if is_of_outer_object { None } else { attributes.get(name).copied() }
    }

    /// The instance of `scheme` that was guessed for `term`, which has to keep to the bounds of the variables. A
    /// variable without a guess stands for itself.
    pub fn instantiate(&mut self, scheme: &Scheme, term: &Term) -> Result<Ty> {
        if scheme.is_monomorphic() {
            return Ok(scheme.ty);
        }
        let guessed = self.guesses.instances.get(&term.site());
        let mut copies = FxHashMap::default();
        for variable in scheme.variables.iter() {
            let chosen = guessed.and_then(|instance| instance.get(variable)).unwrap_or(variable);
            copies.insert(*variable, *chosen);
        }
        for weak in scheme.weak.iter() {
            if let Some(chosen) = self.guesses.weak.get(weak) {
                copies.insert(*weak, *chosen);
            }
        }
        for BoundCondition { condition, side } in self.types.bound_conditions(&scheme.variables, &mut copies)
        {
            self.require(condition, term.span(), Demand::Instance(side))?;
        }
        Ok(self.types.substitute(scheme.ty, &mut copies))
    }
}
