//! Finds the type of a term, by the one rule for its form.

use super::checker::Checker;
use crate::limits;
use crate::objects::syntax::{Collection, Former, Kind, Spelling, Term};
use crate::objects::types::graph::Ty;
use crate::source::Result;

impl Checker<'_> {
    /// The smallest `τ` with `Γ ⊢ term :: τ`. In a derivation, this is a premise of the goal in hand.
    pub fn type_of(&mut self, term: &Term) -> Result<Ty> {
        self.begin_goal(term);
        let ty = limits::deep(|| self.apply_rule(term))?;
        if self.recorder.is_on() {
            let written = self.write_result(ty);
            // Just one goal has this result: the one that was begun above.
            self.recorder.conclude(1, || written.clone());
        }
        Ok(ty)
    }

    fn apply_rule(&mut self, term: &Term) -> Result<Ty> {
        match term.kind() {
            Kind::Variable { .. }
            | Kind::Attribute { .. }
            | Kind::SelfRef(_)
            | Kind::Free(_)
            | Kind::Global(_) => self.name(term),
            Kind::Int(_) => self.literal(Ty::INT),
            Kind::Bool(_) => self.literal(Ty::BOOL),
            Kind::Unit => self.literal(Ty::UNIT),
            Kind::Text(_) => self.literal(Ty::TEXT),
            Kind::Nil => self.empty_list(term),
            Kind::Operator(operator) => self.operator(*operator, term),

            Kind::Lambda(parameter, body) => self.abstraction(parameter, body),
            // The parser has added this application to the name of a deferred class, so it has no rule of its own.
            Kind::App(name, _) if term.deferred_name().is_some() => self.apply_rule(name),
            Kind::App(function, argument) => self.application(function, argument),
            Kind::Rec(binder, body) => self.recursion(term, binder, body),
            Kind::Let(binder, bound, body) => self.definition(binder, bound, body),
            Kind::Cond(Spelling::If, test, yes, no) => self.conditional(test, yes, no),
            Kind::Cond(Spelling::IfThen, test, branch, _) => self.conditional_without_else(test, branch),
            Kind::Cond(spelling @ (Spelling::And | Spelling::Or), test, yes, no) => {
                self.connective(*spelling, [test, yes, no])
            }
            Kind::Coerce(inner, coercion) => self.coercion(inner, coercion),

            Kind::Parts(Collection::Tuple, ..) => self.tuple(term),
            Kind::Parts(Collection::List, first, rest) => self.list(first, rest),
            Kind::Sequence(first, second) => self.sequence(first, second),
            Kind::While(test, body) => self.while_loop(test, body),
            Kind::SetAttribute(attribute, value) => self.assignment(attribute, value),
            // Only a term in the middle of a computation has these two.
            Kind::Location(location) => {
                Ok(self.types.data(Former::Ref, &[self.guesses.cells[&location.id()]]))
            }
            Kind::Cell(location) => Ok(self.guesses.cells[&location.id()]),

            Kind::Send(receiver, message) => self.send(term, receiver, *message),
            Kind::Super(call) => self.super_call(call),
            Kind::Select { row, message, receiver } => self.send_to_row(row, *message, receiver),
            Kind::Object(this, row) => self.object(this, row),
            Kind::Class(this, body) => self.class(this, body),
            Kind::New(class) => self.instantiation(class),
            Kind::Duplicate(updates) => self.duplication(term, updates),

            Kind::Empty | Kind::Val(..) | Kind::Method(..) | Kind::Inherit(..) => {
                unreachable!("a row is checked by `check_row`")
            }
        }
    }
}
