//! Walks a phrase as the checker will, with guesses in place of types.

use super::blame::{self, Blame, Subject};
use super::unifier::{Guess, State, Unifier};
use crate::objects::syntax::{Binder, Kind, Label, Site, Term, TypeExpr};
use crate::objects::types::check::operator_type;
use crate::objects::types::elaborate::{Constraint, Elaborator};
use crate::objects::types::graph::{Fields, Scheme, Shape, Ty};
use crate::objects::types::{Bound, Guesses, Types, Typing};
use crate::source::{Result, Span, Symbol, limits};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) struct Proposal {
    pub guesses: Guesses,
    pub has_widened: bool,
    pub blames: Vec<Blame>,
}

#[derive(Clone)]
struct Polytype {
    variables: Rc<[Guess]>,
    ty: Guess,
}

/// A variable of a polymorphic name: of a definition, or of a `let` in this phrase.
#[derive(Clone, Copy)]
enum Quantified {
    Global(Ty),
    Local(Guess),
}

/// `new` on a class that is still unknown, as one that instantiates itself is.
struct Waiting {
    class: Guess,
    instance: Guess,
    place: Span,
}

struct Body {
    this: Guess,
    attributes: Fields<Guess>,
}

/// What will become the [`Guesses`].
#[derive(Default)]
struct Notes {
    annotations: Vec<(Site, Guess)>,
    /// These only need an annotation if they are widened.
    attributes: Vec<(Site, Guess)>,
    generalised: Vec<(Site, Polytype)>,
    instances: Vec<(Site, Vec<(Quantified, Guess)>)>,
    constraints: Vec<Constraint<Guess>>,
}

struct Inference<'a> {
    typing: &'a Typing<'a>,
    unifier: Unifier<'a>,
    elaborator: Elaborator,
    /// The guesses for the holes of written types.
    holes: FxHashMap<Ty, Guess>,
    variables: Vec<Polytype>,
    body: Option<Body>,
    waiting: Vec<Waiting>,
    notes: Notes,
}

pub(super) fn propose<'a>(typing: &'a Typing<'a>, types: &'a mut Types, may_widen: bool) -> Result<Proposal> {
    let (elaborator, holes, variables, body, waiting, notes) = Default::default();
    let unifier = Unifier::new(types, may_widen);
    let mut inference = Inference { typing, unifier, elaborator, holes, variables, body, waiting, notes };
    inference.definition(typing.binder, typing.term)?;
    if let Some(Waiting { class, place, .. }) = inference.waiting.first() {
        let class = inference.unifier.find(*class);
        return Err(blame::unknown_class("new", *place, inference.unifier[class].subject));
    }
    Ok(inference.notes.into_proposal(inference.unifier))
}

impl Notes {
    fn into_proposal(mut self, mut unifier: Unifier) -> Proposal {
        self.attributes.retain(|(_, guess)| unifier.widened.contains(guess));
        let suspects: Vec<_> = unifier
            .conflicts
            .iter()
            .filter_map(|conflict| {
                let node = &unifier[conflict.suspect?];
                Some((conflict.place, node.subject?, node.because?, conflict.suspect?))
            })
            .collect();
        let has_widened = !unifier.widened.is_empty();
        let mut exported = FxHashMap::default();
        let mut export = |guess| unifier.export(guess, &mut exported);

        let mut guesses = Guesses::default();
        guesses.annotations.extend(
            self.annotations.into_iter().chain(self.attributes).map(|(site, guess)| (site, export(guess))),
        );
        for (site, Polytype { variables, ty }) in self.generalised {
            let variables = variables.iter().map(|variable| export(*variable)).collect();
            guesses.generalised.insert(site, Scheme { variables, ty: export(ty) });
        }
        for (site, instance) in self.instances {
            let choice = |(variable, guess)| match variable {
                Quantified::Global(variable) => (variable, export(guess)),
                Quantified::Local(variable) => (export(variable), export(guess)),
            };
            guesses.instances.insert(site, instance.into_iter().map(choice).collect());
        }
        for Constraint { variable, bound, span } in self.constraints {
            guesses.constraints.push(Constraint { variable: export(variable), bound: export(bound), span });
        }
        let blame =
            |(place, subject, because, guess)| Blame { place, subject, because, guessed: export(guess) };
        Proposal { guesses, has_widened, blames: suspects.into_iter().map(blame).collect() }
    }
}

