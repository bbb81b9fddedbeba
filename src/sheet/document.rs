//! A sheet that has been read: its text, its `given` blocks and its exercises.

use super::comments::Line;
use super::excerpt::Excerpt;
use super::exercise::Exercise;

pub(crate) struct Sheet {
    /// As it was written, but with plain line ends.
    pub text: String,
    /// The lines of the text, with their fences mended and their comments taken out.
    pub(super) lines: Vec<Line>,
    pub(super) given: Vec<Excerpt>,
    pub exercises: Vec<Exercise>,
}

impl Sheet {
    /// The `given` blocks that run before the exercise.
    pub(super) fn given_above(&self, exercise: &Exercise) -> &[Excerpt] {
        &self.given[..exercise.given_above]
    }

    /// The text of the `given` blocks above an exercise, and then that of its own block.
    #[cfg(feature = "web")]
    pub fn context_of(&self, exercise: &Exercise) -> String {
        let given: String = self.given_above(exercise).iter().map(|block| block.text.as_str()).collect();
        given + &exercise.question.text
    }
}
