//! `object … end` and `class … end`.
//!
//! A method may send self a message that is defined further down, so a body is read twice. The first reading makes
//! an outline: what the base classes bring, and an unknown for each new method. That gives the type of self. The
//! second reading guesses the attributes and methods, with self at that type.

use super::inference::{Body, Inference};
use crate::objects::syntax::{Binder, Inherited, Kind, Term, TypeKind};
use crate::objects::types::graph::{Attribute, Attributes, Fields, Shape};
use crate::objects::types::reconstruct::guess::{Guess, State, Subject};
use crate::objects::types::reconstruct::notes::TypeNote;
use crate::source::{Result, Span};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
enum BodyKind {
    Object,
    /// A class without `Self`, whose self type is the same in all its heirs.
    ClosedClass,
    /// A class that is polymorphic in the type of self.
    OpenClass,
}

/// What can be told of a body without reading its attributes and methods.
#[derive(Default)]
struct Outline {
    inherited_attributes: Attributes<Guess>,
    inherited_methods: Fields<Guess>,
    /// The methods that self must have: those that the body defines, and those of the self type of each base.
    promised: Fields<Guess>,
    /// The methods of each base on its own.
    bases: Vec<Rc<Fields<Guess>>>,
    selves_of_bases: Vec<SelfOfBase>,
}

struct SelfOfBase {
    this: Guess,
    /// Where the base stands.
    place: Span,
}

/// The parts of the type of a class. An object has them too, but shows only `this`.
struct ClassParts {
    this: Guess,
    attributes: Attributes<Guess>,
    methods: Fields<Guess>,
}

