//! What grading a sheet asks of a session, beside running phrases.

use super::{FrontEnd, Input, Session};
use crate::marking::{Exercise, Marking, Notation, Work};
use crate::source::{Result, Symbol};

impl Session {
    /// How written work is read in the present language and settings.
    pub(crate) fn notation(&self) -> Notation {
        self.marker().notation()
    }

    pub(crate) fn mark(&self, work: &Work, exercise: Option<Exercise>) -> Result<Marking> {
        self.marker().mark(work, exercise)
    }

    /// Does some work, such as marking, under the limits on time and memory that a phrase has.
    pub(crate) fn within_limits<T>(&mut self, work: impl FnOnce(&Session) -> Result<T>) -> Result<T> {
        self.family_mut().tidy();
        self.watch().supervise(|| work(self))
    }

    /// Runs a student's phrases, and refuses any command among them. Of all that they define, only the `names` stay.
    pub(crate) fn define_only(&mut self, names: &[Symbol], input: Input, front_end: &mut dyn FrontEnd) {
        let before = self.families.clone();
        self.refuses_commands = true;
        self.feed(input, front_end);
        self.refuses_commands = false;
        self.families.keep_only(names, &before);
        self.fall_back_if_language_is_gone();
    }
}
