//! The big-step semantics: `e ⇓ v` says that the term `e` evaluates to the value `v`.
//!
//! Each rule is a function, which evaluates the premises in their order. Often the last premise gives the result
//! of the whole rule, as `e1 ⇓ v` does in Cond-True. That premise is handed back to a loop and not evaluated by a
//! call, so that a tail call in the program uses no depth.
//!
//! The comment on a rule lists its premises. `r` is a row, `ω` a row that is a value, `b` a class body, and `o` an
//! object that is a value.
//!
//! A deep recursion in the program is a deep recursion here. So the rarer rules are never inlined, which keeps
//! the frames of the common ones small.

use super::rules::big as rule;
use super::rules_beyond::{big as beyond, big_by_name as by_name};
use super::{Order, axioms, inheritance, mutable_attributes, primitive, stuck, substitution};
use crate::limits::{self, Budget};
use crate::objects::syntax::{
    Binder, Collection, Globals, Heritage, Kind, Label, Printer, Spelling, Term, always_a_value,
};
use crate::objects::value;
use crate::proof::{Formula, Recorder, Region};
use crate::source::{Result, Span};
use std::rc::Rc;

pub(crate) fn evaluate(
    term: &Term,
    order: Order,
    budget: &mut Budget,
    recorder: &mut Recorder,
    globals: &Globals,
) -> Result<Term> {
    Evaluator { budget, recorder, globals, order, depth: 0 }.evaluate(term.clone())
}

struct Evaluator<'a> {
    budget: &'a mut Budget,
    /// Writes down the derivation, if one has been asked for.
    recorder: &'a mut Recorder,
    globals: &'a Globals,
    order: Order,
    /// How many evaluations are waiting for the result of a premise.
    depth: usize,
}

/// How far a rule has got when its function returns.
enum Progress {
    /// It is finished, and this is its result.
    Done(Term),
    /// Only its last premise is left, which evaluates this term and gives the result.
    Tail(Term),
}

