//! What a family is asked to mark, and on what terms.

use super::{Passage, Work};
use crate::host::Host;
use crate::settings::{Settings, Strategy};

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub work: &'a Work,
    pub settings: &'a Settings,
    pub host: &'a dyn Host,
    /// `None` under `:check`, where the work sets its own goal.
    pub exercise: Option<Exercise<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Exercise<'a> {
    /// Its first entry is the goal.
    pub solution: &'a Work,
    /// The teacher's own answer, if there is one.
    pub model: Option<&'a Work>,
    pub requires_rules: bool,
    pub allows_shortcuts: bool,
    /// Takes the choice of the redex away.
    pub strategy: Option<Strategy>,
}

impl Task<'_> {
    /// What an exercise asks for.
    pub fn goal(&self) -> &Passage {
        &self.exercise.expect("only an exercise has a goal").solution.entries[0].body
    }
}
