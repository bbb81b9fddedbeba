//! Checks one inference of a typing derivation, by handing it to the rule for the form of its subject.

use super::context::{Context, EarlierMethods};
use super::inference::Inference;
use super::judgement::Typing;
use super::unbound::require_bound_names;
use crate::marking::{Checked, Premises, Reason};
use crate::objects::marking::examiner::Examiner;
use crate::objects::marking::judgement::Judgement;
use crate::objects::syntax::{Collection, Kind, Spelling};
use crate::objects::types::rules::{declarative, typing as rule};
use crate::objects::types::{System, Ty};
use crate::proof::Rule;
use std::rc::Rc;

/// Checks that the rule `by` gives `conclusion` from these premises.
pub(in crate::objects::marking) fn check(
    examiner: &mut Examiner,
    by: Rule,
    conclusion: &Typing,
    premises: &mut Premises<Judgement>,
) -> Checked {
    let parent = premises.ancestors().next().map(|(parent, _)| parent);
    let context = context_of(examiner, conclusion, parent);
    examiner.tentative_annotation_variables = examiner.annotation_variables.clone();
    let system = System::of(examiner.language).expect("only a typed language has typing judgements");
    let mut inference =
        Inference { examiner, system, by, conclusion, context: &context, premises, verdict_on_count: Ok(()) };

    let outcome = inference.apply_rule();
    // A wrong number of premises explains whatever else went wrong, so it is reported first.
    inference.verdict_on_count.clone()?;
    outcome?;

    require_bound_names(&conclusion.subject, &context, inference.premises)?;
    if let Some(body) = conclusion.allocating_rec
        && parent.is_none()
    {
        let problem = "this `rec` would make new cells at each unfolding, so it has no type";
        return Err(Reason::Result.at(body, problem));
    }
    // While a gap hides one of its types, we cannot tell whether the rule needs a subtyping.
    if inference.premises.has_gap() {
        inference.take_written_conditions();
    }
    Ok(())
}

/// The context that the rule of `parent` has stored in the typing. The root has none, and neither has a premise that
/// the rule did not recognise, so theirs are made from what is written.
fn context_of(examiner: &Examiner, typing: &Typing, parent: Option<&Judgement>) -> Rc<Context> {
    if let Some(stored) = typing.context.borrow().as_ref() {
        return stored.clone();
    }
    let context = match parent {
        None => Context::of_variables(&typing.written_context),
        Some(parent) => {
            let of_parent = parent.as_typing().and_then(|parent| parent.context.borrow().as_deref().cloned());
            let reconciled = examiner.reconcile(of_parent.unwrap_or_default(), &typing.written_context);
            Context { earlier_methods: EarlierMethods::Unknown, ..reconciled.context }
        }
    };
    let context = Rc::new(context);
    typing.context.replace(Some(context.clone()));
    context
}

impl Inference<'_, '_, '_> {
    fn apply_rule(&mut self) -> Checked {
        let subject = &self.conclusion.subject;
        // These two are for a term of any form.
        if self.by == declarative::SUBSUME && !subject.is_body() {
            return self.subsumption();
        }
        if self.by == declarative::EQUIV && !subject.is_body() {
            return self.equivalence();
        }
        match subject.kind() {
            Kind::Free(name) => self.name(*name),
            Kind::Global(definition) => self.name(definition.binder.name),
            Kind::Int(_) => self.literal(&[rule::CONST, declarative::INT], Ty::INT),
            Kind::Bool(_) => self.literal(&[rule::CONST, declarative::BOOL], Ty::BOOL),
            Kind::Unit => self.literal(&[rule::CONST, declarative::UNIT], Ty::UNIT),
            Kind::Text(_) => self.literal(&[rule::CONST], Ty::TEXT),
            Kind::Nil => self.empty_list(),
            Kind::Operator(operator) => self.operator(*operator),

            Kind::Lambda(parameter, body) => self.abstraction(parameter, body),
            Kind::App(function, argument) => self.application(function, argument),
            Kind::Rec(binder, body) => self.recursion(binder, body),
            Kind::Let(binder, bound, body) => self.definition(binder, bound, body),
            Kind::Cond(Spelling::IfThen, test, branch, _) => self.conditional_without_else(test, branch),
            Kind::Cond(spelling, test, yes, no) => self.conditional(*spelling, test, yes, no),
            Kind::Coerce(inner, coercion) => self.coercion(inner, coercion),

            Kind::Parts(Collection::Tuple, ..) => self.tuple(subject),
            Kind::Parts(Collection::List, ..) => self.list(subject),
            Kind::Sequence(first, second) => self.sequence(first, second),
            Kind::While(test, body) => self.while_loop(test, body),
            Kind::SetAttribute(attribute, value) => self.assignment(attribute, value),

            Kind::Send(receiver, message) => self.send_or_super(receiver, *message),
            Kind::Select { row, message, .. } => self.send_to_row(row, *message),
            Kind::Object(this, row) => self.object(this, row),
            Kind::Class(this, body) => self.class(this, body),
            Kind::New(class) => self.instantiation(class),
            Kind::Duplicate(updates) => self.duplication(updates),

            Kind::Empty => self.empty_row(),
            Kind::Val(attribute, value, rest) => self.attribute(attribute, value, rest),
            Kind::Method(method, body, rest) => self.method(method, body, rest),
            Kind::Inherit(heritage, base, rest) => self.inheritance(heritage, base, rest),

            // The names of a written context are read as free names, so none of these is the subject of a typing.
            Kind::Variable { .. } | Kind::Attribute { .. } | Kind::SelfRef(_) | Kind::Super(_) => {
                Err(self.misfit())
            }
            // A written typing has no store typing, which these would need.
            Kind::Location(_) | Kind::Cell(_) => Err(self.misfit()),
        }
    }
}
