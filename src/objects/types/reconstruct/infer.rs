//! Walks a phrase as the checker will, with guesses in place of types. The other `infer_…` modules have objects
//! and classes, recursive classes with `Self`, and written types.

use super::attempts::{Attempt, Scope};
use super::blame::Subject;
use super::infer_body::{Body, Waiting};
use super::proposal::{Notes, Polytype, Quantified};
use super::solver::{Guess, Solver, State, Strategy};
use crate::limits;
use crate::objects::syntax::{Binder, Kind, Site, Term, Usage};
use crate::objects::types::check::operator_type;
use crate::objects::types::elaborate::Elaborator;
use crate::objects::types::graph::{Scheme, Shape, Ty};
use crate::objects::types::{Types, Typing};
use crate::source::{Result, Span, Symbol};
use rustc_hash::FxHashMap;

pub(super) struct Inference<'a> {
    pub typing: &'a Typing<'a>,
    pub usage: &'a Usage,
    pub attempt: Attempt,
    pub solver: Solver<'a>,
    pub elaborator: Elaborator,
    /// The guesses for the holes of written types.
    pub holes: FxHashMap<Ty, Guess>,
    /// The upper bounds that have been written for a hole.
    pub written_bounds: FxHashMap<Guess, Vec<Guess>>,
    pub variables: Vec<Variable>,
    /// The text of each enclosing term that is to be generalised, the outermost first.
    pub extents: Vec<Span>,
    pub body: Option<Body>,
    pub waiting: Vec<Waiting>,
    pub notes: Notes,
}

pub(super) struct Variable {
    polytype: Polytype,
    /// Kept only for a name whose instance is found after its uses.
    pub uses: Option<Vec<Site>>,
}

impl From<Guess> for Variable {
    fn from(ty: Guess) -> Variable {
        Variable { polytype: Polytype { variables: Default::default(), ty }, uses: None }
    }
}

impl<'a> Inference<'a> {
    pub fn new(
        typing: &'a Typing<'a>,
        usage: &'a Usage,
        attempt: Attempt,
        types: &'a mut Types,
    ) -> Inference<'a> {
        let (elaborator, holes, written_bounds, variables, extents, body, waiting, notes) =
            Default::default();
        let solver = Solver::new(types, attempt.strategy);
        Inference {
            typing,
            usage,
            attempt,
            solver,
            elaborator,
            holes,
            written_bounds,
            variables,
            extents,
            body,
            waiting,
            notes,
        }
    }

    pub fn phrase(&mut self) -> Result<()> {
        let Typing { binder, term, .. } = *self.typing;
        self.generalised(Span::EVERYWHERE, |inference| inference.bound_term(binder, term)).map(drop)
    }
}

