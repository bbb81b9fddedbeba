//! One application of a typing rule: takes its premises, hands each its context, and checks its side conditions.

use super::context::{Context, Role};
use super::examiner::Examiner;
use super::judgement::Judgement;
use super::relations::{Claim, as_claim};
use super::sameness::{Comparison, Mismatch, Purpose, outer_names};
use super::typing::Typing;
use super::unbound::require_bound_names;
use crate::marking::{Checked, Fault, Miss, Premises, Reason, require};
use crate::objects::eval::rewrite;
use crate::objects::syntax::{Binder, Depth, Former, Kind, Term, TypeExpr};
use crate::objects::types::{PolymorphicBinder, Relation, Scheme, Shape, System, Ty};
use crate::proof::Rule;
use crate::settings::Language;
use crate::source::{Span, Symbol};
use std::rc::Rc;

pub(super) struct Inference<'x, 'e, 'a> {
    pub examiner: &'x mut Examiner<'e>,
    pub system: System,
    pub by: Rule,
    pub own: &'x Typing,
    pub context: &'x Context,
    pub premises: &'x mut Premises<'a, Judgement>,
    /// The premises are too many or too few. The rule goes on all the same, to tell them their contexts.
    pub miscount: Checked,
}

/// What a premise may be about.
pub(super) type Reading = (Term, Context);

pub(super) fn as_typing(judgement: &Judgement) -> Option<&Typing> {
    if let Judgement::Typing(typing) = judgement { Some(typing) } else { None }
}

pub(super) fn check(
    examiner: &mut Examiner,
    by: Rule,
    own: &Typing,
    premises: &mut Premises<Judgement>,
) -> Checked {
    let context = own
        .context
        .borrow_mut()
        .get_or_insert_with(|| {
            let Some((parent, _)) = premises.ancestors().next() else {
                let free = own.written.iter();
                return Rc::new(free.fold(Context::default(), |context, entry| {
                    context.with_variable(entry.name, entry.ty.into())
                }));
            };
            let below = as_typing(parent).and_then(|parent| parent.context.borrow().as_deref().cloned());
            Rc::new(examiner.reconcile(below.unwrap_or_default(), &own.written).0)
        })
        .clone();
    examiner.tried = examiner.annotated.clone();
    let system = System::of(examiner.language).expect("only a typed language has typing judgements");
    let mut inference =
        Inference { examiner, system, by, own, context: &context, premises, miscount: Ok(()) };
    let checked = if own.subject.is_body() { inference.body_rule() } else { inference.term_rule() };
    inference.miscount.and(checked)?;
    require_bound_names(&own.subject, &context, premises.has_gap())?;
    if let Some(body) = own.allocating_rec.filter(|_| premises.ancestors().next().is_none()) {
        return Err(
            Reason::Result.at(body, "this `rec` would make new cells at each unfolding, so it has no type")
        );
    }
    // What a subtyping is for cannot be told while a gap hides one of its types.
    while premises.has_gap() && premises.take_optional(|premise| as_claim(premise).is_some()) {}
    Ok(())
}

/// The body of a binder, with these names for its variable or for the parts of its pattern.
fn opened(body: &Term, names: &[Symbol]) -> Term {
    let replace = |term: &Term, _| match term.kind() {
        Kind::Variable { part, .. } => Some(term.with(Kind::Free(names[usize::from(part.unwrap_or(0))]))),
        _ => None,
    };
    rewrite(body, Depth::default(), &|term, depth| term.needs().variables > depth.variables, &replace)
}

fn names_of(binder: &Binder) -> Vec<Symbol> {
    if binder.parts.is_empty() { vec![binder.name] } else { binder.parts.clone() }
}

/// What a premise may call the variables of `binder`: as it does, or by the last names of its context.
pub(super) fn spellings(binder: &Binder, body: &Term, premise: &Typing, outer: &Context) -> Vec<Vec<Symbol>> {
    let own = names_of(binder);
    let written = || premise.written.iter().map(|entry| entry.name);
    let new = Vec::from_iter(
        written()
            .filter(|name| !matches!(outer.roles.get(name), Some(role) if !matches!(role, Role::Hidden))),
    );
    let last = Vec::from_iter(written().skip(premise.written.len().saturating_sub(own.len())));
    let mut others = vec![new, last];
    others.retain(|names| names.len() == own.len() && *names != own);
    if !others.is_empty() {
        let taken = outer_names(body, Purpose::Typing);
        others.retain(|names| {
            names.iter().enumerate().all(|(at, name)| !taken.contains(name) && !names[..at].contains(name))
        });
    }
    [vec![own], others].concat()
}

