//! The instructions.
//!
//! Register 0 of a frame holds the closure or the receiver, and the arguments follow. A call names the
//! register `at` where its result will be; the callee's frame starts just above it.
//!
//! `λx. x + 1` is `AddImmediate { to: 2, left: 1, right: 2 }` and `Return { result: 2 }`. The constant is doubled,
//! since that is how a word holds an integer.

use super::heap::Root;
use super::ids::{BodyId, FunctionId};
use super::word::{Header, Word};
use crate::objects::syntax::{Binder, Label, Operator, Term};
use crate::source::{Span, Symbol};
use std::rc::Rc;

pub(super) type Register = u32;
pub(super) type Address = u32;
/// A small integer, already in the form of a word.
pub(super) type Immediate = i32;

#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Move {
        to: Register,
        from: Register,
    },
    /// Into `to` and the next.
    MoveTwo {
        to: Register,
        first: Register,
        second: Register,
    },
    Load {
        to: Register,
        word: Word,
    },
    LoadRoot {
        to: Register,
        root: Root,
    },
    LoadField {
        to: Register,
        of: Register,
        index: u32,
    },
    /// Copies what the running closure has captured to the registers from `to` on.
    Unpack {
        to: Register,
        count: u8,
    },
    /// Reads the cell in a field of an object.
    ReadAttribute {
        to: Register,
        of: Register,
        index: u32,
    },
    /// Writes to the cell in a field of an object.
    WriteAttribute {
        of: Register,
        index: u32,
        from: Register,
    },

    Add {
        to: Register,
        left: Register,
        right: Register,
    },
    Subtract {
        to: Register,
        left: Register,
        right: Register,
    },
    Multiply {
        to: Register,
        left: Register,
        right: Register,
    },
    Divide {
        to: Register,
        left: Register,
        right: Register,
    },
    Modulo {
        to: Register,
        left: Register,
        right: Register,
    },
    AddImmediate {
        to: Register,
        left: Register,
        right: Immediate,
    },
    MultiplyImmediate {
        to: Register,
        left: Register,
        right: Immediate,
    },
    /// The divisor is positive, here and in the next.
    DivideImmediate {
        to: Register,
        left: Register,
        right: Immediate,
    },
    ModuloImmediate {
        to: Register,
        left: Register,
        right: Immediate,
    },
    /// The divisor is two to this power, here and in the next.
    DividePower {
        to: Register,
        left: Register,
        power: u8,
    },
    ModuloPower {
        to: Register,
        left: Register,
        power: u8,
    },

    // Each test goes on if it holds, and jumps if not.
    Jump {
        target: Address,
    },
    /// Jumps back, and like a call uses fuel.
    Repeat {
        target: Address,
    },
    IfEmpty {
        list: Register,
        target: Address,
    },
    IfTrue {
        test: Register,
        target: Address,
    },
    IfLess {
        left: Register,
        right: Register,
        target: Address,
    },
    IfLessEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    IfEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    IfNotEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    IfBelow {
        left: Register,
        right: Immediate,
        target: Address,
    },
    IfAbove {
        left: Register,
        right: Immediate,
        target: Address,
    },
    IfIs {
        left: Register,
        right: Immediate,
        target: Address,
    },
    IfIsNot {
        left: Register,
        right: Immediate,
        target: Address,
    },

    /// Makes a block of the registers from `at` on.
    Make {
        at: Register,
        header: Header,
    },
    /// Makes a class with one base, whose header depends on that base.
    Extend {
        at: Register,
        body: BodyId,
    },
    /// Makes a class with several bases.
    ExtendMany {
        at: Register,
        body: BodyId,
    },
    /// Checks that `at` holds a class that fits the `inherit` at this position in the body.
    CheckBase {
        at: Register,
        body: BodyId,
        position: u32,
    },
    /// Takes a part of a tuple or list whose header has this form.
    Part {
        to: Register,
        of: Register,
        form: u32,
        index: u16,
    },
    /// Puts `first` in front of the list `rest`.
    Cons {
        to: Register,
        first: Register,
        rest: Register,
    },
    NewCell {
        to: Register,
        from: Register,
    },
    Deref {
        to: Register,
        cell: Register,
    },
    Store {
        cell: Register,
        from: Register,
    },
    /// Does what its note says, in the slow path.
    Rare,
    /// Copies an object into `to`.
    Copy {
        to: Register,
        of: Register,
    },
    /// Changes the copy that has just been made.
    Set {
        of: Register,
        index: u32,
        from: Register,
    },

    Call {
        at: Register,
        callee: Register,
        count: u8,
    },
    TailCall {
        at: Register,
        callee: Register,
        count: u8,
    },
    /// Calls a known function with exactly its arguments.
    CallKnown {
        at: Register,
        closure: Register,
        function: FunctionId,
    },
    TailCallKnown {
        at: Register,
        closure: Register,
        function: FunctionId,
        count: u8,
    },
    Send {
        at: Register,
        receiver: Register,
        message: Symbol,
        count: u8,
    },
    TailSend {
        at: Register,
        receiver: Register,
        message: Symbol,
        count: u8,
    },
    /// The first half of a send whose argument may fail or loop. A method without parameters must run before
    /// that argument does; any other is noted in `at` and left for `Invoke`.
    Prepare {
        at: Register,
        receiver: Register,
        message: Symbol,
    },
    /// The second half of that send.
    Invoke {
        at: Register,
        count: u8,
        is_tail: bool,
    },
    Return {
        result: Register,
    },
    ReturnWord {
        word: Word,
    },

    /// Where a function starts until it has been compiled.
    Compile {
        function: FunctionId,
    },
    /// Applies whatever is in register 0 to the pending arguments.
    Apply,
    /// Enters the pending function, which may want more or fewer arguments than are pending.
    Enter,
    /// Applies a function's result to the arguments that it did not take.
    ApplyRest,
    Halt,
}

