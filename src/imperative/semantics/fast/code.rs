//! The instructions of the `fast` engine. Those that can fail carry the place that the error points at.

use crate::imperative::syntax::{Binary, Unary, Value};
use crate::source::{Span, Symbol};

pub(super) type Slot = usize;
/// The position of an instruction.
pub(super) type Address = usize;

pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    /// Where the main command starts.
    pub entry: Address,
    /// What each slot holds at the start.
    pub initial_values: Vec<Value>,
}

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Copy {
        to: Slot,
        from: Slot,
    },
    Unary {
        operator: Unary,
        to: Slot,
        operand: Slot,
        span: Span,
    },
    Binary {
        operator: Binary,
        to: Slot,
        left: Slot,
        right: Slot,
        span: Span,
    },
    JumpUnless {
        test: Slot,
        target: Address,
        span: Span,
    },
    Jump(Address),
    /// A jump back, or to a procedure in tail position. It counts as a step.
    Repeat(Address),
    /// Enters a block: saves what `slot` holds on the stack, and gives it the value of `from`.
    Bind {
        slot: Slot,
        from: Slot,
    },
    /// Enters a `try`: puts its handler on the stack.
    Catch {
        exception: Symbol,
        handler: Address,
    },
    /// Undoes the last `Bind` or `Catch`.
    Leave,
    Raise(Symbol),
    Call(Address),
    /// Ends a procedure, or the whole program.
    Return,
}
