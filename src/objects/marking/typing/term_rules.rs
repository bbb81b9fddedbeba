//! The typing rules for functions, definitions, conditionals and coercions, and the two that change only the type.

use super::binders::{Binding, VariableType};
use super::inference::Inference;
use crate::marking::{Checked, Miss, Reason, require};
use crate::objects::marking::examiner::Examiner;
use crate::objects::marking::judgement::Judgement;
use crate::objects::syntax::{Binder, Coercion, Spelling, Term, TypeExpr};
use crate::objects::types::rules::typing as rule;
use crate::objects::types::{Condition, PolymorphicBinder, Shape, Ty, side_conditions};

/// A branch or an element of a list, with the type that its premise gives it unless that is a gap.
pub(super) struct TypedPart<'t> {
    pub term: &'t Term,
    pub ty: Option<Ty>,
}

impl Inference<'_, '_, '_> {
    /// (Subsume) `Γ ⊢ e :: τ` and `τ ≲ τ'` give `Γ ⊢ e :: τ'`. Here the subtyping has to be written as a premise.
    pub fn subsumption(&mut self) -> Checked {
        self.expect_premises(1);
        let smaller = self.type_of(&self.conclusion.subject)?;
        let larger = self.claimed_type();
        let place = self.conclusion.type_place;
        self.premises.take(Judgement::as_claim, |claim| {
            let message = self.examiner.complaint_about_subtyping(claim.condition, smaller, larger)?;
            Some(Miss::far(Reason::Result.at(place, message)))
        })?;
        Ok(())
    }

    /// (Equiv) `Γ ⊢ e :: τ'` and `τ' ∼ τ` give `Γ ⊢ e :: τ`.
    pub fn equivalence(&mut self) -> Checked {
        self.expect_premises(1);
        let Some(actual) = self.type_of(&self.conclusion.subject)? else { return Ok(()) };
        let condition = Condition::equivalent(actual, self.claimed_type());
        self.require(condition, self.conclusion.type_place, "equivalent types")
    }

    /// (Abstr) `Γ, x: τ ⊢ e :: τ'` gives `Γ ⊢ λx: τ. e :: τ → τ'`.
    pub fn abstraction(&mut self, binder: &Binder, body: &Term) -> Checked {
        self.require_rule(&[rule::ABSTR])?;
        self.expect_premises(1);
        let Shape::Arrow(parameter, _) = *self.examiner.types().shape(self.claimed_type()) else {
            return Err(self.wrong_conclusion("Abstr gives a function type `τ → τ'`"));
        };
        self.require_annotation(binder)?;
        self.check_annotation(binder, parameter)?;
        let variable_type = VariableType::Dictated(parameter);
        let binding = Binding { binder, body, variable_type, polymorphism: None };
        let Some(premise) = self.take_body(&binding)? else { return Ok(()) };
        let function = self.examiner.types().add(Shape::Arrow(parameter, premise.body_type));
        self.concludes(Some(function))
    }

    /// (App, App-Subsume) `Γ ⊢ e1 :: τ → τ'` and `Γ ⊢ e2 :: τ2` give `Γ ⊢ e1 e2 :: τ'`, if `τ2` fits `τ`.
    pub fn application(&mut self, function: &Term, argument: &Term) -> Checked {
        self.require_rule(&[rule::APP, rule::APP_SUBSUME])?;
        self.expect_premises(2);
        let function_type = self.type_of(function)?;
        let argument_type = self.type_of(argument)?;
        let Some(function_type) = function_type else { return Ok(()) };
        let Shape::Arrow(parameter, result) = *self.examiner.types().shape(function_type) else {
            return Err(self.unsuitable(function, function_type, "a function type"));
        };
        self.require_fit(argument, argument_type, parameter)?;
        self.concludes(Some(result))
    }

    /// (Rec, Rec-Subsume) `Γ, x: τ ⊢ e :: τ'` gives `Γ ⊢ rec x: τ. e :: τ`, if `τ'` fits `τ`.
    ///
    /// The `rec` around a class with `Self` is polymorphic, so that the methods can make objects of the class. The
    /// conclusion may then have an instance of `τ`, and only the premise says what `τ` is.
    pub fn recursion(&mut self, binder: &Binder, body: &Term) -> Checked {
        self.require_rule(&[rule::REC, rule::REC_SUBSUME])?;
        self.expect_premises(1);
        let claimed = self.claimed_type();
        let may_be_polymorphic =
            self.system.guesses_annotations() && self.examiner.types().final_class(claimed).is_some();
        let binding = if may_be_polymorphic {
            let variable_type = VariableType::Chosen { fallback: Some(claimed) };
            Binding { binder, body, variable_type, polymorphism: Some(PolymorphicBinder::Rec { body }) }
        } else {
            Binding { binder, body, variable_type: VariableType::Dictated(claimed), polymorphism: None }
        };
        let premise = self.take_body(&binding)?;
        self.require_annotation(binder)?;
        match premise {
            Some(premise) => {
                self.check_annotation(binder, premise.variable.ty)?;
                self.require_fit(body, Some(premise.body_type), premise.variable.ty)?;
                self.concludes_instance(&premise.variable)
            }
            // A gap hides `τ`. The conclusion may have only an instance of it, and so does not tell either.
            None if may_be_polymorphic => Ok(()),
            None => self.check_annotation(binder, claimed),
        }
    }

    /// (Let) `Γ ⊢ e1 :: τ1` and `Γ, x: τ1 ⊢ e2 :: τ` give `Γ ⊢ let x = e1 in e2 :: τ`.
    pub fn definition(&mut self, binder: &Binder, bound: &Term, body: &Term) -> Checked {
        self.require_rule(&[rule::LET])?;
        self.expect_premises(2);
        let bound_type = self.type_of(bound)?;
        let dictated = self.dictated_type(binder, bound_type)?;
        let variable_type = match dictated {
            Some(ty) => VariableType::Dictated(ty),
            None => VariableType::Chosen { fallback: bound_type },
        };
        let polymorphism =
            Some(PolymorphicBinder::Let { may_allocate: self.examiner.let_may_allocate(binder) });
        let premise = self.take_body(&Binding { binder, body, variable_type, polymorphism })?;

        let type_in_premise = premise.as_ref().map(|premise| premise.variable.ty);
        if let Some(ty) = type_in_premise.or(dictated) {
            self.check_annotation(binder, ty)?;
            self.require_fit(bound, bound_type, ty)?;
        }
        self.concludes(premise.map(|premise| premise.body_type))
    }

    /// (Cond, Cond-Subsume) `Γ ⊢ e0 :: bool` and a premise for each branch give the branches' common type.
    ///
    /// `a && b` is `if a then b else false`, and `a || b` is `if a then true else b`. That constant needs no premise.
    pub fn conditional(&mut self, spelling: Spelling, test: &Term, yes: &Term, no: &Term) -> Checked {
        self.require_rule(&[rule::COND, rule::COND_SUBSUME])?;
        let lacks_a_premise =
            !self.premises.has_gap() && self.premises.remaining(Judgement::as_typing).count() < 3;
        let omits_true = lacks_a_premise && spelling == Spelling::Or;
        let omits_false = lacks_a_premise && spelling == Spelling::And;
        self.expect_premises(if omits_true || omits_false { 2 } else { 3 });
        self.take_fitting(test, Ty::BOOL)?;
        let yes_type = if omits_true { Some(Ty::BOOL) } else { self.type_of(yes)? };
        let no_type = if omits_false { Some(Ty::BOOL) } else { self.type_of(no)? };
        let branches = [TypedPart { term: yes, ty: yes_type }, TypedPart { term: no, ty: no_type }];
        let common = self.common_type(&branches, self.claimed_type())?;
        self.concludes(common)
    }

    /// The type that all the parts have together. If a gap hides it, each of the others only has to fit `claimed`.
    pub fn common_type(&mut self, parts: &[TypedPart], claimed: Ty) -> Checked<Option<Ty>> {
        let types: Option<Vec<Ty>> = parts.iter().map(|part| part.ty).collect();
        let common = match types {
            Some(types) => Some(self.combine_types(parts, &types)?),
            None => None,
        };
        for part in parts {
            self.require_fit(part.term, part.ty, common.unwrap_or(claimed))?;
        }
        Ok(common)
    }

    /// Goes from left to right, and blames the first part whose type does not go with those before it.
    fn combine_types(&self, parts: &[TypedPart], types: &[Ty]) -> Checked<Ty> {
        let mut common = types[0];
        for (part, &ty) in parts.iter().zip(types).skip(1) {
            let combined = side_conditions::common_type(self.system, &mut self.examiner.types(), common, ty);
            let Ok(combined) = combined else {
                let earlier = self.examiner.type_text(common);
                let needed = if self.system.implicit_subtyping {
                    format!("a type that has a join with `{earlier}`")
                } else {
                    format!("the same type as the other, `{earlier}`")
                };
                return Err(self.unsuitable(part.term, ty, &needed));
            };
            common = combined;
        }
        Ok(common)
    }

    /// (Coerce) `Γ ⊢ e :: τ` and `τ ≲ τ'` give `Γ ⊢ (e : τ <: τ') :: τ'`. The term may leave out `τ`.
    pub fn coercion(&mut self, inner: &Term, coercion: &Coercion) -> Checked {
        self.require_rule(&[rule::COERCE])?;
        self.expect_premises(1);
        let actual = self.type_of(inner)?;
        let target = self.claimed_type();
        self.check_written_type(&coercion.to, target, self.context.meaning_of_self)?;
        let mut source = actual;
        if let Some(written) = &coercion.from {
            source = self.source_of_coercion(written, actual)?;
            if let Some(declared) = source {
                self.require_fit(inner, actual, declared)?;
            }
        }
        let Some(source) = source else { return Ok(()) };
        self.establish(side_conditions::coerces_to(self.system, source, target)).map_err(|obstacle| {
            let need = format!("this to be coercible to `{}`", self.examiner.type_text(target));
            self.unmet(inner.span(), &need, &obstacle)
        })
    }

    /// What the `τ` of `(e : τ <: τ')` means. If it has holes, it is the first type in the inference that fills them.
    fn source_of_coercion(&mut self, written: &TypeExpr, actual: Option<Ty>) -> Checked<Option<Ty>> {
        if !written.has_holes() {
            return Ok(Some(self.examiner.elaborate(written)?));
        }
        let mut candidates: Vec<Ty> = actual.into_iter().collect();
        candidates.extend(self.written_conditions().iter().map(|condition| condition.right));
        candidates.push(self.claimed_type());
        for candidate in candidates {
            if self.fills(written, candidate, self.context.meaning_of_self)? {
                return Ok(Some(candidate));
            }
        }
        let is_hidden_by_gap = actual.is_none();
        require(is_hidden_by_gap, written.span(), || {
            "no type of your premises fills this annotation".into()
        })?;
        Ok(None)
    }
}

impl Examiner<'_> {
    /// Why `written` is not the premise `smaller ≲ larger` of Subsume, if it is not. A gap may hide the smaller type.
    fn complaint_about_subtyping(
        &self,
        written: Condition,
        smaller: Option<Ty>,
        larger: Ty,
    ) -> Option<String> {
        let has_larger = self.are_equivalent(written.right, larger);
        if has_larger && smaller.is_none_or(|smaller| self.are_equivalent(written.left, smaller)) {
            return None;
        }
        let smaller = self.type_text_or_dots(smaller);
        let larger = self.type_text(larger);
        Some(format!("Subsume needs the premise `{smaller} ≲ {larger}`"))
    }
}
