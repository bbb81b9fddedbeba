//! Guesses for sends, objects and classes.

use super::blame::{self, Subject};
use super::infer::Inference;
use super::solver::{Guess, State};
use crate::objects::syntax::{Binder, Inherited, Kind, Label, Term, TypeKind};
use crate::objects::types::graph::{Attribute, Attributes, Fields, Shape};
use crate::source::{Result, Span};
use std::rc::Rc;

/// `new` on a class that is still unknown, as one that instantiates itself is.
pub(super) struct Waiting {
    pub class: Guess,
    pub instance: Guess,
    pub place: Span,
}

pub(super) struct Body {
    pub this: Guess,
    pub attributes: Attributes<Guess>,
    /// The methods of each base class.
    pub bases: Vec<Rc<Fields<Guess>>>,
}

impl Inference<'_> {
    pub fn send(&mut self, term: &Term, receiver: &Term, message: Label) -> Result<Guess> {
        let receiver_type = self.term(receiver)?;
        let state = self.solver.state(receiver_type);
        if let Some(known) = state.methods().and_then(|methods| methods.get(&message.name)) {
            return Ok(*known);
        }
        if let (State::Unknown, Some(written)) = (&state, self.written_method(receiver_type, message.name)) {
            return Ok(written);
        }
        let place = if matches!(state, State::Known(_)) { receiver.span() } else { term.span() };
        drop(state);
        let result = self.unknown_for(Subject::Method(message.name));
        let wanted = self.solver.known(Shape::Object(Rc::new(Fields::from_iter([(message.name, result)]))));
        self.solver.at(place).flow(receiver_type, wanted);
        Ok(result)
    }

    pub fn instantiate_class(&mut self, waiting: Waiting) {
        match self.solver.state(waiting.class) {
            State::Known(Shape::Class { this, methods, .. }) => {
                self.solver.close_self(this, &methods, waiting.place);
                self.solver.at(waiting.place).flow(this, waiting.instance)
            }
            State::Unknown => {
                let class = self.solver.find(waiting.class);
                self.solver.lower(waiting.instance, self.solver[class].level);
                self.waiting.push(waiting);
            }
            _ => {}
        }
    }

    pub fn wake_waiting(&mut self) {
        std::mem::take(&mut self.waiting).into_iter().for_each(|waiting| self.instantiate_class(waiting));
    }

    /// At the end of a `let`, nothing can tell any more what a class that only it can see is.
    pub fn give_up_waiting(&mut self) -> Result<()> {
        for waiting in std::mem::take(&mut self.waiting) {
            let class = self.solver.find(waiting.class);
            if self.solver[class].level <= self.solver.level {
                self.waiting.push(waiting);
            // After a conflict, the checker has the better error.
            } else if self.solver.conflicts.is_empty() {
                return Err(blame::unknown_class(
                    "new",
                    waiting.place,
                    self.solver[class].subject,
                    self.typing.usage.untyped_language(),
                ));
            }
        }
        Ok(())
    }

    pub fn object_or_class(&mut self, binder: &Binder, body: &Term, is_class: bool) -> Result<Guess> {
        let outer = self.body.take();
        let (mut attributes, mut methods, mut promised) =
            (Attributes::default(), Fields::default(), Fields::default());
        let (mut selves_of_bases, mut bases) = (Vec::new(), Vec::new());
        let names_own_self =
            binder.annotation.as_ref().is_some_and(|ty| matches!(ty.head().kind(), TypeKind::OwnSelf));
        let own_self = (is_class || names_own_self).then(|| {
            let hole = self.solver.types.declare();
            self.elaborator.own_selves.push(hole);
            self.import_written(hole)
        });
        for item in body.items() {
            match item.kind() {
                Kind::Inherit(_, base, _) => {
                    let Some(Shape::Class { this, attributes: inherited, methods: defined }) =
                        self.base_class(base)?
                    else {
                        bases.push(Rc::default());
                        continue;
                    };
                    let known = inherited
                        .iter()
                        .map(|(&name, attribute)| Inherited { name, is_mutable: attribute.is_mutable });
                    let known = known.collect();
                    self.notes.inherited.insert(item.span().start, known);
                    attributes.extend(inherited.iter());
                    self.merge_methods(&mut methods, &defined, base.span());
                    if let Some(of_base) = self.solver.methods(this) {
                        self.merge_methods(&mut promised, &of_base, base.span());
                    }
                    selves_of_bases.push((this, base.span()));
                    bases.push(defined);
                }
                Kind::Method(method, ..) if !promised.contains_key(&method.name) => {
                    promised.insert(method.name, self.unknown_for(Subject::Method(method.name)));
                }
                _ => {}
            }
        }
        let this = self.self_type(binder, promised, is_class)?;
        own_self.into_iter().for_each(|hole| self.solver.at(binder.span).unify(hole, this));
        for (base, place) in selves_of_bases {
            // The `Self` of a base becomes the self type of its heir.
            if self.solver.state(base).is_variable() {
                self.solver.absolve(base);
                self.solver.at(place).unify(base, this);
            } else {
                self.solver.at(place).flow(this, base);
            }
        }

        self.body = Some(Body { this, attributes, bases });
        body.items().try_for_each(|item| self.item(item, this, &mut methods))?;
        own_self.into_iter().for_each(|_| _ = self.elaborator.own_selves.pop());
        let attributes =
            std::mem::replace(&mut self.body, outer).map(|body| body.attributes).unwrap_or_default();
        let node = self.solver.resolve(this);
        if let State::OpenSelf(all) = self.solver[node].state.clone() {
            self.solver[node].state = State::Known(Shape::Object(all));
        }
        let class = || Shape::Class { this, attributes: Rc::new(attributes), methods: Rc::new(methods) };
        Ok(if is_class { self.solver.known(class()) } else { this })
    }

    fn base_class(&mut self, base: &Term) -> Result<Option<Shape<Guess>>> {
        let ty = self.term(base)?;
        let root = self.solver.find(ty);
        let is_unbound = |term: &Term| term.is_irregular() || !term.is_substitutable();
        match self.solver.state(ty) {
            State::Known(shape) => Ok(Some(shape)),
            State::Unknown if !is_unbound(base) => Err(blame::unknown_class(
                "inherit",
                base.span(),
                self.solver[root].subject,
                self.typing.usage.untyped_language(),
            )),
            _ => Ok(None),
        }
    }

    /// Adds the methods of one more base class. Those that two bases share must agree.
    fn merge_methods(&mut self, methods: &mut Fields<Guess>, more: &Fields<Guess>, place: Span) {
        for (name, ty) in more {
            let earlier = *methods.entry(*name).or_insert(*ty);
            self.solver.at(place).unify(earlier, *ty);
        }
    }

    /// The written self type, or else one that starts with the `promised` methods.
    fn self_type(&mut self, binder: &Binder, mut promised: Fields<Guess>, is_class: bool) -> Result<Guess> {
        let written =
            binder.annotation.as_ref().map(|written| self.written(binder.site(), written)).transpose()?;
        if let Some(written) = written.filter(|written| !self.solver.state(*written).is_variable()) {
            return Ok(written);
        }
        let is_open = is_class && binder.is_open_self();
        if let Some(bound) = written.filter(|_| is_open).and_then(|written| self.solver.methods(written)) {
            for (name, ty) in bound.iter() {
                let own = *promised.entry(*name).or_insert(*ty);
                // What a base has settled may be below the bound, and need not be equal to it.
                if matches!(self.solver.state(own), State::Unknown) {
                    self.solver.at(binder.span).unify(own, *ty);
                }
            }
        }
        let methods = Rc::new(promised);
        let this = self.solver.add(match (is_class, is_open) {
            (true, true) => State::Open(methods),
            (true, false) => State::OpenSelf(methods),
            (false, _) => State::Known(Shape::Object(methods)),
        });
        match written {
            Some(hole) => self.solver.at(binder.span).unify(hole, this),
            None => self.note_annotation(binder.site(), this),
        }
        Ok(this)
    }

    fn item(&mut self, item: &Term, this: Guess, methods: &mut Fields<Guess>) -> Result<()> {
        match item.kind() {
            Kind::Val(attribute, value, _) => {
                let hidden = self.body.take();
                let mut ty = self.bound_term(Some(attribute), value)?;
                if attribute.annotation.is_none() {
                    let room = self.unknown_for(Subject::Attribute(attribute.name));
                    self.solver.at(value.span()).flow(std::mem::replace(&mut ty, room), room);
                    self.notes.attributes.push((attribute.site(), room));
                    self.note_self(attribute.site());
                }
                let guessed = Attribute { ty, is_mutable: attribute.is_mutable };
                self.body = hidden;
                if let Some(body) = &mut self.body {
                    body.attributes.insert(attribute.name, guessed);
                }
            }
            Kind::Method(method, term, _) => {
                let promised =
                    self.solver.state(this).methods().and_then(|all| all.get(&method.name)).copied();
                let mut ty =
                    methods.get(&method.name).copied().or(promised).unwrap_or_else(|| self.solver.unknown());
                if let Some(written) = &method.annotation {
                    let declared = self.written(method.site(), written)?;
                    self.solver.at(written.span()).unify(declared, std::mem::replace(&mut ty, declared));
                }
                methods.entry(method.name).or_insert(ty);
                self.recursive_function(term, ty, Subject::Method(method.name))?;
            }
            _ => {}
        }
        Ok(())
    }
}
