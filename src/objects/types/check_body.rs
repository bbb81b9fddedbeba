//! The typing rules for objects, classes and their rows.

use super::Relation;
use super::check::Checker;
use super::context::{Base, Body};
use super::errors::{BinderKind, Role, wrong_attribute_list};
use super::graph::{Attribute, Shape, Ty};
use super::rules::{typing as rule, typing_beyond};
use crate::objects::eval::lists_exactly;
use crate::objects::syntax::{Binder, Kind, Label, SuperCall, Term, Update};
use crate::proof::{Formula, Region};
use crate::source::{ErrorKind, Result, Span, Symbol};
use std::rc::Rc;

/// One entry of a row type `φ`.
struct Entry {
    name: Symbol,
    is_attribute: bool,
    is_mutable: bool,
    ty: Ty,
}

impl Entry {
    fn attribute(name: Symbol, Attribute { ty, is_mutable }: Attribute) -> Entry {
        Entry { name, is_attribute: true, is_mutable, ty }
    }

    fn method(name: Symbol, ty: Ty) -> Entry {
        Entry { name, is_attribute: false, is_mutable: false, ty }
    }
}

impl Checker<'_> {
    pub(super) fn object_rule(&mut self, term: &Term) -> Result<Ty> {
        match term.kind() {
            Kind::Send(receiver, message) => {
                self.recorder.by(rule::SEND);
                let ty = self.term(receiver)?;
                self.receivers.insert(term.site(), ty);
                let found = self.types.methods(ty).and_then(|methods| methods.get(&message.name)).copied();
                found.ok_or_else(|| self.not_understood(receiver, ty, *message))
            }
            Kind::Select { row, message, receiver } => {
                self.recorder.by(rule::SEND_ROW);
                let Body { methods, .. } = self.body(message.name, None, row)?;
                let found = methods.get(&message.name).copied();
                found.ok_or_else(|| {
                    let ty = self.types.add(Shape::Object(Rc::new(methods)));
                    self.not_understood(receiver, ty, *message)
                })
            }
            Kind::Object(this, row) => {
                self.recorder.by(rule::OBJECT);
                let (ty, body) = self.self_and_body(this, row)?;
                let defined = self.types.add(Shape::Object(Rc::new(body.methods)));
                self.require(Relation::Equivalent, ty, defined, this.span, Role::ObjectSelf)?;
                Ok(ty)
            }
            Kind::Class(this, body) => {
                self.recorder.by(rule::CLASS);
                let (ty, body) = self.self_and_body(this, body)?;
                let methods = Rc::new(body.methods);
                let defined = self.types.add(Shape::Object(methods.clone()));
                self.require(Relation::Subtype, ty, defined, this.span, Role::ClassSelf)?;
                let class =
                    self.types.add(Shape::Class { this: ty, attributes: Rc::new(body.attributes), methods });
                self.classes.push((class, this.span));
                Ok(class)
            }
            Kind::New(class) => {
                self.recorder.by(rule::NEW);
                let ty = self.term(class)?;
                let Shape::Class { this, methods, .. } = self.types.shape(ty).clone() else {
                    return Err(self.not_a_class("new", class, ty));
                };
                let defined = self.types.add(Shape::Object(methods));
                self.require(Relation::Equivalent, this, defined, class.span(), Role::Instantiation)?;
                Ok(this)
            }
            Kind::Duplicate(updates) => self.duplication(term, updates),
            Kind::Super(call) => self.super_call(call),
            _ => unreachable!("rows are checked by `body`"),
        }
    }

    fn super_call(&mut self, call: &SuperCall) -> Result<Ty> {
        self.recorder.by(typing_beyond::SUPER);
        let body = self.context.body.as_ref().expect("the parser allows `s#m` in methods only");
        let base = &body.bases[call.base as usize];
        base.methods.get(&call.message.name).copied().ok_or_else(|| self.not_inherited(call, base))
    }

    fn duplication(&mut self, term: &Term, updates: &[Update]) -> Result<Ty> {
        self.by(rule::DUPL, rule::DUPL_SUBSUME);
        let this =
            self.context.body.as_ref().and_then(|body| body.self_type).ok_or_else(|| self.unbound(term))?;
        for Update { label, value, .. } in updates {
            let attribute = self.context.body.as_ref().and_then(|body| body.attributes.get(&label.name));
            let ty = attribute.ok_or_else(|| self.unbound(term))?.ty;
            self.check_fit(value, ty, Role::Update(label.name))?;
        }
        Ok(this)
    }

    fn self_and_body(&mut self, this: &Binder, body: &Term) -> Result<(Ty, Body)> {
        let ty = self.required_annotation(this, BinderKind::This)?;
        if self.types.methods(ty).is_none() {
            return Err(self.self_is_no_object(this, ty));
        }
        self.context.count(&ty.into(), 1, self.types);
        let body = self.body(this.name, Some(ty), body)?;
        self.context.count(&ty.into(), -1, self.types);
        Ok((ty, body))
    }

    /// `Γ*, self: τ ⊢ b :: φ`. Each item is a premise of the one before it.
    fn body(&mut self, self_name: Symbol, self_type: Option<Ty>, body: &Term) -> Result<Body> {
        let (attributes, methods, bases) = Default::default();
        let outer = self.context.body.replace(Body { self_name, self_type, attributes, methods, bases });
        let (mut entries, mut starts, mut rest) = (Vec::new(), Vec::new(), body);
        loop {
            self.begin(rest);
            starts.push(entries.len());
            rest = match rest.kind() {
                Kind::Val(attribute, value, next) => {
                    self.recorder.by(rule::ATTR);
                    let ty = self.starred(|checker| checker.bound_term(attribute, value))?;
                    self.guesses.annotations.insert(attribute.site(), ty);
                    let declared = Attribute { ty, is_mutable: attribute.is_mutable };
                    self.add(&mut entries, Entry::attribute(attribute.name, declared), attribute.span)?;
                    next
                }
                Kind::Method(method, term, next) => {
                    self.by(rule::METHOD, rule::METHOD_SUBSUME);
                    let ty = self.method(method, term)?;
                    self.guesses.annotations.insert(method.site(), ty);
                    self.add(&mut entries, Entry::method(method.name, ty), method.span)?;
                    next
                }
                Kind::Inherit(heritage, base, next) => {
                    self.recorder.by(rule::INHERIT);
                    for entry in self.inherit(&heritage.attributes, base, rest.span())? {
                        self.add(&mut entries, entry, base.span())?;
                    }
                    next
                }
                _ => break,
            };
        }
        self.recorder.by(rule::EMPTY);
        if self.recorder.is_on() {
            for start in starts.into_iter().rev() {
                let row_type = self.write_row(&entries[start..]);
                self.recorder.conclude(1, || row_type.clone());
            }
        }
        entries.iter().for_each(|entry| self.context.count(&entry.ty.into(), -1, self.types));
        Ok(std::mem::replace(&mut self.context.body, outer).expect("the body was put there above"))
    }

    /// Checks under `Γ*`, which has no self and no attributes.
    fn starred<T>(&mut self, check: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let hidden = self.context.body.take();
        let checked = check(self)?;
        self.context.body = hidden;
        Ok(checked)
    }

    fn add(&mut self, entries: &mut Vec<Entry>, entry: Entry, place: Span) -> Result<()> {
        let Some(body) = &mut self.context.body else { return Ok(()) };
        let earlier = if entry.is_attribute {
            let attribute = Attribute { ty: entry.ty, is_mutable: entry.is_mutable };
            body.attributes.entry(entry.name).or_insert(attribute).ty
        } else {
            *body.methods.entry(entry.name).or_insert(entry.ty)
        };
        self.require(Relation::Equivalent, entry.ty, earlier, place, Role::Redefinition(entry.name))?;
        self.context.count(&entry.ty.into(), 1, self.types);
        entries.push(entry);
        Ok(())
    }

    /// A method has its annotation, else the type it already has in this body, else the one in the self type.
    fn method(&mut self, method: &Binder, term: &Term) -> Result<Ty> {
        let body = self.context.body.as_ref();
        let earlier = body.and_then(|body| body.methods.get(&method.name)).copied();
        let self_type = body.and_then(|body| body.self_type);
        let promised = self_type.and_then(|ty| self.types.methods(ty)?.get(&method.name)).copied();
        let Some(ty) = self.annotation(method)?.or(earlier).or(promised) else {
            return Err(self.method_not_in_self_type(method, self_type));
        };
        let role = if earlier == Some(ty) { Role::Override(method) } else { Role::Declared(method) };
        self.check_fit(term, ty, role)?;
        Ok(ty)
    }

    fn inherit(&mut self, listed: &[Label], base: &Term, place: Span) -> Result<Vec<Entry>> {
        let ty = self.starred(|checker| checker.term(base))?;
        let Shape::Class { this, attributes, methods } = self.types.shape(ty).clone() else {
            return Err(self.not_a_class("inherit", base, ty));
        };
        let actual: Vec<Symbol> = attributes.keys().copied().collect();
        if !lists_exactly(listed, &actual) {
            return Err(wrong_attribute_list(ErrorKind::Type, &actual, place));
        }
        if let Some(own) = self.context.body.as_ref().and_then(|body| body.self_type) {
            self.require(Relation::Subtype, own, this, base.span(), Role::Inheritance)?;
        }
        self.context
            .body
            .iter_mut()
            .for_each(|body| body.bases.push(Base { this, methods: methods.clone() }));
        let attributes = attributes.iter().map(|(name, attribute)| Entry::attribute(*name, *attribute));
        let methods = methods.iter().map(|(name, ty)| Entry::method(*name, *ty));
        Ok(attributes.chain(methods).collect())
    }

    fn write_row(&mut self, entries: &[Entry]) -> Formula {
        let mut row = Formula::default();
        row.open(Region::Foldable("φ")).text_if(entries.is_empty(), "∅");
        for (index, entry) in entries.iter().enumerate() {
            if row.is_full() || !self.recorder.is_recording_goal() {
                break;
            }
            if index > 0 {
                row.text(";").gap();
            }
            row.text_if(entry.is_attribute, "attr ")
                .text_if(entry.is_mutable, "mutable ")
                .name(entry.name)
                .text(": ")
                .append(&self.write(entry.ty));
        }
        row.close();
        row
    }
}