/// How near a written premise comes to one that a rule asks for.
enum Fit {
    /// With the position of the reading that it is.
    Exact {
        reading: usize,
    },
    /// `complaint` completes "the rule needs the premise …".
    OtherContextOrType {
        complaint: String,
    },
    OtherTerm {
        wanted: Term,
        mismatch: Mismatch,
    },
}

impl Examiner<'_> {
    /// Finds the reading that the premise comes nearest to, and stores that one's context in it.
    fn fit(&mut self, premise: &Typing, readings: Vec<Reading>, only_type: Option<Ty>) -> Fit {
        let mut nearest = None;
        for (position, (subject, context)) in readings.into_iter().enumerate() {
            if let Err(mismatch) = self.compare_subjects(&subject, &premise.subject) {
                nearest.get_or_insert(Fit::OtherTerm { wanted: subject, mismatch });
                continue;
            }
            let (context, complaint) = self.reconcile(context, &premise.written);
            let Some(complaint) = complaint.or_else(|| self.other_type(only_type, premise)) else {
                premise.context.replace(Some(Rc::new(context)));
                return Fit::Exact { reading: position };
            };
            if !matches!(nearest, Some(Fit::OtherContextOrType { .. })) {
                premise.context.replace(Some(Rc::new(context)));
                nearest = Some(Fit::OtherContextOrType { complaint });
            }
        }
        nearest.expect("there is a reading")
    }

    /// Also hands on to each `let` of the premise whether it may make cells, which the premise alone cannot tell.
    fn compare_subjects(&mut self, wanted: &Term, found: &Term) -> Result<(), Mismatch> {
        let mut comparison = Comparison::new(self, Purpose::Typing);
        comparison.terms(wanted, found)?;
        for (site, binder) in comparison.lets {
            let may_allocate = *self.allocating.get(&binder.site()).unwrap_or(&binder.may_allocate);
            self.allocating.insert(site, may_allocate);
        }
        Ok(())
    }

    /// Completes "the rule needs the premise …", if the premise does not give the type that is wanted.
    fn other_type(&self, wanted: Option<Ty>, premise: &Typing) -> Option<String> {
        let (wanted, found) = (wanted?, premise.ty()?);
        if self.are_equivalent(wanted, found) {
            return None;
        }
        Some(format!(
            "to give `{}`, as the conclusion has it, not `{}`",
            self.type_text(wanted),
            self.type_text(found)
        ))
    }
}

impl<'a> Inference<'_, '_, 'a> {
    pub fn count(&mut self, premises: usize) {
        self.miscount = self.premises.count(premises, as_typing);
    }

    /// Takes a premise that is one of its own `readings`, and returns it with the position of that.
    pub fn take(
        &mut self,
        part: &Term,
        readings: impl Fn(&Examiner, &Typing) -> Vec<Reading>,
    ) -> Checked<Option<(&'a Typing, usize)>> {
        self.take_with_type(part, None, readings)
    }

    /// As [`Inference::take`]. If the rule leaves the premise only one type, it takes one that has it.
    fn take_with_type(
        &mut self,
        part: &Term,
        only_type: Option<Ty>,
        readings: impl Fn(&Examiner, &Typing) -> Vec<Reading>,
    ) -> Checked<Option<(&'a Typing, usize)>> {
        let (examiner, by) = (&mut *self.examiner, self.by);
        let mut chosen = 0;
        let objection = |premise: &Typing| {
            let readings = readings(examiner, premise);
            match examiner.fit(premise, readings, only_type) {
                Fit::Exact { reading } => {
                    chosen = reading;
                    None
                }
                Fit::OtherContextOrType { complaint } => {
                    let message = format!("{} needs the premise for this {complaint}", by.name());
                    Some(Miss::near(Reason::Result.at(part.span(), message)))
                }
                Fit::OtherTerm { wanted, mismatch } => {
                    let about = format!("about `{}`", examiner.term_text(&wanted));
                    Some(Miss::far(examiner.describe(mismatch).in_premise(by, &about, part.span())))
                }
            }
        };
        Ok(self.premises.take(as_typing, objection)?.map(|premise| (premise, chosen)))
    }

