//! Checks one use of a big-step rule `e ⇓ v` in a written tree.
//!
//! Each rule is a function that reads like the rule on the page: it takes the premises in their order, and returns
//! the result that they lead to. That is then compared with the written one. The results come from the student's
//! premises and not from an engine, so a mistake in a premise is not counted a second time here.
//!
//! The comment on a rule lists its premises. `r` is a row, `ω` a row that is a value, `b` a class body, and `o` an
//! object that is a value.

use super::big_premises::{Evaluation, RuleUse, TermIfKnown};
use super::examiner::Examiner;
use super::judgement::Judgement;
use super::redexes::{start_search, substitute};
use crate::marking::{Checked, Premises, require};
use crate::objects::eval::rules::big as rule;
use crate::objects::eval::rules_beyond::{big as beyond, big_by_name as by_name};
use crate::objects::eval::{Order, axioms, congruence, lacks_cell};
use crate::objects::syntax::{Binder, Collection, Kind, Label, Spelling, Term, always_a_value};
use crate::proof::Rule;
use std::rc::Rc;

/// Checks that `conclusion` follows from `premises` by `rule`.
pub(super) fn check(
    examiner: &mut Examiner,
    rule: Rule,
    conclusion: &Evaluation,
    premises: &mut Premises<Judgement>,
) -> Checked {
    let store = Some(conclusion.before.store.clone());
    let mut rule_use = RuleUse { examiner, rule, conclusion, premises, store };
    let Some(result) = rule_use.result()? else { return Ok(()) };
    let mut wanted = conclusion.after.with(result);
    if let Some(store) = rule_use.store {
        wanted.store = store;
    }
    match examiner.configuration_difference(&wanted, &conclusion.after, Some(&conclusion.before.store)) {
        Some(difference) => Err(difference.fault(&format!("{} gives", rule.name()))),
        None => Ok(()),
    }
}