impl Evaluator<'_> {
    /// `e ⇓ v`, `r ⇓ ω` or `b ⇓ r`
    ///
    /// This takes the term by value, so that it can be freed early. Otherwise each level of a deep recursion would keep
    /// its term in memory.
    fn evaluate(&mut self, mut term: Term) -> Result<Term> {
        if term.is_value() && !self.recorder.is_on() {
            return Ok(term);
        }
        self.depth += 1;
        limits::admit_depth(self.depth, limits::RULE_DEPTH)?;
        // Each turn of the loop opens a goal, and the one value concludes them all.
        let mut goals = 0;
        let value = limits::deep(|| {
            loop {
                goals += 1;
                self.begin_goal(&term)?;
                match self.apply_rule(term)? {
                    Progress::Done(value) => return Ok(value),
                    Progress::Tail(next) => term = next,
                }
            }
        })?;
        self.conclude_goals(goals, &value);
        self.depth -= 1;
        Ok(value)
    }

    /// Finds the rule for `term`, and evaluates its premises, except for one that it leaves as a [`Progress::Tail`].
    fn apply_rule(&mut self, term: Term) -> Result<Progress> {
        if term.is_value() {
            // (Val) `v ⇓ v`, and (Omega) `ω ⇓ ω`
            let is_row = matches!(term.kind(), Kind::Empty | Kind::Val(..) | Kind::Method(..));
            self.recorder.by(if is_row { rule::OMEGA } else { rule::VAL });
            return Ok(Progress::Done(term));
        }
        let span = term.span();
        match term.kind() {
            Kind::App(function, argument) if self.is_ready_to_call(function, argument) => {
                self.call(&term, function, argument)
            }
            Kind::App(function, argument) => {
                let function = function.clone();
                let argument = argument.clone();
                // The premises may recurse deeply, so the node is freed before them. Let does the same.
                drop(term);
                self.application(function, argument, span)
            }
            Kind::Let(x, bound, body) => {
                let x = x.clone();
                let bound = bound.clone();
                let body = body.clone();
                drop(term);
                self.local_definition(&x, bound, &body, span)
            }
            // (Unfold) `e[rec x. e/x] ⇓ v`
            Kind::Rec(x, body) => {
                self.recorder.by(rule::UNFOLD);
                substitution::for_variable(x, body, &term, span).map(Progress::Tail)
            }
            // (Coerce) `e ⇓ v`
            Kind::Coerce(inner, _) => {
                self.recorder.by(rule::COERCE);
                Ok(Progress::Tail(inner.clone()))
            }
            Kind::Cond(spelling, test, yes, no) => self.conditional(*spelling, test, yes, no, span),
            Kind::Parts(collection, ..) => self.collection(&term, *collection),
            Kind::Sequence(first, second) => self.sequence(first, second),
            Kind::While(test, body) => self.while_loop(&term, test, body),
            Kind::Object(this, row) => self.object(&term, this, row),
            Kind::Val(attribute, value, rest) => self.attribute(&term, attribute, value, rest),
            Kind::Method(method, body, rest) => self.method(&term, method, body, rest),
            Kind::Send(receiver, message) => self.send(&term, receiver, *message),
            Kind::Select { row, message, receiver } => self.search(&term, row, *message, receiver),
            Kind::Class(this, body) => self.class(&term, this, body),
            Kind::Inherit(heritage, base, rest) => self.inherit(&term, heritage, base, rest),
            Kind::New(class) => self.instantiation(&term, class),
            // These are replaced before their method runs, so one that is left has no meaning.
            Kind::SetAttribute(..) => Err(stuck::not_mutable(span)),
            Kind::Duplicate(_) | Kind::Super(_) => Err(stuck::duplication_without_self(span)),
            always_a_value!() => unreachable!("Val and Omega are for the values"),
        }
    }

    #[inline(always)]
    fn is_ready_to_call(&self, function: &Term, argument: &Term) -> bool {
        function.is_value() && (argument.is_value() || !self.order.is_strict_in(function))
    }

    /// (Beta-V) `e[v/x] ⇓ v'`, or else (Op) and the rules of the other operators, which have no premise.
    #[inline(never)]
    fn call(&mut self, term: &Term, function: &Term, argument: &Term) -> Result<Progress> {
        if let Kind::Lambda(x, body) = function.opened().kind() {
            let body = substitution::for_variable(x, body, argument, term.span())?;
            self.recorder.by(self.order.choose(rule::BETA_V, by_name::BETA));
            return Ok(Progress::Tail(body));
        }
        let applied = primitive::apply(term, function, argument, &self.globals.store)?;
        self.recorder.by(applied.rules.big);
        Ok(Progress::Done(applied.result))
    }

    /// (App) `e1 ⇓ v1`, `e2 ⇓ v2`, `v1 v2 ⇓ v`
    #[inline(always)]
    fn application(&mut self, function: Term, argument: Term, span: Span) -> Result<Progress> {
        self.recorder.by(self.order.choose(rule::APP, by_name::APP));
        let function = self.evaluate(function)?;
        let argument = if self.order.is_strict_in(&function) { self.evaluate(argument)? } else { argument };
        Ok(Progress::Tail(application_of(function, argument, span)))
    }

    /// (Let) `e1 ⇓ v1`, `e2[v1/x] ⇓ v`
    #[inline(always)]
    fn local_definition(&mut self, x: &Binder, bound: Term, body: &Term, span: Span) -> Result<Progress> {
        self.recorder.by(self.order.choose(rule::LET, by_name::LET));
        let value = if self.order == Order::ByValue { self.evaluate(bound)? } else { bound };
        substitution::for_variable(x, body, &value, span).map(Progress::Tail)
    }

    /// (Cond-True) `e0 ⇓ true`, `e1 ⇓ v`, and (Cond-False) `e0 ⇓ false`, `e2 ⇓ v`
    #[inline(always)]
    fn conditional(
        &mut self,
        spelling: Spelling,
        test: &Term,
        yes: &Term,
        no: &Term,
        span: Span,
    ) -> Result<Progress> {
        let test = self.evaluate(test.clone())?;
        let Kind::Bool(condition) = *test.opened().kind() else {
            return Err(stuck::not_a_boolean(&test, span));
        };
        self.recorder.by(axioms::conditional_rules(spelling, condition).big);
        if condition {
            Ok(Progress::Tail(yes.clone()))
        } else if spelling == Spelling::IfThen {
            // (Cond-1-False) has no premise for the `()` that stands for the missing branch.
            Ok(Progress::Done(no.clone()))
        } else {
            Ok(Progress::Tail(no.clone()))
        }
    }

    /// (Tuple, List) `ei ⇓ vi` for each `i`
    #[inline(never)]
    fn collection(&mut self, term: &Term, collection: Collection) -> Result<Progress> {
        self.recorder.by(match collection {
            Collection::Tuple => beyond::TUPLE,
            Collection::List => beyond::LIST,
        });
        let mut values = Vec::new();
        for part in term.parts() {
            values.push(self.evaluate(part.clone())?);
        }
        Ok(Progress::Done(Term::collection(collection, values, term.span())))
    }

    /// (Seq) `e1 ⇓ v1`, `e2 ⇓ v`
    #[inline(never)]
    fn sequence(&mut self, first: &Term, second: &Term) -> Result<Progress> {
        self.recorder.by(beyond::SEQ);
        self.evaluate(first.clone())?;
        Ok(Progress::Tail(second.clone()))
    }

    /// (While) `if e1 then (e2; while e1 do e2) ⇓ v`
    #[inline(never)]
    fn while_loop(&mut self, term: &Term, test: &Term, body: &Term) -> Result<Progress> {
        self.recorder.by(beyond::WHILE);
        Ok(Progress::Tail(axioms::unroll_loop(term, test, body)))
    }

    /// (Object) `r ⇓ ω`
    #[inline(never)]
    fn object(&mut self, term: &Term, this: &Rc<Binder>, row: &Term) -> Result<Progress> {
        self.recorder.by(rule::OBJECT);
        let row = self.evaluate(row.clone())?;
        Ok(Progress::Done(term.with(Kind::Object(this.clone(), row))))
    }

    /// (Attr) `e ⇓ v`, `r ⇓ ω`. (Attr-Cell) also puts `v` into a new cell, before it goes on to `r`.
    #[inline(never)]
    fn attribute(
        &mut self,
        term: &Term,
        attribute: &Rc<Binder>,
        value: &Term,
        rest: &Term,
    ) -> Result<Progress> {
        let needs_cell = mutable_attributes::lacks_cell(attribute, value);
        self.recorder.by(if needs_cell { beyond::ATTR_CELL } else { rule::ATTR });
        let mut value = self.evaluate(value.clone())?;
        if needs_cell {
            value = mutable_attributes::new_cell(&value, rest, &self.globals.store, term.span())?;
        }
        let rest = self.evaluate(rest.clone())?;
        Ok(Progress::Done(term.with(Kind::Val(attribute.clone(), value, rest))))
    }

    /// (Method) `r ⇓ ω`
    #[inline(never)]
    fn method(&mut self, term: &Term, method: &Rc<Binder>, body: &Term, rest: &Term) -> Result<Progress> {
        self.recorder.by(rule::METHOD);
        let rest = self.evaluate(rest.clone())?;
        Ok(Progress::Done(term.with(Kind::Method(method.clone(), body.clone(), rest))))
    }

    /// (Send) `e ⇓ o`, `ω[o/self]#m ⇓ v`
    #[inline(never)]
    fn send(&mut self, term: &Term, receiver: &Term, message: Label) -> Result<Progress> {
        self.recorder.by(rule::SEND);
        let receiver = self.evaluate(receiver.clone())?;
        axioms::start_search(term, &receiver, message).map(Progress::Tail)
    }

    /// (Send-Attr, Send-Cell, Send-Skip, Send-Exec) each evaluates what the small step of its name gives.
    #[inline(never)]
    fn search(&mut self, term: &Term, row: &Term, message: Label, receiver: &Term) -> Result<Progress> {
        let Some(next) = axioms::continue_search(term, row, message, receiver) else {
            return Err(stuck::not_understood(receiver, message));
        };
        self.recorder.by(next.rules.big);
        Ok(Progress::Tail(next.result))
    }

    /// (Class) `b ⇓ r`
    #[inline(never)]
    fn class(&mut self, term: &Term, this: &Rc<Binder>, body: &Term) -> Result<Progress> {
        self.recorder.by(rule::CLASS);
        let row = self.evaluate(body.clone())?;
        Ok(Progress::Done(term.with(Kind::Class(this.clone(), row))))
    }

    /// (Inherit) `b ⇓ r2`, `e ⇓ class (self) r1 end`
    #[inline(never)]
    fn inherit(&mut self, term: &Term, heritage: &Heritage, base: &Term, rest: &Term) -> Result<Progress> {
        self.recorder.by(rule::INHERIT);
        // A row stays as it is, since its attributes wait for `new`.
        let row = if rest.is_row() { rest.clone() } else { self.evaluate(rest.clone())? };
        let class = self.evaluate(base.clone())?;
        inheritance::concatenate(heritage, &class, &row, term.span()).map(Progress::Done)
    }

    /// (New) `e ⇓ class (self) r end`, `r ⇓ ω`
    #[inline(never)]
    fn instantiation(&mut self, term: &Term, class: &Term) -> Result<Progress> {
        self.recorder.by(rule::NEW);
        let class = self.evaluate(class.clone())?;
        let Kind::Class(this, row) = class.opened().kind() else {
            return Err(stuck::not_a_class(&class, term.span()));
        };
        let row = self.evaluate(row.clone())?;
        Ok(Progress::Done(term.with(Kind::Object(this.clone(), row))))
    }

    /// Records the left side `e ⇓` of a judgement, and counts a step unless `e` is a value.
    #[inline(never)]
    fn begin_goal(&mut self, term: &Term) -> Result<()> {
        self.recorder.begin(|| goal_formula(term, self.globals));
        self.recorder.check_room()?;
        if term.is_value() { Ok(()) } else { self.budget.step() }
    }

    /// Records `value` as the right side of the last `goals` judgements.
    #[inline(never)]
    fn conclude_goals(&mut self, goals: usize, value: &Term) {
        self.recorder.conclude(goals, || result_formula(value, self.globals));
    }
}

