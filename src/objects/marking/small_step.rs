//! The small steps of the object calculi, one rule at a time.

use super::configuration::Configuration;
use super::examiner::Examiner;
use super::slips;
use crate::marking::{Difference, Machine, Move, Passage};
use crate::objects::eval::rules::small as rule;
use crate::objects::eval::rules_beyond::{small as beyond, small_by_name as by_name};
use crate::objects::eval::{self, Location, Order, rewrite};
use crate::objects::syntax::{Binder, Collection, Depth, Kind, Operator, Spelling, Term};
use crate::proof::{Formula, Rule};
use crate::source::{Result, Span};

/// A rule without a premise, and its right side.
pub(super) type Contraction = Option<(Rule, Configuration)>;

/// `body[value/x]`, if that is defined. It also works under binders, where no rule goes but students do.
pub(super) fn substitute(x: &Binder, body: &Term, value: &Term) -> Option<Term> {
    fn for_loose(term: &Term, replace: impl Fn(&Term, u32, u32) -> Term) -> Term {
        let variable = |term: &Term, depth: Depth| match *term.kind() {
            Kind::Variable { index, .. } => Some(replace(term, index, depth.variables)),
            _ => None,
        };
        rewrite(term, Depth::default(), &|term, depth| term.needs().variables > depth.variables, &variable)
    }
    let renumbered = |variable: &Term, index| match *variable.kind() {
        Kind::Variable { name, part, .. } => variable.with(Kind::Variable { name, index, part }),
        _ => unreachable!("only variables are replaced"),
    };
    let is_defined = value.is_substitutable() && (x.parts.is_empty() || value.is_tuple_of(x.parts.len()));
    is_defined.then(|| {
        for_loose(body, |variable, index, depth| match *variable.kind() {
            Kind::Variable { part, .. } if index == depth => {
                for_loose(&value.part(part), |inner, own, _| renumbered(inner, own + depth))
            }
            _ => renumbered(variable, index - 1),
        })
    })
}

pub(super) fn needs_cell(attribute: &Binder, value: &Term) -> bool {
    attribute.is_mutable && !matches!(value.kind(), Kind::Cell(_))
}

/// `ω[o/self]#m`, for the send `o#m`.
pub(super) fn unfolded(send: &Term, receiver: &Term) -> Option<Term> {
    let (Kind::Send(_, message), Kind::Object(_, row)) = (send.kind(), receiver.opened().kind()) else {
        return None;
    };
    let search =
        || Kind::Select { row: eval::for_self(row, receiver), message: *message, receiver: receiver.clone() };
    (receiver.is_value() && receiver.is_substitutable()).then(|| send.with(search()))
}