impl Inference<'_> {
    pub fn term(&mut self, term: &Term) -> Result<Guess> {
        self.solver.refuel();
        limits::deep(|| self.guess(term))
    }

    fn flow(&mut self, term: &Term, expected: Guess) -> Result<()> {
        let actual = self.term(term)?;
        self.solver.at(term.span()).flow(actual, expected);
        Ok(())
    }

    fn guess(&mut self, term: &Term) -> Result<Guess> {
        Ok(match term.kind() {
            Kind::Int(_) => self.solver.ground(Ty::INT),
            Kind::Bool(_) => self.solver.ground(Ty::BOOL),
            Kind::Unit => self.solver.ground(Ty::UNIT),
            Kind::Operator(operator) => self.solver.ground(operator_type(*operator)),
            Kind::Lambda(..) => self.function(term, None)?,
            Kind::App(function, argument) => self.application(term, function, argument)?,
            Kind::Rec(binder, body) if super::infer_self::ends_in_open_class(body) => {
                self.recursive_class(term, binder, body)?
            }
            Kind::Rec(binder, body) => {
                let ty = self.annotation_or_unknown(binder, Subject::Recursion(binder.name))?;
                self.variables.push(ty.into());
                self.recursive_function(body, ty, Subject::Recursion(binder.name))?;
                self.variables.pop();
                self.wake_waiting();
                ty
            }
            Kind::Let(binder, bound, body) => {
                let polytype = self.definition(binder, bound)?;
                if !polytype.variables.is_empty() {
                    self.notes.generalised.push((binder.site(), polytype.clone()));
                }
                self.variables.push(Variable { polytype, uses: None });
                let ty = self.term(body)?;
                self.variables.pop();
                ty
            }
            Kind::Cond(_, test, yes, no) => {
                let boolean = self.solver.ground(Ty::BOOL);
                self.flow(test, boolean)?;
                let (first, second) = (self.term(yes)?, self.term(no)?);
                self.solver.at(no.span()).join(first, second)
            }
            Kind::Coerce(inner, coercion) => {
                let mut ty = self.term(inner)?;
                for written in coercion.from.iter().chain([&coercion.to]) {
                    let target = self.written(written.site(), written)?;
                    self.solver.at(inner.span()).flow(std::mem::replace(&mut ty, target), target);
                }
                ty
            }
            Kind::Send(receiver, message) => self.send(term, receiver, *message)?,
            Kind::Super(call) => {
                let base = self.body.as_ref().and_then(|body| body.bases.get(call.base as usize));
                let inherited = base.and_then(|methods| methods.get(&call.message.name)).copied();
                inherited.unwrap_or_else(|| self.solver.unknown())
            }
            Kind::Object(this, row) => self.object_or_class(this, row, false)?,
            Kind::Class(this, body) => self.object_or_class(this, body, true)?,
            Kind::New(class) => {
                let (class_type, instance) = (self.term(class)?, self.solver.unknown());
                self.instantiate_class(Waiting { class: class_type, instance, place: class.span() });
                instance
            }
            Kind::Duplicate(updates) => {
                for update in updates.iter() {
                    let expected = self.attribute(update.label.name).unwrap_or_else(|| self.solver.unknown());
                    self.flow(&update.value, expected)?;
                }
                self.body.as_ref().map(|body| body.this).unwrap_or_else(|| self.solver.unknown())
            }
            // The checker will report a name that has no type.
            _ => self.name(term).unwrap_or_else(|| self.solver.unknown()),
        })
    }

    fn attribute(&self, name: Symbol) -> Option<Guess> {
        self.body.as_ref()?.attributes.get(&name).copied()
    }

    fn name(&mut self, term: &Term) -> Option<Guess> {
        let (name, ty, instance): (_, _, Vec<_>) = match term.kind() {
            Kind::Variable { name, index } => {
                let variable = self.variables.iter_mut().rev().nth(*index as usize)?;
                variable.uses.iter_mut().for_each(|uses| uses.push(term.site()));
                let Polytype { variables, ty } = variable.polytype.clone();
                let mut copies = FxHashMap::default();
                let ty = self.solver.instantiate(ty, &mut copies);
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
                let scheme = definition.scheme(self.typing.system.language)?;
                let Scheme { variables, ty, .. } =
                    scheme.or_plainer(self.solver.strategy != Strategy::Bounded);
                let mut copies = FxHashMap::default();
                let ty = self.solver.import(ty, &mut copies);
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
        instance.iter().for_each(|(_, copy)| self.solver[*copy].subject = Some(Subject::Instance(name)));
        self.notes.instances.extend((!instance.is_empty()).then(|| (term.site(), instance)));
        Some(ty)
    }

    fn definition(&mut self, binder: &Binder, term: &Term) -> Result<Polytype> {
        if self.attempt.scope == Scope::NoInnerLets {
            return Ok(Variable::from(self.bound_term(Some(binder), term)?).polytype);
        }
        self.generalised(binder.span.to(term.span()), |inference| inference.bound_term(Some(binder), term))
    }

    /// The type that `infer` finds for the text in `extent`, generalised.
    pub fn generalised(
        &mut self,
        extent: Span,
        infer: impl FnOnce(&mut Self) -> Result<Guess>,
    ) -> Result<Polytype> {
        self.solver.enter_level();
        self.extents.push(extent);
        let ty = infer(self)?;
        self.wake_waiting();
        self.extents.pop();
        self.solver.level -= 1;
        self.give_up_waiting()?;
        Ok(Polytype { variables: self.solver.generalise(ty).into(), ty })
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

    fn annotation_or_unknown(&mut self, binder: &Binder, subject: Subject) -> Result<Guess> {
        if let Some(written) = &binder.annotation {
            return self.written(binder.site(), written);
        }
        let guess = self.unknown_for(subject);
        self.note_annotation(binder.site(), guess);
        Ok(guess)
    }

    pub fn unknown_for(&mut self, subject: Subject) -> Guess {
        let guess = self.solver.unknown();
        self.solver[guess].subject = Some(subject);
        guess
    }

    /// As [`Inference::flow`], but a function learns its parameters' types before its body is read.
    fn check(&mut self, term: &Term, expected: Guess) -> Result<()> {
        let actual = limits::deep(|| self.function(term, Some(expected)))?;
        self.solver.at(term.span()).flow(actual, expected);
        Ok(())
    }

    fn function(&mut self, term: &Term, expected: Option<Guess>) -> Result<Guess> {
        let Kind::Lambda(binder, body) = term.kind() else { return self.term(term) };
        self.solver.refuel();
        let parameter = self.annotation_or_unknown(binder, Subject::Parameter(binder.name))?;
        let mut expected_result = None;
        if let Some(State::Known(Shape::Arrow(given, result))) =
            expected.map(|expected| self.solver.state(expected))
        {
            expected_result = Some(result);
            // Only a class must be known this early; anything else would make the function less general.
            if matches!(self.solver.state(given), State::Known(Shape::Class { .. })) {
                self.solver.at(binder.span).flow(given, parameter);
            }
        }
        self.variables.push(parameter.into());
        let result = limits::deep(|| self.function(body, expected_result))?;
        self.variables.pop();
        Ok(self.solver.known(Shape::Arrow(parameter, result)))
    }

    /// The body of a `rec` or method, whose own parameters are what a recursive call is given to.
    pub fn recursive_function(&mut self, term: &Term, expected: Guess, subject: Subject) -> Result<()> {
        let (Kind::Lambda(binder, body), State::Unknown) = (term.kind(), self.solver.state(expected)) else {
            return self.check(term, expected);
        };
        let parameter = self.annotation_or_unknown(binder, Subject::Parameter(binder.name))?;
        let result = self.unknown_for(subject);
        let arrow = self.solver.known(Shape::Arrow(parameter, result));
        let variable = self.solver.find(expected);
        match self.solver.strategy {
            Strategy::Bounded => self.solver.at(term.span()).bind(variable, arrow),
            Strategy::Plain { .. } => {
                self.solver.refine(variable, State::Solved { to: arrow, is_widenable: false })
            }
        }
        self.solver.absolve(variable);
        self.variables.push(parameter.into());
        limits::deep(|| self.recursive_function(body, result, subject))?;
        self.variables.pop();
        Ok(())
    }

    fn application(&mut self, term: &Term, function: &Term, argument: &Term) -> Result<Guess> {
        let function_type = self.term(function)?;
        let (parameter, result) = match self.solver.state(function_type) {
            State::Known(Shape::Arrow(parameter, result)) => (parameter, result),
            state => {
                let (parameter, result) = (self.solver.unknown(), self.solver.unknown());
                let arrow = self.solver.known(Shape::Arrow(parameter, result));
                let place = if matches!(state, State::Unknown) { term.span() } else { function.span() };
                self.solver.at(place).flow(function_type, arrow);
                (parameter, result)
            }
        };
        let actual = limits::deep(|| self.function(argument, Some(parameter)))?;
        self.solver.at(argument.span()).suspecting(function_type).flow(actual, parameter);
        Ok(result)
    }
}