    /// The type that the premise for `part` gives it. `None` for a gap.
    pub fn type_in(&mut self, context: &Context, part: &Term) -> Checked<Option<Ty>> {
        Ok(self
            .take(part, |_, _| vec![(part.clone(), context.clone())])?
            .and_then(|(premise, _)| premise.ty()))
    }

    pub fn type_of(&mut self, part: &Term) -> Checked<Option<Ty>> {
        self.type_in(self.context, part)
    }

    /// Takes the premise that gives `part` exactly this type. All such premises are alike, so that any number of
    /// equal parts is matched at the first try.
    pub fn require_type(&mut self, part: &Term, ty: Ty) -> Checked {
        let context = self.context;
        self.take_with_type(part, Some(ty), |_, _| vec![(part.clone(), context.clone())])?;
        self.premises.settle_last();
        Ok(())
    }

    /// Takes the premise for the body of a binder. Unless its type is `known`, it is what that premise's context
    /// says, or else `likely`. Returns the binder's scheme and the body's type.
    pub fn under(
        &mut self,
        (binder, body): (&Binder, &Term),
        [known, likely]: [Option<Ty>; 2],
        polymorphic: Option<PolymorphicBinder>,
    ) -> Checked<Option<(Scheme, Ty)>> {
        let (outer, size) = (self.context, binder.parts.len());
        let parts = |examiner: &Examiner, ty: Option<Ty>| match examiner.types().shape(ty?) {
            _ if size == 0 => Some(vec![ty?]),
            Shape::Data(Former::Tuple, parts) if parts.len() == size => Some(parts.to_vec()),
            _ => None,
        };
        let is_matched = known.is_none() || parts(self.examiner, known).is_some();
        require(is_matched, binder.span, || format!("this pattern needs a tuple of {size}"))?;
        let binding = |examiner: &Examiner, premise: &Typing, names: &[Symbol]| {
            let likely = parts(examiner, likely);
            let written = |(at, name): (usize, &Symbol)| {
                let entry = examiner
                    .variable_entry(&premise.written, *name, outer)
                    .filter(|_| size == 0 || !name.is("_"));
                entry.map(|entry| entry.ty).or(likely.as_ref().map(|parts| parts[at])).unwrap_or(Ty::UNIT)
            };
            let parts =
                parts(examiner, known).unwrap_or_else(|| names.iter().enumerate().map(written).collect());
            let ty = if size == 0 { parts[0] } else { examiner.types().data(Former::Tuple, &parts) };
            (polymorphic.map_or(ty.into(), |binding| examiner.generalise(binding, ty, outer)), parts)
        };
        let instance = self.own.ty().filter(|_| matches!(polymorphic, Some(PolymorphicBinder::Rec { .. })));
        let taken = self.take(body, |examiner, premise| {
            let reading = |names: Vec<Symbol>| {
                let (scheme, parts) = binding(examiner, premise, &names);
                let bind = |context: Context, (name, ty): (&Symbol, Ty)| {
                    context.with_variable(*name, Scheme { ty, ..scheme.clone() })
                };
                let mut inner = names.iter().zip(parts).fold(outer.clone(), bind);
                if let Some(instance) = instance.filter(|_| !scheme.variables.is_empty()) {
                    inner.recursive.insert(names[0], examiner.variables_of_recursion(&scheme, instance));
                }
                (opened(body, &names), inner)
            };
            spellings(binder, body, premise, outer).into_iter().map(reading).collect()
        })?;
        Ok(taken.and_then(|(premise, chosen)| {
            Some((
                binding(self.examiner, premise, &spellings(binder, body, premise, outer)[chosen]).0,
                premise.ty()?,
            ))
        }))
    }

