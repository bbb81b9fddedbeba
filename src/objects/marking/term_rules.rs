//! The typing rules for terms, the algorithmic ones and those of the thesis.

use super::context::Role;
use super::examiner::Examiner;
use super::inference::{Inference, as_typing};
use super::relations::{Claim, as_claim};
use super::sameness::outer_name;
use crate::marking::{Checked, Miss, Reason, misfit, require};
use crate::objects::syntax::{
    Binder, Coercion, Collection, Former, Kind, Operands, Operator, Spelling, Term,
};
use crate::objects::types::rules::{declarative, typing as rule, typing_beyond as beyond};
use crate::objects::types::{Bound, PolymorphicBinder, Relation, Scheme, Shape, Ty};
use crate::proof::Rule;
use crate::settings::Language;
use crate::source::Symbol;

impl Inference<'_, '_, '_> {
    pub fn is_by(&self, rules: [Rule; 2]) -> bool {
        rules.contains(&self.by)
    }

    pub fn claimed(&self) -> Ty {
        self.own.ty().expect("a term has a type")
    }

    pub fn term_rule(&mut self) -> Checked {
        let (by, term) = (self.by, &self.own.subject);
        match term.kind() {
            _ if self.is_by([declarative::SUBSUME, declarative::EQUIV]) => self.conversion(),
            Kind::Free(_) | Kind::Global(_) if by == rule::ID => {
                self.name(outer_name(term).expect("it is a name"))
            }
            Kind::Int(_) if self.is_by([rule::CONST, declarative::INT]) => self.constant(Ty::INT.into()),
            Kind::Bool(_) if self.is_by([rule::CONST, declarative::BOOL]) => self.constant(Ty::BOOL.into()),
            Kind::Unit if self.is_by([rule::CONST, declarative::UNIT]) => self.constant(Ty::UNIT.into()),
            Kind::Text(_) if by == rule::CONST => self.constant(Ty::TEXT.into()),
            Kind::Nil if by == rule::CONST => self.operator(None),
            Kind::Operator(operator)
                if by == rule::CONST
                    || (by == declarative::AOP && operator.is_arithmetic())
                    || (by == declarative::ROP && operator.is_comparison()) =>
            {
                self.operator(Some(*operator))
            }
            Kind::Lambda(x, body) if by == rule::ABSTR => self.abstraction(x, body),
            Kind::App(function, argument) if self.is_by([rule::APP, rule::APP_SUBSUME]) => {
                self.application(function, argument)
            }
            Kind::Rec(x, body) if self.is_by([rule::REC, rule::REC_SUBSUME]) => self.recursion(x, body),
            Kind::Let(x, bound, body) if by == rule::LET => self.definition(x, bound, body),
            Kind::Cond(spelling, test, yes, no)
                if self.is_by([rule::COND, rule::COND_SUBSUME]) && *spelling != Spelling::IfThen =>
            {
                self.conditional(*spelling, test, [yes, no])
            }
            Kind::Coerce(inner, coercion) if by == rule::COERCE => self.coercion(inner, coercion),
            Kind::Cond(..) | Kind::Parts(..) | Kind::Sequence(..) | Kind::While(..) => self.data_rule(),
            _ => self.object_rule(),
        }
    }

    /// Subsume and Equiv.
    fn conversion(&mut self) -> Checked {
        let (term, claimed, by) = (&self.own.subject, self.claimed(), self.by);
        self.count(1);
        let actual = self.type_of(term)?;
        if by == declarative::EQUIV {
            let need = |_: &Examiner| "equivalent types".into();
            return actual.map_or(Ok(()), |actual| {
                self.relate(Relation::Equivalent, [actual, claimed], self.own.place, need)
            });
        }
        let examiner = &*self.examiner;
        let objection = |claim: &Claim| {
            let is_right = examiner.are_equivalent(claim.right, claimed)
                && actual.is_none_or(|ty| examiner.are_equivalent(claim.left, ty));
            let message = || {
                let lower = actual.map_or("…".into(), |actual| examiner.type_text(actual));
                format!("Subsume needs the premise `{lower} ≲ {}`", examiner.type_text(claimed))
            };
            (!is_right).then(|| Miss::far(Reason::Result.at(self.own.place, message())))
        };
        self.premises.take(as_claim, objection).map(drop)
    }

    fn constant(&mut self, scheme: Scheme) -> Checked {
        self.count(0);
        self.instance(&scheme)
    }

    fn operator(&mut self, operator: Option<Operator>) -> Checked {
        let compares_any =
            matches!(operator, Some(Operator::Equal(Operands::Basic) | Operator::NotEqual(Operands::Basic)));
        let scheme = {
            let mut types = self.examiner.types();
            match *types.shape(self.claimed()) {
                Shape::Arrow(operand, _) if compares_any && types.is_basic(operand) => {
                    types.function(&[operand; 2], Ty::BOOL).into()
                }
                _ => types.constant(operator),
            }
        };
        self.constant(scheme)
    }

    /// The conclusion has an instance of `scheme`, within its bounds.
    fn instance(&mut self, scheme: &Scheme) -> Checked {
        if scheme.variables.is_empty() && scheme.weak.is_empty() {
            return self.concludes(Some(scheme.ty));
        }
        let hints = Vec::from_iter(self.premises.left(as_claim).map(|claim| [claim.left, claim.right]));
        let (claimed, place, choices) = (self.claimed(), self.own.place, &mut self.examiner.weak.clone());
        let conditions = self.examiner.types().as_instance(scheme, claimed, &hints, choices);
        let conditions = conditions.ok_or_else(|| {
            let advice = if scheme.weak.is_empty() {
                ""
            } else {
                ", whose weak variables stand for one type in the whole tree"
            };
            Reason::Result
                .at(place, format!("this is no instance of `{}`{advice}", self.examiner.type_text(scheme.ty)))
        })?;
        for pair in conditions {
            self.relate(Relation::Subtype, pair, place, |_| "the instance to meet its bounds".into())?;
        }
        // oolam also shows those of the variables that this part of a tuple does not have.
        let has_bounds =
            scheme.variables.iter().any(|variable| self.examiner.types().bound(*variable).is_some());
        while has_bounds && self.premises.take_optional(|premise| as_claim(premise).is_some()) {}
        Ok(())
    }

    fn name(&mut self, name: Symbol) -> Checked {
        self.count(0);
        let (context, term, globals) = (self.context, &self.own.subject, &self.examiner.session.globals);
        let scheme = match (context.roles.get(&name), term.kind()) {
            (Some(Role::Variable), _) => context.variables.get(&name).cloned(),
            (Some(Role::Unknown), _) => context
                .variables
                .get(&name)
                .map(|scheme| Scheme::new(self.examiner.types().variables(scheme.ty), scheme.ty)),
            (Some(Role::This), _) => context.this.map(|(_, ty)| ty.into()),
            (Some(Role::Attribute), _) => context.attributes.get(&name).map(|attribute| attribute.ty.into()),
            (Some(Role::Hidden | Role::Base(_)), _) => {
                return Err(Reason::Result.at(
                    term.span(),
                    format!("here `{name}` is a member of an object, which Γ* hides, or a base class"),
                ));
            }
            (None, Kind::Global(definition)) => globals.scheme(definition, self.system.language),
            (None, _) => None,
        };
        let scheme =
            scheme.ok_or_else(|| Reason::Result.at(term.span(), format!("the context has no `{name}`")))?;
        self.require_own_instance(name)?;
        self.instance(&scheme).or_else(|fault| {
            scheme
                .plainer
                .as_ref()
                .map_or(Err(fault.clone()), |plainer| self.instance(plainer).or(Err(fault)))
        })
    }

    /// Inside its own `rec`, a polymorphic class has no type variable of its own. No `let` there knows that the name
    /// may make cells, so it would generalise such a variable, and a cell would be polymorphic.
    fn require_own_instance(&self, name: Symbol) -> Checked {
        let is_variable = matches!(self.context.roles.get(&name), Some(Role::Variable));
        let Some(allowed) = self.context.recursive.get(&name).filter(|_| is_variable) else { return Ok(()) };
        let used = self.examiner.types().variables(self.claimed());
        let Some(new) = used.iter().find(|variable| !allowed.contains(variable)) else { return Ok(()) };
        let new = self.examiner.type_text(*new);
        let message = format!(
            "`{name}` is not polymorphic inside its own `rec`, so it cannot be used at the new type `{new}`"
        );
        Err(Reason::Result.at(self.own.place, message))
    }

    fn abstraction(&mut self, x: &Binder, body: &Term) -> Checked {
        self.count(1);
        let Shape::Arrow(parameter, _) = *self.examiner.types().shape(self.claimed()) else {
            return Err(Reason::Result.at(self.own.place, "Abstr gives a function type `τ → τ'`"));
        };
        self.required_annotation(x, parameter, self.context.own_self)?;
        let result = self.under((x, body), [Some(parameter), None], None)?;
        let ty = result.map(|(_, result)| self.examiner.types().add(Shape::Arrow(parameter, result)));
        self.concludes(ty)
    }

    fn application(&mut self, function: &Term, argument: &Term) -> Checked {
        self.count(2);
        let (ty, actual) = (self.type_of(function)?, self.type_of(argument)?);
        let Some(ty) = ty else { return Ok(()) };
        let shape = self.examiner.types().shape(ty).clone();
        let Shape::Arrow(parameter, result) = shape else {
            return Err(self.unsuitable(function, ty, "a function type"));
        };
        self.fit(actual, parameter, argument).and_then(|()| self.concludes(Some(result)))
    }

    /// The `rec` around a class with `Self` is polymorphic, so that its methods can make objects of the class.
    fn recursion(&mut self, x: &Binder, body: &Term) -> Checked {
        self.count(1);
        let claimed = self.claimed();
        let may_be_instance =
            self.system.language == Language::Auto && self.examiner.types().final_class(claimed).is_some();
        let polymorphic = may_be_instance.then_some(PolymorphicBinder::Rec { body });
        let taken =
            self.under((x, body), [(!may_be_instance).then_some(claimed), Some(claimed)], polymorphic)?;
        let Some((scheme, actual)) = taken else {
            return if may_be_instance {
                Ok(())
            } else {
                self.required_annotation(x, claimed, self.context.own_self)
            };
        };
        self.required_annotation(x, scheme.ty, self.context.own_self)?;
        self.fit(Some(actual), scheme.ty, body).and_then(|()| self.instance(&scheme))
    }

    fn definition(&mut self, x: &Binder, bound: &Term, body: &Term) -> Checked {
        self.count(2);
        let actual = self.type_of(bound)?;
        let declared = self.declared(x, actual)?;
        let may_allocate = *self.examiner.allocating.get(&x.site()).unwrap_or(&x.may_allocate);
        let taken =
            self.under((x, body), [declared, actual], Some(PolymorphicBinder::Let { may_allocate }))?;
        if let Some(ty) = taken.as_ref().map(|(scheme, _)| scheme.ty).or(declared) {
            self.annotation(x.annotation.as_ref(), ty, self.context.own_self)?;
            self.fit(actual, ty, bound)?;
        }
        self.concludes(taken.map(|(_, result)| result))
    }

    fn conditional(&mut self, spelling: Spelling, test: &Term, branches: [&Term; 2]) -> Checked {
        // The constant that `&&` or `||` hides needs no premise.
        let is_short =
            spelling != Spelling::If && !self.premises.has_gap() && self.premises.left(as_typing).count() < 3;
        self.count(if is_short { 2 } else { 3 });
        self.check_fit(test, Ty::BOOL)?;
        let hidden = is_short.then_some(usize::from(spelling == Spelling::And));
        let branch = |(position, part)| {
            Ok((part, if hidden == Some(position) { Some(Ty::BOOL) } else { self.type_of(part)? }))
        };
        let parts = branches.into_iter().enumerate().map(branch).collect::<Checked<Vec<_>>>()?;
        let common = self.common_type(&parts, self.claimed())?;
        self.concludes(common)
    }

    /// The join of the parts' types, or their one type. With a gap among them, each only has to fit `claimed`.
    fn common_type(&mut self, parts: &[(&Term, Option<Ty>)], claimed: Ty) -> Checked<Option<Ty>> {
        if parts.iter().any(|(_, ty)| ty.is_none()) {
            return parts.iter().try_for_each(|(part, ty)| self.fit(*ty, claimed, part)).map(|()| None);
        }
        let mut common = parts[0].1.expect("there is no gap");
        for (part, ty) in parts[1..].iter().filter_map(|(part, ty)| Some((part, (*ty)?))) {
            let joined = self.examiner.types().bound_of(Bound::Join, common, ty).ok();
            let joined =
                joined.filter(|_| self.system.implicit_subtyping || self.examiner.are_equivalent(common, ty));
            common = joined.ok_or_else(|| {
                let lead = if self.system.implicit_subtyping {
                    "a type that has a join with"
                } else {
                    "the same type as the other,"
                };
                self.unsuitable(part, ty, &format!("{lead} `{}`", self.examiner.type_text(common)))
            })?;
        }
        parts.iter().try_for_each(|(part, ty)| self.fit(*ty, common, part)).map(|()| Some(common))
    }

    fn coercion(&mut self, inner: &Term, Coercion { from, to }: &Coercion) -> Checked {
        self.count(1);
        let (target, own_self) = (self.claimed(), self.context.own_self);
        let mut actual = self.type_of(inner)?;
        self.annotation(Some(to), target, own_self)?;
        if let Some(from) = from {
            let mut declared = (!from.has_holes()).then(|| self.examiner.elaborate(from)).transpose()?;
            let written = Vec::from_iter(self.premises.left(as_claim).map(|claim| claim.right));
            for candidate in actual.into_iter().chain(written).chain([target]) {
                if declared.is_none() && self.fills(from, candidate, own_self)? {
                    declared = Some(candidate);
                }
            }
            require(declared.is_some() || actual.is_none(), from.span(), || {
                "no type of your premises fills this annotation".into()
            })?;
            declared.iter().try_for_each(|declared| self.fit(actual, *declared, inner))?;
            actual = declared;
        }
        let relation = if self.system.coercions { Relation::Subtype } else { Relation::Equivalent };
        let need = |examiner: &Examiner| format!("this to be coercible to `{}`", examiner.type_text(target));
        actual.map_or(Ok(()), |actual| self.relate(relation, [actual, target], inner.span(), need))
    }

    fn tuple(&mut self, tuple: &Term) -> Checked {
        let size = tuple.parts().count();
        self.count(size);
        let shape = self.examiner.types().shape(self.claimed()).clone();
        match shape {
            Shape::Data(Former::Tuple, types) if types.len() == size => {
                tuple.parts().zip(types.iter()).try_for_each(|(part, ty)| self.require_type(part, *ty))
            }
            _ => Err(Reason::Result
                .at(self.own.place, format!("Tuple gives a type `τ * …` with {size} parts here"))),
        }
    }

    fn list(&mut self, list: &Term) -> Checked<Option<Ty>> {
        self.count(list.parts().count());
        let mut parts = Vec::new();
        for part in list.parts() {
            parts.push((part, self.type_of(part)?));
            // The join is the same whichever of two equal elements has which premise.
            self.premises.settle_last();
        }
        let Some(element) = self.examiner.types().inside(Former::List, self.claimed()) else {
            return Err(Reason::Result.at(self.own.place, "List gives a type `τ list`"));
        };
        let joined = self.common_type(&parts, element)?;
        Ok(joined.map(|element| self.examiner.types().data(Former::List, &[element])))
    }

    fn data_rule(&mut self) -> Checked {
        let (by, term) = (self.by, &self.own.subject);
        let ty = match term.kind() {
            Kind::Cond(Spelling::IfThen, test, branch, _) if by == beyond::COND_1 => {
                self.count(2);
                self.check_fit(test, Ty::BOOL)
                    .and_then(|()| self.check_fit(branch, Ty::UNIT))
                    .map(|()| Some(Ty::UNIT))?
            }
            Kind::While(test, body) if by == beyond::WHILE => {
                self.count(2);
                self.check_fit(test, Ty::BOOL).and_then(|()| self.type_of(body)).map(|_| Some(Ty::UNIT))?
            }
            Kind::Sequence(first, second) if by == beyond::SEQ => {
                self.count(2);
                self.type_of(first).and_then(|_| self.type_of(second))?
            }
            Kind::Parts(Collection::Tuple, ..) if by == beyond::TUPLE => return self.tuple(term),
            Kind::Parts(Collection::List, ..) if by == beyond::LIST => self.list(term)?,
            _ => return Err(misfit(by, term.span())),
        };
        self.concludes(ty)
    }
}
