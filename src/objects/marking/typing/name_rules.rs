//! The axioms for names and constants. Where one of these is polymorphic, the student chooses the instance.

use super::context::Role;
use super::inference::Inference;
use crate::marking::{Checked, Fault, Reason};
use crate::objects::syntax::{Kind, Operator};
use crate::objects::types::rules::{declarative, typing as rule};
use crate::objects::types::{Scheme, Shape, Ty, side_conditions};
use crate::proof::Rule;
use crate::source::Symbol;

impl Inference<'_, '_, '_> {
    /// (Id) `Γ(x) = τ` gives `Γ ⊢ x :: τ`.
    pub fn name(&mut self, name: Symbol) -> Checked {
        self.require_rule(&[rule::ID])?;
        self.expect_premises(0);
        let scheme = self.look_up(name)?;
        self.require_monomorphic_recursion(name)?;
        let Err(fault) = self.concludes_instance(&scheme) else { return Ok(()) };
        // A definition may have a second, plainer type, at which it can be used as well.
        match &scheme.plainer {
            Some(plainer) => self.concludes_instance(plainer).or(Err(fault)),
            None => Err(fault),
        }
    }

    /// (Const, Int, Bool, Unit) A literal has its one type.
    pub fn literal(&mut self, rules: &[Rule], ty: Ty) -> Checked {
        self.require_rule(rules)?;
        self.expect_premises(0);
        self.concludes(Some(ty))
    }

    /// (Const) `[]` has the type `τ list` for any `τ`.
    pub fn empty_list(&mut self) -> Checked {
        self.require_rule(&[rule::CONST])?;
        self.expect_premises(0);
        let scheme = self.examiner.types().type_of_empty_list();
        self.concludes_instance(&scheme)
    }

    /// (Const, Aop, Rop) An operator has an instance of its type.
    pub fn operator(&mut self, operator: Operator) -> Checked {
        let is_by_rule_of_thesis = (self.by == declarative::AOP && operator.is_arithmetic())
            || (self.by == declarative::ROP && operator.is_comparison());
        if !is_by_rule_of_thesis {
            self.require_rule(&[rule::CONST])?;
        }
        self.expect_premises(0);
        let scheme = self.scheme_of_operator(operator);
        self.concludes_instance(&scheme)
    }

    /// `=` and `<>` have one type for each kind of operand, and the conclusion says which is meant.
    fn scheme_of_operator(&self, operator: Operator) -> Scheme {
        let mut types = self.examiner.types();
        if let Shape::Arrow(operand, _) = *types.shape(self.claimed_type())
            && let Some(ty) = side_conditions::type_of_equality(&mut types, operator, operand)
        {
            return ty.into();
        }
        types.type_of_operator(operator)
    }

    /// `Γ(name)`, or else the type of the top-level definition.
    fn look_up(&self, name: Symbol) -> Checked<Scheme> {
        let context = self.context;
        let subject = &self.conclusion.subject;
        let scheme = match context.roles.get(&name) {
            Some(Role::Variable) => context.variables.get(&name).cloned(),
            Some(Role::This) => context.this.map(|this| this.ty.into()),
            Some(Role::Attribute) => context.attributes.get(&name).map(|attribute| attribute.ty.into()),
            // Its binder might have made it polymorphic.
            Some(Role::Undetermined) => {
                context.variable_type(name).map(|ty| Scheme::new(self.examiner.types().variables(ty), ty))
            }
            Some(Role::Hidden | Role::Base(_)) => {
                let problem =
                    format!("here `{name}` is a member of an object, which Γ* hides, or a base class");
                return Err(Reason::Result.at(subject.span(), problem));
            }
            None => match subject.kind() {
                Kind::Global(definition) => {
                    self.examiner.session.globals.scheme(definition, self.system.language)
                }
                _ => None,
            },
        };
        scheme.ok_or_else(|| Reason::Result.at(subject.span(), format!("the context has no `{name}`")))
    }

    /// Inside its own `rec`, a polymorphic class may not be used at a new type variable.
    ///
    /// In `rec c. class … let o = new c in … end`, the `let` does not know that `new c` may make cells. If the type of
    /// `o` had a new variable, the `let` would generalise it, and those cells would be polymorphic.
    fn require_monomorphic_recursion(&self, name: Symbol) -> Checked {
        if !self.context.is_variable(name) {
            return Ok(());
        }
        let Some(allowed) = self.context.allowed_in_recursion.get(&name) else { return Ok(()) };
        let used = self.examiner.types().variables(self.claimed_type());
        let Some(new) = used.iter().find(|variable| !allowed.contains(variable)) else { return Ok(()) };
        let new = self.examiner.type_text(*new);
        Err(self.wrong_conclusion(format!(
            "`{name}` is not polymorphic inside its own `rec`, so it cannot be used at the new type `{new}`"
        )))
    }

    /// The conclusion must have an instance of `scheme`, whose variables stay within their bounds.
    pub fn concludes_instance(&mut self, scheme: &Scheme) -> Checked {
        if scheme.is_monomorphic() {
            return self.concludes(Some(scheme.ty));
        }
        // For a variable that occurs only in a bound, only the written subtypings show which type the student means.
        let written = self.written_conditions();
        // The weak variables stand for the same types in the whole tree, so those are not to be chosen here.
        let mut choices = self.examiner.weak_variables.clone();
        let conditions =
            self.examiner.types().as_instance(scheme, self.claimed_type(), &written, &mut choices);
        let Some(conditions) = conditions else { return Err(self.no_instance(scheme)) };
        for condition in conditions {
            self.require(condition, self.conclusion.type_place, "the instance to meet its bounds")?;
        }
        // After `let (x, y) = …`, oolam's own derivation for `x` also shows the subtypings for the variables of `y`. So
        // further subtypings do not count as surplus premises.
        let has_bounds =
            scheme.variables.iter().any(|variable| self.examiner.types().bound(*variable).is_some());
        if has_bounds {
            self.take_written_conditions();
        }
        Ok(())
    }

    fn no_instance(&self, scheme: &Scheme) -> Fault {
        let mut message = format!("this is no instance of `{}`", self.examiner.type_text(scheme.ty));
        if !scheme.weak.is_empty() {
            message += ", whose weak variables stand for one type in the whole tree";
        }
        self.wrong_conclusion(message)
    }
}