impl Examiner<'_> {
    pub(super) fn by_order(&self, by_value: Rule, by_name: Rule) -> Rule {
        if self.order == Order::ByValue { by_value } else { by_name }
    }

    /// The rule with a premise that is for `term`, and the position of the part that it steps in.
    pub(super) fn congruence(&self, term: &Term) -> Option<(Rule, usize)> {
        Some(match term.kind() {
            _ if term.is_value() => return None,
            Kind::App(function, _) if !function.is_value() => (rule::APP_LEFT, 0),
            Kind::App(function, argument) if !argument.is_value() && self.order.is_strict_in(function) => {
                (self.by_order(rule::APP_RIGHT, by_name::APP_RIGHT), 1)
            }
            Kind::Let(_, bound, _) if !bound.is_value() && self.order == Order::ByValue => {
                (rule::LET_EVAL, 0)
            }
            Kind::Cond(Spelling::IfThen, test, ..) if !test.is_value() => (beyond::COND_1_EVAL, 0),
            Kind::Cond(_, test, ..) if !test.is_value() => (rule::COND_EVAL, 0),
            Kind::Sequence(first, _) if !first.is_value() => (beyond::SEQ_EVAL, 0),
            Kind::Parts(collection, ..) => {
                let by = if *collection == Collection::Tuple { beyond::TUPLE } else { beyond::LIST };
                (by, term.parts().position(|part| !part.is_value())?)
            }
            Kind::Object(..) => (rule::OBJECT_EVAL, 0),
            Kind::Val(_, value, _) if !value.is_value() => (rule::ATTR_LEFT, 0),
            Kind::Val(attribute, value, _) if !needs_cell(attribute, value) => (rule::ATTR_RIGHT, 1),
            Kind::Method(..) => (rule::METHOD_RIGHT, 1),
            Kind::Send(receiver, _) if !receiver.is_value() => (rule::SEND_EVAL, 0),
            Kind::Class(..) => (rule::CLASS_EVAL, 0),
            Kind::Inherit(_, _, rest) if !rest.is_row() => (rule::INHERIT_RIGHT, 1),
            Kind::Inherit(_, base, _) if !base.is_value() => (rule::INHERIT_LEFT, 0),
            Kind::New(class) if !class.is_value() => (rule::NEW_EVAL, 0),
            _ => return None,
        })
    }

    /// The axiom whose left side has the form of this term, whether or not its turn has come.
    pub(super) fn contraction(&mut self, state: &Configuration) -> Result<Contraction> {
        let term = &state.term;
        let to = |rule, next: Option<Term>| next.map(|next| (rule, state.with(next)));
        Ok(match term.kind() {
            Kind::App(function, argument) => match function.opened().kind() {
                Kind::Lambda(x, body) => {
                    to(self.by_order(rule::BETA_V, by_name::BETA), substitute(x, body, argument))
                }
                _ if function.is_value() && argument.is_value() && !term.is_value() => {
                    self.operation(state, function, argument)?
                }
                _ => None,
            },
            Kind::Rec(x, body) => to(rule::UNFOLD, substitute(x, body, term)),
            Kind::Let(x, bound, body) => {
                to(self.by_order(rule::LET_EXEC, by_name::LET_EXEC), substitute(x, body, bound))
            }
            Kind::Cond(spelling, test, yes, no) => {
                match (test.opened().kind(), *spelling == Spelling::IfThen) {
                    (Kind::Bool(true), false) => to(rule::COND_TRUE, Some(yes.clone())),
                    (Kind::Bool(false), false) => to(rule::COND_FALSE, Some(no.clone())),
                    (Kind::Bool(true), true) => to(beyond::COND_1_TRUE, Some(yes.clone())),
                    (Kind::Bool(false), true) => to(beyond::COND_1_FALSE, Some(no.clone())),
                    _ => None,
                }
            }
            Kind::Coerce(inner, _) => to(rule::COERCE, Some(inner.clone())),
            Kind::Sequence(_, second) => to(beyond::SEQ_EXEC, Some(second.clone())),
            Kind::While(test, body) => {
                let again = term.with(Kind::Sequence(body.clone(), term.clone()));
                to(
                    beyond::WHILE,
                    Some(term.with(Kind::Cond(Spelling::IfThen, test.clone(), again, term.with(Kind::Unit)))),
                )
            }
            Kind::Val(attribute, value, rest) if needs_cell(attribute, value) && value.is_substitutable() => {
                let location = self.new_cell(&state.store);
                let row =
                    Kind::Val(attribute.clone(), value.with(Kind::Cell(location.clone())), rest.clone());
                Some((beyond::ATTR_CELL, state.with(term.with(row)).storing(&location, value)))
            }
            Kind::Send(receiver, _) => to(rule::SEND_UNFOLD, unfolded(term, receiver)),
            Kind::Select { row, message, receiver } if row.is_value() && row.is_substitutable() => {
                let search = |row| {
                    Some(term.with(Kind::Select { row, message: *message, receiver: receiver.clone() }))
                };
                match row.kind() {
                    Kind::Val(attribute, value, rest) => {
                        let by = if attribute.is_mutable { beyond::SEND_CELL } else { rule::SEND_ATTR };
                        to(by, search(eval::for_attribute(rest, value)))
                    }
                    Kind::Method(method, _, rest)
                        if method.name != message.name || rest.defines(method.name) =>
                    {
                        to(rule::SEND_SKIP, search(rest.clone()))
                    }
                    Kind::Method(_, body, _) => to(rule::SEND_EXEC, Some(body.clone())),
                    _ => None,
                }
            }
            Kind::Inherit(_, base, rest) if base.is_value() && rest.is_row() => {
                to(rule::INHERIT_EXEC, Some(self.inherited(term, base, rest)?))
            }
            Kind::New(class) => match class.opened().kind() {
                Kind::Class(this, row) if row.is_row() => {
                    to(rule::NEW_EXEC, Some(term.with(Kind::Object(this.clone(), row.clone()))))
                }
                _ => None,
            },
            _ => None,
        })
    }

    /// An operator applied to values. Those that touch no cell compute as in the engines.
    fn operation(&mut self, state: &Configuration, function: &Term, argument: &Term) -> Result<Contraction> {
        let (term, store) = (&state.term, &self.session.globals.store);
        let (operator, target) = match function.opened().kind() {
            Kind::App(operator, left) => (operator.opened(), left),
            _ => (function.opened(), argument),
        };
        let assigned = |location: &Location, value: &Term| {
            value
                .is_substitutable()
                .then(|| (beyond::ASSIGN, state.with(term.with(Kind::Unit)).storing(location, value)))
        };
        Ok(match (operator.kind(), target.opened().kind()) {
            (Kind::Operator(Operator::Ref), _) => argument.is_substitutable().then(|| {
                let location = self.new_cell(&state.store);
                (
                    beyond::REF,
                    state.with(term.with(Kind::Location(location.clone()))).storing(&location, argument),
                )
            }),
            (Kind::Operator(Operator::Deref), Kind::Location(location)) => {
                self.content(&state.store, location).map(|value| (beyond::DEREF, state.with(value)))
            }
            (Kind::Operator(Operator::Assign), Kind::Location(location)) => {
                self.content(&state.store, location).and_then(|_| assigned(location, argument))
            }
            (
                Kind::Operator(change @ (Operator::Increment | Operator::Decrement)),
                Kind::Location(location),
            ) => {
                let old = self.content(&state.store, location);
                let Some(Kind::Int(old)) = old.as_ref().map(|old| old.opened().kind()) else {
                    return Ok(None);
                };
                assigned(
                    location,
                    &term.with(Kind::Int(if *change == Operator::Increment { old + 1 } else { old - 1 })),
                )
            }
            _ => eval::apply(term, function, argument, store)
                .map(|applied| Some((applied.small, state.with(applied.result))))?,
        })
    }
}

