//! Compiles arithmetic and comparisons.
//!
//! A small constant goes into the instruction itself, so `x + 1` is one `AddImmediate`. The instructions only
//! handle small integers. Each carries a note with the operation as it was written, from which the slow path does
//! everything else.

use super::code::{Immediate, Instruction, Note, Operand, Register};
use super::compiler::{Compiler, OpenJump};
use super::environment::Place;
use super::word::Word;
use crate::objects::syntax::{Kind, Operator, Term};
use crate::source::Span;

/// The number 1. A word holds an integer doubled.
const ONE: Immediate = 2;

/// Constants below this can be negated, or moved by one, and still be an [`Immediate`].
const IMMEDIATE_BOUND: u64 = 1 << 29;

/// `left op right`, for an operator that calculates or compares.
pub(super) struct Operation<'t> {
    pub operator: Operator,
    /// The place of the operator.
    span: Span,
    pub left: &'t Term,
    pub right: &'t Term,
}

impl Operation<'_> {
    pub fn of(term: &Term) -> Option<Operation<'_>> {
        let Kind::App(with_left, right) = term.kind() else { return None };
        let Kind::App(head, left) = with_left.kind() else { return None };
        let Kind::Operator(operator) = *head.kind() else { return None };
        if !operator.is_arithmetic() && !operator.is_comparison() {
            return None;
        }
        Some(Operation { operator, span: head.span(), left, right })
    }
}

impl Compiler<'_> {
    /// Calculates into the first free register.
    pub fn arithmetic(&mut self, operation: &Operation) -> Register {
        let Operation { operator, span, left, right } = *operation;
        let to = self.first_free;
        let left = self.operand(left);
        let right = self.operand(right);
        let instruction = match with_immediate(operator, to, left, right) {
            Some(instruction) => instruction,
            None => {
                let left = self.operand_register(left);
                let right = self.operand_register(right);
                with_registers(operator, to, left, right)
            }
        };
        self.emit_noted(
            instruction,
            Note::Operation { operator, span, operands: [left, right], result: Some(to) },
        );
        self.use_up_to(to)
    }

    /// Adds 1 to a register or subtracts 1 from it, as `operator` says. This is for `incr` and `decr`.
    pub fn step_by_one(&mut self, operator: Operator, register: Register, span: Span) {
        let right = if operator == Operator::Add { ONE } else { -ONE };
        let operands = [Operand::Register(register), Operand::Immediate(ONE)];
        let note = Note::Operation { operator, span, operands, result: Some(register) };
        self.emit_noted(Instruction::AddImmediate { to: register, left: register, right }, note);
    }

    /// If `term` is a comparison, the jump that is taken when it is false.
    pub fn comparison(&mut self, term: &Term) -> Option<OpenJump> {
        let Operation { operator, span, left, right } = Operation::of(term)?;
        if !operator.is_comparison() {
            return None;
        }
        let left = self.operand(left);
        let right = self.operand(right);
        let left_register = self.operand_register(left);
        let instruction = match right {
            Operand::Immediate(right) => compare_with_immediate(operator, left_register, right),
            Operand::Register(right) => compare_registers(operator, left_register, right),
        };
        let note = Note::Operation { operator, span, operands: [left, right], result: None };
        Some(self.emit_jump(instruction, note))
    }

    fn operand(&mut self, term: &Term) -> Operand {
        let place = self.binding(term).place;
        if let Place::Immediate(word) = place
            && word.as_small().is_some_and(|small| small.unsigned_abs() < IMMEDIATE_BOUND)
        {
            return Operand::Immediate(word.0 as Immediate);
        }
        Operand::Register(self.in_register(place))
    }

    fn operand_register(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Immediate(immediate) => self.push_place(Place::Immediate(Word(immediate as u64))),
        }
    }
}

/// The instruction for an operation on a register and a constant, if there is one.
fn with_immediate(operator: Operator, to: Register, left: Operand, right: Operand) -> Option<Instruction> {
    let commutes = matches!(operator, Operator::Add | Operator::Multiply);
    let (left, right) = match (left, right) {
        (Operand::Register(register), Operand::Immediate(constant)) => (register, constant),
        (Operand::Immediate(constant), Operand::Register(register)) if commutes => (register, constant),
        _ => return None,
    };
    let power = if right > 0 && right.count_ones() == 1 { Some((right / ONE).ilog2() as u8) } else { None };
    match (operator, power) {
        (Operator::Add, _) => Some(Instruction::AddImmediate { to, left, right }),
        (Operator::Subtract, _) => Some(Instruction::AddImmediate { to, left, right: -right }),
        (Operator::Multiply, _) => Some(Instruction::MultiplyImmediate { to, left, right }),
        (Operator::Divide, Some(power)) => Some(Instruction::DividePower { to, left, power }),
        (Operator::Modulo, Some(power)) => Some(Instruction::ModuloPower { to, left, power }),
        (Operator::Divide, None) if right > 0 => Some(Instruction::DivideImmediate { to, left, right }),
        (Operator::Modulo, None) if right > 0 => Some(Instruction::ModuloImmediate { to, left, right }),
        _ => None,
    }
}

fn with_registers(operator: Operator, to: Register, left: Register, right: Register) -> Instruction {
    match operator {
        Operator::Add => Instruction::Add { to, left, right },
        Operator::Subtract => Instruction::Subtract { to, left, right },
        Operator::Multiply => Instruction::Multiply { to, left, right },
        Operator::Divide => Instruction::Divide { to, left, right },
        Operator::Modulo => Instruction::Modulo { to, left, right },
        _ => unreachable!("`{operator}` does not calculate"),
    }
}

/// `x <= n` is `x < n + 1`, and `x >= n` is `x > n - 1`.
fn compare_with_immediate(operator: Operator, left: Register, right: Immediate) -> Instruction {
    let target = 0;
    match operator {
        Operator::Less => Instruction::IfBelow { left, right, target },
        Operator::LessEqual => Instruction::IfBelow { left, right: right + ONE, target },
        Operator::Greater => Instruction::IfAbove { left, right, target },
        Operator::GreaterEqual => Instruction::IfAbove { left, right: right - ONE, target },
        Operator::Equal(_) => Instruction::IfIs { left, right, target },
        Operator::NotEqual(_) => Instruction::IfIsNot { left, right, target },
        _ => unreachable!("`{operator}` does not compare"),
    }
}

/// `x > y` is `y < x`, and `x >= y` is `y <= x`.
fn compare_registers(operator: Operator, left: Register, right: Register) -> Instruction {
    let target = 0;
    match operator {
        Operator::Less => Instruction::IfLess { left, right, target },
        Operator::LessEqual => Instruction::IfLessEqual { left, right, target },
        Operator::Greater => Instruction::IfLess { left: right, right: left, target },
        Operator::GreaterEqual => Instruction::IfLessEqual { left: right, right: left, target },
        Operator::Equal(_) => Instruction::IfEqual { left, right, target },
        Operator::NotEqual(_) => Instruction::IfNotEqual { left, right, target },
        _ => unreachable!("`{operator}` does not compare"),
    }
}
