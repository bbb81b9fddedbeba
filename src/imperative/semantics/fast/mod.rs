//! The `fast` engine for deterministic programs. It follows no rules of the course, and is made for speed.
//!
//! The `compiler` turns a program into `code` over numbered slots, and the `machine` runs that. Each variable,
//! constant and intermediate result has a slot, so `x := x + 1` is the one instruction "add slots 0 and 2 into slot 0".

mod code;
mod compiler;
mod machine;

use crate::imperative::program::Program;
use crate::imperative::state::{Outcome, State};
use crate::limits::Budget;
use crate::source::Result;
use machine::Cell;
use std::rc::Rc;

pub(super) use compiler::Scoping;

pub(super) fn run(program: &Program, start: State, scoping: Scoping, budget: &mut Budget) -> Result<Outcome> {
    let code = compiler::compile(program, &start, scoping);
    let mut slots: Vec<Cell> = code.initial_values.into_iter().map(Cell::from).collect();
    let raised = machine::execute(&code.instructions, code.entry, &mut slots, budget)?;
    // The variables of the state have the first slots.
    let state = start.with_values(slots.iter().map(|cell| Rc::unwrap_or_clone(cell.value())));
    Ok(Outcome { state, raised })
}
