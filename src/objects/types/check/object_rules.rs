//! The typing rules for objects, classes and messages. Those for the rows inside them are in `row_rules`.

use super::checker::{Checker, SeenClass};
use super::context::{Body, SelfEntry};
use super::demand::Demand;
use super::errors::BinderKind;
use crate::objects::syntax::{Binder, Label, SuperCall, Term, Update};
use crate::objects::types::graph::{Shape, Ty};
use crate::objects::types::rules::{typing as rule, typing_beyond as beyond};
use crate::objects::types::side_conditions;
use crate::source::Result;
use std::rc::Rc;

impl Checker<'_> {
    /// (Send) `Γ ⊢ e :: <m: τ; φ>` gives `Γ ⊢ e#m :: τ`.
    pub fn send(&mut self, whole: &Term, receiver: &Term, message: Label) -> Result<Ty> {
        self.recorder.by(rule::SEND);
        let receiver_type = self.type_of(receiver)?;
        self.receivers.insert(whole.site(), receiver_type);
        let found = self.types.method_type(receiver_type, message.name);
        found.ok_or_else(|| self.not_understood(receiver, receiver_type, message.name))
    }

    /// (Super) `Γ ⊢ s#m :: τ`, if the base class that `s` names has the method `m: τ`.
    pub fn super_call(&mut self, call: &SuperCall) -> Result<Ty> {
        self.recorder.by(beyond::SUPER);
        let body = self.context.body.as_ref().expect("the parser allows `s#m` in methods only");
        let base = &body.bases[call.base as usize];
        let found = base.methods.get(&call.message.name).copied();
        found.ok_or_else(|| self.not_inherited(call, base))
    }

    /// (Send') `Γ* ⊢ ω :: m: τ; φ` gives `Γ ⊢ ω#m :: τ`. The `receiver` is the object that the row came from.
    pub fn send_to_row(&mut self, row: &Term, message: Label, receiver: &Term) -> Result<Ty> {
        self.recorder.by(rule::SEND_ROW);
        let methods = self.check_row(None, row)?.methods;
        if let Some(ty) = methods.get(&message.name) {
            return Ok(*ty);
        }
        let receiver_type = self.types.add(Shape::Object(Rc::new(methods)));
        Err(self.not_understood(receiver, receiver_type, message.name))
    }

    /// (Object) `Γ*, self: τ ⊢ r :: φ` and `τ ∼ <methods φ>` give `Γ ⊢ object (self: τ) r end :: τ`.
    pub fn object(&mut self, this: &Binder, row: &Term) -> Result<Ty> {
        self.recorder.by(rule::OBJECT);
        let self_type = self.declared_self_type(this)?;
        let members = self.check_row_under_self(this, self_type, row)?;
        let condition = side_conditions::self_has_exactly(self.types, self_type, Rc::new(members.methods));
        self.require(condition, this.span, Demand::ObjectSelf)?;
        Ok(self_type)
    }

    /// (Class) `Γ*, self: τ ⊢ b :: φ` and `τ ≲ <methods φ>` give `Γ ⊢ class (self: τ) b end :: ζ(τ : φ)`.
    pub fn class(&mut self, this: &Binder, body: &Term) -> Result<Ty> {
        self.recorder.by(rule::CLASS);
        let self_type = self.declared_self_type(this)?;
        let members = self.check_row_under_self(this, self_type, body)?;
        let attributes = Rc::new(members.attributes);
        let methods = Rc::new(members.methods);
        let condition = side_conditions::self_has_at_least(self.types, self_type, methods.clone());
        self.require(condition, this.span, Demand::ClassSelf)?;
        let ty = self.types.add(Shape::Class { this: self_type, attributes, methods });
        self.classes.push(SeenClass { ty, place: this.span });
        Ok(ty)
    }

    /// (New) `Γ ⊢ e :: ζ(τ : φ)` and `τ ∼ <methods φ>` give `Γ ⊢ new e :: τ`.
    pub fn instantiation(&mut self, class: &Term) -> Result<Ty> {
        self.recorder.by(rule::NEW);
        let ty = self.type_of(class)?;
        let Some(class_type) = self.types.shape(ty).as_class() else {
            return Err(self.not_a_class("new", class, ty));
        };
        let condition = side_conditions::self_has_exactly(self.types, class_type.this, class_type.methods);
        self.require(condition, class.span(), Demand::Instantiation)?;
        Ok(class_type.this)
    }

    /// (Dupl, Dupl-Subsume) `Γ ⊢ {< a1 = e1; …; an = en >} :: Γ(self)`, if each `ei` has a type that fits `Γ(ai)`.
    pub fn duplication(&mut self, whole: &Term, updates: &[Update]) -> Result<Ty> {
        self.record_either(rule::DUPL, rule::DUPL_SUBSUME);
        let Some(self_type) = self.context.self_type() else { return Err(self.unbound(whole)) };
        for Update { label, value, .. } in updates {
            let Some(attribute) = self.context.attribute(label.name) else { return Err(self.unbound(whole)) };
            self.check_against(value, attribute.ty, Demand::Update(label.name))?;
        }
        Ok(self_type)
    }

    /// The `τ` of `(self: τ)`.
    fn declared_self_type(&mut self, this: &Binder) -> Result<Ty> {
        let ty = self.required_annotation(this, BinderKind::This)?;
        if !side_conditions::may_be_type_of_self(self.types, ty) {
            return Err(self.self_is_no_object(this, ty));
        }
        Ok(ty)
    }

    /// The premise `Γ*, self: τ ⊢ row :: φ`.
    fn check_row_under_self(&mut self, this: &Binder, self_type: Ty, row: &Term) -> Result<Body> {
        self.context.add_mentions(self_type, self.types);
        let members = self.check_row(Some(SelfEntry { name: this.name, ty: self_type }), row)?;
        self.context.remove_mentions(self_type, self.types);
        Ok(members)
    }
}
