//! `C⟦c⟧ k σ`, by the equations of the continuation semantics. A program with exceptions also gets the
//! handlers `S`.

use super::sheet::{End, Sheet, brackets, conditional, fixed_point, numbered, update};
use crate::imperative::program::{Extension, Program};
use crate::imperative::syntax::{Command, Expr, Kind, Value};
use crate::limits;
use crate::proof::Formula;
use crate::source::{Result, Symbol};

/// Positions in the lists of a [`Writer`].
#[derive(Clone, Copy)]
struct K(usize);
#[derive(Clone, Copy)]
struct S(usize);

#[derive(Clone)]
enum Continuation {
    /// `k`, or `S(X)`.
    Last(Option<Symbol>),
    /// `C⟦c⟧ k S`
    Meaning(Command, K, S),
    /// `FIX(F)`
    Fix { functional: usize, test: Expr, body: Command, next: K, handlers: S },
    /// `λσ. k (σ[x ↦ v])`, on the way out of a block.
    Restore(Symbol, Value, K),
    /// `S₁(X)`
    Handler(S, Symbol),
}

#[derive(Clone)]
enum Handlers {
    Outermost,
    /// `S[X ↦ k]`
    Catching(S, Symbol, K),
    /// `λX. λσ. S(X) (σ[x ↦ v])`
    Restoring(S, Symbol, Value),
}

struct Writer<'a> {
    sheet: &'a mut Sheet,
    continuations: Vec<Continuation>,
    handlers: Vec<Handlers>,
    loops: usize,
    shows_handlers: bool,
}

/// What is applied to the final state.
pub(super) fn last(raised: Option<Symbol>) -> Formula {
    raised.map_or(Formula::of("k "), |exception| Formula::of("S(").name(exception).text(") ").clone())
}

pub(super) fn calculate(program: &Program, sheet: &mut Sheet) -> Result<End> {
    let shows_handlers = program.extensions.contains_key(&Extension::Exceptions);
    let (continuations, handlers) = (vec![Continuation::Last(None)], vec![Handlers::Outermost]);
    let mut writer = Writer { sheet, continuations, handlers, loops: 0, shows_handlers };
    let mut now = writer.meaning(&program.command, K(0), S(0));
    loop {
        match writer.continuations[now.0] {
            Continuation::Last(raised) if !writer.sheet.has_reason() => {
                return Ok(End::Outcome(raised, last(raised)));
            }
            _ if writer.sheet.is_full() => return Ok(End::OutOfRoom),
            _ => writer.show(&writer.formula(now)),
        }
        now = match writer.continuations[now.0].clone() {
            Continuation::Last(_) => now,
            Continuation::Meaning(command, next, handlers) => writer.equation(&command, next, handlers)?,
            Continuation::Fix { .. } if writer.sheet.repeats(now.0) => return Ok(End::Never),
            Continuation::Fix { functional, test, body, next, handlers } => {
                let again = writer.meaning(&body, now, handlers);
                writer.sheet.unfold(functional);
                writer.choose(&test, again, next)?
            }
            Continuation::Restore(name, outer, next) => {
                writer.sheet.set(name, outer);
                next
            }
            Continuation::Handler(handlers, exception) => writer.look_up(handlers, exception),
        };
    }
}

