//! Guesses for data and state.

use super::blame::Subject;
use super::infer::Inference;
use super::solver::{Guess, State};
use crate::objects::syntax::{Binder, Collection, Former, Kind, Operands, Operator, Term};
use crate::objects::types::graph::{Shape, Ty};
use crate::source::Result;

impl Inference<'_> {
    /// An operator, or for `None`, `[]`.
    pub fn constant(&mut self, operator: Option<Operator>, term: &Term) -> Guess {
        let Some(Operator::Equal(Operands::Basic) | Operator::NotEqual(Operands::Basic)) = operator else {
            let scheme = self.solver.types.constant(operator);
            return self.instance(&scheme, term, None);
        };
        let (operand, boolean) = (self.solver.unknown(), self.solver.ground(Ty::BOOL));
        self.compared.push(operand);
        self.notes.compared.push((term.site(), operand));
        let partial = self.solver.known(Shape::Arrow(operand, boolean));
        self.solver.known(Shape::Arrow(operand, partial))
    }

    /// An `=` whose operands are still unknown compares integers, unless a `let` outside `level` may yet tell.
    pub fn compare_integers(&mut self, first: usize, level: u32) {
        for operand in self.compared.split_off(first.min(self.compared.len())) {
            let (node, integer) = (self.solver.resolve(operand), self.solver.ground(Ty::INT));
            match self.solver[node].state {
                State::Unknown if self.solver[node].level < level => self.compared.push(operand),
                State::Unknown => self.solver.at(self.solver.place).flow(operand, integer),
                _ => {}
            }
        }
    }

    pub fn data(&mut self, term: &Term) -> Result<Guess> {
        let [boolean, unit] = [Ty::BOOL, Ty::UNIT].map(|ty| self.solver.ground(ty));
        let shape = match term.kind() {
            Kind::Parts(Collection::Tuple, ..) => {
                Shape::Data(Former::Tuple, term.parts().map(|part| self.term(part)).collect::<Result<_>>()?)
            }
            Kind::Parts(Collection::List, first, rest) => {
                let mut element = self.term(first)?;
                for next in rest.parts() {
                    let ty = self.term(next)?;
                    element = self.solver.at(next.span()).join(element, ty);
                }
                Shape::Data(Former::List, [element].into())
            }
            Kind::Sequence(first, second) => return self.term(first).and_then(|_| self.term(second)),
            Kind::While(test, body) => {
                return self.flow(test, boolean).and_then(|()| self.term(body)).map(|_| unit);
            }
            Kind::Cond(_, test, branch, _) => {
                return self.flow(test, boolean).and_then(|()| self.flow(branch, unit)).map(|()| unit);
            }
            Kind::SetAttribute(attribute, value) => {
                let content = self.term(attribute)?;
                return self.flow(value, content).map(|()| unit);
            }
            _ => unreachable!("`guess` has the other terms"),
        };
        Ok(self.solver.known(shape))
    }

    /// A tuple with an unknown for each name of the pattern.
    pub fn pattern(&mut self, binder: &Binder) -> Guess {
        let parts = binder.parts.iter().map(|name| self.unknown_for(Subject::Parameter(*name))).collect();
        self.solver.known(Shape::Data(Former::Tuple, parts))
    }

    /// Makes a hole that is written for a pattern a tuple.
    pub fn take_apart(&mut self, binder: &Binder, written: Guess) {
        if !binder.parts.is_empty() && self.solver.state(written).is_variable() {
            let parts = self.pattern(binder);
            self.solver.at(binder.span).unify(written, parts);
        }
    }
}
