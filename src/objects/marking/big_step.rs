//! The big steps `e ⇓ v`, with the store handed from each premise to the next.

use super::configuration::{Configuration, Store};
use super::examiner::Examiner;
use super::judgement::Judgement;
use super::small_step::{needs_cell, substitute, unfolded};
use crate::marking::{Checked, Fault, Machine, Miss, Premises, Reason, Transition, misfit, require};
use crate::objects::eval::Order;
use crate::objects::eval::rules::big as rule;
use crate::objects::eval::rules_beyond::{big as beyond, big_by_name as by_name};
use crate::objects::syntax::{Collection, Kind, Spelling, Term};
use crate::proof::Rule;

type Evaluation = Transition<Configuration>;

/// A term that a rule computes. `None` where a gap leaves it open.
type Known = Option<Term>;

/// One application of a rule.
struct Application<'x, 'e, 'a> {
    examiner: &'x mut Examiner<'e>,
    by: Rule,
    own: &'x Evaluation,
    premises: &'x mut Premises<'a, Judgement>,
    /// After the premises so far.
    store: Option<Store>,
}

fn as_evaluation(judgement: &Judgement) -> Option<&Evaluation> {
    if let Judgement::Evaluation(evaluation, _) = judgement { Some(evaluation) } else { None }
}

pub(super) fn check(
    examiner: &mut Examiner,
    by: Rule,
    own: &Evaluation,
    premises: &mut Premises<Judgement>,
) -> Checked {
    let mut application = Application { examiner, by, own, premises, store: Some(own.before.store.clone()) };
    let (result, store) = (application.result()?, application.store);
    let Some(result) = result else { return Ok(()) };
    let mut wanted = own.after.with(result);
    wanted.store = store.unwrap_or(wanted.store);
    let difference = examiner.difference(&wanted, &own.after, Some(&own.before));
    difference.map_or(Ok(()), |difference| Err(difference.fault(&format!("{} gives", by.name()))))
}

