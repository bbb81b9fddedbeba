//! Guesses for sends, objects and classes.

use super::blame::{self, Subject};
use super::infer::Inference;
use super::unifier::{Guess, State};
use crate::objects::syntax::{Binder, Kind, Label, Term};
use crate::objects::types::graph::{Fields, Shape};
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
    pub attributes: Fields<Guess>,
}

impl Inference<'_> {
    pub fn send(&mut self, term: &Term, receiver: &Term, message: Label) -> Result<Guess> {
        let receiver_type = self.term(receiver)?;
        let state = self.unifier.state(receiver_type);
        if let Some(known) = state.methods().and_then(|methods| methods.get(&message.name)) {
            return Ok(*known);
        }
        let place = if matches!(state, State::Known(_)) { receiver.span() } else { term.span() };
        drop(state);
        let result = self.unknown_for(Subject::Method(message.name));
        let wanted = self.unifier.known(Shape::Object(Rc::new(Fields::from_iter([(message.name, result)]))));
        self.unifier.at(place).flow(receiver_type, wanted);
        Ok(result)
    }

    pub fn instantiate_class(&mut self, waiting: Waiting) {
        match self.unifier.state(waiting.class) {
            State::Known(Shape::Class { this, .. }) => {
                self.unifier.at(waiting.place).flow(this, waiting.instance)
            }
            State::Unknown => {
                let class = self.unifier.find(waiting.class);
                self.unifier.lower(waiting.instance, self.unifier[class].level);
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
            let class = self.unifier.find(waiting.class);
            if self.unifier[class].level <= self.unifier.level {
                self.waiting.push(waiting);
            // After a conflict, the checker has the better error.
            } else if self.unifier.conflicts.is_empty() {
                return Err(blame::unknown_class("new", waiting.place, self.unifier[class].subject));
            }
        }
        Ok(())
    }

    pub fn object_or_class(&mut self, binder: &Binder, body: &Term, is_class: bool) -> Result<Guess> {
        let outer = self.body.take();
        let (mut attributes, mut methods, mut promised) =
            (Fields::default(), Fields::default(), Fields::default());
        let mut bases = Vec::new();
        for item in body.items() {
            match item.kind() {
                Kind::Inherit(_, base, _) => {
                    let Some(Shape::Class { this, attributes: inherited, methods: defined }) =
                        self.base_class(base)?
                    else {
                        continue;
                    };
                    attributes.extend(inherited.iter());
                    self.merge_methods(&mut methods, &defined, base.span());
                    if let Some(of_base) = self.unifier.state(this).methods() {
                        self.merge_methods(&mut promised, of_base, base.span());
                    }
                    bases.push((this, base.span()));
                }
                Kind::Method(method, ..) if !promised.contains_key(&method.name) => {
                    promised.insert(method.name, self.unknown_for(Subject::Method(method.name)));
                }
                _ => {}
            }
        }
        let this = self.self_type(binder, promised, is_class)?;
        bases.into_iter().for_each(|(base, place)| self.unifier.at(place).flow(this, base));

        self.body = Some(Body { this, attributes });
        body.items().try_for_each(|item| self.item(item, this, &mut methods))?;
        let attributes =
            std::mem::replace(&mut self.body, outer).map(|body| body.attributes).unwrap_or_default();
        let node = self.unifier.resolve(this);
        if let State::OpenSelf(all) = self.unifier[node].state.clone() {
            self.unifier[node].state = State::Known(Shape::Object(all));
        }
        let class = || Shape::Class { this, attributes: Rc::new(attributes), methods: Rc::new(methods) };
        Ok(if is_class { self.unifier.known(class()) } else { this })
    }

    fn base_class(&mut self, base: &Term) -> Result<Option<Shape<Guess>>> {
        let ty = self.term(base)?;
        let root = self.unifier.find(ty);
        let is_unbound = |term: &Term| term.is_irregular() || !term.is_substitutable();
        match self.unifier.state(ty) {
            State::Known(shape) => Ok(Some(shape)),
            State::Unknown if !is_unbound(base) => {
                Err(blame::unknown_class("inherit", base.span(), self.unifier[root].subject))
            }
            _ => Ok(None),
        }
    }

    /// Adds the methods of one more base class. Those that two bases share must agree.
    fn merge_methods(&mut self, methods: &mut Fields<Guess>, more: &Fields<Guess>, place: Span) {
        for (name, ty) in more {
            let earlier = *methods.entry(*name).or_insert(*ty);
            self.unifier.at(place).unify(earlier, *ty);
        }
    }

    /// The written self type, or else one that starts with the `promised` methods.
    fn self_type(&mut self, binder: &Binder, promised: Fields<Guess>, is_class: bool) -> Result<Guess> {
        let written =
            binder.annotation.as_ref().map(|written| self.written(binder.site(), written)).transpose()?;
        if let Some(written) = written.filter(|written| !self.unifier.state(*written).is_variable()) {
            return Ok(written);
        }
        let methods = Rc::new(promised);
        let this = self.unifier.add(if is_class {
            State::OpenSelf(methods)
        } else {
            State::Known(Shape::Object(methods))
        });
        match written {
            Some(hole) => self.unifier.at(binder.span).flow(this, hole),
            None => self.notes.annotations.push((binder.site(), this)),
        }
        Ok(this)
    }

    fn item(&mut self, item: &Term, this: Guess, methods: &mut Fields<Guess>) -> Result<()> {
        match item.kind() {
            Kind::Val(attribute, value, _) => {
                let hidden = self.body.take();
                let mut ty = self.bound_term(Some(attribute), value)?;
                if attribute.annotation.is_none() {
                    let room = self.unifier.unknown();
                    self.unifier.at(value.span()).flow(std::mem::replace(&mut ty, room), room);
                    self.notes.attributes.push((attribute.site(), room));
                }
                self.body = hidden;
                self.body.iter_mut().for_each(|body| _ = body.attributes.insert(attribute.name, ty));
            }
            Kind::Method(method, term, _) => {
                let promised =
                    self.unifier.state(this).methods().and_then(|all| all.get(&method.name)).copied();
                let mut ty =
                    methods.get(&method.name).copied().or(promised).unwrap_or_else(|| self.unifier.unknown());
                if let Some(written) = &method.annotation {
                    let declared = self.written(method.site(), written)?;
                    self.unifier.at(written.span()).unify(declared, std::mem::replace(&mut ty, declared));
                }
                methods.entry(method.name).or_insert(ty);
                self.recursive_function(term, ty, Subject::Method(method.name))?;
            }
            _ => {}
        }
        Ok(())
    }
}
