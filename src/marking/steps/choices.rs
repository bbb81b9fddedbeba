//! The steps that a student can choose from at one state, and those that the strategy of the exercise rules out.

use super::machine::{MOST_CHOICES, Machine, Step, steps_of};
use crate::marking::fault::Checked;
use crate::source::Diagnostic;

/// What the rules make of one state.
pub(super) struct Choices<State> {
    pub allowed: Vec<Step<State>>,
    /// The steps that the strategy of the exercise does not take.
    pub out_of_turn: Vec<Step<State>>,
    /// The error that the state ends in, if it does. Then it has no steps.
    pub error: Option<Diagnostic>,
}

impl<State> Choices<State> {
    pub fn of(machine: &mut impl Machine<State = State>, state: &State) -> Checked<Choices<State>> {
        match steps_of(machine, state, MOST_CHOICES) {
            Ok(steps) => {
                let (allowed, out_of_turn) =
                    steps.into_iter().partition(|step| machine.is_in_turn(state, &step.rules));
                Ok(Choices { allowed, out_of_turn, error: None })
            }
            Err(error) if error.is_cutoff() => Err(error.into()),
            Err(error) => Ok(Choices { allowed: Vec::new(), out_of_turn: Vec::new(), error: Some(error) }),
        }
    }

    /// Whether the state may have more steps than were looked at.
    pub fn may_be_incomplete(&self) -> bool {
        self.allowed.len() + self.out_of_turn.len() == MOST_CHOICES
    }
}
