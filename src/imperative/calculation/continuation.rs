//! Calculates `C⟦c⟧ k σ`, by the equations of the continuation semantics.
//!
//! Each line is one continuation, applied to the state: `C⟦c1; c2⟧ k σ = C⟦c1⟧ (C⟦c2⟧ k) σ`. The continuations are
//! data here, and not functions, so that they can be printed. The table of handlers `S` is shown only for a program
//! with exceptions.

use super::notation::{
    application, conditional, fixed_point, meaning_of_command, numbered, parenthesized, update,
};
use super::sheet::{End, Sheet};
use crate::imperative::program::{Extension, Program};
use crate::imperative::syntax::{Command, Expr, Kind, Value};
use crate::limits;
use crate::proof::Formula;
use crate::source::{Result, Symbol};

/// A position in [`Calculator::continuations`].
#[derive(Clone, Copy)]
struct ContinuationId(usize);

/// A position in [`Calculator::handlers`], which is also the subscript of `S`.
#[derive(Clone, Copy, PartialEq)]
struct HandlersId(usize);

/// The `k` and the `S` that the calculation starts with.
const GIVEN_CONTINUATION: ContinuationId = ContinuationId(0);
const GIVEN_HANDLERS: HandlersId = HandlersId(0);

/// The arguments of `C⟦c⟧`.
#[derive(Clone, Copy)]
struct Afterwards {
    next: ContinuationId,
    handlers: HandlersId,
}

#[derive(Clone)]
enum Continuation {
    /// The given `k`, or the given `S(X)`. Nothing is known of these, so the calculation ends there.
    Given { raised: Option<Symbol> },
    /// `C⟦c⟧ k S`
    Meaning(Command, Afterwards),
    /// `FIX(F)`, where `functional` is the subscript of `F`.
    FixedPoint { functional: usize, test: Expr, body: Command, afterwards: Afterwards },
    /// `λσ. next (σ[local ↦ outer_value])`, on the way out of a block.
    Restore { local: Symbol, outer_value: Value, next: ContinuationId },
    /// `S₁(X)`
    Handler(HandlersId, Symbol),
}

#[derive(Clone)]
enum Handlers {
    Given,
    /// `outer[caught ↦ handler]`
    Catching {
        outer: HandlersId,
        caught: Symbol,
        handler: ContinuationId,
    },
    /// `λX. λσ. outer(X) (σ[local ↦ outer_value])`
    Restoring {
        outer: HandlersId,
        local: Symbol,
        outer_value: Value,
    },
}

struct Calculator<'a> {
    sheet: &'a mut Sheet,
    continuations: Vec<Continuation>,
    handlers: Vec<Handlers>,
    functionals: usize,
    shows_handlers: bool,
}

pub(super) fn calculate(program: &Program, sheet: &mut Sheet) -> Result<End> {
    let mut calculator = Calculator {
        sheet,
        continuations: vec![Continuation::Given { raised: None }],
        handlers: vec![Handlers::Given],
        functionals: 0,
        shows_handlers: program.extensions.contains_key(&Extension::Exceptions),
    };
    let given = Afterwards { next: GIVEN_CONTINUATION, handlers: GIVEN_HANDLERS };
    let start = calculator.meaning(&program.command, given);
    calculator.run_from(start)
}