/// The part of `term` at `position`.
pub(super) fn part(term: &Term, position: usize) -> Term {
    match term.kind() {
        Kind::Parts(..) => term.parts().nth(position).expect("it has this part").clone(),
        kind => kind.clone().child_mut(position as u8).clone(),
    }
}

impl Machine for Examiner<'_> {
    type State = Configuration;

    const FINAL: &'static str = "a value";
    const HAS_ONE_RESULT: bool = true;

    fn read_state(&mut self, text: &Passage) -> Result<Configuration> {
        self.configuration(text)
    }

    fn show(&self, state: &Configuration) -> Formula {
        self.configuration_formula(state)
    }

    fn is_final(&self, state: &Configuration) -> bool {
        state.term.is_value()
    }

    fn moves(&mut self, state: &Configuration) -> Result<Vec<Move<Configuration>>> {
        Ok(match self.congruence(&state.term) {
            Some((rule, position)) => {
                vec![Move::Inside(rule, position, state.with(part(&state.term, position)))]
            }
            None => Vec::from_iter(self.contraction(state)?.map(|(rule, next)| Move::Axiom(rule, next))),
        })
    }

    fn plug(&self, outer: &Configuration, position: usize, inner: &Configuration) -> Configuration {
        let term = &outer.term;
        if let Kind::Parts(collection, ..) = term.kind() {
            let mut parts = Vec::from_iter(term.parts().cloned());
            parts[position] = inner.term.clone();
            return inner.with(Term::collection(*collection, parts, term.span()));
        }
        let mut kind = term.kind().clone();
        *kind.child_mut(position as u8) = inner.term.clone();
        inner.with(term.with(kind))
    }

    fn is_same(&self, one: &Configuration, other: &Configuration) -> bool {
        self.mismatch(one, other, None).is_none()
    }

    fn difference(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        before: Option<&Configuration>,
    ) -> Option<Difference> {
        self.configuration_difference(wanted, found, before.map(|before| &before.store))
    }

    fn contracted(&mut self, before: &Configuration, after: &Configuration) -> Option<(String, Span)> {
        self.contracted_out_of_turn(before, after)
    }

    fn with_capture(&self, state: &Configuration) -> Option<Configuration> {
        Some(state.with(slips::captured(&state.term, &mut Vec::new())))
    }
}
