//! λ, `rec` and application.
//!
//! A parameter without an annotation gets an unknown, as in Algorithm W. One thing is added: `inherit c` cannot be
//! read unless the type of `c` is known by then. So where the context expects a function on classes, that
//! expectation is passed down to the λ before its body is read.

use super::inference::{Inference, Variable};
use crate::limits;
use crate::objects::syntax::{Binder, Kind, Term};
use crate::objects::types::graph::Shape;
use crate::objects::types::reconstruct::guess::{Guess, State, Subject};
use crate::objects::types::reconstruct::options::Guesser;
use crate::source::{Result, Span};

impl Inference<'_> {
    /// As [`Inference::flow_term`], but a λ hears of the `expected` type before its body is read.
    pub(super) fn flow_term_expecting(&mut self, term: &Term, expected: Guess) -> Result<()> {
        let actual = self.term_expecting(term, Some(expected))?;
        self.solver.flow(actual, expected, term.span());
        Ok(())
    }

    fn term_expecting(&mut self, term: &Term, expected: Option<Guess>) -> Result<Guess> {
        limits::deep(|| match term.kind() {
            Kind::Lambda(binder, body) => self.lambda(binder, body, expected),
            _ => self.term(term),
        })
    }

    /// `λx. body`, where the context may have `expected` some type.
    pub(super) fn lambda(&mut self, binder: &Binder, body: &Term, expected: Option<Guess>) -> Result<Guess> {
        self.solver.refuel();
        let parameter = self.type_of_binder(binder, Subject::Parameter(binder.name))?;
        let mut expected_result = None;
        if let Some(expected) = expected
            && let State::Known(Shape::Arrow(argument, result)) = self.solver.state(expected)
        {
            expected_result = Some(result);
            // Only a class must be known this early. Anything else would make the function less general.
            if matches!(self.solver.state(argument), State::Known(Shape::Class { .. })) {
                self.solver.flow(argument, parameter, binder.span);
            }
        }
        self.variables.push(Variable::monomorphic(parameter));
        let result = self.term_expecting(body, expected_result)?;
        self.variables.pop();
        Ok(self.solver.known(Shape::Arrow(parameter, result)))
    }

    /// The written type of a parameter or of the name of a `rec`, or else a fresh one.
    fn type_of_binder(&mut self, binder: &Binder, subject: Subject) -> Result<Guess> {
        if let Some(annotation) = &binder.annotation {
            let written = self.written(binder.site(), annotation)?;
            self.fit_to_pattern(binder, written);
            return Ok(written);
        }
        let guess =
            if binder.parts.is_empty() { self.solver.unknown_for(subject) } else { self.pattern(binder) };
        self.note_annotation(binder.site(), guess);
        Ok(guess)
    }

    /// `rec f. body`, in which `f` is not polymorphic.
    pub(super) fn recursion(&mut self, binder: &Binder, body: &Term) -> Result<Guess> {
        let subject = Subject::Recursion(binder.name);
        let ty = self.type_of_binder(binder, subject)?;
        self.variables.push(Variable::monomorphic(ty));
        self.recursive_body(body, ty, subject)?;
        self.variables.pop();
        self.retry_waiting_new_terms();
        Ok(ty)
    }

    /// The body of a `rec` or of a method, which may call itself at the type `own_type`.
    ///
    /// If that type is unknown and the body is a λ, the type is first made an arrow from the λ's parameter. So the
    /// argument of a recursive call flows straight to that parameter.
    pub(super) fn recursive_body(&mut self, term: &Term, own_type: Guess, subject: Subject) -> Result<()> {
        let is_unknown = matches!(self.solver.state(own_type), State::Unknown);
        let (binder, body) = match term.kind() {
            Kind::Lambda(binder, body) if is_unknown => (binder, body),
            _ => return self.flow_term_expecting(term, own_type),
        };
        let parameter = self.type_of_binder(binder, Subject::Parameter(binder.name))?;
        let result = self.solver.unknown_for(subject);
        self.make_arrow(own_type, parameter, result, term.span());
        self.variables.push(Variable::monomorphic(parameter));
        limits::deep(|| self.recursive_body(body, result, subject))?;
        self.variables.pop();
        Ok(())
    }

    /// Makes an unknown the type of the λ at `place`.
    fn make_arrow(&mut self, unknown: Guess, parameter: Guess, result: Guess, place: Span) {
        let arrow = self.solver.known(Shape::Arrow(parameter, result));
        let unknown = self.solver.find(unknown);
        match self.solver.guesser {
            Guesser::Bounded => self.solver.begin_flow(place).bind(unknown, arrow),
            Guesser::Plain { .. } => {
                self.solver.refine(unknown, State::Solved { to: arrow, is_widenable: false })
            }
        }
        self.solver.never_blame(unknown);
    }

    /// The function has some type `σ → τ`, the type of the argument flows to `σ`, and the whole has the type `τ`.
    pub(super) fn application(&mut self, term: &Term, function: &Term, argument: &Term) -> Result<Guess> {
        let outer_comparisons = self.open_comparisons.len();
        let function_type = self.term(function)?;
        let Arrow { parameter, result } = self.require_arrow(function_type, term, function);
        let argument_type = self.term_expecting(argument, Some(parameter))?;

        let mut flow = self.solver.begin_flow(argument.span());
        flow.consider_as_suspect(function_type);
        flow.flow(argument_type, parameter);

        // The plain guesser decides what an `=` compares as soon as it has seen both operands.
        let is_second_argument = matches!(function.kind(), Kind::App(..));
        if self.solver.is_plain() && is_second_argument {
            // Nothing is further out than the level 0, so none of them stays open.
            self.default_comparisons_to_int(outer_comparisons, 0);
        }
        Ok(result)
    }

    /// The parts of `ty`, which is the type of the `function` in `application`.
    fn require_arrow(&mut self, ty: Guess, application: &Term, function: &Term) -> Arrow {
        let place = match self.solver.state(ty) {
            State::Known(Shape::Arrow(parameter, result)) => return Arrow { parameter, result },
            // The application is the use that the guess comes from.
            State::Unknown => application.span(),
            // There will be a conflict, and the checker will point at the function.
            _ => function.span(),
        };
        let parameter = self.solver.unknown();
        let result = self.solver.unknown();
        let arrow = self.solver.known(Shape::Arrow(parameter, result));
        self.solver.flow(ty, arrow, place);
        Arrow { parameter, result }
    }
}

struct Arrow {
    parameter: Guess,
    result: Guess,
}
