//! The small-step semantics.
//!
//! The term is kept as a focus and the stack of contexts around it. The next redex is usually near the last, so
//! a step costs what it changes, and the stack is the list of rules that leads down to it.

use super::rules::small as rule;
use super::rules_beyond::{small as beyond, small_by_name as by_name};
use super::{Order, Setting, inheritance, primitive, state, stuck, substitution};
use crate::limits::{self, Budget};
use crate::objects::syntax::{Collection, Kind, Spelling, Term};
use crate::proof::Rule;
use crate::source::{Result, Span};

/// A rule with a premise, and the node around the child that it steps in.
#[derive(Clone)]
struct Context {
    /// `None` on the way past the values at the start of a tuple or list.
    rule: Option<Rule>,
    /// Without that child, so that a deep recursion does not keep the terms it has left behind.
    parent: Kind,
    child: u8,
    span: Span,
}

impl Context {
    fn plug(mut self, term: Term) -> Term {
        *self.parent.child_mut(self.child) = term;
        Term::new(self.parent, self.span)
    }
}

/// The rule that steps inside `term`, and the position of the child that it steps in.
fn congruence(term: &Term, order: Order) -> Option<(Option<Rule>, u8)> {
    let by_value = order == Order::ByValue;
    let (rule, child) = match term.kind() {
        Kind::App(function, _) if !function.is_value() => (rule::APP_LEFT, 0),
        Kind::App(function, argument) if !argument.is_value() && order.is_strict_in(function) => {
            (if by_value { rule::APP_RIGHT } else { by_name::APP_RIGHT }, 1)
        }
        Kind::Let(_, bound, _) if !bound.is_value() && by_value => (rule::LET_EVAL, 0),
        Kind::Cond(Spelling::IfThen, test, ..) if !test.is_value() => (beyond::COND_1_EVAL, 0),
        Kind::Cond(_, test, ..) if !test.is_value() => (rule::COND_EVAL, 0),
        Kind::Object(..) => (rule::OBJECT_EVAL, 0),
        Kind::Val(_, value, _) if !value.is_value() => (rule::ATTR_LEFT, 0),
        Kind::Val(attribute, value, _) if !state::lacks_cell(attribute, value) => (rule::ATTR_RIGHT, 1),
        Kind::Method(..) => (rule::METHOD_RIGHT, 1),
        Kind::Send(receiver, _) if !receiver.is_value() => (rule::SEND_EVAL, 0),
        Kind::Class(..) => (rule::CLASS_EVAL, 0),
        Kind::Inherit(_, _, rest) if !rest.is_row() => (rule::INHERIT_RIGHT, 1),
        Kind::Inherit(_, base, _) if !base.is_value() => (rule::INHERIT_LEFT, 0),
        Kind::New(class) if !class.is_value() => (rule::NEW_EVAL, 0),
        Kind::Parts(_, first, _) if first.is_value() => return Some((None, 1)),
        Kind::Parts(Collection::Tuple, ..) => (beyond::TUPLE, 0),
        Kind::Parts(Collection::List, ..) => (beyond::LIST, 0),
        Kind::Sequence(first, _) if !first.is_value() => (beyond::SEQ_EVAL, 0),
        _ => return None,
    };
    Some((Some(rule), child))
}

/// The axiom for a term that is no value and that no rule steps inside, and what it steps to.
fn axiom(term: &Term, Setting { store, order }: &Setting) -> Result<(Rule, Term)> {
    let (span, by_value) = (term.span(), *order == Order::ByValue);
    Ok(match term.kind() {
        Kind::App(function, argument) => match function.opened().kind() {
            Kind::Lambda(x, body) => (
                if by_value { rule::BETA_V } else { by_name::BETA },
                substitution::for_variable(x, body, argument, span)?,
            ),
            _ => primitive::apply(term, function, argument, store)
                .map(|applied| (applied.small, applied.result))?,
        },
        Kind::Rec(x, body) => (rule::UNFOLD, substitution::for_variable(x, body, term, span)?),
        Kind::Let(x, value, body) => (
            if by_value { rule::LET_EXEC } else { by_name::LET_EXEC },
            substitution::for_variable(x, body, value, span)?,
        ),
        Kind::Cond(spelling, test, yes, no) => match (test.opened().kind(), spelling) {
            (Kind::Bool(true), Spelling::IfThen) => (beyond::COND_1_TRUE, yes.clone()),
            (Kind::Bool(false), Spelling::IfThen) => (beyond::COND_1_FALSE, no.clone()),
            (Kind::Bool(true), _) => (rule::COND_TRUE, yes.clone()),
            (Kind::Bool(false), _) => (rule::COND_FALSE, no.clone()),
            _ => return Err(stuck::not_a_boolean(test, span)),
        },
        Kind::Sequence(_, second) => (beyond::SEQ_EXEC, second.clone()),
        Kind::While(test, body) => (beyond::WHILE, state::unrolled(term, test, body)),
        Kind::SetAttribute(..) => return Err(stuck::not_mutable(span)),
        Kind::Val(attribute, value, rest) => {
            let cell = state::new_cell(value, rest, store, span)?;
            (beyond::ATTR_CELL, term.with(Kind::Val(attribute.clone(), cell, rest.clone())))
        }
        Kind::Coerce(inner, _) => (rule::COERCE, inner.clone()),
        Kind::Send(receiver, message) => {
            let Kind::Object(_, row) = receiver.opened().kind() else {
                return Err(stuck::not_understood(receiver, *message));
            };
            let row = substitution::unfold_self(receiver, row, span)?;
            (
                rule::SEND_UNFOLD,
                term.with(Kind::Select { row, message: *message, receiver: receiver.clone() }),
            )
        }
        Kind::Select { row, message, receiver } => {
            let select = |row| term.with(Kind::Select { row, message: *message, receiver: receiver.clone() });
            match row.kind() {
                Kind::Val(attribute, value, rest) => (
                    if attribute.is_mutable { beyond::SEND_CELL } else { rule::SEND_ATTR },
                    select(substitution::for_attribute(rest, value)),
                ),
                // The last definition of a method wins.
                Kind::Method(method, body, rest)
                    if method.name == message.name && !rest.defines(message.name) =>
                {
                    (rule::SEND_EXEC, body.clone())
                }
                Kind::Method(_, _, rest) => (rule::SEND_SKIP, select(rest.clone())),
                _ => return Err(stuck::not_understood(receiver, *message)),
            }
        }
        Kind::Inherit(heritage, base, rest) => {
            (rule::INHERIT_EXEC, inheritance::concatenate(heritage, base, rest, span)?)
        }
        Kind::New(class) => match class.opened().kind() {
            Kind::Class(this, row) => (rule::NEW_EXEC, term.with(Kind::Object(this.clone(), row.clone()))),
            _ => return Err(stuck::not_a_class(class, span)),
        },
        _ => return Err(stuck::duplication_without_self(span)),
    })
}

