//! Guesses the type of a term: one arm for each kind of term, most of which lead to another file.
//!
//! Where a term has no type, such as a name that is not bound, it gets a fresh unknown. The checker reports it later.

use super::inference::Inference;
use crate::limits;
use crate::objects::syntax::{Coercion, Kind, Spelling, Term, TypeExpr};
use crate::objects::types::generalisation::ends_in_open_class;
use crate::objects::types::graph::Ty;
use crate::objects::types::reconstruct::guess::Guess;
use crate::source::{Result, Span};

impl Inference<'_> {
    /// `Γ ⊢ e :: τ`, where `τ` is the result.
    pub(super) fn term(&mut self, term: &Term) -> Result<Guess> {
        self.solver.refuel();
        limits::deep(|| self.apply_rule(term))
    }

    /// Guesses the type of `term`, and lets it flow to `expected`.
    pub(super) fn flow_term(&mut self, term: &Term, expected: Guess) -> Result<()> {
        let actual = self.term(term)?;
        self.solver.flow(actual, expected, term.span());
        Ok(())
    }

    fn apply_rule(&mut self, term: &Term) -> Result<Guess> {
        match term.kind() {
            Kind::Int(_) => Ok(self.solver.ground(Ty::INT)),
            Kind::Bool(_) => Ok(self.solver.ground(Ty::BOOL)),
            Kind::Unit => Ok(self.solver.ground(Ty::UNIT)),
            Kind::Text(_) => Ok(self.solver.ground(Ty::TEXT)),
            Kind::Operator(operator) => Ok(self.operator(term, *operator)),
            Kind::Nil => Ok(self.empty_list(term)),

            Kind::Variable { name, index, part } => Ok(self.variable(term, *name, *index, *part)),
            Kind::Global(definition) => Ok(self.global(term, definition)),
            Kind::Attribute { name, .. } => Ok(self.attribute(*name)),
            Kind::SelfRef(_) => Ok(self.type_of_self()),

            Kind::Lambda(parameter, body) => self.lambda(parameter, body, None),
            // The parser has added this application to the name of a deferred class, so it has no rule of its own.
            Kind::App(name, _) if term.deferred_name().is_some() => self.apply_rule(name),
            Kind::App(function, argument) => self.application(term, function, argument),
            Kind::Rec(binder, body) if ends_in_open_class(body) => self.recursive_class(term, binder, body),
            Kind::Rec(binder, body) => self.recursion(binder, body),
            Kind::Let(binder, bound, body) => self.let_in(binder, bound, body),
            Kind::Coerce(inner, coercion) => self.coercion(inner, coercion),

            Kind::Parts(..)
            | Kind::Sequence(..)
            | Kind::While(..)
            | Kind::SetAttribute(..)
            | Kind::Cond(Spelling::IfThen, ..) => self.data_or_statement(term),
            Kind::Cond(_, test, yes, no) => self.conditional(test, yes, no),

            Kind::Object(this, row) => self.object(this, row),
            Kind::Class(this, body) => self.class(this, body),
            Kind::Send(receiver, message) => self.send(term, receiver, message.name),
            Kind::Super(call) => Ok(self.super_call(*call)),
            Kind::Duplicate(updates) => self.duplication(updates),
            Kind::New(class) => self.new_object(class),

            // A name that is not bound has no type.
            Kind::Free(_) => Ok(self.solver.unknown()),
            // These arise only in a computation, or are items of a body, which `bodies` reads.
            Kind::Location(_)
            | Kind::Cell(_)
            | Kind::Select { .. }
            | Kind::Empty
            | Kind::Val(..)
            | Kind::Method(..)
            | Kind::Inherit(..) => Ok(self.solver.unknown()),
        }
    }

    /// The test is a `bool`, and the whole has the join of the types of its branches.
    fn conditional(&mut self, test: &Term, yes: &Term, no: &Term) -> Result<Guess> {
        let boolean = self.solver.ground(Ty::BOOL);
        self.flow_term(test, boolean)?;
        let yes_type = self.term(yes)?;
        let no_type = self.term(no)?;
        Ok(self.solver.join(yes_type, no_type, no.span()))
    }

    /// In `(e : σ <: τ)`, the type of `e` flows to `σ`, and `σ` flows to `τ`.
    fn coercion(&mut self, inner: &Term, coercion: &Coercion) -> Result<Guess> {
        let mut ty = self.term(inner)?;
        if let Some(from) = &coercion.from {
            ty = self.flow_to_written(ty, from, inner.span())?;
        }
        self.flow_to_written(ty, &coercion.to, inner.span())
    }

    /// Lets `actual` flow to a written type, and gives the guess for that type.
    fn flow_to_written(&mut self, actual: Guess, written: &TypeExpr, place: Span) -> Result<Guess> {
        let target = self.written(written.site(), written)?;
        self.solver.flow(actual, target, place);
        Ok(target)
    }
}
