//! Walks a phrase as the checker will, with guesses in place of types. `infer_body` has objects and classes.

use super::blame::Subject;
use super::infer_body::{Body, Waiting};
use super::proposal::{Notes, Polytype, Proposal, Quantified};
use super::unifier::{Guess, State, Unifier};
use crate::limits;
use crate::objects::syntax::{Binder, Kind, Site, Term, TypeExpr};
use crate::objects::types::check::operator_type;
use crate::objects::types::elaborate::{Constraint, Elaborator};
use crate::objects::types::graph::{Scheme, Shape, Ty};
use crate::objects::types::{Bound, Types, Typing};
use crate::source::{Result, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) struct Inference<'a> {
    typing: &'a Typing<'a>,
    pub unifier: Unifier<'a>,
    elaborator: Elaborator,
    /// The guesses for the holes of written types.
    holes: FxHashMap<Ty, Guess>,
    variables: Vec<Polytype>,
    pub body: Option<Body>,
    pub waiting: Vec<Waiting>,
    pub notes: Notes,
}

pub(super) fn propose<'a>(typing: &'a Typing<'a>, types: &'a mut Types, may_widen: bool) -> Result<Proposal> {
    let (elaborator, holes, variables, body, waiting, notes) = Default::default();
    let unifier = Unifier::new(types, may_widen);
    let mut inference = Inference { typing, unifier, elaborator, holes, variables, body, waiting, notes };
    inference.definition(typing.binder, typing.term)?;

    Ok(inference.notes.into_proposal(inference.unifier))
}

impl Inference<'_> {
    pub fn term(&mut self, term: &Term) -> Result<Guess> {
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
        self.give_up_waiting()?;
        Ok(Polytype { variables: self.unifier.generalise(ty).into(), ty })
    }

    pub fn bound_term(&mut self, binder: Option<&Binder>, term: &Term) -> Result<Guess> {
        let Some((binder, written)) = binder.and_then(|binder| Some((binder, binder.annotation.as_ref()?)))
        else {
            return self.term(term);
        };
        let declared = self.written(binder.site(), written)?;
        self.check(term, declared)?;
        Ok(declared)
    }

    pub fn written(&mut self, site: Site, written: &TypeExpr) -> Result<Guess> {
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

    pub fn unknown_for(&mut self, subject: Subject) -> Guess {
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
    pub fn recursive_function(&mut self, term: &Term, expected: Guess, subject: Subject) -> Result<()> {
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
}
