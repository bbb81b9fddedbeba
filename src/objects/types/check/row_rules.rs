//! The typing rules for rows, the bodies of objects and classes.
//!
//! On paper, the rule for the first item of a row has the rest of the row as its last premise. Here a loop goes through
//! the items, so that a long row needs no deep recursion. The goals stay open until the row ends, and are then
//! concluded from the last to the first.

use super::checker::Checker;
use super::context::{Body, SelfEntry};
use super::demand::Demand;
use crate::objects::syntax::{Binder, Heritage, Kind, Term};
use crate::objects::types::errors::wrong_attribute_list;
use crate::objects::types::graph::{Attribute, Ty};
use crate::objects::types::rules::typing as rule;
use crate::objects::types::side_conditions;
use crate::proof::{Formula, Region};
use crate::source::{ErrorKind, Result, Span, Symbol};

/// One member of a row type `φ`. A method that is overridden is a member once for each definition.
#[derive(Clone, Copy)]
enum Member {
    Attribute(Symbol, Attribute),
    Method(Symbol, Ty),
}

impl Member {
    fn name(self) -> Symbol {
        match self {
            Member::Attribute(name, _) | Member::Method(name, _) => name,
        }
    }

    fn ty(self) -> Ty {
        match self {
            Member::Attribute(_, Attribute { ty, .. }) | Member::Method(_, ty) => ty,
        }
    }
}

