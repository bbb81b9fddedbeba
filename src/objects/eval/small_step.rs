//! The small-step semantics: a term is rewritten, one redex at a time, until it is a value.
//!
//! The engine does not search the whole term for each redex. It keeps the redex as its *focus*, and a stack of the
//! *contexts* around it. For `f (1 + 2) 4`, the focus is `1 + 2` and the contexts are `□ 4` and `f □`. The next
//! redex is usually near the last, so a step costs what it changes, and the stack lists the rules that lead to it.

use super::congruence::{Congruence, congruence, is_finished};
use super::rules::small as rule;
use super::rules_beyond::{small as beyond, small_by_name as by_name};
use super::{Order, Store, axioms, inheritance, mutable_attributes, primitive, stuck, substitution};
use crate::limits::{self, Budget};
use crate::objects::syntax::{Kind, Term, always_a_value};
use crate::proof::Rule;
use crate::source::{Result, Span};
use std::rc::Rc;

/// What a term is evaluated in.
#[derive(Clone)]
pub(crate) struct Setting {
    pub store: Rc<Store>,
    pub order: Order,
}

pub(crate) fn evaluate(term: &Term, setting: Setting, budget: &mut Budget) -> Result<Term> {
    let mut computation = Computation::new(term.clone(), setting);
    while !computation.is_done() {
        computation.step(budget)?;
    }
    Ok(computation.focus)
}

/// An axiom, and what the redex steps to by it.
struct Step {
    rule: Rule,
    result: Term,
}

impl Step {
    #[inline]
    fn by(rule: Rule, result: Term) -> Result<Step> {
        Ok(Step { rule, result })
    }
}

/// The step of a redex, which is a term that is no value and that no congruence steps inside.
fn axiom(redex: &Term, setting: &Setting) -> Result<Step> {
    let Setting { store, order } = setting;
    let span = redex.span();
    match redex.kind() {
        Kind::App(function, argument) => {
            if let Kind::Lambda(x, body) = function.opened().kind() {
                let result = substitution::for_variable(x, body, argument, span)?;
                return Step::by(order.choose(rule::BETA_V, by_name::BETA), result);
            }
            // (Op) and the rules of the other operators.
            let applied = primitive::apply(redex, function, argument, store)?;
            Step::by(applied.rules.small, applied.result)
        }
        Kind::Rec(x, body) => {
            let result = substitution::for_variable(x, body, redex, span)?;
            Step::by(rule::UNFOLD, result)
        }
        Kind::Let(x, value, body) => {
            let result = substitution::for_variable(x, body, value, span)?;
            Step::by(order.choose(rule::LET_EXEC, by_name::LET_EXEC), result)
        }
        Kind::Cond(spelling, test, yes, no) => match axioms::take_branch(*spelling, test, yes, no) {
            Some(branch) => Step::by(branch.rules.small, branch.result),
            None => Err(stuck::not_a_boolean(test, span)),
        },
        Kind::Coerce(inner, _) => Step::by(rule::COERCE, inner.clone()),
        Kind::Sequence(_, second) => Step::by(beyond::SEQ_EXEC, second.clone()),
        Kind::While(test, body) => Step::by(beyond::WHILE, axioms::unroll_loop(redex, test, body)),
        Kind::Val(attribute, value, rest) => {
            let cell = mutable_attributes::new_cell(value, rest, store, span)?;
            Step::by(beyond::ATTR_CELL, redex.with(Kind::Val(attribute.clone(), cell, rest.clone())))
        }
        Kind::Send(receiver, message) => {
            let search = axioms::start_search(redex, receiver, *message)?;
            Step::by(rule::SEND_UNFOLD, search)
        }
        Kind::Select { row, message, receiver } => {
            match axioms::continue_search(redex, row, *message, receiver) {
                Some(next) => Step::by(next.rules.small, next.result),
                None => Err(stuck::not_understood(receiver, *message)),
            }
        }
        Kind::Inherit(heritage, base, rest) => {
            let row = inheritance::concatenate(heritage, base, rest, span)?;
            Step::by(rule::INHERIT_EXEC, row)
        }
        Kind::New(class) => match class.opened().kind() {
            Kind::Class(this, row) => {
                Step::by(rule::NEW_EXEC, redex.with(Kind::Object(this.clone(), row.clone())))
            }
            _ => Err(stuck::not_a_class(class, span)),
        },

        // These are replaced before their method runs, so one that is left has no meaning.
        Kind::SetAttribute(..) => Err(stuck::not_mutable(span)),
        Kind::Duplicate(_) | Kind::Super(_) => Err(stuck::duplication_without_self(span)),

        Kind::Parts(..) | Kind::Object(..) | Kind::Class(..) | Kind::Method(..) => {
            unreachable!("a congruence steps inside this until it is a value")
        }
        always_a_value!() => unreachable!("a value is no redex"),
    }
}

