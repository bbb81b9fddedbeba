//! The big-step semantics. A rule's last premise is a turn of a loop where it gives the rule's own result, so
//! that tail calls use no depth.

use super::rules::big as rule;
use super::rules_beyond::{big as beyond, big_by_name as by_name};
use super::{Order, inheritance, primitive, state, stuck, substitution};
use crate::limits::{self, Budget};
use crate::objects::syntax::{Collection, Globals, Kind, Label, Printer, Spelling, Term};
use crate::objects::value;
use crate::proof::{Formula, Recorder, Region, Rule};
use crate::source::{Result, Span};

pub(crate) struct Evaluator<'a> {
    budget: &'a mut Budget,
    recorder: &'a mut Recorder,
    globals: &'a Globals,
    order: Order,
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
    order: Order,
    budget: &mut Budget,
    recorder: &mut Recorder,
    globals: &Globals,
) -> Result<Term> {
    Evaluator { budget, recorder, globals, order, depth: 0 }.evaluate(term.clone())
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
            let mut goal = configuration(Printer::for_judgement(self.globals).print(term), self.globals);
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
            configuration(result, self.globals)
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
            Kind::App(function, argument)
                if function.is_value() && (argument.is_value() || !self.order.is_strict_in(function)) =>
            {
                self.call(&term, function, argument)
            }
            Kind::App(function, argument) => {
                self.by(rule::APP, by_name::APP);
                let (function, argument) = (function.clone(), argument.clone());
                drop(term);
                let function = self.evaluate(function)?;
                let argument =
                    if self.order.is_strict_in(&function) { self.evaluate(argument)? } else { argument };
                Ok(Rest::Tail(application(function, argument, span)))
            }
            Kind::Rec(x, body) => {
                self.recorder.by(rule::UNFOLD);
                substitution::for_variable(x, body, &term, span).map(Rest::Tail)
            }
            Kind::Let(x, bound, body) => {
                self.by(rule::LET, by_name::LET);
                let (x, bound, body) = (x.clone(), bound.clone(), body.clone());
                drop(term);
                let value = if self.order == Order::ByValue { self.evaluate(bound)? } else { bound };
                substitution::for_variable(&x, &body, &value, span).map(Rest::Tail)
            }
            Kind::Cond(spelling, test, yes, no) => {
                let test = self.evaluate(test.clone())?;
                let Kind::Bool(holds) = *test.opened().kind() else {
                    return Err(stuck::not_a_boolean(&test, span));
                };
                let (rule, rest) = match (holds, spelling) {
                    (true, Spelling::IfThen) => (beyond::COND_1_TRUE, Rest::Tail(yes.clone())),
                    (false, Spelling::IfThen) => (beyond::COND_1_FALSE, Rest::Done(no.clone())),
                    (true, _) => (rule::COND_TRUE, Rest::Tail(yes.clone())),
                    (false, _) => (rule::COND_FALSE, Rest::Tail(no.clone())),
                };
                self.recorder.by(rule);
                Ok(rest)
            }
            Kind::Parts(..) | Kind::Sequence(..) | Kind::While(..) | Kind::SetAttribute(..) => {
                self.data_or_state(&term)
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

    fn by(&mut self, by_value: Rule, by_name: Rule) {
        self.recorder.by(if self.order == Order::ByValue { by_value } else { by_name });
    }

    #[inline(never)]
    fn call(&mut self, term: &Term, function: &Term, argument: &Term) -> Result<Rest> {
        if let Kind::Lambda(x, body) = function.opened().kind() {
            let body = substitution::for_variable(x, body, argument, term.span())?;
            self.by(rule::BETA_V, by_name::BETA);
            return Ok(Rest::Tail(body));
        }
        let applied = primitive::apply(term, function, argument, &self.globals.store)?;
        self.recorder.by(applied.big);
        Ok(Rest::Done(applied.result))
    }

    #[inline(never)]
    fn data_or_state(&mut self, term: &Term) -> Result<Rest> {
        match term.kind() {
            Kind::Parts(collection, ..) => {
                self.recorder.by(if *collection == Collection::Tuple { beyond::TUPLE } else { beyond::LIST });
                let values = term.parts().map(|part| self.evaluate(part.clone())).collect::<Result<_>>()?;
                Ok(Rest::Done(Term::collection(*collection, values, term.span())))
            }
            Kind::Sequence(first, second) => {
                self.recorder.by(beyond::SEQ);
                self.evaluate(first.clone()).map(|_| Rest::Tail(second.clone()))
            }
            Kind::While(test, body) => {
                self.recorder.by(beyond::WHILE);
                Ok(Rest::Tail(state::unrolled(term, test, body)))
            }
            _ => Err(stuck::not_mutable(term.span())),
        }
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
            Kind::Val(attribute, value, rest) => (
                if attribute.is_mutable { beyond::SEND_CELL } else { rule::SEND_ATTR },
                search(substitution::for_attribute(rest, value)),
            ),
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
            Kind::Val(attribute, value, rest) if state::lacks_cell(&attribute, &value) => {
                self.recorder.by(beyond::ATTR_CELL);
                let cell = state::new_cell(&self.evaluate(value)?, &rest, &self.globals.store, term.span())?;
                Kind::Val(attribute, cell, self.evaluate(rest)?)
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

fn configuration(term: Formula, globals: &Globals) -> Formula {
    value::shown_store(globals, limits::PRINTED_CHARACTERS).around(term)
}

#[inline(never)]
fn application(function: Term, argument: Term, span: Span) -> Term {
    Term::new(Kind::App(function, argument), span)
}