// The equations. Each function returns the continuation that the next line applies.
impl Calculator<'_> {
    fn run_from(&mut self, mut current: ContinuationId) -> Result<End> {
        loop {
            let continuation = self.continuations[current.0].clone();
            // After a test, one more line is needed, to say how it came out.
            if let Continuation::Given { raised } = continuation
                && !self.sheet.has_just_decided()
            {
                return Ok(End::Outcome { raised });
            }
            if self.sheet.is_full() {
                return Ok(End::OutOfRoom);
            }
            self.write_applied(&self.formula(current));
            current = match continuation {
                Continuation::Given { .. } => current,
                Continuation::Meaning(command, afterwards) => self.rewrite(&command, afterwards)?,
                // FIX(F) = F(FIX(F)) = IF(B⟦b⟧, C⟦c⟧ FIX(F) S, k)
                Continuation::FixedPoint { functional, test, body, afterwards } => {
                    if self.sheet.repeats(current.0) {
                        return Ok(End::Never);
                    }
                    let once_more = self.meaning(&body, Afterwards { next: current, ..afterwards });
                    self.sheet.explain_unfolding(functional);
                    self.choose(&test, once_more, afterwards.next)?
                }
                Continuation::Restore { local, outer_value, next } => {
                    self.sheet.set(local, outer_value);
                    next
                }
                Continuation::Handler(handlers, exception) => self.look_up(handlers, exception),
            };
        }
    }

    /// Applies the equation for `C⟦command⟧ k S`.
    fn rewrite(&mut self, command: &Command, afterwards: Afterwards) -> Result<ContinuationId> {
        match command.kind() {
            // C⟦skip⟧ k S = k
            Kind::Skip => Ok(afterwards.next),
            Kind::Assign(target, value) => self.assign(*target, value, afterwards.next),
            // C⟦c1; c2⟧ k S = C⟦c1⟧ (C⟦c2⟧ k S) S
            Kind::Seq(first, second) => {
                let next = self.meaning(second, afterwards);
                Ok(self.meaning(first, Afterwards { next, ..afterwards }))
            }
            // C⟦if (b) then c1 else c2⟧ k S = IF(B⟦b⟧, C⟦c1⟧ k S, C⟦c2⟧ k S)
            Kind::If(test, yes, no) => {
                let yes = self.meaning(yes, afterwards);
                let no = self.meaning(no, afterwards);
                self.choose(test, yes, no)
            }
            Kind::While { test, body, .. } => Ok(self.while_loop(test, body, afterwards)),
            // C⟦raise X⟧ k S = S(X)
            Kind::Raise(exception) => Ok(self.handler(afterwards.handlers, *exception)),
            Kind::Try(body, caught, handler) => Ok(self.try_catch(body, *caught, handler, afterwards)),
            Kind::Block(local, initial, body) => self.block(*local, initial, body, afterwards),
            Kind::Or(..) | Kind::Par(..) | Kind::Call(_) | Kind::CallWith { .. } | Kind::Assert(_) => {
                unreachable!("`require_equations` has refused these")
            }
        }
    }

    /// `C⟦x := a⟧ k S σ = k (σ[x ↦ A⟦a⟧σ])`
    fn assign(&mut self, target: Symbol, value: &Expr, next: ContinuationId) -> Result<ContinuationId> {
        let mut line = self.formula(next);
        line.text(" (").append(&self.sheet.state_after(target, value)).text(")");
        self.sheet.write(line);
        self.sheet.assign(target, value)?;
        Ok(next)
    }

    /// `IF(B⟦test⟧, yes, no)`
    fn choose(&mut self, test: &Expr, yes: ContinuationId, no: ContinuationId) -> Result<ContinuationId> {
        self.write_applied(&conditional(test, &self.formula(yes), &self.formula(no)));
        if self.sheet.decide(test)? { Ok(yes) } else { Ok(no) }
    }

    /// `C⟦while (b) do c⟧ k S = FIX(F)`, where `F = λf. IF(B⟦b⟧, C⟦c⟧ f S, k)`.
    fn while_loop(&mut self, test: &Expr, body: &Command, afterwards: Afterwards) -> ContinuationId {
        let functional = self.functionals;
        self.functionals += 1;
        let once_more = self.meaning_formula(body, &Formula::of("f"), afterwards.handlers);
        let one_round = conditional(test, &once_more, &self.formula(afterwards.next));
        self.sheet.define_functional(functional, &one_round);
        self.add(Continuation::FixedPoint { functional, test: test.clone(), body: body.clone(), afterwards })
    }

    /// `C⟦try c1 catch X c2⟧ k S = C⟦c1⟧ k S₁`, where `S₁ = S[X ↦ C⟦c2⟧ k S]`.
    fn try_catch(
        &mut self,
        body: &Command,
        caught: Symbol,
        handler: &Command,
        afterwards: Afterwards,
    ) -> ContinuationId {
        let outer = afterwards.handlers;
        let handler = self.meaning(handler, afterwards);
        let mut definition = numbered("S", outer.0);
        definition.text("[").name(caught).text(" ↦ ").append(&self.formula(handler)).text("]");
        let handlers = self.define_handlers(Handlers::Catching { outer, caught, handler }, &definition);
        self.meaning(body, Afterwards { handlers, ..afterwards })
    }

    /// A block assigns its variable, and gives it the outer value back on either way out.
    fn block(
        &mut self,
        local: Symbol,
        initial: &Expr,
        body: &Command,
        afterwards: Afterwards,
    ) -> Result<ContinuationId> {
        let outer = afterwards.handlers;
        let outer_value = self.sheet.state.get(local).clone();
        let mut definition = Formula::of("λX. λσ. ");
        definition
            .append(&numbered("S", outer.0))
            .text("(X) (σ")
            .append(&update(local, &outer_value))
            .text(")");
        let restoring = Handlers::Restoring { outer, local, outer_value: outer_value.clone() };
        let handlers = self.define_handlers(restoring, &definition);

        let next = self.add(Continuation::Restore { local, outer_value, next: afterwards.next });
        let body = self.meaning(body, Afterwards { next, handlers });
        self.assign(local, initial, body)
    }

    /// What `handlers(exception)` is, by the definition of that table.
    fn look_up(&mut self, handlers: HandlersId, exception: Symbol) -> ContinuationId {
        match self.handlers[handlers.0].clone() {
            Handlers::Catching { caught, handler, .. } if caught == exception => handler,
            Handlers::Catching { outer, .. } => self.handler(outer, exception),
            Handlers::Restoring { outer, local, outer_value } => {
                let next = self.handler(outer, exception);
                self.add(Continuation::Restore { local, outer_value, next })
            }
            Handlers::Given => self.handler(handlers, exception),
        }
    }
}

