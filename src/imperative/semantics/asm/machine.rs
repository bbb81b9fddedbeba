//! The machine that runs ASM: `⟨i, σ⟩ → ⟨i', σ'⟩`. It stops when the counter `i` leaves the code.

use super::instruction::Instruction;
use crate::imperative::state::{State, configuration};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Formula, Region, Rule};
use crate::source::Result;

pub(crate) struct Machine {
    code: Vec<Instruction>,
    counter: i64,
    state: State,
}

impl Machine {
    pub fn new(code: Vec<Instruction>, state: State) -> Machine {
        Machine { code, counter: 0, state }
    }

    fn next_instruction(&self) -> Option<&Instruction> {
        let position = usize::try_from(self.counter).ok()?;
        self.code.get(position)
    }

    /// Takes one step and returns its rule, unless the machine has stopped.
    pub fn step(&mut self, budget: &mut Budget) -> Result<Option<Rule>> {
        let Some(instruction) = self.next_instruction() else { return Ok(None) };
        budget.step()?;
        let effect = instruction.effect(|expression| self.state.value_of(expression))?;
        if let Some(update) = effect.update {
            self.state.set(update.variable, update.value);
        }
        self.counter = self.counter.saturating_add(effect.distance);
        Ok(Some(effect.rule))
    }

    pub fn run(mut self, budget: &mut Budget) -> Result<State> {
        while self.step(budget)?.is_some() {}
        Ok(self.state)
    }

    /// `⟨i, σ⟩`, with the instruction at `i` beside the counter.
    pub fn formula(&self) -> Formula {
        let mut control = Formula::default();
        control.integer(&self.counter.into());
        if let Some(instruction) = self.next_instruction() {
            control.text(": ").enclose(Region::Mark, &instruction.formula());
        }
        configuration(&control, &self.state.formula(PRINTED_CHARACTERS))
    }
}