    /// A side condition, which may be written as a premise. `need` completes "the rule needs …".
    pub fn relate(
        &mut self,
        relation: Relation,
        [left, right]: [Ty; 2],
        place: Span,
        need: impl FnOnce(&Examiner) -> String,
    ) -> Checked {
        let examiner = &*self.examiner;
        if let Some(obstacle) = examiner.obstacle(relation, left, right) {
            return Err(Reason::Result
                .at(place, format!("{} needs {}, but {obstacle}", self.by.name(), need(examiner))));
        }
        let is_about =
            |one, other| examiner.are_equivalent(left, one) && examiner.are_equivalent(right, other);
        let is_written = |&Claim { relation, left, right, .. }: &Claim| {
            is_about(left, right) || (relation == Relation::Equivalent && is_about(right, left))
        };
        self.premises.take_optional(|premise| as_claim(premise).is_some_and(is_written));
        Ok(())
    }

    /// The type that a premise gives to `part`, if one does, has to fit `expected`.
    pub fn fit(&mut self, actual: Option<Ty>, expected: Ty, part: &Term) -> Checked {
        let Some(actual) = actual else { return Ok(()) };
        let (relation, lead) = match self.system.implicit_subtyping {
            true => (Relation::Subtype, "a subtype of"),
            false => (Relation::Equivalent, "the type"),
        };
        let comparison = self.examiner.types().compare(relation, actual, expected);
        if comparison.is_err_and(|difference| difference.is_obvious()) {
            return Err(self.unsuitable(
                part,
                actual,
                &format!("the type `{}`", self.examiner.type_text(expected)),
            ));
        }
        let need = |examiner: &Examiner| format!("this to have {lead} `{}`", examiner.type_text(expected));
        self.relate(relation, [actual, expected], part.span(), need)
    }

    pub fn check_fit(&mut self, part: &Term, expected: Ty) -> Checked {
        self.type_of(part).and_then(|actual| self.fit(actual, expected, part))
    }

    /// The rule gives this type, unless a gap hides it.
    pub fn concludes(&self, wanted: Option<Ty>) -> Checked {
        let (examiner, Some((wanted, found))) = (&*self.examiner, wanted.zip(self.own.ty())) else {
            return Ok(());
        };
        require(examiner.are_equivalent(wanted, found), self.own.place, || {
            let is_larger = examiner.obstacle(Relation::Subtype, wanted, found).is_none()
                && self.system.implicit_subtyping;
            let advice = if is_larger { "; a larger type takes Subsume" } else { "" };
            format!(
                "{} gives `{}` here, not `{}`{advice}",
                self.by.name(),
                examiner.type_text(wanted),
                examiner.type_text(found)
            )
        })
    }

    /// A premise gives `part` a type of another form than `form`.
    pub fn unsuitable(&self, part: &Term, ty: Ty, form: &str) -> Fault {
        let ty = self.examiner.type_text(ty);
        Reason::Result.at(
            part.span(),
            format!("{} needs this to have {form}, but your premise gives `{ty}`", self.by.name()),
        )
    }

    pub fn fills(&mut self, written: &TypeExpr, ty: Ty, own_self: Option<Ty>) -> Checked<bool> {
        let examiner = &mut *self.examiner;
        Ok(examiner.types().fills(written, ty, own_self, &mut examiner.tried, &examiner.session.globals)?)
    }

    /// What is written has to say `ty`.
    pub fn annotation(&mut self, written: Option<&TypeExpr>, ty: Ty, own_self: Option<Ty>) -> Checked {
        let Some(written) = written else { return Ok(()) };
        require(self.fills(written, ty, own_self)?, written.span(), || {
            format!(
                "{} takes the type from this annotation, but you use `{}`",
                self.by.name(),
                self.examiner.type_text(ty)
            )
        })
    }

    /// As [`Inference::annotation`], for a binder that only `auto` lets go without.
    pub fn required_annotation(&mut self, binder: &Binder, ty: Ty, own_self: Option<Ty>) -> Checked {
        let (language, name) = (self.system.language, binder.name);
        require(binder.annotation.is_some() || language == Language::Auto, binder.span, || {
            format!("in `{language}`, `{name}` needs an annotation")
        })?;
        self.annotation(binder.annotation.as_ref(), ty, own_self)
    }

    /// The type that `let x = e` or `val x = e` must give to `x`, unless that is the student's choice.
    pub fn declared(&mut self, binder: &Binder, actual: Option<Ty>) -> Checked<Option<Ty>> {
        Ok(match &binder.annotation {
            Some(written) if !written.has_holes() => Some(self.examiner.elaborate(written)?),
            _ => actual.filter(|_| self.system.language != Language::Auto),
        })
    }
}
