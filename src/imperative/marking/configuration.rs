//! What a small step goes from and to: `⟨c, σ⟩` in While, and `⟨i, σ⟩` in ASM.

use super::memory::Memory;
use crate::imperative::semantics::asm::Instruction;
use crate::imperative::syntax::Command;
use crate::proof::Formula;
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone)]
pub(super) struct Configuration {
    pub control: Control,
    pub memory: Memory,
}

/// The part of a configuration that says what runs next.
#[derive(Clone)]
pub(super) enum Control {
    Command(Command),
    Counter(Counter),
}

/// The program counter of ASM. It is written `3`, or with its instruction, as in `3: JMP -2`.
#[derive(Clone)]
pub(super) struct Counter {
    pub position: i64,
    pub written_instruction: Option<Rc<Instruction>>,
    pub place: Span,
}

/// A trace of ASM does not come with its program, so this is pieced together from the counters in the trace.
#[derive(Default)]
pub(super) struct KnownCode {
    /// For each position, the first instruction that was written there.
    instructions: FxHashMap<i64, Rc<Instruction>>,
    /// The position at which the solution of the exercise stops, if it does.
    pub end: Option<i64>,
}

impl Configuration {
    pub fn of_command(command: &Command, memory: &Memory) -> Configuration {
        Configuration { control: Control::Command(command.clone()), memory: memory.clone() }
    }

    /// A configuration of ASM has none.
    pub fn command(&self) -> Option<&Command> {
        match &self.control {
            Control::Command(command) => Some(command),
            Control::Counter(_) => None,
        }
    }
}

impl Control {
    pub fn place(&self) -> Span {
        match self {
            Control::Command(command) => command.span(),
            Control::Counter(counter) => counter.place,
        }
    }

    pub fn formula(&self, code: &KnownCode) -> Formula {
        match self {
            Control::Command(command) => command.formula(None),
            Control::Counter(counter) => {
                let mut formula = Formula::default();
                formula.integer(&counter.position.into());
                if let Some(instruction) = code.instruction_at(counter) {
                    formula.text(": ").append(&instruction.formula());
                }
                formula
            }
        }
    }
}

impl KnownCode {
    pub fn learn_from(&mut self, counter: &Counter) {
        if let Some(instruction) = &counter.written_instruction {
            self.instructions.entry(counter.position).or_insert_with(|| instruction.clone());
        }
    }

    /// The instruction that is written beside the counter, or else the one that is known for its position.
    pub fn instruction_at<'a>(&'a self, counter: &'a Counter) -> Option<&'a Instruction> {
        match &counter.written_instruction {
            Some(written) => Some(written),
            None => self.instructions.get(&counter.position).map(Rc::as_ref),
        }
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.instructions.values().map(Rc::as_ref)
    }
}