impl Writer<'_> {
    fn add(&mut self, continuation: Continuation) -> K {
        self.continuations.push(continuation);
        K(self.continuations.len() - 1)
    }

    fn meaning(&mut self, command: &Command, next: K, handlers: S) -> K {
        self.add(Continuation::Meaning(command.clone(), next, handlers))
    }

    fn define_handlers(&mut self, handlers: Handlers, meaning: &Formula) -> S {
        if self.shows_handlers {
            self.sheet.define(&numbered("S", self.handlers.len()), meaning);
        }
        self.handlers.push(handlers);
        S(self.handlers.len() - 1)
    }

    /// `C⟦c⟧ next S`
    fn semantics(&self, command: &Command, next: &Formula, S(handlers): S) -> Formula {
        let mut out = brackets("C", command);
        out.gap().append(next);
        if self.shows_handlers {
            out.text(" ").append(&numbered("S", handlers));
        }
        out
    }

    fn formula(&self, K(position): K) -> Formula {
        limits::deep(|| match &self.continuations[position] {
            Continuation::Last(None) => Formula::of("k"),
            Continuation::Last(Some(exception)) => Formula::of("S(").name(*exception).text(")").clone(),
            Continuation::Handler(S(handlers), exception) => {
                numbered("S", *handlers).text("(").name(*exception).text(")").clone()
            }
            Continuation::Meaning(command, next, handlers) => {
                self.semantics(command, &self.operand(*next), *handlers)
            }
            Continuation::Fix { functional, .. } => fixed_point(*functional),
            Continuation::Restore(name, outer, next) => {
                let mut out = Formula::of("(λσ. ");
                out.append(&self.formula(*next)).text(" (σ").append(&update(*name, outer)).text("))").clone()
            }
        })
    }

    fn operand(&self, continuation: K) -> Formula {
        let is_applied = matches!(self.continuations[continuation.0], Continuation::Meaning(..));
        Formula::default()
            .text_if(is_applied, "(")
            .append(&self.formula(continuation))
            .text_if(is_applied, ")")
            .clone()
    }

    fn show(&mut self, function: &Formula) {
        self.sheet.write(function.clone().text(" ").append(&self.sheet.state_name()).clone());
    }

    fn choose(&mut self, test: &Expr, yes: K, no: K) -> Result<K> {
        self.show(&conditional(test, &self.formula(yes), &self.formula(no)));
        Ok(if self.sheet.decide(test)? { yes } else { no })
    }

    fn assign(&mut self, target: Symbol, value: &Expr, next: K) -> Result<K> {
        self.sheet.write(
            self.formula(next).text(" (").append(&self.sheet.assigned(target, value)).text(")").clone(),
        );
        self.sheet.set(target, self.sheet.state.value_of(value)?);
        Ok(next)
    }

    fn raise(&mut self, handlers: S, exception: Symbol) -> K {
        self.add(if handlers.0 == 0 {
            Continuation::Last(Some(exception))
        } else {
            Continuation::Handler(handlers, exception)
        })
    }

    fn look_up(&mut self, handlers: S, exception: Symbol) -> K {
        match self.handlers[handlers.0].clone() {
            Handlers::Catching(_, caught, handler) if caught == exception => handler,
            Handlers::Catching(outer, ..) => self.raise(outer, exception),
            Handlers::Restoring(outer, name, value) => {
                let next = self.raise(outer, exception);
                self.add(Continuation::Restore(name, value, next))
            }
            Handlers::Outermost => self.raise(handlers, exception),
        }
    }

    /// What `C⟦command⟧ next handlers` is equal to.
    fn equation(&mut self, command: &Command, next: K, handlers: S) -> Result<K> {
        let outer = numbered("S", handlers.0);
        Ok(match command.kind().clone() {
            Kind::Skip => next,
            Kind::Assign(target, value) => self.assign(target, &value, next)?,
            Kind::Seq(first, second) => {
                let rest = self.meaning(&second, next, handlers);
                self.meaning(&first, rest, handlers)
            }
            Kind::If(test, yes, no) => {
                let [yes, no] = [yes, no].map(|branch| self.meaning(&branch, next, handlers));
                self.choose(&test, yes, no)?
            }
            Kind::While { test, body, .. } => {
                let round = conditional(
                    &test,
                    &self.semantics(&body, &Formula::of("f"), handlers),
                    &self.formula(next),
                );
                self.sheet.define(&numbered("F", self.loops), Formula::of("λf. ").append(&round));
                self.loops += 1;
                self.add(Continuation::Fix { functional: self.loops - 1, test, body, next, handlers })
            }
            Kind::Raise(exception) => self.raise(handlers, exception),
            Kind::Try(body, exception, handler) => {
                let handler = self.meaning(&handler, next, handlers);
                let meaning = outer
                    .clone()
                    .text("[")
                    .name(exception)
                    .text(" ↦ ")
                    .append(&self.formula(handler))
                    .text("]")
                    .clone();
                let inner = self.define_handlers(Handlers::Catching(handlers, exception, handler), &meaning);
                self.meaning(&body, next, inner)
            }
            Kind::Block(name, initial, body) => {
                let value = self.sheet.state.get(name).clone();
                let meaning = Formula::of("λX. λσ. ")
                    .append(&outer)
                    .text("(X) (σ")
                    .append(&update(name, &value))
                    .text(")")
                    .clone();
                let inner =
                    self.define_handlers(Handlers::Restoring(handlers, name, value.clone()), &meaning);
                let after = self.add(Continuation::Restore(name, value, next));
                let body = self.meaning(&body, after, inner);
                self.assign(name, &initial, body)?
            }
            _ => unreachable!("`require_equations` has refused the others"),
        })
    }
}
