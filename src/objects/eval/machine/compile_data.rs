//! Compiles tuples, lists, strings, cells and loops.

use super::code::{Instruction, Note, Register, Test};
use super::compile::{Compiler, OpenJump};
use super::environment::{Binding, Knowledge, Name, Place};
use super::word::{Header, Word};
use crate::limits;
use crate::objects::syntax::{Binder, Collection, Kind, Operator, Spelling, Term};
use std::rc::Rc;

/// An operator with all its operands.
pub(super) struct Primitive<'t> {
    operator: Operator,
    head: &'t Term,
    operands: Vec<&'t Term>,
}

impl Primitive<'_> {
    pub fn of(term: &Term) -> Option<Primitive<'_>> {
        let Kind::App(function, last) = term.kind() else { return None };
        let (head, first) =
            if let Kind::App(head, first) = function.kind() { (head, Some(first)) } else { (function, None) };
        match *head.kind() {
            Kind::Operator(operator) if operator.is_binary() == first.is_some() => {
                Some(Primitive { operator, head, operands: first.into_iter().chain([last]).collect() })
            }
            _ => None,
        }
    }
}

impl Compiler<'_> {
    fn operands(&mut self, primitive: &Primitive) -> (Rc<[Register]>, Note) {
        let result = self.next;
        let operands: Rc<[Register]> =
            primitive.operands.iter().map(|operand| self.register(operand)).collect();
        (operands.clone(), Note::Primitive { operator: primitive.head.clone(), operands, result })
    }

    /// Any operator but those that calculate or test.
    pub(super) fn primitive(&mut self, primitive: Primitive) -> Place {
        use {
            Instruction::*,
            Operator::{ConsPair, Decrement, Head, Increment, Tail},
        };
        let (to, (operands, note)) = (self.next, self.operands(&primitive));
        let part = |to, header: Header, index| Part { to, of: operands[0], form: header.form(), index };
        let instruction = match (primitive.operator, primitive.operator.projection()) {
            (_, Some((size, index))) => part(to, Header::tuple(size.into()), index),
            (Head, _) => part(to, Header::LIST, 0),
            (Tail, _) => part(to, Header::LIST, 1),
            (Operator::Cons, _) => Cons { to, first: operands[0], rest: operands[1] },
            (ConsPair, _) => {
                let [first, rest] = [self.fresh(), self.fresh()];
                self.emit_noted(part(first, Header::tuple(2), 0), note.clone());
                self.emit(LoadField { to: rest, of: operands[0], index: 1 });
                Cons { to, first, rest }
            }
            (Operator::Ref, _) => NewCell { to, from: operands[0] },
            (Operator::Deref, _) => Deref { to, cell: operands[0] },
            (Operator::Assign, _) => {
                self.emit_noted(Store { cell: operands[0], from: operands[1] }, note);
                return Place::Immediate(Word::UNIT);
            }
            (Increment | Decrement, _) => {
                let (cell, from) = (operands[0], self.fresh());
                self.emit_noted(Deref { to: from, cell }, note);
                let change = if primitive.operator == Increment { Operator::Add } else { Operator::Subtract };
                self.step_by_one(change, from, primitive.head.span());
                self.emit(Store { cell, from });
                return Place::Immediate(Word::UNIT);
            }
            _ => Rare,
        };
        self.emit_noted(instruction, note);
        Place::Register(self.reuse(to))
    }

    /// If `term` is `is_empty e`, the jump that is taken when it is false.
    pub(super) fn emptiness(&mut self, term: &Term) -> Option<OpenJump> {
        let (operands, note) =
            self.operands(&Primitive::of(term).filter(|found| found.operator == Operator::IsEmpty)?);
        Some(self.emit_jump(Instruction::IfEmpty { list: operands[0], target: 0 }, note))
    }

    pub(super) fn collection(&mut self, collection: Collection, term: &Term) -> Place {
        let at = self.next;
        let size = term.parts().map(|part| self.push(part)).count();
        if collection == Collection::Tuple {
            self.emit(Instruction::Make { at, header: Header::tuple(size) });
        } else {
            self.push_place(Place::Immediate(Word::NIL));
            (at..at + size as Register)
                .rev()
                .for_each(|at| self.emit(Instruction::Make { at, header: Header::LIST }));
        }
        Place::Register(self.reuse(at))
    }

    /// Checks a value against a binder that takes a tuple apart, and returns where the value is then.
    pub(super) fn match_pattern(&mut self, binder: &Rc<Binder>, value: Place) -> Place {
        if binder.parts.is_empty() {
            return value;
        }
        let (of, to, form) =
            (self.in_register(value), self.fresh(), Header::tuple(binder.parts.len()).form());
        self.emit_noted(Instruction::Part { to, of, form, index: 0 }, Note::Pattern(binder.clone()));
        self.next = to;
        Place::Register(of)
    }

    /// A name in a pattern.
    pub(super) fn part_of(&mut self, variable: u32, part: u16) -> Place {
        match self.lookup(Name::Variable(variable)).place {
            Place::Register(of) => Place::Field { of, index: part.into() },
            elsewhere => {
                let of = self.push_place(elsewhere);
                self.emit(Instruction::LoadField { to: of, of, index: part.into() });
                Place::Register(of)
            }
        }
    }

    /// A mutable one is read at once, since it may have changed by the time that its value is used.
    pub(super) fn attribute(&mut self, index: u32) -> Binding {
        let binding = self.lookup(Name::Attribute(index));
        if binding.knowledge != Knowledge::Cell {
            return binding;
        }
        let to = self.fresh();
        self.emit(match binding.place {
            Place::Field { of, index } => Instruction::ReadAttribute { to, of, index },
            Place::Register(cell) => Instruction::Deref { to, cell },
            _ => unreachable!("a cell is no constant"),
        });
        Place::Register(to).into()
    }

    /// Evaluates a term whose value nobody needs.
    pub(super) fn effect(&mut self, term: &Term) {
        let first = self.next;
        limits::deep(|| match (term.kind(), Primitive::of(term)) {
            (Kind::Sequence(earlier, later), _) => {
                [earlier, later].into_iter().for_each(|part| self.effect(part))
            }
            (Kind::Cond(Spelling::IfThen, test, yes, _), _) => {
                let otherwise = self.test(test, Test::Conditional(term.span()));
                self.effect(yes);
                self.land(otherwise);
            }
            (Kind::While(test, body), _) => {
                let target = self.label();
                let otherwise = self.test(test, Test::Conditional(term.span()));
                self.effect(body);
                self.emit(Instruction::Repeat { target });
                self.land(otherwise);
            }
            (Kind::SetAttribute(attribute, value), _) => self.assignment(term, attribute, value),
            (_, Some(primitive))
                if matches!(
                    primitive.operator,
                    Operator::Assign | Operator::Increment | Operator::Decrement
                ) =>
            {
                self.primitive(primitive);
            }
            _ => _ = self.binding(term),
        });
        self.next = first;
    }

    fn assignment(&mut self, whole: &Term, attribute: &Term, value: &Term) {
        let found = if let Kind::Attribute { index, .. } = attribute.kind() {
            Some(self.lookup(Name::Attribute(*index)))
        } else {
            None
        };
        let Some(Binding { place, knowledge: Knowledge::Cell }) = found else {
            return self.emit_noted(Instruction::Rare, Note::NotMutable(whole.span()));
        };
        let from = self.register(value);
        let write = if let Place::Field { of, index } = place {
            Instruction::WriteAttribute { of, index, from }
        } else {
            Instruction::Store { cell: self.in_register(place), from }
        };
        self.emit(write);
    }
}
