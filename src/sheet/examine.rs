//! Grades one answer to one exercise, in a session of its own.
//!
//! The session first runs the sheet's `given` blocks. Then an exercise with `defines=` goes to `program`, and any
//! other to `written`.

use super::document::Sheet;
use super::excerpt::Excerpt;
use super::exercise::Exercise;
use super::flaw::Flaw;
use super::grades::Grade;
use super::{program, solution, written};
use crate::host::{Host, Sandbox};
use crate::limits::{Allowance, Interrupt};
use crate::session::Session;
use crate::settings::Settings;
use crate::source::ErrorKind;
use std::{path::PathBuf, rc::Rc};

/// A sheet, and all that the sessions for its answers start from.
pub(crate) struct Examination<'a> {
    pub sheet: &'a Sheet,
    /// Where the files lie that a `given` block loads.
    pub directory: PathBuf,
    pub settings: Settings,
    pub host: Rc<dyn Host>,
    pub interrupt: Interrupt,
    /// Whether the answers in the sheet are the teacher's. If so, they say how long a solution is, and whether it
    /// diverges.
    pub has_model_answers: bool,
}

impl Examination<'_> {
    /// The settings under which answers run wherever they are graded, unless the user changes them with `--set`.
    pub fn default_settings() -> Settings {
        Settings { allowance: Allowance::SANDBOX, ..Settings::default() }
    }

    /// Without an answer, this still finds the flaws of the exercise.
    pub fn grade(&self, exercise: &Exercise, answer: Option<&Excerpt>) -> Result<Grade, Flaw> {
        let mut session = self.session(exercise)?;
        // The readers of sheets and submissions have taken off one spare pair of fences already. An answer that was
        // typed into the page has not been through them, and one that was pasted twice has a second pair.
        let unwrapped = answer.map(Excerpt::unwrapped);
        let answer = unwrapped.as_ref().filter(|answer| !answer.is_blank());
        if exercise.is_program() {
            self.grade_program(exercise, answer, &mut session)
        } else {
            self.grade_written_work(exercise, answer, &mut session)
        }
    }

    /// A new session that has run the `given` blocks above the exercise. Only these blocks may read files.
    pub(super) fn session(&self, exercise: &Exercise) -> Result<Session, Flaw> {
        let reading_host = Rc::new(Sandbox::reading(self.host.clone()));
        let mut session = Session::hosted(self.settings.clone(), reading_host, self.interrupt.clone());
        session.directory = self.directory.clone();
        for block in self.sheet.given_above(exercise) {
            block.run_quietly(&mut session)?;
        }
        session.host = Rc::new(Sandbox::new(self.host.clone()));
        if let Some(strategy) = exercise.strategy {
            session.settings.strategy = strategy;
        }
        Ok(session)
    }

    fn grade_written_work(
        &self,
        exercise: &Exercise,
        answer: Option<&Excerpt>,
        session: &mut Session,
    ) -> Result<Grade, Flaw> {
        let solution = solution::solve(&exercise.question, session)?;
        let Some(answer) = answer else { return Ok(Grade::missing(exercise)) };
        let model_answer = if self.has_model_answers { exercise.answer.as_ref() } else { None };
        let outcome = session
            .within_limits(|session| written::grade(exercise, &solution, model_answer, answer, session));
        match outcome {
            Ok(grade) => Ok(grade),
            Err(error) if matches!(error.kind, ErrorKind::Limit | ErrorKind::Internal) => {
                Ok(Grade::abandoned(exercise, answer.first_line, error.message.clone()))
            }
            Err(error) => Err(exercise.question.flaw(error, session)),
        }
    }

    /// An indented line goes on with the phrase above, so a margin around a whole program is removed first. Some
    /// programs only work with their margin, so one that then fails is also graded as it is written.
    fn grade_program(
        &self,
        exercise: &Exercise,
        answer: Option<&Excerpt>,
        session: &mut Session,
    ) -> Result<Grade, Flaw> {
        let Some(answer) = answer else { return program::grade(exercise, None, session) };
        let moved_left = answer.without_margin(session.dialect());
        let grade = program::grade(exercise, Some(&moved_left), session)?;
        if grade.is_right() || grade.flag.is_some() || moved_left.text == answer.text {
            return Ok(grade);
        }
        let mut fresh_session = self.session(exercise)?;
        let as_written = program::grade(exercise, Some(answer), &mut fresh_session)?;
        Ok(if as_written.score > grade.score { as_written } else { grade })
    }
}