/// A node around the focus, and the rule that steps inside it.
#[derive(Clone)]
struct Context {
    congruence: Congruence,
    /// The node without the child that takes the step, so that a deep recursion does not keep its old terms.
    parent: Kind,
    span: Span,
}

impl Context {
    /// The node, with `child` in its hole.
    fn plug(mut self, child: Term) -> Term {
        *self.parent.child_mut(self.congruence.child) = child;
        Term::new(self.parent, self.span)
    }

    fn is_finished_by(&self, child: &Term) -> bool {
        is_finished(&self.parent, self.congruence.child, child)
    }

    /// Whether it only leads past a value in a tuple or list, to the elements after it. On paper that takes no rule
    /// of its own.
    fn skips_an_element(&self) -> bool {
        matches!(self.parent, Kind::Parts(..)) && self.congruence.child == 1
    }
}

/// A term on its way to a value.
pub(crate) struct Computation {
    /// From the root down to the focus.
    contexts: Vec<Context>,
    /// The redex, or with no contexts left the value.
    focus: Term,
    /// Stands in each context for the missing child.
    hole: Term,
    setting: Setting,
}

impl Computation {
    pub fn new(term: Term, setting: Setting) -> Computation {
        let hole = term.with(Kind::Unit);
        let mut computation = Computation { contexts: Vec::new(), focus: term, hole, setting };
        computation.refocus();
        computation
    }

    /// Climbs out of what is finished, and then descends to the next redex.
    fn refocus(&mut self) {
        while let Some(context) = self.contexts.pop_if(|context| context.is_finished_by(&self.focus)) {
            self.focus = context.plug(self.focus.clone());
        }
        while let Some(congruence) = congruence(&self.focus, self.setting.order) {
            let mut parent = self.focus.kind().clone();
            let span = self.focus.span();
            self.focus = std::mem::replace(parent.child_mut(congruence.child), self.hole.clone());
            self.contexts.push(Context { congruence, parent, span });
        }
    }

    pub fn is_done(&self) -> bool {
        self.focus.is_value()
    }

    /// Takes one step, and returns its axiom.
    pub fn step(&mut self, budget: &mut Budget) -> Result<Rule> {
        let step = axiom(&self.focus, &self.setting)?;
        budget.step()?;
        limits::admit_depth(self.contexts.len(), limits::RULE_DEPTH)?;
        self.focus = step.result;
        self.refocus();
        Ok(step.rule)
    }

    /// The congruences that lead from the root to the redex.
    pub fn path(&self) -> Vec<Rule> {
        let with_rules = self.contexts.iter().filter(|context| !context.skips_an_element());
        with_rules.map(|context| context.congruence.rule).collect()
    }

    /// For each rule of the next step, from the root down, the part of the term that it is about. For
    /// `f (1 + 2) 4`, these are the whole, `f (1 + 2)` and `1 + 2`.
    pub fn parts(&self) -> Vec<Term> {
        self.parts_around(self.focus.clone())
    }

    /// Takes the next step. Returns its rules from the root down, each with what its part of the term has become.
    pub fn into_results(self) -> Result<Vec<(Rule, Term)>> {
        let step = axiom(&self.focus, &self.setting)?;
        let mut rules = self.path();
        rules.push(step.rule);
        Ok(rules.into_iter().zip(self.parts_around(step.result)).collect())
    }

    /// As [`Computation::parts`], with `term` in the place of the focus.
    fn parts_around(&self, mut term: Term) -> Vec<Term> {
        let mut parts = vec![term.clone()];
        for context in self.contexts.iter().rev() {
            term = context.clone().plug(term);
            // The rule for a tuple or list is about all of it, the values at its start included.
            if context.skips_an_element() {
                parts.pop();
            }
            parts.push(term.clone());
        }
        parts.reverse();
        parts
    }

    /// The whole term, and the redex in it unless it is a value.
    pub fn snapshot(&self) -> (Term, Option<Term>) {
        if self.is_done() {
            return (self.focus.clone(), None);
        }
        // The redex gets a node of its own, since the same node may occur elsewhere and is not to be marked there.
        let redex = self.focus.with(self.focus.kind().clone());
        let mut whole = redex.clone();
        for context in self.contexts.iter().rev() {
            whole = context.clone().plug(whole);
        }
        (whole, Some(redex))
    }
}
