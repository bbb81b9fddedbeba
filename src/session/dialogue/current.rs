//! The dialogue that a session is in, of whichever kind.

use super::stepper::Move;
use super::{Quiz, Response, Stepper, StepsQuiz};
use crate::session::marker::Marker;
use crate::source::Result;

pub(in crate::session) enum Dialogue {
    Stepping(Stepper),
    Quiz(Quiz),
    StepsQuiz(Box<StepsQuiz>),
}

/// What the next line of input will be taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Awaiting {
    Phrase,
    Key,
    Rule,
    Term,
}

impl Dialogue {
    pub fn awaiting(&self) -> Awaiting {
        match self {
            Dialogue::Stepping(_) => Awaiting::Key,
            Dialogue::Quiz(_) => Awaiting::Rule,
            Dialogue::StepsQuiz(_) => Awaiting::Term,
        }
    }

    /// Whether this line is a reply. If not, the dialogue ends, and the line runs as usual.
    pub fn takes(&self, line: &str) -> bool {
        match self {
            Dialogue::Stepping(_) => Move::read(line).is_some(),
            Dialogue::Quiz(_) | Dialogue::StepsQuiz(_) => !line.starts_with(':'),
        }
    }

    pub fn respond(&mut self, line: &str, marker: &Marker) -> Result<Response> {
        match self {
            Dialogue::Stepping(stepper) => Ok(stepper.respond(Move::read(line).unwrap_or(Move::Quit))),
            Dialogue::Quiz(quiz) => Ok(quiz.respond(line)),
            Dialogue::StepsQuiz(quiz) => quiz.respond(line, marker),
        }
    }

    /// `None` if it is no quiz.
    pub fn score(&self) -> Option<String> {
        match self {
            Dialogue::Stepping(_) => None,
            Dialogue::Quiz(quiz) => Some(quiz.score()),
            Dialogue::StepsQuiz(quiz) => Some(quiz.score()),
        }
    }
}
