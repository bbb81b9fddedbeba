//! What a family is asked to mark, and under which conditions.

use super::reading::{Passage, Work};
use crate::host::Host;
use crate::settings::{Settings, Strategy};

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// What the student has written.
    pub work: &'a Work,
    pub settings: &'a Settings,
    pub host: &'a dyn Host,
    /// `None` under `:check`, where the work sets its own goal.
    pub exercise: Option<Exercise<'a>>,
}

/// What a sheet or a quiz demands of the work.
#[derive(Clone, Copy)]
pub(crate) struct Exercise<'a> {
    /// oolam's own solution, as far as it has one. Its first entry is the goal.
    pub solution: &'a Work,
    /// The teacher's own answer, if there is one.
    pub teachers_answer: Option<&'a Work>,
    /// Whether each entry has to name its rule.
    pub requires_rules: bool,
    /// Whether `→*` may stand for several steps.
    pub allows_shortcuts: bool,
    /// The strategy that picks each redex. Without one, that is the student's choice.
    pub strategy: Option<Strategy>,
}

impl Task<'_> {
    /// What the exercise asks for: the first term of steps, or the root of a tree. Panics outside an exercise.
    pub fn goal(&self) -> &Passage {
        let exercise = self.exercise.expect("only an exercise has a goal");
        &exercise.solution.entries[0].body
    }
}