impl Checker<'_> {
    /// `Γ*, this ⊢ row :: φ`. Gives the attributes and methods of `φ`.
    pub fn check_row(&mut self, this: Option<SelfEntry>, row: &Term) -> Result<Body> {
        let outer = self.context.body.replace(Body { this, ..Body::default() });
        let mut members = Vec::new();
        // For each open goal, how many members come before the rest of the row that it is about.
        let mut goal_starts = Vec::new();
        let mut rest = row;
        loop {
            self.begin_goal(rest);
            goal_starts.push(members.len());
            rest = match rest.kind() {
                Kind::Val(binder, value, next) => {
                    members.push(self.attribute(binder, value)?);
                    next
                }
                Kind::Method(binder, body, next) => {
                    members.push(self.method(binder, body)?);
                    next
                }
                Kind::Inherit(heritage, base, next) => {
                    members.extend(self.inheritance(heritage, base, rest.span())?);
                    next
                }
                _ => break,
            };
        }
        // (Empty) `Γ ⊢ ε :: ∅`
        self.recorder.by(rule::EMPTY);
        self.conclude_row_goals(&goal_starts, &members);

        for member in members {
            self.context.remove_mentions(member.ty(), self.types);
        }
        Ok(std::mem::replace(&mut self.context.body, outer).expect("the body was put there above"))
    }

    /// (Attr) `Γ* ⊢ e :: τ` and `Γ, a: τ ⊢ r :: φ` give `Γ ⊢ val a = e; r :: attr a: τ; φ`.
    fn attribute(&mut self, binder: &Binder, value: &Term) -> Result<Member> {
        self.recorder.by(rule::ATTR);
        let ty = self.in_starred_context(|checker| checker.type_of_definition(binder, value))?;
        self.remember_type(binder, ty);
        let member = Member::Attribute(binder.name, Attribute { ty, is_mutable: binder.is_mutable });
        self.add_member(member, binder.span)?;
        Ok(member)
    }

    /// (Method, Method-Subsume) `Γ ⊢ e :: τ'` and `Γ ⊢ r :: φ` give `Γ ⊢ method m = e; r :: m: τ; φ`, if `τ'` fits `τ`.
    /// That `τ` is the annotation of `m`, or else the type that it has in this row already, or else that in the self
    /// type.
    fn method(&mut self, binder: &Binder, body: &Term) -> Result<Member> {
        self.record_either(rule::METHOD, rule::METHOD_SUBSUME);
        let annotated = self.annotation(binder)?;
        let earlier = self.current_body().methods.get(&binder.name).copied();
        let self_type = self.context.self_type();
        let Some(ty) =
            side_conditions::type_of_method(self.types, binder.name, annotated, earlier, self_type)
        else {
            return Err(self.method_not_in_self_type(binder));
        };
        let demand = if earlier == Some(ty) { Demand::Override(binder) } else { Demand::Declared(binder) };
        self.check_against(body, ty, demand)?;
        self.remember_type(binder, ty);
        let member = Member::Method(binder.name, ty);
        self.add_member(member, binder.span)?;
        Ok(member)
    }

    /// (Inherit) `Γ* ⊢ e :: ζ(τ : φ)` and `Γ, A ⊢ b :: φ'` give `Γ ⊢ inherit A from e; b :: φ; φ'`, if `Γ(self) ≲ τ`
    /// and the attributes of `φ` are `A`.
    fn inheritance(&mut self, heritage: &Heritage, base: &Term, place: Span) -> Result<Vec<Member>> {
        self.recorder.by(rule::INHERIT);
        let ty = self.in_starred_context(|checker| checker.type_of(base))?;
        let Some(class) = self.types.shape(ty).as_class() else {
            return Err(self.not_a_class("inherit", base, ty));
        };
        if !side_conditions::lists_attributes_of_base(heritage, &class.attributes) {
            let actual: Vec<Symbol> = class.attributes.keys().copied().collect();
            return Err(wrong_attribute_list(ErrorKind::Type, &actual, place));
        }
        if let Some(self_type) = self.context.self_type() {
            self.require(
                side_conditions::self_suits_base(self_type, class.this),
                base.span(),
                Demand::Inheritance,
            )?;
        }

        let attributes =
            class.attributes.iter().map(|(name, attribute)| Member::Attribute(*name, *attribute));
        let methods = class.methods.iter().map(|(name, ty)| Member::Method(*name, *ty));
        let members: Vec<Member> = attributes.chain(methods).collect();
        self.current_body().bases.push(class);
        for member in &members {
            self.add_member(*member, base.span())?;
        }
        Ok(members)
    }

    /// A member has to keep its type when a computation has rewritten its row, and that row is checked again.
    fn remember_type(&mut self, member: &Binder, ty: Ty) {
        self.guesses.annotations.insert(member.site(), ty);
    }

    /// Runs `check` under `Γ*`, which has no self and no attributes.
    fn in_starred_context(&mut self, check: impl FnOnce(&mut Self) -> Result<Ty>) -> Result<Ty> {
        let hidden = self.context.body.take();
        let ty = check(self)?;
        self.context.body = hidden;
        Ok(ty)
    }

    /// Adds a member to the context for the rest of the row. If the row has had it before, it has to keep its type.
    fn add_member(&mut self, member: Member, place: Span) -> Result<()> {
        let body = self.current_body();
        let first_type = match member {
            Member::Attribute(name, attribute) => body.attributes.entry(name).or_insert(attribute).ty,
            Member::Method(name, ty) => *body.methods.entry(name).or_insert(ty),
        };
        let condition = side_conditions::definitions_agree(member.ty(), first_type);
        self.require(condition, place, Demand::Redefinition(member.name()))?;
        self.context.add_mentions(member.ty(), self.types);
        Ok(())
    }

    fn current_body(&mut self) -> &mut Body {
        self.context.body.as_mut().expect("`check_row` has begun a body")
    }

    /// Concludes the goal for each rest of a row, with the members from there on as its type.
    fn conclude_row_goals(&mut self, goal_starts: &[usize], members: &[Member]) {
        if !self.recorder.is_on() {
            return;
        }
        for &start in goal_starts.iter().rev() {
            let row_type = self.write_row_type(&members[start..]);
            self.recorder.conclude(1, || row_type.clone());
        }
    }

    fn write_row_type(&mut self, members: &[Member]) -> Formula {
        let mut out = Formula::default();
        out.open(Region::Foldable("φ")).text_if(members.is_empty(), "∅");
        for (index, member) in members.iter().enumerate() {
            if out.is_full() || !self.recorder.is_recording_goal() {
                break;
            }
            if index > 0 {
                out.text(";").gap();
            }
            if let Member::Attribute(_, attribute) = member {
                out.text("attr ").text_if(attribute.is_mutable, "mutable ");
            }
            out.name(member.name()).text(": ").append(&self.write_result(member.ty()));
        }
        out.close();
        out
    }
}
