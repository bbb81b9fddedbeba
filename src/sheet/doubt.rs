//! Something odd about a submission that may have cost points, such as work that stands outside its block.
//!
//! Doubts arise while the file is read. After grading, one becomes a flag for the teacher only if points were lost.

#[derive(Clone)]
pub(super) struct Doubt {
    /// The position of the exercise that it is about, or that it stands below.
    pub exercise: Option<usize>,
    pub message: String,
    /// It is about text that looks like work. That might be meant for any exercise, so the doubt matters as long as
    /// any exercise lacks points.
    pub may_answer_another: bool,
}

impl Doubt {
    /// A doubt that concerns only the exercise at this position.
    pub fn about(exercise: usize, message: String) -> Doubt {
        Doubt { exercise: Some(exercise), message, may_answer_another: false }
    }
}
