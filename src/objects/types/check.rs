//! The typing rules for terms, computing minimal types. `check_body` has those for objects and classes.
//!
//! The checker trusts nothing in [`Guesses`]: it treats them as annotations that someone else wrote.

use super::context::Context;
use super::elaborate::{Constraint, Elaborator, check_range};
use super::errors::{BinderKind, Role, weak_with_bound};
use super::graph::{Attribute, Scheme, Shape, Ty, Types};
use super::rules::typing as rule;
use super::{Bound, PolymorphicBinder, Relation, System, TypeWriter};
use crate::limits;
use crate::objects::eval::CellId;
use crate::objects::syntax::{
    Binder, Coercion, Globals, Kind, Printer, Site, Spelling, Term, TypeExpr, Usage,
};
use crate::proof::{Formula, Recorder, Rule};
use crate::source::{Result, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// What reconstruction proposes for the holes of a phrase.
#[derive(Clone, Default)]
pub(crate) struct Guesses {
    /// The whole type for a binder or a coercion whose annotation is absent or has holes.
    pub annotations: FxHashMap<Site, Ty>,
    /// What a `let` generalises, or the `rec` around a class with `Self`.
    pub generalised: FxHashMap<Site, Scheme>,
    /// What a use of a polymorphic name puts for its variables.
    pub instances: FxHashMap<Site, FxHashMap<Ty, Ty>>,
    pub constraints: Vec<Constraint>,
    /// For an annotation inside a class, the type that `Self` means there.
    pub selves: FxHashMap<Site, Ty>,
    /// What an `=` or `<>` compares.
    pub compared: FxHashMap<Site, Ty>,
    /// What the phrase needs each weak variable of the definitions that it uses to be.
    pub weak: FxHashMap<Ty, Ty>,
    /// The store typing, for the terms of a computation.
    pub cells: FxHashMap<CellId, Ty>,
    /// A definition that has two types is used at the plainer one.
    pub is_plain: bool,
}

impl Guesses {
    fn bounded_variables(&self, types: &Types) -> Vec<Ty> {
        let instances = self.instances.values().flat_map(FxHashMap::values);
        let constrained =
            self.constraints.iter().flat_map(|constraint| [&constraint.variable, &constraint.bound]);
        let guessed = self.annotations.values().chain(instances).chain(constrained).copied();
        let mut variables = Vec::from_iter(types.reachable(guessed));
        variables.retain(|variable| types.bound(*variable).is_some());
        variables.sort();
        variables
    }
}

/// A phrase to be typed, and what it is typed in.
pub(crate) struct Typing<'a> {
    pub system: System,
    pub globals: &'a Globals,
    /// The left side, if the phrase is a definition.
    pub binder: Option<&'a Binder>,
    pub term: &'a Term,
    pub usage: &'a Usage,
}

impl Typing<'_> {
    /// Also adds the type that each `val` and `method` got to `guesses`, so that the terms of a computation
    /// can be checked again with the same ones.
    pub fn check(&self, guesses: &mut Guesses, types: &mut Types, recorder: &mut Recorder) -> Result<Scheme> {
        let (mut context, mut writer, receivers, classes): (Context, TypeWriter, _, _) = Default::default();
        context.bounded = guesses.bounded_variables(types);
        let selves: FxHashSet<Ty> =
            guesses.selves.values().copied().filter(|ty| types.is_variable(*ty)).collect();
        writer.own_self = selves.iter().next().copied().filter(|_| selves.len() == 1);
        let mut checker = Checker {
            system: self.system,
            globals: self.globals,
            usage: self.usage,
            types,
            guesses,
            recorder,
            context,
            writer,
            receivers,
            classes,
        };
        // What a weak variable stands for is fixed, as if it were in Γ.
        let fixed = self.weak_variables().map(|weak| *checker.guesses.weak.get(&weak).unwrap_or(&weak));
        fixed
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|ty| checker.context.count(&ty.into(), 1, checker.types));
        let ty = match self.binder {
            Some(binder) => checker.bound_term(binder, self.term)?,
            None => checker.term(self.term)?,
        };
        for constraint in checker.guesses.constraints.clone() {
            let ([below, above], role) = (constraint.ordered(), Role::Constraint(constraint.side));
            // The phrase's tree is complete, so these have no place in it.
            let verdict = checker.types.compare(Relation::Subtype, below, above);
            verdict.map_err(|difference| {
                checker.mismatch(Relation::Subtype, [below, above], &difference, constraint.span, role)
            })?;
        }
        for variable in std::mem::take(&mut checker.context.bounded) {
            check_range(variable, self.term.span(), checker.types, self.globals)?;
        }
        let is_weak = |variable: &Ty| self.usage.purity.may_allocate || checker.context.mentions(*variable);
        let (weak, general): (Vec<Ty>, Vec<Ty>) =
            checker.types.variables(ty).iter().copied().partition(is_weak);
        // A later phrase may put any type for a weak variable.
        let fixed = checker.guesses.weak.values().copied().chain(weak.iter().copied());
        if checker.types.reachable(fixed).into_iter().any(|part| checker.types.bound(part).is_some()) {
            return Err(weak_with_bound(self.term.span()));
        }
        Ok(Scheme { weak: weak.into(), ..Scheme::new(general.into(), ty) })
    }

    pub(super) fn global_schemes(&self) -> impl Iterator<Item = Scheme> {
        self.usage
            .globals
            .iter()
            .filter_map(|(definition, _)| self.globals.scheme(definition, self.system.language))
    }

    /// Those of the definitions that the phrase uses, some perhaps twice.
    pub(super) fn weak_variables(&self) -> impl Iterator<Item = Ty> {
        self.global_schemes().flat_map(|scheme| scheme.weak.to_vec())
    }
}

