//! The logic's answer to a question of the marker, with the words for the student.

use crate::source::Span;

pub(crate) enum Ruling {
    Holds,
    /// `place` is the annotation that is at fault, if the logic can point at one.
    Fails {
        message: String,
        place: Option<Span>,
    },
    /// With the reason why it could not be decided.
    Unknown(String),
}
