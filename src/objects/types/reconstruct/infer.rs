//! Walks a phrase as the checker will, with guesses in place of types. The other `infer_…` modules have objects
//! and classes, recursive classes with `Self`, and written types.

use super::attempts::{Attempt, Scope};
use super::blame::Subject;
use super::infer_body::{Body, Waiting};
use super::proposal::{Notes, Polytype, Quantified};
use super::solver::{Guess, Solver, State, Strategy};
use crate::limits;
use crate::objects::syntax::{Binder, Former, Kind, Site, Spelling, Term};
use crate::objects::types::elaborate::Elaborator;
use crate::objects::types::generalisation::ends_in_open_class;
use crate::objects::types::graph::{Scheme, Shape, Ty};
use crate::objects::types::{Types, Typing};
use crate::source::{Result, Span, Symbol};
use rustc_hash::FxHashMap;

pub(super) struct Inference<'a> {
    pub typing: &'a Typing<'a>,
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
    /// The level at which the phrase generalises.
    pub phrase_level: u32,
    /// The operands of `=` and `<>` that nothing is known of yet.
    pub compared: Vec<Guess>,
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
    pub fn new(typing: &'a Typing<'a>, attempt: Attempt, types: &'a mut Types) -> Inference<'a> {
        let (elaborator, holes, written_bounds, variables, extents, compared, body, waiting, notes) =
            Default::default();
        let solver = Solver::new(types, attempt.strategy);
        Inference {
            typing,
            attempt,
            solver,
            elaborator,
            holes,
            written_bounds,
            variables,
            extents,
            phrase_level: 1,
            compared,
            body,
            waiting,
            notes,
        }
    }

    pub fn phrase(&mut self) -> Result<()> {
        let Typing { binder, term, usage, .. } = *self.typing;
        let (whole, weak) =
            (|inference: &mut Self| inference.bound_term(binder, term), self.typing.weak_variables());
        let weak: Vec<Ty> = weak.collect();
        if weak.is_empty() && !usage.purity.may_allocate {
            return self.generalised(Span::EVERYWHERE, whole).map(drop);
        }
        // What cannot be generalised belongs to a level around the phrase.
        let fixed = self.at_new_level(Span::EVERYWHERE, |inference| {
            let mut fixed: Vec<Guess> = Vec::new();
            for variable in weak {
                fixed.push(
                    *inference.notes.weak.entry(variable).or_insert_with(|| inference.solver.unknown()),
                );
            }
            if usage.purity.may_allocate {
                fixed.push(whole(inference)?);
            } else {
                inference.phrase_level += 1;
                inference.generalised(Span::EVERYWHERE, whole)?;
            }
            Ok(inference.solver.known(Shape::Data(Former::Tuple, fixed.into())))
        })?;
        if self.solver.strategy == Strategy::Bounded {
            self.solver.choose(fixed, false);
        }
        Ok(())
    }
}