pub(super) struct Checker<'a> {
    pub system: System,
    pub globals: &'a Globals,
    pub usage: &'a Usage,
    pub types: &'a mut Types,
    pub guesses: &'a mut Guesses,
    pub recorder: &'a mut Recorder,
    pub context: Context,
    pub writer: TypeWriter,
    /// The receiver's type at each send, for advice on a later one.
    pub receivers: FxHashMap<Site, Ty>,
    /// The classes so far, each with the place of its self, for advice on a method that one of them has lost.
    pub classes: Vec<(Ty, Span)>,
}

impl Checker<'_> {
    /// `Γ ⊢ e :: τ`
    pub fn term(&mut self, term: &Term) -> Result<Ty> {
        self.begin(term);
        let ty = limits::deep(|| self.apply_rule(term))?;
        if self.recorder.is_on() {
            let written = self.write(ty);
            self.recorder.conclude(1, || written.clone());
        }
        Ok(ty)
    }

    fn apply_rule(&mut self, term: &Term) -> Result<Ty> {
        match term.kind() {
            Kind::Int(_) => self.constant(Ty::INT),
            Kind::Bool(_) => self.constant(Ty::BOOL),
            Kind::Unit => self.constant(Ty::UNIT),
            Kind::Text(_) => self.constant(Ty::TEXT),
            Kind::Operator(operator) => self.polymorphic_constant(Some(*operator), term),
            Kind::Nil => self.polymorphic_constant(None, term),
            Kind::Variable { .. }
            | Kind::Attribute { .. }
            | Kind::SelfRef(_)
            | Kind::Free(_)
            | Kind::Global(_) => {
                self.recorder.by(rule::ID);
                self.name(term)
            }
            Kind::Lambda(parameter, body) => {
                self.recorder.by(rule::ABSTR);
                let ty = self.required_annotation(parameter, BinderKind::Parameter)?;
                self.check_pattern(parameter, ty, parameter.span)?;
                let result = self.under(parameter, ty.into(), body)?;
                Ok(self.types.add(Shape::Arrow(ty, result)))
            }
            Kind::App(name, _) if term.deferred_name().is_some() => self.apply_rule(name),
            Kind::App(function, argument) => {
                self.by(rule::APP, rule::APP_SUBSUME);
                let function_type = self.term(function)?;
                let Shape::Arrow(parameter, result) = *self.types.shape(function_type) else {
                    return Err(self.not_a_function(function, function_type, argument));
                };
                self.check_fit(argument, parameter, Role::Argument(function))
                    .map_err(|error| self.explain_attribute_as_cell(error, function, argument))?;
                Ok(result)
            }
            Kind::Rec(binder, body) => {
                self.by(rule::REC, rule::REC_SUBSUME);
                let ty = self.required_annotation(binder, BinderKind::Recursion)?;
                let scheme = self.generalise(binder, PolymorphicBinder::Rec { body }, ty)?;
                let actual = self.under(binder, scheme.clone(), body)?;
                self.fit(actual, ty, body.span(), Role::Declared(binder))?;
                self.instantiate(&scheme, term)
            }
            Kind::Let(binder, bound, body) => {
                self.recorder.by(rule::LET);
                let ty = self.bound_term(binder, bound)?;
                let scheme = self.generalise(
                    binder,
                    PolymorphicBinder::Let { may_allocate: binder.may_allocate },
                    ty,
                )?;
                self.under(binder, scheme, body)
            }
            Kind::Parts(..) | Kind::Sequence(..) | Kind::While(..) | Kind::SetAttribute(..) => {
                self.data_rule(term)
            }
            Kind::Location(_) | Kind::Cell(_) | Kind::Cond(Spelling::IfThen, ..) => self.data_rule(term),
            Kind::Cond(spelling, test, yes, no) => self.conditional(*spelling, test, [yes, no]),
            Kind::Coerce(inner, coercion) => self.coercion(inner, coercion),
            _ => self.object_rule(term),
        }
    }

    fn constant(&mut self, ty: Ty) -> Result<Ty> {
        self.recorder.by(rule::CONST);
        Ok(ty)
    }

    /// Names a rule that has two names.
    pub fn by(&mut self, exact: Rule, subsuming: Rule) {
        self.recorder.by(if self.system.implicit_subtyping { subsuming } else { exact });
    }

    fn under(&mut self, binder: &Binder, scheme: Scheme, body: &Term) -> Result<Ty> {
        self.context.push(binder, scheme, self.types);
        let ty = self.term(body)?;
        self.context.pop(self.types);
        Ok(ty)
    }

    fn name(&mut self, term: &Term) -> Result<Ty> {
        let body = self.context.body.as_ref();
        let scheme = match term.kind() {
            Kind::Variable { index, .. } => self.context.variable(*index).cloned(),
            Kind::Global(definition) => self
                .globals
                .scheme(definition, self.system.language)
                .map(|scheme| scheme.or_plainer(self.guesses.is_plain)),
            Kind::SelfRef(_) => body.and_then(|body| body.self_type).map(Scheme::from),
            Kind::Attribute { .. } => self.attribute(term).map(|attribute| attribute.ty.into()),
            _ => None,
        };
        let ty = self.instantiate(&scheme.ok_or_else(|| self.unbound(term))?, term)?;
        Ok(match (term.kind(), self.types.shape(ty)) {
            (Kind::Variable { part: Some(part), .. }, Shape::Data(_, parts)) => parts[usize::from(*part)],
            _ => ty,
        })
    }

    /// What the row says about an attribute of the present body.
    pub fn attribute(&self, term: &Term) -> Option<Attribute> {
        let (Kind::Attribute { name, index }, Some(body)) = (term.kind(), &self.context.body) else {
            return None;
        };
        body.attributes.get(name).copied().filter(|_| (*index as usize) < body.attributes.len())
    }

    pub fn instantiate(&mut self, scheme: &Scheme, name: &Term) -> Result<Ty> {
        if scheme.variables.is_empty() && scheme.weak.is_empty() {
            return Ok(scheme.ty);
        }
        let proposed = self.guesses.instances.get(&name.site());
        let choice = |variable: &Ty| {
            (*variable, *proposed.and_then(|instance| instance.get(variable)).unwrap_or(variable))
        };
        let mut copies: FxHashMap<Ty, Ty> = scheme.variables.iter().map(choice).collect();
        copies.extend(scheme.weak.iter().filter_map(|weak| Some((*weak, *self.guesses.weak.get(weak)?))));
        for ([below, above], side) in self.types.conditions(&scheme.variables, &mut copies) {
            self.require(Relation::Subtype, below, above, name.span(), Role::Instance(side))?;
        }
        Ok(self.types.substitute(scheme.ty, &mut copies))
    }

    fn generalise(&mut self, binder: &Binder, binding: PolymorphicBinder, ty: Ty) -> Result<Scheme> {
        let Some(Scheme { variables, .. }) = self.guesses.generalised.get(&binder.site()).cloned() else {
            return Ok(ty.into());
        };
        if !self.types.may_generalise(binding, ty, &variables, |variable| self.context.mentions(variable)) {
            return Err(self.not_general(binder));
        }
        Ok(Scheme::new(variables, ty))
    }

    /// The type that `let x = e` or `val x = e` gives to `x`: its annotation, else the type of `e`.
    pub fn bound_term(&mut self, binder: &Binder, term: &Term) -> Result<Ty> {
        let actual = self.term(term)?;
        let declared = self.annotation(binder)?;
        declared
            .iter()
            .try_for_each(|declared| self.fit(actual, *declared, term.span(), Role::Declared(binder)))?;
        let ty = declared.unwrap_or(actual);
        self.check_pattern(binder, ty, term.span())?;
        Ok(ty)
    }

    fn conditional(&mut self, spelling: Spelling, test: &Term, branches: [&Term; 2]) -> Result<Ty> {
        self.by(rule::COND, rule::COND_SUBSUME);
        self.check_fit(test, Ty::BOOL, Role::Condition(spelling))?;
        if spelling != Spelling::If {
            branches
                .into_iter()
                .try_for_each(|branch| self.check_fit(branch, Ty::BOOL, Role::Condition(spelling)))?;
            return Ok(Ty::BOOL);
        }
        let (yes, no) = (self.term(branches[0])?, self.term(branches[1])?);
        let common = if self.system.implicit_subtyping {
            self.types.bound_of(Bound::Join, yes, no)
        } else {
            self.types.compare(Relation::Equivalent, yes, no).map(|()| yes)
        };
        common.map_err(|difference| self.branches_differ(branches, [yes, no], &difference))
    }

    fn coercion(&mut self, inner: &Term, Coercion { from, to }: &Coercion) -> Result<Ty> {
        self.recorder.by(rule::COERCE);
        let mut actual = self.term(inner)?;
        let mut place = inner.span();
        if let Some(from) = from {
            let declared = self.written_type(from)?;
            self.fit(actual, declared, place, Role::Coercion)?;
            (actual, place) = (declared, from.span());
        }
        let target = self.written_type(to)?;
        let relation = if self.system.coercions { Relation::Subtype } else { Relation::Equivalent };
        self.require(relation, actual, target, place, Role::Coercion)?;
        Ok(target)
    }

    fn written_type(&mut self, written: &TypeExpr) -> Result<Ty> {
        match self.guesses.annotations.get(&written.site()) {
            Some(guess) => Ok(*guess),
            None => Elaborator::default().elaborate(written, self.types, self.globals),
        }
    }

    pub fn annotation(&mut self, binder: &Binder) -> Result<Option<Ty>> {
        match (self.guesses.annotations.get(&binder.site()), &binder.annotation) {
            (Some(guess), _) => Ok(Some(*guess)),
            (None, written) => written.as_ref().map(|written| self.written_type(written)).transpose(),
        }
    }

    pub fn required_annotation(&mut self, binder: &Binder, kind: BinderKind) -> Result<Ty> {
        self.annotation(binder)?.ok_or_else(|| self.missing_annotation(binder, kind))
    }

    pub fn check_fit(&mut self, term: &Term, expected: Ty, role: Role) -> Result<()> {
        let actual = self.term(term)?;
        self.fit(actual, expected, term.span(), role)
    }

    pub fn fit(&mut self, actual: Ty, expected: Ty, place: Span, role: Role) -> Result<()> {
        let relation = if self.system.implicit_subtyping { Relation::Subtype } else { Relation::Equivalent };
        self.require(relation, actual, expected, place, role)
    }

    /// A side condition on types. It is a premise of the derivation only where they are not equivalent.
    pub fn require(
        &mut self,
        relation: Relation,
        actual: Ty,
        expected: Ty,
        place: Span,
        role: Role,
    ) -> Result<()> {
        let verdict = if self.recorder.is_on() && !self.types.holds(Relation::Equivalent, actual, expected) {
            self.types.derive(relation, [actual, expected], self.recorder, &mut self.writer, self.globals)
        } else {
            self.types.compare(relation, actual, expected)
        };
        verdict.map_err(|difference| self.mismatch(relation, [actual, expected], &difference, place, role))
    }

    /// A type for the conclusion of the goal in hand.
    pub fn write(&mut self, ty: Ty) -> Formula {
        if !self.recorder.is_recording_goal() {
            return Formula::default();
        }
        self.writer.write(ty, self.types, self.globals)
    }

    /// Begins the goal `Γ ⊢ subject ::`.
    pub fn begin(&mut self, subject: &Term) {
        let Checker { recorder, context, writer, types, globals, .. } = self;
        recorder.begin(|| {
            let mut goal = context.write(&mut |ty| writer.write(ty, types, globals), types);
            goal.append(&Printer::for_judgement(globals).print(subject)).text(" ::");
            goal
        });
    }
}