// The code starts with these four instructions, which all functions share.
pub(super) const APPLY: Address = 0;
pub(super) const ENTER: Address = 1;
pub(super) const APPLY_REST: Address = 2;
pub(super) const HALT: Address = 3;
pub(super) const PRELUDE: [Instruction; 4] =
    [Instruction::Apply, Instruction::Enter, Instruction::ApplyRest, Instruction::Halt];

impl Instruction {
    /// Where it jumps to, if it is a jump.
    pub fn target(&mut self) -> Option<&mut Address> {
        use Instruction::*;
        match self {
            Jump { target }
            | Repeat { target }
            | IfEmpty { target, .. }
            | IfTrue { target, .. }
            | IfLess { target, .. }
            | IfLessEqual { target, .. }
            | IfEqual { target, .. }
            | IfNotEqual { target, .. }
            | IfBelow { target, .. }
            | IfAbove { target, .. }
            | IfIs { target, .. }
            | IfIsNot { target, .. } => Some(target),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(Register),
    Immediate(Immediate),
}

/// The construct that needs a Boolean, for the error if it gets none.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Conditional(Span),
    Negation(Span),
}

/// What the slow path needs to know about an instruction.
#[derive(Clone)]
pub(super) enum Note {
    None,
    /// The operation as it was written. A comparison has no `result`; it jumps.
    Operation {
        operator: Operator,
        span: Span,
        operands: [Operand; 2],
        result: Option<Register>,
    },
    Test(Test),
    /// An operator that the rules apply where the instruction cannot. `result` is for those that can succeed.
    Primitive {
        operator: Term,
        operands: Rc<[Register]>,
        result: Register,
    },
    Pattern(Rc<Binder>),
    NotMutable(Span),
    /// The place of each argument's application, and the message if it is a send.
    Call {
        applications: Rc<[Span]>,
        message: Option<Label>,
    },
}
