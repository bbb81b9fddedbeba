//! Tuples, lists and patterns, the statements that work on state, and `=`.
//!
//! `=` compares integers, Booleans or strings, but is not polymorphic. So its operands get an unknown, and if
//! nothing tells what that is, it becomes `int`: `fun a b -> a = b` has the type `int → int → bool`.

use super::inference::Inference;
use crate::objects::syntax::{Binder, Collection, Former, Kind, Term};
use crate::objects::types::graph::{Shape, Ty};
use crate::objects::types::reconstruct::guess::{Guess, Subject};
use crate::objects::types::reconstruct::notes::TypeNote;
use crate::source::Result;

impl Inference<'_> {
    /// The rules for the terms that only `auto` has: Tuple, List, Seq, While, Cond-1 and Attr-Set.
    pub(super) fn data_or_statement(&mut self, term: &Term) -> Result<Guess> {
        let boolean = self.solver.ground(Ty::BOOL);
        let unit = self.solver.ground(Ty::UNIT);
        match term.kind() {
            Kind::Parts(Collection::Tuple, ..) => self.tuple(term),
            Kind::Parts(Collection::List, first, rest) => self.list(first, rest),
            Kind::Sequence(first, second) => {
                self.term(first)?;
                self.term(second)
            }
            Kind::While(test, body) => {
                self.flow_term(test, boolean)?;
                self.term(body)?;
                Ok(unit)
            }
            // This is an `if` without `else`.
            Kind::Cond(_, test, branch, _) => {
                self.flow_term(test, boolean)?;
                self.flow_term(branch, unit)?;
                Ok(unit)
            }
            Kind::SetAttribute(attribute, value) => {
                let content = self.term(attribute)?;
                self.flow_term(value, content)?;
                Ok(unit)
            }
            _ => unreachable!("`apply_rule` has the other terms"),
        }
    }

    fn tuple(&mut self, tuple: &Term) -> Result<Guess> {
        let parts = tuple.parts().map(|part| self.term(part)).collect::<Result<_>>()?;
        Ok(self.solver.known(Shape::Data(Former::Tuple, parts)))
    }

    /// The element type of a list is the join of the types of its elements.
    fn list(&mut self, first: &Term, rest: &Term) -> Result<Guess> {
        let mut element_type = self.term(first)?;
        for next in rest.parts() {
            let next_type = self.term(next)?;
            element_type = self.solver.join(element_type, next_type, next.span());
        }
        Ok(self.solver.known(Shape::Data(Former::List, [element_type].into())))
    }

    /// The type of the pattern `(x, y, …)`: a tuple with an unknown for each name.
    pub(super) fn pattern(&mut self, binder: &Binder) -> Guess {
        let parts =
            binder.parts.iter().map(|name| self.solver.unknown_for(Subject::Parameter(*name))).collect();
        self.solver.known(Shape::Data(Former::Tuple, parts))
    }

    /// If `binder` is a pattern and its declared type is a hole, as in `((x, y) : _)`, makes that hole a tuple.
    pub(super) fn fit_to_pattern(&mut self, binder: &Binder, declared: Guess) {
        if !binder.parts.is_empty() && self.solver.state(declared).is_variable() {
            let tuple = self.pattern(binder);
            self.solver.unify(declared, tuple, binder.span);
        }
    }

    /// `=` and `<>` have the type `τ → τ → bool`, for an unknown `τ`.
    pub(super) fn comparison(&mut self, operator: &Term) -> Guess {
        let operand = self.solver.unknown();
        let boolean = self.solver.ground(Ty::BOOL);
        self.open_comparisons.push(operand);
        self.notes.compared.push(TypeNote { site: operator.site(), guess: operand });
        let after_first_operand = self.solver.known(Shape::Arrow(operand, boolean));
        self.solver.known(Shape::Arrow(operand, after_first_operand))
    }

    /// Settles the open comparisons from position `start` on: operands that are still unknown become integers.
    /// One whose unknown can be seen from outside `level` stays open, since the code there may yet tell.
    pub(super) fn default_comparisons_to_int(&mut self, start: usize, level: u32) {
        let start = start.min(self.open_comparisons.len());
        for operand in self.open_comparisons.split_off(start) {
            let node = self.solver.resolve(operand);
            let integer = self.solver.ground(Ty::INT);
            if !self.solver.is_unknown(node) {
                continue;
            }
            if self.solver[node].level < level {
                self.open_comparisons.push(operand);
            } else {
                self.solver.flow(operand, integer, self.solver.place);
            }
        }
    }
}
