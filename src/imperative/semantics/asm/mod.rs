//! ASM, a machine language with three instructions, and the compiler from core While to it.
//!
//! `while (x > 0) do x := x - 1` is compiled to `[JMPF 3 (x > 0), ASSN x (x - 1), JMP -2]`.

mod compiler;
mod instruction;
mod machine;

pub(crate) use compiler::compile;
pub(crate) use instruction::{Instruction, first_escape};
pub(crate) use machine::Machine;
