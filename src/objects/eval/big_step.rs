//! The big-step semantics. A rule's last premise is a turn of a loop where it gives the rule's own result, so
//! that tail calls use no depth.

use super::rules::big as rule;
use super::{inheritance, primitive, stuck, substitution};
use crate::limits::{self, Budget};
use crate::objects::syntax::{Globals, Kind, Label, Operator, Printer, Term};
use crate::proof::{Formula, Recorder, Region};
use crate::source::{Result, Span};

pub(crate) struct Evaluator<'a> {
    budget: &'a mut Budget,
    recorder: &'a mut Recorder,
    globals: &'a Globals,
    depth: usize,
}

/// What is left of a rule after all but its last premise.
enum Rest {
    /// Nothing: this is the result.
    Done(Term),
    /// The result is that of this term.
    Tail(Term),
}

pub(crate) fn evaluate(
    term: &Term,
    budget: &mut Budget,
    recorder: &mut Recorder,
    globals: &Globals,
) -> Result<Term> {
    Evaluator { budget, recorder, globals, depth: 0 }.evaluate(term.clone())
}

impl Evaluator<'_> {
    /// `e ⇓ v`, `r ⇓ ω` or `b ⇓ r`
    ///
    /// The term is given away, so that a deep recursion does not keep the terms it has left behind.
    fn evaluate(&mut self, mut term: Term) -> Result<Term> {
        if term.is_value() && !self.recorder.is_on() {
            return Ok(term);
        }
        self.depth += 1;
        limits::admit_depth(self.depth, limits::RULE_DEPTH)?;
        let mut goals = 0;
        let value = limits::deep(|| {
            loop {
                goals += 1;
                self.begin(&term)?;
                match self.apply_rule(term)? {
                    Rest::Done(value) => return Ok(value),
                    Rest::Tail(next) => term = next,
                }
            }
        })?;
        self.conclude(goals, &value);
        self.depth -= 1;
        Ok(value)
    }

    #[inline(never)]
    fn begin(&mut self, term: &Term) -> Result<()> {
        self.recorder.begin(|| {
            let mut goal = Printer::for_judgement(self.globals).print(term);
            goal.text(" ⇓");
            goal
        });
        self.recorder.check_room()?;
        if term.is_value() { Ok(()) } else { self.budget.step() }
    }

    #[inline(never)]
    fn conclude(&mut self, goals: usize, value: &Term) {
        self.recorder.conclude(goals, || {
            let letter = match value.kind() {
                Kind::Object(..) => "o",
                Kind::Class(..) => "c",
                Kind::Val(..) | Kind::Method(..) => "r",
                _ => "f",
            };
            let printed = Printer::for_judgement(self.globals).print(value);
            let mut result = Formula::default();
            result.enclose(
                if matches!(value.kind(), Kind::Int(_)) { Region::Group } else { Region::Foldable(letter) },
                &printed,
            );
            result
        });
    }

    /// Each group of rules has a function of its own, which keeps the frames of deep recursions small.
    fn apply_rule(&mut self, term: Term) -> Result<Rest> {
        let span = term.span();
        match term.kind() {
            _ if term.is_value() => {
                let is_row = matches!(term.kind(), Kind::Empty | Kind::Val(..) | Kind::Method(..));
                self.recorder.by(if is_row { rule::OMEGA } else { rule::VAL });
                Ok(Rest::Done(term))
            }
            Kind::App(function, argument) if function.is_value() && argument.is_value() => {
                self.call(&term, function, argument)
            }
            Kind::App(function, argument) => {
                self.recorder.by(rule::APP);
                let (function, argument) = (function.clone(), argument.clone());
                drop(term);
                let function = self.evaluate(function)?;
                let argument = self.evaluate(argument)?;
                Ok(Rest::Tail(application(function, argument, span)))
            }
            Kind::Rec(_, body) => {
                self.recorder.by(rule::UNFOLD);
                substitution::for_variable(body, &term, span).map(Rest::Tail)
            }
            Kind::Let(_, bound, body) => {
                self.recorder.by(rule::LET);
                let (bound, body) = (bound.clone(), body.clone());
                drop(term);
                let value = self.evaluate(bound)?;
                substitution::for_variable(&body, &value, span).map(Rest::Tail)
            }
            Kind::Cond(_, test, yes, no) => {
                let test = self.evaluate(test.clone())?;
                let Kind::Bool(holds) = *test.opened().kind() else {
                    return Err(stuck::not_a_boolean(&test, span));
                };
                self.recorder.by(if holds { rule::COND_TRUE } else { rule::COND_FALSE });
                Ok(Rest::Tail(if holds { yes } else { no }.clone()))
            }
            Kind::Coerce(inner, _) => {
                self.recorder.by(rule::COERCE);
                Ok(Rest::Tail(inner.clone()))
            }
            Kind::Send(receiver, message) => self.send(&term, receiver, *message),
            Kind::Select { row, message, receiver } => self.select(&term, row, *message, receiver),
            Kind::Duplicate(_) => Err(stuck::duplication_without_self(span)),
            _ => self.construct(&term).map(Rest::Done),
        }
    }

    #[inline(never)]
    fn call(&mut self, term: &Term, function: &Term, argument: &Term) -> Result<Rest> {
        let (rule, rest) = match function.opened().kind() {
            Kind::App(op, left) => (rule::OP, Rest::Done(term.with(primitive::operate(op, left, argument)?))),
            Kind::Operator(Operator::Not) => {
                (rule::NOT, Rest::Done(term.with(primitive::negate(function, argument)?)))
            }
            Kind::Lambda(_, body) => {
                (rule::BETA_V, Rest::Tail(substitution::for_variable(body, argument, term.span())?))
            }
            _ => return Err(stuck::not_a_function(function, term.span())),
        };
        self.recorder.by(rule);
        Ok(rest)
    }

    #[inline(never)]
    fn send(&mut self, term: &Term, receiver: &Term, message: Label) -> Result<Rest> {
        self.recorder.by(rule::SEND);
        let receiver = self.evaluate(receiver.clone())?;
        let Kind::Object(_, row) = receiver.opened().kind() else {
            return Err(stuck::not_understood(&receiver, message));
        };
        let row = substitution::unfold_self(&receiver, row, term.span())?;
        Ok(Rest::Tail(term.with(Kind::Select { row, message, receiver })))
    }

    #[inline(never)]
    fn select(&mut self, term: &Term, row: &Term, message: Label, receiver: &Term) -> Result<Rest> {
        let search = |row| term.with(Kind::Select { row, message, receiver: receiver.clone() });
        let (rule, next) = match row.kind() {
            Kind::Val(_, value, rest) => (rule::SEND_ATTR, search(substitution::for_attribute(rest, value))),
            Kind::Method(method, _, rest) if method.name != message.name || rest.defines(message.name) => {
                (rule::SEND_SKIP, search(rest.clone()))
            }
            Kind::Method(_, body, _) => (rule::SEND_EXEC, body.clone()),
            _ => return Err(stuck::not_understood(receiver, message)),
        };
        self.recorder.by(rule);
        Ok(Rest::Tail(next))
    }

    /// The rules that build an object, a class or a row from the results of their premises.
    #[inline(never)]
    fn construct(&mut self, term: &Term) -> Result<Term> {
        Ok(term.with(match term.kind().clone() {
            Kind::Object(this, row) => {
                self.recorder.by(rule::OBJECT);
                Kind::Object(this, self.evaluate(row)?)
            }
            Kind::Val(attribute, value, rest) => {
                self.recorder.by(rule::ATTR);
                Kind::Val(attribute, self.evaluate(value)?, self.evaluate(rest)?)
            }
            Kind::Method(method, body, rest) => {
                self.recorder.by(rule::METHOD);
                Kind::Method(method, body, self.evaluate(rest)?)
            }
            Kind::Class(this, body) => {
                self.recorder.by(rule::CLASS);
                Kind::Class(this, self.evaluate(body)?)
            }
            Kind::Inherit(heritage, base, rest) => {
                self.recorder.by(rule::INHERIT);
                let rest = if rest.is_row() { rest } else { self.evaluate(rest)? };
                return inheritance::concatenate(&heritage, &self.evaluate(base)?, &rest, term.span());
            }
            Kind::New(class) => {
                self.recorder.by(rule::NEW);
                let class = self.evaluate(class)?;
                let Kind::Class(this, row) = class.opened().kind() else {
                    return Err(stuck::not_a_class(&class, term.span()));
                };
                Kind::Object(this.clone(), self.evaluate(row.clone())?)
            }
            _ => unreachable!("every other term is a value or has its rule in `apply_rule`"),
        }))
    }
}

#[inline(never)]
fn application(function: Term, argument: Term, span: Span) -> Term {
    Term::new(Kind::App(function, argument), span)
}