// Making continuations and tables of handlers.
impl Calculator<'_> {
    fn add(&mut self, continuation: Continuation) -> ContinuationId {
        self.continuations.push(continuation);
        ContinuationId(self.continuations.len() - 1)
    }

    /// `C⟦command⟧ k S`
    fn meaning(&mut self, command: &Command, afterwards: Afterwards) -> ContinuationId {
        self.add(Continuation::Meaning(command.clone(), afterwards))
    }

    /// `handlers(exception)`
    fn handler(&mut self, handlers: HandlersId, exception: Symbol) -> ContinuationId {
        if handlers == GIVEN_HANDLERS {
            self.add(Continuation::Given { raised: Some(exception) })
        } else {
            self.add(Continuation::Handler(handlers, exception))
        }
    }

    fn define_handlers(&mut self, handlers: Handlers, definition: &Formula) -> HandlersId {
        let number = self.handlers.len();
        self.handlers.push(handlers);
        if self.shows_handlers {
            self.sheet.define(&numbered("S", number), definition);
        }
        HandlersId(number)
    }
}

// Printing.
impl Calculator<'_> {
    /// Writes the line in which `continuation` is applied to the state.
    fn write_applied(&mut self, continuation: &Formula) {
        self.sheet.write(application(continuation, &self.sheet.state_name()));
    }

    fn formula(&self, continuation: ContinuationId) -> Formula {
        limits::deep(|| match &self.continuations[continuation.0] {
            Continuation::Given { raised: None } => Formula::of("k"),
            Continuation::Given { raised: Some(exception) } => {
                let mut out = Formula::of("S(");
                out.name(*exception).text(")");
                out
            }
            Continuation::Handler(handlers, exception) => {
                let mut out = numbered("S", handlers.0);
                out.text("(").name(*exception).text(")");
                out
            }
            Continuation::Meaning(command, afterwards) => {
                self.meaning_formula(command, &self.as_argument(afterwards.next), afterwards.handlers)
            }
            Continuation::FixedPoint { functional, .. } => fixed_point(*functional),
            Continuation::Restore { local, outer_value, next } => {
                let mut out = Formula::of("(λσ. ");
                out.append(&self.formula(*next)).text(" (σ").append(&update(*local, outer_value)).text("))");
                out
            }
        })
    }

    fn as_argument(&self, continuation: ContinuationId) -> Formula {
        let formula = self.formula(continuation);
        match self.continuations[continuation.0] {
            Continuation::Meaning(..) => parenthesized(&formula),
            _ => formula,
        }
    }

    /// `C⟦command⟧ next S`
    fn meaning_formula(&self, command: &Command, next: &Formula, handlers: HandlersId) -> Formula {
        let mut out = meaning_of_command("C", command);
        out.gap().append(next);
        if self.shows_handlers {
            out.text(" ").append(&numbered("S", handlers.0));
        }
        out
    }
}
