//! How well a quiz has gone.

use crate::source::wording;

#[derive(Default)]
pub(super) struct Score {
    pub hints: usize,
    /// The current question has had a wrong answer, or its answer has been shown.
    pub has_slipped: bool,
    right_at_once: usize,
}

impl Score {
    pub fn end_question(&mut self) {
        if !self.has_slipped {
            self.right_at_once += 1;
        }
        self.has_slipped = false;
    }

    pub fn line(&self, questions: usize, unanswered: usize) -> String {
        let mut line = format!("Score: {} of {questions} right at the first try", self.right_at_once);
        if self.hints > 0 {
            line += &format!(", with {}", wording::counted(self.hints, "hint"));
        }
        if unanswered > 0 {
            line += &format!("; {unanswered} not answered");
        }
        line + "."
    }
}
