//! Compiles tuples, lists, strings, cells and loops.
//!
//! An instruction such as `Part` or `Deref` only handles an operand of the right kind. For any other it stops, and
//! the slow path applies the operator in its note by the rules, which gives the same error as the other engines.

use super::code::{Instruction, Note, Register, Test};
use super::compiler::{Compiler, OpenJump};
use super::environment::{Binding, Knowledge, Name, Place};
use super::word::{Header, Word};
use crate::limits;
use crate::objects::syntax::{Binder, Collection, Kind, Operator, Spelling, Term};
use std::rc::Rc;

/// An operator with all its operands.
pub(super) struct Primitive<'t> {
    pub operator: Operator,
    /// The term in which the operator stands.
    head: &'t Term,
    operands: Vec<&'t Term>,
}

impl Primitive<'_> {
    pub fn of(term: &Term) -> Option<Primitive<'_>> {
        let Kind::App(function, last) = term.kind() else { return None };
        match function.kind() {
            Kind::Operator(operator) if !operator.is_binary() => {
                Some(Primitive { operator: *operator, head: function, operands: vec![last] })
            }
            Kind::App(head, first) => match *head.kind() {
                Kind::Operator(operator) if operator.is_binary() => {
                    Some(Primitive { operator, head, operands: vec![first, last] })
                }
                _ => None,
            },
            _ => None,
        }
    }
}

/// The instruction that takes the field at `index` of a block with this header.
fn part(to: Register, of: Register, header: Header, index: u16) -> Instruction {
    Instruction::Part { to, of, form: header.form(), index }
}