/// A function of its own, so that building the node takes no room in the frame of [`Evaluator::evaluate`].
#[inline(never)]
fn application_of(function: Term, argument: Term, span: Span) -> Term {
    Term::new(Kind::App(function, argument), span)
}

fn goal_formula(term: &Term, globals: &Globals) -> Formula {
    let mut goal = with_store(Printer::for_judgement(globals).print(term), globals);
    goal.text(" ⇓");
    goal
}

/// The right side of a judgement. Where a tree is too wide, a result may be shown as a name that is explained below
/// it. The letter of that name tells the kind of value. A number is always shown as it is.
fn result_formula(value: &Term, globals: &Globals) -> Formula {
    let region = match value.kind() {
        Kind::Int(_) => Region::Group,
        Kind::Object(..) => Region::Foldable("o"),
        Kind::Class(..) => Region::Foldable("c"),
        Kind::Val(..) | Kind::Method(..) => Region::Foldable("r"),
        _ => Region::Foldable("f"),
    };
    let mut result = Formula::default();
    result.enclose(region, &Printer::for_judgement(globals).print(value));
    with_store(result, globals)
}

/// `⟨e, σ⟩`, or just `e` while there are no cells.
fn with_store(term: Formula, globals: &Globals) -> Formula {
    value::shown_store(globals, limits::PRINTED_CHARACTERS).around(term)
}
