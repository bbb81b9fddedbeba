//! The typing rules for data and state, which only `auto` has.

use super::checker::Checker;
use super::demand::Demand;
use super::errors::{TypedPart, not_mutable};
use crate::objects::syntax::{Former, Kind, Spelling, Term};
use crate::objects::types::graph::Ty;
use crate::objects::types::rules::typing_beyond as rule;
use crate::objects::types::side_conditions;
use crate::source::Result;

impl Checker<'_> {
    /// (Tuple) `Γ ⊢ ei :: τi` for each `i` gives `Γ ⊢ (e1, …, en) :: τ1 * … * τn`.
    pub fn tuple(&mut self, tuple: &Term) -> Result<Ty> {
        self.recorder.by(rule::TUPLE);
        let mut types = Vec::new();
        for part in tuple.parts() {
            types.push(self.type_of(part)?);
        }
        Ok(self.types.data(Former::Tuple, &types))
    }

    /// (List) `Γ ⊢ ei :: τi` for each `i` gives `Γ ⊢ [e1; …; en] :: (τ1 ∨ … ∨ τn) list`.
    pub fn list(&mut self, first: &Term, rest: &Term) -> Result<Ty> {
        self.recorder.by(rule::LIST);
        let mut common = self.type_of(first)?;
        for term in rest.parts() {
            let earlier = TypedPart { term: first, ty: common };
            let next = TypedPart { term, ty: self.type_of(term)? };
            common = side_conditions::common_type(self.system, self.types, earlier.ty, next.ty)
                .map_err(|difference| self.elements_differ(earlier, next, &difference))?;
        }
        Ok(self.types.data(Former::List, &[common]))
    }

    /// (Seq) `Γ ⊢ e1 :: τ1` and `Γ ⊢ e2 :: τ` give `Γ ⊢ e1; e2 :: τ`.
    pub fn sequence(&mut self, first: &Term, second: &Term) -> Result<Ty> {
        self.recorder.by(rule::SEQ);
        self.type_of(first)?;
        self.type_of(second)
    }

    /// (While) `Γ ⊢ e1 :: bool` and `Γ ⊢ e2 :: τ` give `Γ ⊢ while e1 do e2 :: unit`.
    pub fn while_loop(&mut self, test: &Term, body: &Term) -> Result<Ty> {
        self.recorder.by(rule::WHILE);
        self.check_against(test, Ty::BOOL, Demand::Condition(Spelling::If))?;
        self.type_of(body)?;
        Ok(Ty::UNIT)
    }

    /// (Cond-1) `Γ ⊢ e0 :: bool` and `Γ ⊢ e1 :: unit` give `Γ ⊢ if e0 then e1 :: unit`.
    pub fn conditional_without_else(&mut self, test: &Term, branch: &Term) -> Result<Ty> {
        self.recorder.by(rule::COND_1);
        self.check_against(test, Ty::BOOL, Demand::Condition(Spelling::If))?;
        self.check_against(branch, Ty::UNIT, Demand::OnlyBranch)?;
        Ok(Ty::UNIT)
    }

    /// (Attr-Set) `Γ ⊢ e :: τ` and `τ ≲ Γ(a)` give `Γ ⊢ a <- e :: unit`, if `a` is mutable.
    pub fn assignment(&mut self, target: &Term, value: &Term) -> Result<Ty> {
        self.recorder.by(rule::ATTR_SET);
        let Kind::Attribute { name, .. } = *target.kind() else { return Err(self.unbound(target)) };
        let Some(attribute) = self.look_up_attribute(target) else { return Err(self.unbound(target)) };
        let Some(content) = side_conditions::assignable_type(attribute) else {
            return Err(not_mutable(name, target.span()));
        };
        self.check_against(value, content, Demand::Update(name))?;
        Ok(Ty::UNIT)
    }
}