impl RuleUse<'_, '_, '_> {
    /// What the rule gives for the left side of the conclusion.
    fn result(&mut self) -> Checked<TermIfKnown> {
        let term = &self.conclusion.before.term;
        // (Val) `v ⇓ v`, and (Omega) `ω ⇓ ω`
        let rule_for_values = if term.is_body() { rule::OMEGA } else { rule::VAL };
        if term.is_value() && self.rule == rule_for_values {
            self.require_premises(0)?;
            return Ok(Some(term.clone()));
        }
        let opened = term.opened();
        match opened.kind() {
            Kind::App(function, argument) if self.rule == self.order().choose(rule::APP, by_name::APP) => {
                self.application(term, function, argument)
            }
            Kind::App(..) | Kind::Rec(..) | Kind::Coerce(..) | Kind::While(..) | Kind::Select { .. } => {
                self.after_small_step()
            }
            Kind::Let(x, bound, body) => self.local_definition(x, bound, body),
            Kind::Cond(spelling, test, yes, no) => self.conditional(*spelling, test, yes, no),
            Kind::Sequence(first, second) => self.sequence(first, second),
            Kind::Parts(collection, ..) => self.collection(term, *collection),
            Kind::Object(this, row) => self.object(opened, this, row),
            Kind::Val(attribute, value, rest) => self.attribute(term, attribute, value, rest),
            Kind::Method(method, body, rest) => self.method(term, method, body, rest),
            Kind::Send(receiver, message) => self.send(term, receiver, *message),
            Kind::Class(this, body) => self.class(opened, this, body),
            Kind::Inherit(_, base, rest) => self.inherit(term, base, rest),
            Kind::New(class) => self.instantiation(term, class),
            Kind::SetAttribute(..) | Kind::Duplicate(_) | Kind::Super(_) | always_a_value!() => {
                Err(self.misfit())
            }
        }
    }

    /// (Beta-V, Unfold, Coerce, While, Send-Attr, Send-Cell, Send-Skip, Send-Exec) take the small step of their
    /// name, and have one premise, which evaluates what that gives. (Op) and the other operators have none.
    fn after_small_step(&mut self) -> Checked<TermIfKnown> {
        let before = &self.conclusion.before;
        if congruence(&before.term, self.order()).is_some() {
            return Err(self.misfit());
        }
        let after = match self.examiner.reduction(before)? {
            Some(reduction) if reduction.rule.name() == self.rule.name() => reduction.after,
            _ => return Err(self.misfit()),
        };
        self.store = Some(after.store);
        if is_operation(&before.term) {
            self.require_premises(0)?;
            return Ok(Some(after.term));
        }
        self.require_premises(1)?;
        self.take_premise(&after.term)
    }

    /// (App) `e1 ⇓ v1`, `e2 ⇓ v2`, `v1 v2 ⇓ v`. By name, only an operator has its argument evaluated.
    fn application(&mut self, term: &Term, function: &Term, argument: &Term) -> Checked<TermIfKnown> {
        let is_by_value = self.order() == Order::ByValue;
        if is_by_value {
            self.require_premises(3)?;
        }
        let function = self.take_premise(function)?;
        let is_strict = match &function {
            Some(function) => self.order().is_strict_in(function),
            // A gap hides the function, so the number of premises has to tell.
            None => is_by_value || self.premises_left() > 1,
        };
        let argument = if is_strict { self.take_premise(argument)? } else { Some(argument.clone()) };
        match (function, argument) {
            (Some(function), Some(argument)) => self.take_premise(&term.with(Kind::App(function, argument))),
            _ => self.take_any_premise(),
        }
    }

    /// (Let) `e1 ⇓ v1`, `e2[v1/x] ⇓ v`. By name, the one premise is `e2[e1/x] ⇓ v`.
    fn local_definition(&mut self, x: &Binder, bound: &Term, body: &Term) -> Checked<TermIfKnown> {
        self.require_rule(self.order().choose(rule::LET, by_name::LET))?;
        let value = match self.order() {
            Order::ByValue => {
                self.require_premises(2)?;
                self.take_premise(bound)?
            }
            Order::ByName => {
                self.require_premises(1)?;
                Some(bound.clone())
            }
        };
        let Some(value) = value else { return self.take_any_premise() };
        match substitute(x, body, &value) {
            Some(body) => self.take_premise(&body),
            None => Err(self.unsuitable(&value, "a value that can stand for the variable")),
        }
    }

    /// (Cond-True) `e0 ⇓ true`, `e1 ⇓ v`, and (Cond-False) `e0 ⇓ false`, `e2 ⇓ v`
    fn conditional(
        &mut self,
        spelling: Spelling,
        test: &Term,
        yes: &Term,
        no: &Term,
    ) -> Checked<TermIfKnown> {
        // The rule that is being tried says what the condition has to be. Any rule but these two is a misfit.
        let condition = self.rule == axioms::conditional_rules(spelling, true).big;
        self.require_rule(axioms::conditional_rules(spelling, condition).big)?;
        // (Cond-1-False) has no premise for the `()` that stands for the missing branch.
        let has_branch = condition || spelling != Spelling::IfThen;
        self.require_premises(if has_branch { 2 } else { 1 })?;
        if let Some(value) = self.take_premise(test)?
            && !matches!(value.opened().kind(), Kind::Bool(truth) if *truth == condition)
        {
            return Err(self.unsuitable(&value, &format!("the condition to be `{condition}`")));
        }
        let branch = if condition { yes } else { no };
        if has_branch { self.take_premise(branch) } else { Ok(Some(branch.clone())) }
    }

    /// (Seq) `e1 ⇓ v1`, `e2 ⇓ v`
    fn sequence(&mut self, first: &Term, second: &Term) -> Checked<TermIfKnown> {
        self.require_rule(beyond::SEQ)?;
        self.require_premises(2)?;
        self.take_premise(first)?;
        self.take_premise(second)
    }

    /// (Tuple, List) `ei ⇓ vi` for each `i`
    fn collection(&mut self, term: &Term, collection: Collection) -> Checked<TermIfKnown> {
        self.require_rule(match collection {
            Collection::Tuple => beyond::TUPLE,
            Collection::List => beyond::LIST,
        })?;
        self.require_premises(term.parts().count())?;
        let mut values = Vec::new();
        for part in term.parts() {
            values.push(self.take_premise(part)?);
        }
        let all_values: Option<Vec<Term>> = values.into_iter().collect();
        Ok(all_values.map(|values| Term::collection(collection, values, term.span())))
    }

    /// (Object) `r ⇓ ω`
    fn object(&mut self, term: &Term, this: &Rc<Binder>, row: &Term) -> Checked<TermIfKnown> {
        self.require_rule(rule::OBJECT)?;
        self.require_premises(1)?;
        let row = self.take_premise(row)?;
        Ok(row.map(|row| term.with(Kind::Object(this.clone(), row))))
    }

    /// (Attr) `e ⇓ v`, `r ⇓ ω`. (Attr-Cell) also puts `v` into a new cell, before it goes on to `r`.
    fn attribute(
        &mut self,
        term: &Term,
        attribute: &Rc<Binder>,
        value: &Term,
        rest: &Term,
    ) -> Checked<TermIfKnown> {
        let needs_cell = lacks_cell(attribute, value);
        self.require_rule(if needs_cell { beyond::ATTR_CELL } else { rule::ATTR })?;
        self.require_premises(2)?;
        let value = match self.take_premise(value)? {
            Some(value) if needs_cell => self.allocate(&value)?,
            value => value,
        };
        let rest = self.take_premise(rest)?;
        let (Some(value), Some(rest)) = (value, rest) else { return Ok(None) };
        Ok(Some(term.with(Kind::Val(attribute.clone(), value, rest))))
    }

    /// (Method) `r ⇓ ω`
    fn method(&mut self, term: &Term, method: &Rc<Binder>, body: &Term, rest: &Term) -> Checked<TermIfKnown> {
        self.require_rule(rule::METHOD)?;
        self.require_premises(1)?;
        let rest = self.take_premise(rest)?;
        Ok(rest.map(|rest| term.with(Kind::Method(method.clone(), body.clone(), rest))))
    }

    /// (Send) `e ⇓ o`, `ω[o/self]#m ⇓ v`
    fn send(&mut self, term: &Term, receiver: &Term, message: Label) -> Checked<TermIfKnown> {
        self.require_rule(rule::SEND)?;
        self.require_premises(2)?;
        let Some(receiver) = self.take_premise(receiver)? else { return self.take_any_premise() };
        match start_search(term, &receiver, message) {
            Some(search) => self.take_premise(&search),
            None => Err(self.unsuitable(&receiver, "an object")),
        }
    }

    /// (Class) `b ⇓ r`, for a body that still has an `inherit`.
    fn class(&mut self, term: &Term, this: &Rc<Binder>, body: &Term) -> Checked<TermIfKnown> {
        self.require_rule(rule::CLASS)?;
        if body.is_row() {
            return Err(self.misfit());
        }
        self.require_premises(1)?;
        let row = self.take_premise(body)?;
        Ok(row.map(|row| term.with(Kind::Class(this.clone(), row))))
    }

    /// (Inherit) `b ⇓ r2`, `e ⇓ class (self) r1 end`. If `b` is a row already, its premise may be left out.
    fn inherit(&mut self, term: &Term, base: &Term, rest: &Term) -> Checked<TermIfKnown> {
        self.require_rule(rule::INHERIT)?;
        let row = if rest.is_row() {
            if self.has_premise_about_body() {
                self.require_premises(2)?;
                self.require_unchanged(rest)?;
            } else {
                self.require_premises(1)?;
            }
            Some(rest.clone())
        } else {
            self.require_premises(2)?;
            self.take_premise(rest)?
        };
        let class = self.take_premise(base)?;
        let (Some(class), Some(row)) = (class, row) else { return Ok(None) };
        let concatenated = self.examiner.inherited(term, &class, &row)?;
        Ok(Some(concatenated))
    }

    /// Takes the premise about the row of a class. Its attributes wait for `new`, so nothing may have changed.
    fn require_unchanged(&mut self, row: &Term) -> Checked {
        let unchanged = self.conclusion.before.with(row.clone());
        let Some(result) = self.take_premise(row)? else { return Ok(()) };
        let mut found = self.conclusion.before.with(result);
        found.store = self.store.clone().expect("a premise has given the store");
        let is_unchanged = self.examiner.mismatch(&unchanged, &found, Some(&unchanged.store)).is_none();
        require(is_unchanged, row.span(), || {
            "Inherit leaves a row and the store as they are; only New evaluates the attributes".into()
        })
    }

    /// (New) `e ⇓ class (self) r end`, `r ⇓ ω`
    fn instantiation(&mut self, term: &Term, class: &Term) -> Checked<TermIfKnown> {
        self.require_rule(rule::NEW)?;
        self.require_premises(2)?;
        let Some(class) = self.take_premise(class)? else {
            self.take_any_premise()?;
            return Ok(None);
        };
        let Kind::Class(this, row) = class.opened().kind() else {
            return Err(self.unsuitable(&class, "a class"));
        };
        let row = self.take_premise(row)?;
        Ok(row.map(|row| term.with(Kind::Object(this.clone(), row))))
    }
}

/// Whether `term` applies something other than a λ.
fn is_operation(term: &Term) -> bool {
    matches!(term.kind(), Kind::App(function, _) if !matches!(function.opened().kind(), Kind::Lambda(..)))
}
