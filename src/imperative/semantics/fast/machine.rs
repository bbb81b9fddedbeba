//! Runs the code of the `fast` engine. The shape of this loop decides its speed, so measure any change to it.

use super::code::{Address, Instruction, Slot};
use crate::imperative::evaluation;
use crate::imperative::syntax::{Binary, Unary, Value};
use crate::limits::{self, Budget};
use crate::source::{Result, Symbol};
use std::rc::Rc;

/// What a slot holds: a value, with the common cases unboxed.
#[derive(Clone)]
pub(super) enum Cell {
    Small(i64),
    Bool(bool),
    Large(Rc<Value>),
}

impl From<Value> for Cell {
    fn from(value: Value) -> Cell {
        match &value {
            Value::Bool(truth) => Cell::Bool(*truth),
            Value::Int(number) => {
                i64::try_from(number).map_or_else(|_| Cell::Large(Rc::new(value)), Cell::Small)
            }
        }
    }
}

impl Cell {
    pub fn value(&self) -> Rc<Value> {
        match self {
            Cell::Small(number) => Rc::new(Value::Int((*number).into())),
            Cell::Bool(truth) => Rc::new(Value::Bool(*truth)),
            Cell::Large(value) => value.clone(),
        }
    }
}

/// An entry of the machine's stack.
enum Frame {
    /// What a slot held before a block took it.
    Saved(Slot, Cell),
    /// Where to go if this exception is raised.
    Handler(Symbol, Address),
    /// Where to go when a procedure returns.
    Caller(Address),
}

/// Does the operation if its operands and its result are of the common kinds, and says whether it has.
#[inline(always)]
fn compute_unboxed(operator: Binary, slots: &mut [Cell], to: Slot, [left, right]: [Slot; 2]) -> bool {
    // Writing only the payload, where the kind stays the same, is what makes a loop quick.
    let number = |cell: &mut Cell, result: Option<i64>| {
        match (cell, result) {
            (Cell::Small(old), Some(new)) => *old = new,
            (cell, Some(new)) => *cell = Cell::Small(new),
            (_, None) => {}
        }
        result.is_some()
    };
    let truth = match (operator, &slots[left], &slots[right]) {
        (_, &Cell::Small(left), &Cell::Small(right)) => match operator {
            Binary::Add => return number(&mut slots[to], left.checked_add(right)),
            Binary::Subtract => return number(&mut slots[to], left.checked_sub(right)),
            Binary::Multiply => return number(&mut slots[to], left.checked_mul(right)),
            Binary::Divide => return number(&mut slots[to], left.checked_div(right)),
            Binary::Modulo => return number(&mut slots[to], left.checked_rem(right)),
            Binary::LessEqual => left <= right,
            Binary::Less => left < right,
            Binary::Greater => left > right,
            Binary::GreaterEqual => left >= right,
            Binary::Equal => left == right,
            Binary::NotEqual => left != right,
            _ => return false,
        },
        (Binary::And, Cell::Bool(left), Cell::Bool(right)) => left & right,
        (Binary::Or, Cell::Bool(left), Cell::Bool(right)) => left | right,
        _ => return false,
    };
    match &mut slots[to] {
        Cell::Bool(old) => *old = truth,
        cell => *cell = Cell::Bool(truth),
    }
    true
}

/// Runs the code from the address `counter`. Returns the exception that nothing caught, if any.
pub(super) fn execute(
    code: &[Instruction],
    mut counter: Address,
    slots: &mut [Cell],
    budget: &mut Budget,
) -> Result<Option<Symbol>> {
    let mut frames = Vec::new();
    let mut depth = 0;
    loop {
        counter += 1;
        match code[counter - 1] {
            Instruction::Copy { to, from } => slots[to] = slots[from].clone(),
            Instruction::Unary { operator, to, operand, span } => {
                slots[to] = match (operator, &slots[operand]) {
                    (Unary::Not, Cell::Bool(truth)) => Cell::Bool(!truth),
                    (Unary::Negate, Cell::Small(number)) if *number != i64::MIN => Cell::Small(-number),
                    (_, cell) => evaluation::apply_unary(operator, &cell.value(), span)?.into(),
                };
            }
            Instruction::Binary { operator, to, left, right, span } => {
                if !compute_unboxed(operator, slots, to, [left, right]) {
                    budget.spend(0)?;
                    slots[to] = evaluation::apply_binary(
                        operator,
                        &slots[left].value(),
                        &slots[right].value(),
                        span,
                    )?
                    .into();
                }
            }
            Instruction::JumpUnless { test, target, span } => {
                let holds = if let Cell::Bool(truth) = slots[test] {
                    truth
                } else {
                    evaluation::truth(&slots[test].value(), span)?
                };
                if !holds {
                    std::hint::cold_path();
                    counter = target;
                }
            }
            Instruction::Jump(target) => counter = target,
            Instruction::Repeat(target) => {
                budget.step()?;
                counter = target;
            }
            Instruction::Bind { slot, from } => {
                let value = slots[from].clone();
                frames.push(Frame::Saved(slot, std::mem::replace(&mut slots[slot], value)));
            }
            Instruction::Catch { exception, handler } => frames.push(Frame::Handler(exception, handler)),
            Instruction::Call(_) if depth == limits::CALL_DEPTH => {
                return Err(limits::too_deep(limits::CALL_DEPTH));
            }
            Instruction::Call(target) => {
                budget.step()?;
                depth += 1;
                frames.push(Frame::Caller(std::mem::replace(&mut counter, target)));
            }
            Instruction::Leave | Instruction::Return => match frames.pop() {
                None => return Ok(None),
                Some(Frame::Saved(slot, outer)) => slots[slot] = outer,
                Some(Frame::Handler(..)) => {}
                Some(Frame::Caller(address)) => (counter, depth) = (address, depth - 1),
            },
            Instruction::Raise(raised) => {
                counter = loop {
                    match frames.pop() {
                        None => return Ok(Some(raised)),
                        Some(Frame::Saved(slot, outer)) => slots[slot] = outer,
                        Some(Frame::Handler(exception, handler)) if exception == raised => break handler,
                        Some(Frame::Handler(..)) => {}
                        Some(Frame::Caller(_)) => depth -= 1,
                    }
                };
            }
        }
    }
}
