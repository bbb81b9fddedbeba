//! The typing rules for functions, definitions, conditionals and coercions.

use super::checker::Checker;
use super::demand::Demand;
use super::errors::{BinderKind, TypedPart, not_general};
use crate::objects::syntax::{Binder, Coercion, Spelling, Term};
use crate::objects::types::generalisation::PolymorphicBinder;
use crate::objects::types::graph::{Scheme, Shape, Ty};
use crate::objects::types::rules::typing as rule;
use crate::objects::types::side_conditions;
use crate::source::{Result, Span};

impl Checker<'_> {
    /// (Abstr) `Γ, x: τ ⊢ e :: τ'` gives `Γ ⊢ λx: τ. e :: τ → τ'`.
    pub fn abstraction(&mut self, binder: &Binder, body: &Term) -> Result<Ty> {
        self.recorder.by(rule::ABSTR);
        let parameter = self.required_annotation(binder, BinderKind::Parameter)?;
        self.check_pattern(binder, parameter, binder.span)?;
        let result = self.type_of_body(binder, parameter.into(), body)?;
        Ok(self.types.add(Shape::Arrow(parameter, result)))
    }

    /// (App, App-Subsume) `Γ ⊢ e1 :: τ → τ'` and `Γ ⊢ e2 :: τ2` give `Γ ⊢ e1 e2 :: τ'`, if `τ2` fits `τ`.
    pub fn application(&mut self, function: &Term, argument: &Term) -> Result<Ty> {
        self.record_either(rule::APP, rule::APP_SUBSUME);
        let function_type = self.type_of(function)?;
        let Shape::Arrow(parameter, result) = *self.types.shape(function_type) else {
            return Err(self.not_a_function(function, function_type, argument));
        };
        self.check_against(argument, parameter, Demand::Argument(function))
            .map_err(|error| error.maybe_help(self.advice_on_attribute_as_cell(function, argument)))?;
        Ok(result)
    }

    /// (Rec, Rec-Subsume) `Γ, x: τ ⊢ e :: τ'` gives `Γ ⊢ rec x: τ. e :: τ`, if `τ'` fits `τ`. The `rec` around a class
    /// with `Self` is polymorphic, so the `whole` term has an instance of `τ`.
    pub fn recursion(&mut self, whole: &Term, binder: &Binder, body: &Term) -> Result<Ty> {
        self.record_either(rule::REC, rule::REC_SUBSUME);
        let declared = self.required_annotation(binder, BinderKind::Recursion)?;
        let scheme = self.generalise(binder, PolymorphicBinder::Rec { body }, declared)?;
        let body_type = self.type_of_body(binder, scheme.clone(), body)?;
        self.require_fit(body_type, declared, body.span(), Demand::Declared(binder))?;
        self.instantiate(&scheme, whole)
    }

    /// (Let) `Γ ⊢ e1 :: τ1` and `Γ, x: τ1 ⊢ e2 :: τ` give `Γ ⊢ let x = e1 in e2 :: τ`.
    pub fn definition(&mut self, binder: &Binder, bound: &Term, body: &Term) -> Result<Ty> {
        self.recorder.by(rule::LET);
        let ty = self.type_of_definition(binder, bound)?;
        let scheme =
            self.generalise(binder, PolymorphicBinder::Let { may_allocate: binder.may_allocate }, ty)?;
        self.type_of_body(binder, scheme, body)
    }

    /// (Cond, Cond-Subsume) `Γ ⊢ e0 :: bool` and a premise for each branch give the branches' common type.
    pub fn conditional(&mut self, test: &Term, yes: &Term, no: &Term) -> Result<Ty> {
        self.record_either(rule::COND, rule::COND_SUBSUME);
        self.check_against(test, Ty::BOOL, Demand::Condition(Spelling::If))?;
        let yes = TypedPart { term: yes, ty: self.type_of(yes)? };
        let no = TypedPart { term: no, ty: self.type_of(no)? };
        side_conditions::common_type(self.system, self.types, yes.ty, no.ty)
            .map_err(|difference| self.branches_differ(yes, no, &difference))
    }

    /// (Cond, Cond-Subsume) `a && b` is `if a then b else false`, and `a || b` is `if a then true else b`. So all three
    /// parts are Booleans.
    pub fn connective(&mut self, spelling: Spelling, parts: [&Term; 3]) -> Result<Ty> {
        self.record_either(rule::COND, rule::COND_SUBSUME);
        for part in parts {
            self.check_against(part, Ty::BOOL, Demand::Condition(spelling))?;
        }
        Ok(Ty::BOOL)
    }

    /// (Coerce) `Γ ⊢ e :: τ` and `τ ≲ τ'` give `Γ ⊢ (e : τ <: τ') :: τ'`. The term may leave out `τ`.
    pub fn coercion(&mut self, inner: &Term, coercion: &Coercion) -> Result<Ty> {
        self.recorder.by(rule::COERCE);
        let mut source = self.type_of(inner)?;
        let mut source_place = inner.span();
        if let Some(written) = &coercion.from {
            let declared = self.written_type(written)?;
            self.require_fit(source, declared, source_place, Demand::Coercion)?;
            source = declared;
            source_place = written.span();
        }
        let target = self.written_type(&coercion.to)?;
        self.require(
            side_conditions::coerces_to(self.system, source, target),
            source_place,
            Demand::Coercion,
        )?;
        Ok(target)
    }

    /// The type that `let x = e` or `val x = e` gives to `x`: that of its annotation, or else that of `e`.
    pub fn type_of_definition(&mut self, binder: &Binder, bound: &Term) -> Result<Ty> {
        let mut ty = self.type_of(bound)?;
        if let Some(declared) = self.annotation(binder)? {
            self.require_fit(ty, declared, bound.span(), Demand::Declared(binder))?;
            ty = declared;
        }
        self.check_pattern(binder, ty, bound.span())?;
        Ok(ty)
    }

    pub fn required_annotation(&mut self, binder: &Binder, kind: BinderKind) -> Result<Ty> {
        self.annotation(binder)?.ok_or_else(|| self.missing_annotation(binder, kind))
    }

    /// The premise `Γ, x: scheme ⊢ body :: τ`.
    fn type_of_body(&mut self, binder: &Binder, scheme: Scheme, body: &Term) -> Result<Ty> {
        self.context.push_variable(binder, scheme, self.types);
        let ty = self.type_of(body)?;
        self.context.pop_variable(self.types);
        Ok(ty)
    }

    /// `ty`, polymorphic in the variables that were guessed for this binder, if the rules allow that.
    fn generalise(&mut self, binder: &Binder, kind: PolymorphicBinder, ty: Ty) -> Result<Scheme> {
        let Some(guess) = self.guesses.generalised.get(&binder.site()) else { return Ok(ty.into()) };
        if !self.types.may_generalise(kind, ty, &guess.variables, |variable| self.context.mentions(variable))
        {
            return Err(not_general(binder));
        }
        Ok(Scheme::new(guess.variables.clone(), ty))
    }

    /// If the binder is a pattern, `ty` has to be a tuple of its size. `place` is where `ty` comes from.
    fn check_pattern(&mut self, binder: &Binder, ty: Ty, place: Span) -> Result<()> {
        match side_conditions::types_of_bound_names(self.types, binder, ty) {
            Some(_) => Ok(()),
            None => Err(self.not_a_tuple(binder, ty, place)),
        }
    }
}