impl Inference<'_> {
    fn term(&mut self, term: &Term) -> Result<Guess> {
        limits::deep(|| self.guess(term))
    }

    fn flow(&mut self, term: &Term, expected: Guess) -> Result<()> {
        let actual = self.term(term)?;
        self.unifier.at(term.span()).flow(actual, expected);
        Ok(())
    }

    fn guess(&mut self, term: &Term) -> Result<Guess> {
        Ok(match term.kind() {
            Kind::Int(_) => self.unifier.ground(Ty::INT),
            Kind::Bool(_) => self.unifier.ground(Ty::BOOL),
            Kind::Unit => self.unifier.ground(Ty::UNIT),
            Kind::Operator(operator) => self.unifier.ground(operator_type(*operator)),
            Kind::Lambda(..) => self.function(term, None)?,
            Kind::App(function, argument) => self.application(term, function, argument)?,
            Kind::Rec(binder, body) => {
                let ty = self.annotation_or_unknown(binder, Subject::Recursion(binder.name))?;
                self.variables.push(Polytype { variables: Rc::default(), ty });
                self.recursive_function(body, ty, Subject::Recursion(binder.name))?;
                self.variables.pop();
                self.wake_waiting();
                ty
            }
            Kind::Let(binder, bound, body) => {
                let polytype = self.definition(Some(binder), bound)?;
                if !polytype.variables.is_empty() {
                    self.notes.generalised.push((binder.site(), polytype.clone()));
                }
                self.variables.push(polytype);
                let ty = self.term(body)?;
                self.variables.pop();
                ty
            }
            Kind::Cond(_, test, yes, no) => {
                let boolean = self.unifier.ground(Ty::BOOL);
                self.flow(test, boolean)?;
                let (first, second) = (self.term(yes)?, self.term(no)?);
                let mut flow = self.unifier.at(no.span());
                flow.bound(Bound::Join, first, second).unwrap_or_else(|| {
                    flow.suspecting(first).suspecting(second).conflict();
                    first
                })
            }
            Kind::Coerce(inner, coercion) => {
                let mut ty = self.term(inner)?;
                for written in coercion.from.iter().chain([&coercion.to]) {
                    let target = self.written(written.site(), written)?;
                    self.unifier.at(inner.span()).flow(std::mem::replace(&mut ty, target), target);
                }
                ty
            }
            Kind::Send(receiver, message) => self.send(term, receiver, *message)?,
            Kind::Object(this, row) => self.object_or_class(this, row, false)?,
            Kind::Class(this, body) => self.object_or_class(this, body, true)?,
            Kind::New(class) => {
                let (class_type, instance) = (self.term(class)?, self.unifier.unknown());
                self.instantiate_class(Waiting { class: class_type, instance, place: class.span() });
                instance
            }
            Kind::Duplicate(updates) => {
                for update in updates.iter() {
                    let expected =
                        self.attribute(update.label.name).unwrap_or_else(|| self.unifier.unknown());
                    self.flow(&update.value, expected)?;
                }
                self.body.as_ref().map(|body| body.this).unwrap_or_else(|| self.unifier.unknown())
            }
            // The checker will report a name that has no type.
            _ => self.name(term).unwrap_or_else(|| self.unifier.unknown()),
        })
    }

    fn attribute(&self, name: Symbol) -> Option<Guess> {
        self.body.as_ref()?.attributes.get(&name).copied()
    }

    fn name(&mut self, term: &Term) -> Option<Guess> {
        let (name, ty, instance): (_, _, Vec<_>) = match term.kind() {
            Kind::Variable { name, index } => {
                let Polytype { variables, ty } = self.variables.iter().rev().nth(*index as usize)?.clone();
                let mut copies = FxHashMap::default();
                let ty = self.unifier.instantiate(ty, &mut copies);
                (
                    *name,
                    ty,
                    variables
                        .iter()
                        .map(|variable| (Quantified::Local(*variable), copies[variable]))
                        .collect(),
                )
            }
            Kind::Global(definition) => {
                let Scheme { variables, ty } = definition.scheme(self.typing.system.language)?;
                let mut copies = FxHashMap::default();
                let ty = self.unifier.import(ty, &mut copies);
                (
                    definition.binder.name,
                    ty,
                    variables
                        .iter()
                        .map(|variable| (Quantified::Global(*variable), copies[variable]))
                        .collect(),
                )
            }
            Kind::Attribute { name, .. } => return self.attribute(*name),
            Kind::SelfRef(_) => return self.body.as_ref().map(|body| body.this),
            _ => return None,
        };
        instance.iter().for_each(|(_, copy)| self.unifier[*copy].subject = Some(Subject::Instance(name)));
        self.notes.instances.extend((!instance.is_empty()).then(|| (term.site(), instance)));
        Some(ty)
    }

    /// The right side of a `let`, or the whole phrase, generalised.
    fn definition(&mut self, binder: Option<&Binder>, term: &Term) -> Result<Polytype> {
        self.unifier.level += 1;
        let ty = self.bound_term(binder, term)?;
        self.wake_waiting();
        self.unifier.level -= 1;
        Ok(Polytype { variables: self.unifier.generalise(ty).into(), ty })
    }

    fn bound_term(&mut self, binder: Option<&Binder>, term: &Term) -> Result<Guess> {
        let Some((binder, written)) = binder.and_then(|binder| Some((binder, binder.annotation.as_ref()?)))
        else {
            return self.term(term);
        };
        let declared = self.written(binder.site(), written)?;
        self.check(term, declared)?;
        Ok(declared)
    }

    fn written(&mut self, site: Site, written: &TypeExpr) -> Result<Guess> {
        let ty = self.elaborator.elaborate(written, self.unifier.types, self.typing.globals)?;
        let guess = self.import_written(ty);
        for Constraint { variable, bound, span } in std::mem::take(&mut self.elaborator.constraints) {
            let (variable, bound) = (self.import_written(variable), self.import_written(bound));
            self.unifier.at(span).flow(variable, bound);
            self.notes.constraints.push(Constraint { variable, bound, span });
        }
        self.notes.annotations.extend(written.has_holes().then_some((site, guess)));
        Ok(guess)
    }

    fn import_written(&mut self, ty: Ty) -> Guess {
        let holes = self.unifier.types.variables(ty);
        let guess = self.unifier.import(ty, &mut self.holes);
        // `'a` is one hole for the whole phrase, so no inner `let` may generalise it.
        for hole in holes.iter().filter(|hole| self.elaborator.is_named(**hole)) {
            self.unifier.lower(self.holes[hole], 1);
        }
        guess
    }

    fn annotation_or_unknown(&mut self, binder: &Binder, subject: Subject) -> Result<Guess> {
        if let Some(written) = &binder.annotation {
            return self.written(binder.site(), written);
        }
        let guess = self.unknown_for(subject);
        self.notes.annotations.push((binder.site(), guess));
        Ok(guess)
    }

    fn unknown_for(&mut self, subject: Subject) -> Guess {
        let guess = self.unifier.unknown();
        self.unifier[guess].subject = Some(subject);
        guess
    }

    /// As [`Inference::flow`], but a function learns its parameters' types before its body is read.
    fn check(&mut self, term: &Term, expected: Guess) -> Result<()> {
        let actual = limits::deep(|| self.function(term, Some(expected)))?;
        self.unifier.at(term.span()).flow(actual, expected);
        Ok(())
    }

    fn function(&mut self, term: &Term, expected: Option<Guess>) -> Result<Guess> {
        let Kind::Lambda(binder, body) = term.kind() else { return self.term(term) };
        let parameter = self.annotation_or_unknown(binder, Subject::Parameter(binder.name))?;
        let mut expected_result = None;
        if let Some(State::Known(Shape::Arrow(given, result))) =
            expected.map(|expected| self.unifier.state(expected))
        {
            expected_result = Some(result);
            // Only a class must be known this early; anything else would make the function less general.
            if matches!(self.unifier.state(given), State::Known(Shape::Class { .. })) {
                self.unifier.at(binder.span).flow(given, parameter);
            }
        }
        self.variables.push(Polytype { variables: Rc::default(), ty: parameter });
        let result = limits::deep(|| self.function(body, expected_result))?;
        self.variables.pop();
        Ok(self.unifier.known(Shape::Arrow(parameter, result)))
    }

    /// The body of a `rec` or method, whose own parameters are what a recursive call is given to.
    fn recursive_function(&mut self, term: &Term, expected: Guess, subject: Subject) -> Result<()> {
        let (Kind::Lambda(binder, body), State::Unknown) = (term.kind(), self.unifier.state(expected)) else {
            return self.check(term, expected);
        };
        let parameter = self.annotation_or_unknown(binder, Subject::Parameter(binder.name))?;
        let result = self.unknown_for(subject);
        let arrow = self.unifier.known(Shape::Arrow(parameter, result));
        let variable = self.unifier.find(expected);
        self.unifier.refine(variable, State::Solved { to: arrow, is_widenable: false });
        self.unifier[variable].subject = None;
        self.variables.push(Polytype { variables: Rc::default(), ty: parameter });
        limits::deep(|| self.recursive_function(body, result, subject))?;
        self.variables.pop();
        Ok(())
    }

    fn application(&mut self, term: &Term, function: &Term, argument: &Term) -> Result<Guess> {
        let function_type = self.term(function)?;
        let (parameter, result) = match self.unifier.state(function_type) {
            State::Known(Shape::Arrow(parameter, result)) => (parameter, result),
            state => {
                let (parameter, result) = (self.unifier.unknown(), self.unifier.unknown());
                let arrow = self.unifier.known(Shape::Arrow(parameter, result));
                let place = if matches!(state, State::Unknown) { term.span() } else { function.span() };
                self.unifier.at(place).flow(function_type, arrow);
                (parameter, result)
            }
        };
        let actual = limits::deep(|| self.function(argument, Some(parameter)))?;
        self.unifier.at(argument.span()).suspecting(function_type).flow(actual, parameter);
        Ok(result)
    }

    fn send(&mut self, term: &Term, receiver: &Term, message: Label) -> Result<Guess> {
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

    fn instantiate_class(&mut self, waiting: Waiting) {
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

    fn wake_waiting(&mut self) {
        std::mem::take(&mut self.waiting).into_iter().for_each(|waiting| self.instantiate_class(waiting));
    }

    fn object_or_class(&mut self, binder: &Binder, body: &Term, is_class: bool) -> Result<Guess> {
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