pub(crate) struct Computation {
    contexts: Vec<Context>,
    /// The redex, or with no contexts left the value.
    focus: Term,
    /// Stands in each context for the missing child.
    hole: Term,
    setting: Setting,
}

impl Computation {
    pub fn new(term: Term, setting: Setting) -> Computation {
        let mut computation =
            Computation { contexts: Vec::new(), hole: term.with(Kind::Unit), focus: term, setting };
        computation.refocus();
        computation
    }

    /// Climbs out of what is finished, then descends to the next redex.
    fn refocus(&mut self) {
        loop {
            // A class does not evaluate its attributes, so its body is finished as soon as it is a row.
            let is_finished = |focus: &Term, context: &Context| match context.parent {
                Kind::Class(..) => focus.is_row(),
                Kind::Inherit(..) if context.child == 1 => focus.is_row(),
                _ => focus.is_value(),
            };
            let Some(context) = self.contexts.pop_if(|context| is_finished(&self.focus, context)) else {
                break;
            };
            self.focus = context.plug(self.focus.clone());
        }
        while !self.focus.is_value()
            && let Some((rule, child)) = congruence(&self.focus, self.setting.order)
        {
            let (mut parent, span) = (self.focus.kind().clone(), self.focus.span());
            self.focus = std::mem::replace(parent.child_mut(child), self.hole.clone());
            self.contexts.push(Context { rule, parent, child, span });
        }
    }

    pub fn is_done(&self) -> bool {
        self.focus.is_value()
    }

    /// Takes one step, and returns its axiom.
    pub fn step(&mut self, budget: &mut Budget) -> Result<Rule> {
        let (rule, result) = axiom(&self.focus, &self.setting)?;
        budget.step()?;
        limits::admit_depth(self.contexts.len(), limits::RULE_DEPTH)?;
        self.focus = result;
        self.refocus();
        Ok(rule)
    }

    /// For each rule of the next step, from the root down, the part that it steps in.
    pub fn parts(&self) -> Vec<Term> {
        self.around(self.focus.clone())
    }

    /// The rules of the next step, from the root down, each with what its part steps to.
    pub fn into_results(self) -> Result<Vec<(Rule, Term)>> {
        let (rule, result) = axiom(&self.focus, &self.setting)?;
        Ok(self.path().into_iter().chain([rule]).zip(self.around(result)).collect())
    }

    fn around(&self, mut term: Term) -> Vec<Term> {
        let mut parts = vec![term.clone()];
        for context in self.contexts.iter().rev() {
            term = context.clone().plug(term);
            // The rule for a tuple or list is about all of it, the values at its start included.
            parts.pop_if(|_| context.rule.is_none());
            parts.push(term.clone());
        }
        parts.reverse();
        parts
    }

    /// The rules that lead from the root to the redex.
    pub fn path(&self) -> Vec<Rule> {
        self.contexts.iter().filter_map(|context| context.rule).collect()
    }

    /// The whole term, and the redex in it. The redex is a fresh node, since the same one may occur elsewhere.
    pub fn snapshot(&self) -> (Term, Option<Term>) {
        if self.is_done() {
            return (self.focus.clone(), None);
        }
        let focus = self.focus.with(self.focus.kind().clone());
        let whole =
            self.contexts.iter().rev().fold(focus.clone(), |term, context| context.clone().plug(term));
        (whole, Some(focus))
    }
}

pub(crate) fn evaluate(term: &Term, setting: Setting, budget: &mut Budget) -> Result<Term> {
    let mut computation = Computation::new(term.clone(), setting);
    while !computation.is_done() {
        computation.step(budget)?;
    }
    Ok(computation.focus)
}