impl Inference<'_> {
    pub fn term(&mut self, term: &Term) -> Result<Guess> {
        self.solver.refuel();
        limits::deep(|| self.guess(term))
    }

    pub fn flow(&mut self, term: &Term, expected: Guess) -> Result<()> {
        let actual = self.term(term)?;
        self.solver.at(term.span()).flow(actual, expected);
        Ok(())
    }

    fn guess(&mut self, term: &Term) -> Result<Guess> {
        Ok(match term.kind() {
            Kind::Int(_) => self.solver.ground(Ty::INT),
            Kind::Bool(_) => self.solver.ground(Ty::BOOL),
            Kind::Unit => self.solver.ground(Ty::UNIT),
            Kind::Text(_) => self.solver.ground(Ty::TEXT),
            Kind::Operator(operator) => self.constant(Some(*operator), term),
            Kind::Nil => self.constant(None, term),
            Kind::Parts(..) | Kind::Sequence(..) | Kind::While(..) | Kind::SetAttribute(..) => {
                self.data(term)?
            }
            Kind::Cond(Spelling::IfThen, ..) => self.data(term)?,
            Kind::Lambda(..) => self.function(term, None)?,
            Kind::App(name, _) if term.deferred_name().is_some() => self.guess(name)?,
            Kind::App(function, argument) => self.application(term, function, argument)?,
            Kind::Rec(binder, body) if ends_in_open_class(body) => {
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
                // An undefined name has no type to wait for, and the checker will report it.
                if !class.is_irregular() || !matches!(self.solver.state(class_type), State::Unknown) {
                    self.instantiate_class(Waiting { class: class_type, instance, place: class.span() });
                }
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

    pub fn attribute(&self, name: Symbol) -> Option<Guess> {
        Some(self.body.as_ref()?.attributes.get(&name)?.ty)
    }

    fn name(&mut self, term: &Term) -> Option<Guess> {
        match term.kind() {
            Kind::Variable { name, index, part } => {
                let variable = self.variables.iter_mut().rev().nth(*index as usize)?;
                variable.uses.iter_mut().for_each(|uses| uses.push(term.site()));
                let (Polytype { variables, ty }, mut copies) =
                    (variable.polytype.clone(), FxHashMap::default());
                let ty = self.solver.instantiate(ty, &mut copies);
                let instance =
                    variables.iter().map(|variable| (Quantified::Local(*variable), copies[variable]));
                self.note_instance(term, Some(*name), instance.collect());
                match (part, self.solver.state(ty)) {
                    (Some(part), State::Known(Shape::Data(_, parts))) => {
                        parts.get(usize::from(*part)).copied()
                    }
                    _ => Some(ty),
                }
            }
            Kind::Global(definition) => {
                let scheme = self.typing.globals.scheme(definition, self.typing.system.language)?;
                let scheme = scheme.or_plainer(self.solver.strategy != Strategy::Bounded);
                Some(self.instance(&scheme, term, Some(definition.binder.name)))
            }
            Kind::Attribute { name, .. } => self.attribute(*name),
            Kind::SelfRef(_) => self.body.as_ref().map(|body| body.this),
            _ => None,
        }
    }

    /// The type of one use of a definition or constant.
    pub fn instance(&mut self, scheme: &Scheme, term: &Term, name: Option<Symbol>) -> Guess {
        let mut copies = scheme.weak.iter().map(|weak| (*weak, self.notes.weak[weak])).collect();
        let ty = self.solver.import(scheme.ty, &mut copies);
        let instance =
            scheme.variables.iter().map(|variable| (Quantified::Global(*variable), copies[variable]));
        self.note_instance(term, name, instance.collect());
        ty
    }

    fn note_instance(&mut self, term: &Term, name: Option<Symbol>, instance: Vec<(Quantified, Guess)>) {
        instance.iter().for_each(|(_, copy)| self.solver[*copy].subject = name.map(Subject::Instance));
        self.notes.instances.extend((!instance.is_empty()).then(|| (term.site(), instance)));
    }

    fn definition(&mut self, binder: &Binder, term: &Term) -> Result<Polytype> {
        if binder.may_allocate || self.attempt.scope == Scope::NoInnerLets {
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
        let ty = self.at_new_level(extent, infer)?;
        Ok(Polytype { variables: self.solver.generalise(ty).into(), ty })
    }

    fn at_new_level(
        &mut self,
        extent: Span,
        infer: impl FnOnce(&mut Self) -> Result<Guess>,
    ) -> Result<Guess> {
        self.solver.enter_level();
        self.extents.push(extent);
        let (compared, ty) = (self.compared.len(), infer(self)?);
        self.wake_waiting();
        self.compare_integers(compared, self.solver.level);
        self.extents.pop();
        self.solver.level -= 1;
        self.give_up_waiting()?;
        Ok(ty)
    }

    pub fn bound_term(&mut self, binder: Option<&Binder>, term: &Term) -> Result<Guess> {
        let declared = match binder {
            Some(binder @ Binder { annotation: Some(written), .. }) => {
                self.written(binder.site(), written)?
            }
            Some(binder) if !binder.parts.is_empty() => {
                // A place of its own for each part, which the checker needs to know of.
                let parts = self.pattern(binder);
                self.note_annotation(binder.site(), parts);
                parts
            }
            _ => return self.term(term),
        };
        binder.into_iter().for_each(|binder| self.take_apart(binder, declared));
        self.check(term, declared)?;
        Ok(declared)
    }

    fn annotation_or_unknown(&mut self, binder: &Binder, subject: Subject) -> Result<Guess> {
        if let Some(written) = &binder.annotation {
            return self.written(binder.site(), written).inspect(|ty| self.take_apart(binder, *ty));
        }
        let guess = if binder.parts.is_empty() { self.unknown_for(subject) } else { self.pattern(binder) };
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
        let (compared, function_type) = (self.compared.len(), self.term(function)?);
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
        if self.solver.strategy != Strategy::Bounded && matches!(function.kind(), Kind::App(..)) {
            self.compare_integers(compared, 0);
        }
        Ok(result)
    }
}
