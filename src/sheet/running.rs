//! Runs phrases from a sheet without showing their results, and traces an error back to its line.

use super::excerpt::Excerpt;
use super::flaw::Flaw;
use crate::session::{FrontEnd, Input, Session, StopAt, Unseen};
use crate::source::{Diagnostic, Origin, Result};

impl Excerpt {
    /// The phrases as an input that stops at its first failure.
    pub(super) fn input(&self) -> Input<'_> {
        let origin = Origin::Script("sheet".into());
        Input { origin, first_line: self.first_line, stop_at: StopAt::Failure, ..Input::typed(&self.text) }
    }

    /// Runs phrases that the teacher wrote. If one fails, that is a flaw of the sheet.
    pub(super) fn run(&self, session: &mut Session, front_end: &mut dyn FrontEnd) -> Result<(), Flaw> {
        let failure = session.feed(self.input(), front_end).failure;
        session.end_dialogue(front_end);
        match failure {
            Some(error) => Err(self.flaw(error, session)),
            None => Ok(()),
        }
    }

    pub(super) fn run_quietly(&self, session: &mut Session) -> Result<(), Flaw> {
        self.run(session, &mut Unseen)
    }

    /// Turns an error that came of running these lines into a flaw of the sheet.
    pub(super) fn flaw(&self, error: Diagnostic, session: &Session) -> Flaw {
        let line = self.line_of(&error, session);
        Flaw { kind: error.kind, ..Flaw::at(line, &error.message) }
    }

    /// The line that an error points at. If it points elsewhere, as into a library, the first line takes the blame.
    pub(super) fn line_of(&self, error: &Diagnostic, session: &Session) -> usize {
        if let Some(span) = error.span()
            && let Some(source) = session.sources.source_of(span)
            && source.text == self.text
            && let Some(position) = session.sources.position(span)
        {
            position.line
        } else {
            self.first_line
        }
    }
}