impl Inference<'_> {
    /// An object has the type of its self.
    pub(super) fn object(&mut self, self_binder: &Binder, body: &Term) -> Result<Guess> {
        Ok(self.read_body(self_binder, body, BodyKind::Object)?.this)
    }

    pub(super) fn class(&mut self, self_binder: &Binder, body: &Term) -> Result<Guess> {
        let kind = if self_binder.is_open_self() { BodyKind::OpenClass } else { BodyKind::ClosedClass };
        let ClassParts { this, attributes, methods } = self.read_body(self_binder, body, kind)?;
        Ok(self.solver.known(Shape::Class {
            this,
            attributes: Rc::new(attributes),
            methods: Rc::new(methods),
        }))
    }

    fn read_body(&mut self, self_binder: &Binder, body: &Term, kind: BodyKind) -> Result<ClassParts> {
        let outer_body = self.body.take();
        let written_self = self.begin_written_self(self_binder, kind);
        let outline = self.outline(body)?;
        let this = self.self_type(self_binder, outline.promised, kind)?;
        if let Some(written_self) = written_self {
            self.solver.unify(written_self, this, self_binder.span);
        }
        for base in outline.selves_of_bases {
            self.fit_self_to_base(this, base);
        }

        self.body = Some(Body { this, attributes: outline.inherited_attributes, bases: outline.bases });
        let mut methods = outline.inherited_methods;
        for item in body.items() {
            match item.kind() {
                Kind::Val(attribute, value, _) => self.define_attribute(attribute, value)?,
                Kind::Method(method, term, _) => self.define_method(method, term, this, &mut methods)?,
                _ => {}
            }
        }
        let body = std::mem::replace(&mut self.body, outer_body).expect("the body was set above");
        if written_self.is_some() {
            self.elaborator.own_selves.pop();
        }
        self.finish_self_type(this);
        Ok(ClassParts { this, attributes: body.attributes, methods })
    }

    /// Makes the hole that a written `Self` means inside this body. Every class has one of its own, and so has
    /// `object (self : Self)`. In any other object, `Self` keeps the meaning that it has outside.
    fn begin_written_self(&mut self, self_binder: &Binder, kind: BodyKind) -> Option<Guess> {
        let annotation = self_binder.annotation.as_ref();
        let is_annotated_self = annotation.is_some_and(|ty| matches!(ty.head().kind(), TypeKind::OwnSelf));
        if kind == BodyKind::Object && !is_annotated_self {
            return None;
        }
        let hole = self.solver.types.declare();
        self.elaborator.own_selves.push(hole);
        Some(self.import_written(hole))
    }

    /// The first reading of a body.
    fn outline(&mut self, body: &Term) -> Result<Outline> {
        let mut outline = Outline::default();
        for item in body.items() {
            match item.kind() {
                Kind::Inherit(_, base, _) => self.inherit(item, base, &mut outline)?,
                Kind::Method(method, ..) => {
                    let subject = Subject::Method(method.name);
                    outline.promised.entry(method.name).or_insert_with(|| self.solver.unknown_for(subject));
                }
                _ => {}
            }
        }
        Ok(outline)
    }

    /// Adds what one base class brings to the outline.
    fn inherit(&mut self, item: &Term, base: &Term, outline: &mut Outline) -> Result<()> {
        let base_type = self.term(base)?;
        let state = self.solver.state(base_type);
        // If the base mentions an undefined name, self or an attribute, the checker has the better error.
        let is_well_scoped = !base.is_irregular() && base.is_substitutable();
        if matches!(state, State::Unknown) && is_well_scoped {
            return Err(self.unknown_class("inherit", base_type, base.span()));
        }
        let State::Known(Shape::Class { this, attributes, methods }) = state else {
            // The later bases keep their positions.
            outline.bases.push(Rc::default());
            return Ok(());
        };
        let for_the_parser = attributes
            .iter()
            .map(|(&name, attribute)| Inherited { name, is_mutable: attribute.is_mutable })
            .collect();
        self.notes.inherited.insert(item.span().start, for_the_parser);

        outline.inherited_attributes.extend(attributes.iter());
        self.merge_methods(&mut outline.inherited_methods, &methods, base.span());
        if let Some(promised) = self.solver.methods(this) {
            self.merge_methods(&mut outline.promised, &promised, base.span());
        }
        outline.selves_of_bases.push(SelfOfBase { this, place: base.span() });
        outline.bases.push(methods);
        Ok(())
    }

    /// Adds `more` to `methods`. A method that is in both must have one type.
    fn merge_methods(&mut self, methods: &mut Fields<Guess>, more: &Fields<Guess>, place: Span) {
        for (&name, &ty) in more {
            let earlier = *methods.entry(name).or_insert(ty);
            self.solver.unify(earlier, ty, place);
        }
    }

    /// The type of self: the written one, or else one that starts with the `promised` methods.
    fn self_type(
        &mut self,
        self_binder: &Binder,
        mut promised: Fields<Guess>,
        kind: BodyKind,
    ) -> Result<Guess> {
        let Some(annotation) = &self_binder.annotation else {
            let this = self.fresh_self_type(promised, kind);
            self.note_annotation(self_binder.site(), this);
            return Ok(this);
        };
        let written = self.written(self_binder.site(), annotation)?;
        if !self.solver.state(written).is_variable() {
            return Ok(written);
        }
        // What is written is a hole, such as `Self`, perhaps with a bound.
        if kind == BodyKind::OpenClass
            && let Some(bound) = self.solver.methods(written)
        {
            self.promise_written_bound(&mut promised, &bound, self_binder.span);
        }
        let this = self.fresh_self_type(promised, kind);
        self.solver.unify(written, this, self_binder.span);
        Ok(this)
    }

    /// The self type of a class can gain the abstract methods that its body sends to self. That of an object cannot.
    fn fresh_self_type(&mut self, promised: Fields<Guess>, kind: BodyKind) -> Guess {
        let methods = Rc::new(promised);
        self.solver.add(match kind {
            BodyKind::Object => State::Known(Shape::Object(methods)),
            BodyKind::ClosedClass => State::OpenSelf(methods),
            BodyKind::OpenClass => State::Open(methods),
        })
    }

    /// Adds the methods of `Self where Self <: bound` to the `promised` ones.
    fn promise_written_bound(&mut self, promised: &mut Fields<Guess>, bound: &Fields<Guess>, place: Span) {
        for (&name, &written) in bound {
            let ty = *promised.entry(name).or_insert(written);
            // What a base has settled may be below the bound, and need not be equal to it.
            if matches!(self.solver.state(ty), State::Unknown) {
                self.solver.unify(ty, written, place);
            }
        }
    }

    /// The `Self` of a base becomes the self type of its heir. Any other self type of a base must be above that.
    fn fit_self_to_base(&mut self, this: Guess, base: SelfOfBase) {
        if self.solver.state(base.this).is_variable() {
            self.solver.never_blame(base.this);
            self.solver.unify(base.this, this, base.place);
        } else {
            self.solver.flow(this, base.this, base.place);
        }
    }

    /// At the end of a class without `Self`, the type of self has all the methods that it will have.
    fn finish_self_type(&mut self, this: Guess) {
        let node = self.solver.resolve(this);
        if let State::OpenSelf(methods) = self.solver[node].state.clone() {
            self.solver[node].state = State::Known(Shape::Object(methods));
        }
    }

    /// `val a = value`
    fn define_attribute(&mut self, attribute: &Binder, value: &Term) -> Result<()> {
        // The value can see neither self nor the other attributes.
        let hidden_body = self.body.take();
        let mut ty = self.bound_term(attribute, value)?;
        if attribute.annotation.is_none() {
            ty = self.type_above_first_value(attribute, ty, value.span());
        }
        self.body = hidden_body;
        if let Some(body) = &mut self.body {
            body.attributes.insert(attribute.name, Attribute { ty, is_mutable: attribute.is_mutable });
        }
        Ok(())
    }

    /// A method may give an attribute a value with fewer methods than its first one has. So the attribute gets an
    /// unknown, to which all its values flow.
    fn type_above_first_value(&mut self, attribute: &Binder, first_value: Guess, place: Span) -> Guess {
        let ty = self.solver.unknown_for(Subject::Attribute(attribute.name));
        self.solver.flow(first_value, ty, place);
        self.notes.attributes.push(TypeNote { site: attribute.site(), guess: ty });
        self.note_meaning_of_self(attribute.site());
        ty
    }

    /// `method m = term`, which is added to the `defined` methods unless it overrides one of them.
    fn define_method(
        &mut self,
        method: &Binder,
        term: &Term,
        this: Guess,
        defined: &mut Fields<Guess>,
    ) -> Result<()> {
        let mut ty = self.expected_method_type(method, this, defined);
        if let Some(annotation) = &method.annotation {
            let declared = self.written(method.site(), annotation)?;
            self.solver.unify(declared, ty, annotation.span());
            ty = declared;
        }
        defined.entry(method.name).or_insert(ty);
        self.recursive_body(term, ty, Subject::Method(method.name))
    }

    /// The type of the method that is overridden, or else the type that self promises for it.
    fn expected_method_type(&mut self, method: &Binder, this: Guess, defined: &Fields<Guess>) -> Guess {
        let this = self.solver.resolve(this);
        if let Some(&overridden) = defined.get(&method.name) {
            return overridden;
        }
        if let Some(methods) = self.solver[this].state.methods()
            && let Some(&promised) = methods.get(&method.name)
        {
            return promised;
        }
        self.solver.unknown()
    }
}