impl Compiler<'_> {
    /// Evaluates the operands. Returns their registers, and the note for the instruction that uses them.
    fn operands(&mut self, primitive: &Primitive) -> (Rc<[Register]>, Note) {
        let result = self.first_free;
        let operands: Rc<[Register]> =
            primitive.operands.iter().map(|operand| self.register(operand)).collect();
        (operands.clone(), Note::Primitive { operator: primitive.head.clone(), operands, result })
    }

    /// Any operator but those that calculate or test.
    pub(super) fn primitive(&mut self, primitive: Primitive) -> Place {
        let to = self.first_free;
        let (operands, note) = self.operands(&primitive);
        let operand = operands[0];
        let instruction = match primitive.operator {
            Operator::First => part(to, operand, Header::tuple(2), 0),
            Operator::Second => part(to, operand, Header::tuple(2), 1),
            Operator::Project { size, index } => part(to, operand, Header::tuple(size.into()), index),
            Operator::Head => part(to, operand, Header::LIST, 0),
            Operator::Tail => part(to, operand, Header::LIST, 1),
            Operator::Cons => Instruction::Cons { to, first: operand, rest: operands[1] },
            Operator::ConsPair => {
                let first = self.fresh();
                let rest = self.fresh();
                self.emit_noted(part(first, operand, Header::tuple(2), 0), note.clone());
                self.emit(Instruction::LoadField { to: rest, of: operand, index: 1 });
                Instruction::Cons { to, first, rest }
            }
            Operator::Ref => Instruction::NewCell { to, from: operand },
            Operator::Deref => Instruction::Deref { to, cell: operand },
            Operator::Assign => {
                self.emit_noted(Instruction::Store { cell: operand, from: operands[1] }, note);
                return Place::Immediate(Word::UNIT);
            }
            Operator::Increment | Operator::Decrement => {
                self.step_content(&primitive, operand, note);
                return Place::Immediate(Word::UNIT);
            }
            // An operator without an instruction of its own is applied by the rules.
            _ => Instruction::Rare,
        };
        self.emit_noted(instruction, note);
        Place::Register(self.use_up_to(to))
    }

    /// `incr cell` or `decr cell`
    fn step_content(&mut self, primitive: &Primitive, cell: Register, note: Note) {
        let content = self.fresh();
        self.emit_noted(Instruction::Deref { to: content, cell }, note);
        let change =
            if primitive.operator == Operator::Increment { Operator::Add } else { Operator::Subtract };
        self.step_by_one(change, content, primitive.head.span());
        self.emit(Instruction::Store { cell, from: content });
    }

    /// If `term` is `is_empty e`, the jump that is taken when it is false.
    pub(super) fn emptiness(&mut self, term: &Term) -> Option<OpenJump> {
        let primitive = Primitive::of(term)?;
        if primitive.operator != Operator::IsEmpty {
            return None;
        }
        let (operands, note) = self.operands(&primitive);
        Some(self.emit_jump(Instruction::IfEmpty { list: operands[0], target: 0 }, note))
    }

    /// `(e, …)` or `[e; …]`
    pub(super) fn collection(&mut self, collection: Collection, term: &Term) -> Place {
        let at = self.first_free;
        let mut size = 0;
        for part in term.parts() {
            self.push(part);
            size += 1;
        }
        match collection {
            Collection::Tuple => self.emit(Instruction::Make { at, header: Header::tuple(size) }),
            Collection::List => {
                // From the back, each element is joined with the list in the register after it.
                self.push_place(Place::Immediate(Word::NIL));
                for element in (at..at + size as Register).rev() {
                    self.emit(Instruction::Make { at: element, header: Header::LIST });
                }
            }
        }
        Place::Register(self.use_up_to(at))
    }

    /// Checks a value against a binder that takes a tuple apart, and returns where the value is then.
    pub(super) fn match_pattern(&mut self, binder: &Rc<Binder>, value: Place) -> Place {
        if !binder.is_pattern() {
            return value;
        }
        // Taking the first part checks the size of the tuple. That part itself is not needed.
        let tuple = self.in_register(value);
        let unused = self.fresh();
        self.emit_noted(
            part(unused, tuple, Header::tuple(binder.parts.len()), 0),
            Note::Pattern(binder.clone()),
        );
        self.first_free = unused;
        Place::Register(tuple)
    }

    /// Where a name of a pattern is, which is this `part` of the pattern's `variable`.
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

    /// Where an attribute is. A mutable one is read at once, since it may have changed by the time that its value is used.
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
        let first = self.first_free;
        limits::deep(|| self.discarded_construct(term));
        self.first_free = first;
    }

    /// The constructs that mostly give `()` are spared making it.
    fn discarded_construct(&mut self, term: &Term) {
        match term.kind() {
            Kind::Sequence(earlier, later) => {
                self.effect(earlier);
                self.effect(later);
            }
            Kind::Cond(Spelling::IfThen, test, yes, _) => {
                let if_false = self.test(test, Test::Conditional(term.span()));
                self.effect(yes);
                self.land(if_false);
            }
            Kind::While(test, body) => {
                let start = self.label();
                let if_false = self.test(test, Test::Conditional(term.span()));
                self.effect(body);
                self.emit(Instruction::Repeat { target: start });
                self.land(if_false);
            }
            Kind::SetAttribute(attribute, value) => self.assignment(term, attribute, value),
            _ => match Primitive::of(term) {
                Some(primitive) if primitive.operator.assigns() => {
                    self.primitive(primitive);
                }
                _ => {
                    self.binding(term);
                }
            },
        }
    }

    /// `attribute <- value`, which is the term `whole`.
    fn assignment(&mut self, whole: &Term, attribute: &Term, value: &Term) {
        let Some(cell) = self.cell_of(attribute) else {
            return self.emit_noted(Instruction::Rare, Note::NotMutable(whole.span()));
        };
        let from = self.register(value);
        let write = if let Place::Field { of, index } = cell {
            Instruction::WriteAttribute { of, index, from }
        } else {
            Instruction::Store { cell: self.in_register(cell), from }
        };
        self.emit(write);
    }

    /// Where the cell is, if `term` is a mutable attribute.
    fn cell_of(&self, term: &Term) -> Option<Place> {
        let Kind::Attribute { index, .. } = *term.kind() else { return None };
        let binding = self.lookup(Name::Attribute(index));
        if binding.knowledge == Knowledge::Cell { Some(binding.place) } else { None }
    }
}