impl Application<'_, '_, '_> {
    fn count(&self, premises: usize) -> Checked {
        self.premises.count(premises, Some)
    }

    /// Takes the premise about `subject`, and returns its result.
    fn evaluate(&mut self, subject: Option<&Term>) -> Checked<Known> {
        let (examiner, by, store) = (&*self.examiner, self.by, &self.store);
        let place =
            subject.map(Term::span).filter(|place| self.own.place.covers(*place)).unwrap_or(self.own.place);
        let objection = |premise: &Evaluation| {
            let mut wanted = premise.before.with(subject?.clone());
            let about = || format!("about `{}`", examiner.term_text(&wanted.term));
            if let Some(difference) =
                examiner.configuration_difference(&wanted, &premise.before, Some(&wanted.store))
            {
                return Some(Miss::far(difference.in_premise(by, &about(), place)));
            }
            let store = store.clone().filter(|store| !store.is_empty() || !wanted.store.is_empty())?;
            let about = format!("{} with the store as it is by then", about());
            wanted.store = store;
            let difference =
                examiner.configuration_difference(&wanted, &premise.before, Some(&wanted.store))?;
            Some(Miss::near(difference.in_premise(by, &about, place)))
        };
        let premise = self.premises.take(as_evaluation, objection)?;
        if subject.is_none() {
            self.premises.note_unfounded();
        }
        self.store = premise.map(|premise| premise.after.store.clone());
        Ok(premise.map(|premise| premise.after.term.clone()))
    }

    /// The last premise is about what `next` makes of an earlier result.
    fn then(&mut self, earlier: Known, next: impl FnOnce(&Term) -> Known, need: &str) -> Checked<Known> {
        let subject =
            earlier.map(|value| next(&value).ok_or_else(|| self.unsuitable(&value, need))).transpose()?;
        self.evaluate(subject.as_ref())
    }

    fn unsuitable(&self, value: &Term, need: &str) -> Fault {
        let message = format!(
            "{} needs {need}, but your premise gives `{}`",
            self.by.name(),
            self.examiner.term_text(value)
        );
        Reason::Result.at(self.own.place, message)
    }

    fn result(&mut self) -> Checked<Known> {
        let (by, term) = (self.by, &self.own.before.term);
        let is_by_value = self.examiner.order == Order::ByValue;
        match term.opened().kind() {
            _ if by == if term.is_body() { rule::OMEGA } else { rule::VAL } && term.is_value() => {
                self.count(0).map(|()| Some(term.clone()))
            }
            Kind::App(function, argument) if by == self.examiner.by_order(rule::APP, by_name::APP) => {
                if is_by_value {
                    self.count(3)?;
                }
                let function = self.evaluate(Some(function))?;
                let is_strict = function
                    .as_ref()
                    .map_or(is_by_value || self.premises.left(Some).count() > 1, |function| {
                        self.examiner.order.is_strict_in(function)
                    });
                let argument =
                    if is_strict { self.evaluate(Some(argument))? } else { Some(argument.clone()) };
                self.evaluate(
                    function
                        .zip(argument)
                        .map(|(function, argument)| term.with(Kind::App(function, argument)))
                        .as_ref(),
                )
            }
            Kind::Let(x, bound, body) if by == self.examiner.by_order(rule::LET, by_name::LET) => {
                self.count(1 + usize::from(is_by_value))?;
                let value = if is_by_value { self.evaluate(Some(bound))? } else { Some(bound.clone()) };
                self.then(
                    value,
                    |value| substitute(x, body, value),
                    "a value that can stand for the variable",
                )
            }
            Kind::Cond(spelling, test, yes, no) => self.conditional(*spelling, [test, yes, no]),
            Kind::Sequence(first, second) if by == beyond::SEQ => self
                .count(2)
                .and_then(|()| self.evaluate(Some(first)))
                .and_then(|_| self.evaluate(Some(second))),
            Kind::Parts(collection, ..)
                if by == if *collection == Collection::Tuple { beyond::TUPLE } else { beyond::LIST } =>
            {
                self.count(term.parts().count())?;
                let values =
                    term.parts().map(|part| self.evaluate(Some(part))).collect::<Checked<Vec<Known>>>()?;
                let values: Option<Vec<Term>> = values.into_iter().collect();
                Ok(values.map(|values| Term::collection(*collection, values, term.span())))
            }
            Kind::Send(receiver, _) if by == rule::SEND => {
                let receiver = self.count(2).and_then(|()| self.evaluate(Some(receiver)))?;
                self.then(receiver, |receiver| unfolded(term, receiver), "an object")
            }
            Kind::App(..) | Kind::Rec(..) | Kind::Coerce(..) | Kind::While(..) | Kind::Select { .. } => {
                self.contraction()
            }
            _ => self.construction(term.opened()),
        }
    }

    /// The rules that take the small step of their name, and then evaluate what is left.
    fn contraction(&mut self) -> Checked<Known> {
        let (before, by) = (&self.own.before, self.by);
        let contraction = match self.examiner.congruence(&before.term) {
            None => self.examiner.contraction(before)?.filter(|(small, _)| small.name() == by.name()),
            Some(_) => None,
        };
        let (_, next) = contraction.ok_or_else(|| misfit(by, self.own.place))?;
        let is_operation = matches!(before.term.kind(), Kind::App(function, _) if !matches!(function.opened().kind(), Kind::Lambda(..)));
        self.count(usize::from(!is_operation))?;
        self.store = Some(next.store);
        if is_operation { Ok(Some(next.term)) } else { self.evaluate(Some(&next.term)) }
    }

    fn conditional(&mut self, spelling: Spelling, [test, yes, no]: [&Term; 3]) -> Checked<Known> {
        let has_else = spelling != Spelling::IfThen;
        let rules = if has_else {
            [rule::COND_FALSE, rule::COND_TRUE]
        } else {
            [beyond::COND_1_FALSE, beyond::COND_1_TRUE]
        };
        let holds =
            rules.iter().position(|rule| *rule == self.by).ok_or_else(|| misfit(self.by, self.own.place))?
                == 1;
        self.count(1 + usize::from(holds || has_else))?;
        match self.evaluate(Some(test))? {
            Some(value) if !matches!(value.opened().kind(), Kind::Bool(truth) if *truth == holds) => {
                Err(self.unsuitable(&value, &format!("the condition to be `{holds}`")))
            }
            _ if holds || has_else => self.evaluate(Some(if holds { yes } else { no })),
            _ => Ok(Some(no.clone())),
        }
    }

    /// The rules that build an object, a class or a row.
    fn construction(&mut self, term: &Term) -> Checked<Known> {
        let (by, node) = (self.by, |kind| term.with(kind));
        Ok(match term.kind().clone() {
            Kind::Object(this, row) if by == rule::OBJECT => self
                .count(1)
                .and_then(|()| self.evaluate(Some(&row)))?
                .map(|row| node(Kind::Object(this, row))),
            Kind::Class(this, body) if by == rule::CLASS && !body.is_row() => self
                .count(1)
                .and_then(|()| self.evaluate(Some(&body)))?
                .map(|row| node(Kind::Class(this, row))),
            Kind::Method(method, body, rest) if by == rule::METHOD => self
                .count(1)
                .and_then(|()| self.evaluate(Some(&rest)))?
                .map(|rest| node(Kind::Method(method, body, rest))),
            Kind::Val(attribute, value, rest)
                if by == if needs_cell(&attribute, &value) { beyond::ATTR_CELL } else { rule::ATTR } =>
            {
                self.count(2)?;
                let value = match self.evaluate(Some(&value))? {
                    Some(value) if by == beyond::ATTR_CELL => self.allocate(&value)?,
                    value => value,
                };
                value
                    .zip(self.evaluate(Some(&rest))?)
                    .map(|(value, rest)| node(Kind::Val(attribute, value, rest)))
            }
            Kind::Inherit(_, base, rest) if by == rule::INHERIT => {
                let is_written = !rest.is_row()
                    || self.premises.left(as_evaluation).any(|premise| premise.before.term.is_body());
                self.count(1 + usize::from(is_written))?;
                if rest.is_row() && is_written {
                    self.keep_row(&rest)?;
                }
                let rest = if rest.is_row() { Some(rest) } else { self.evaluate(Some(&rest))? };
                self.evaluate(Some(&base))?
                    .zip(rest)
                    .map(|(class, rest)| self.examiner.inherited(term, &class, &rest))
                    .transpose()?
            }
            Kind::New(class) if by == rule::NEW => {
                let class = self.count(2).and_then(|()| self.evaluate(Some(&class)))?;
                let parts = |class: &Term| match class.opened().kind() {
                    Kind::Class(this, row) => Some((this.clone(), row.clone())),
                    _ => None,
                };
                let row = self.then(class.clone(), |class| Some(parts(class)?.1), "a class")?;
                class.as_ref().and_then(parts).zip(row).map(|((this, _), row)| node(Kind::Object(this, row)))
            }
            _ => return Err(misfit(by, self.own.place)),
        })
    }

    /// Takes the premise about the row of a class. Its attributes wait for `new`, so nothing may have changed.
    fn keep_row(&mut self, row: &Term) -> Checked {
        let unchanged = self.own.before.with(row.clone());
        let Some(result) = self.evaluate(Some(row))? else { return Ok(()) };
        let mut found = self.own.before.with(result);
        found.store = self.store.clone().expect("a premise has given the store");
        require(
            self.examiner.mismatch(&unchanged, &found, Some(&unchanged.store)).is_none(),
            row.span(),
            || "Inherit leaves a row and the store as they are; only New evaluates the attributes".into(),
        )
    }

    /// Puts `value` into a new cell, under the name that the next premise has for it.
    fn allocate(&mut self, value: &Term) -> Checked<Known> {
        require(value.is_substitutable(), self.own.place, || {
            "a cell cannot hold an attribute or self".into()
        })?;
        let Some(store) = self.store.clone() else { return Ok(None) };
        let written = self.premises.left(as_evaluation).flat_map(|premise| premise.before.store.values());
        let mut new = written
            .filter(|(cell, _)| !store.contains_key(&cell.id()) && self.examiner.cells.is_of_work(cell.id()));
        let location = new.next().map(|(location, _)| location.clone());
        drop(new);
        let location = location.unwrap_or_else(|| self.examiner.new_cell(&store));
        let mut state = self.own.before.clone();
        state.store = store;
        self.store = Some(state.storing(&location, value).store);
        Ok(Some(value.with(Kind::Cell(location))))
    }
}
