//! The typing rules for data and state, which only `auto` has.

use super::context::Role;
use super::inference::Inference;
use super::term_rules::TypedPart;
use crate::marking::{Checked, Reason};
use crate::objects::marking::sameness::outer_name;
use crate::objects::syntax::{Former, Term};
use crate::objects::types::rules::typing_beyond as rule;
use crate::objects::types::{Shape, Ty, side_conditions};

impl Inference<'_, '_, '_> {
    /// (Tuple) `Γ ⊢ ei :: τi` for each `i` gives `Γ ⊢ (e1, …, en) :: τ1 * … * τn`.
    pub fn tuple(&mut self, tuple: &Term) -> Checked {
        self.require_rule(&[rule::TUPLE])?;
        let size = tuple.parts().count();
        self.expect_premises(size);
        let types = match self.examiner.types().shape(self.claimed_type()) {
            Shape::Data(Former::Tuple, types) if types.len() == size => types.clone(),
            _ => {
                return Err(
                    self.wrong_conclusion(format!("Tuple gives a type `τ * …` with {size} parts here"))
                );
            }
        };
        for (part, ty) in tuple.parts().zip(types.iter()) {
            self.take_with_type(part, *ty)?;
        }
        Ok(())
    }

    /// (List) `Γ ⊢ ei :: τi` for each `i` gives `Γ ⊢ [e1; …; en] :: (τ1 ∨ … ∨ τn) list`.
    pub fn list(&mut self, list: &Term) -> Checked {
        self.require_rule(&[rule::LIST])?;
        self.expect_premises(list.parts().count());
        let mut elements = Vec::new();
        for term in list.parts() {
            let ty = self.type_of(term)?;
            elements.push(TypedPart { term, ty });
            // The join is the same whichever of two equal elements has which premise.
            self.premises.settle_last();
        }
        let Some(claimed_element) = self.examiner.types().inside(Former::List, self.claimed_type()) else {
            return Err(self.wrong_conclusion("List gives a type `τ list`"));
        };
        let Some(element) = self.common_type(&elements, claimed_element)? else { return Ok(()) };
        let list_type = self.examiner.types().data(Former::List, &[element]);
        self.concludes(Some(list_type))
    }

    /// (Seq) `Γ ⊢ e1 :: τ1` and `Γ ⊢ e2 :: τ` give `Γ ⊢ e1; e2 :: τ`.
    pub fn sequence(&mut self, first: &Term, second: &Term) -> Checked {
        self.require_rule(&[rule::SEQ])?;
        self.expect_premises(2);
        self.type_of(first)?;
        let result = self.type_of(second)?;
        self.concludes(result)
    }

    /// (While) `Γ ⊢ e1 :: bool` and `Γ ⊢ e2 :: τ` give `Γ ⊢ while e1 do e2 :: unit`.
    pub fn while_loop(&mut self, test: &Term, body: &Term) -> Checked {
        self.require_rule(&[rule::WHILE])?;
        self.expect_premises(2);
        self.take_fitting(test, Ty::BOOL)?;
        self.type_of(body)?;
        self.concludes(Some(Ty::UNIT))
    }

    /// (Cond-1) `Γ ⊢ e0 :: bool` and `Γ ⊢ e1 :: unit` give `Γ ⊢ if e0 then e1 :: unit`.
    pub fn conditional_without_else(&mut self, test: &Term, branch: &Term) -> Checked {
        self.require_rule(&[rule::COND_1])?;
        self.expect_premises(2);
        self.take_fitting(test, Ty::BOOL)?;
        self.take_fitting(branch, Ty::UNIT)?;
        self.concludes(Some(Ty::UNIT))
    }

    /// (Attr-Set) `Γ ⊢ e :: τ` and `τ ≲ Γ(a)` give `Γ ⊢ a <- e :: unit`, if `a` is mutable.
    pub fn assignment(&mut self, attribute: &Term, value: &Term) -> Checked {
        self.require_rule(&[rule::ATTR_SET])?;
        self.expect_premises(1);
        let Some(content) = self.assignable_type(attribute) else {
            return Err(Reason::Result.at(attribute.span(), "this is no mutable attribute"));
        };
        self.take_fitting(value, content)?;
        self.concludes(Some(Ty::UNIT))
    }

    /// The type of the mutable attribute that `target` names, if it names one.
    fn assignable_type(&self, target: &Term) -> Option<Ty> {
        let name = outer_name(target)?;
        if !matches!(self.context.roles.get(&name), Some(Role::Attribute | Role::Undetermined)) {
            return None;
        }
        match self.context.attributes.get(&name) {
            Some(attribute) => side_conditions::assignable_type(*attribute),
            None => self.context.type_if_undetermined(name),
        }
    }
}
