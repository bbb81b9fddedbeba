//! `:step` and `:quiz` start a dialogue, which takes the lines that follow as its replies.
//!
//! The dialogues here know nothing of a session. `converse` starts them, and hands them their lines.

mod current;
mod quiz;
mod response;
mod score;
mod stepper;
mod steps_quiz;

pub(crate) use current::Awaiting;
pub(super) use current::Dialogue;
pub(super) use quiz::{Lesson, QUIZ_WORDS, Quiz};
pub(super) use response::Response;
pub(super) use stepper::Stepper;
pub(super) use steps_quiz::StepsQuiz;
