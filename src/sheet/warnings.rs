//! Finds the slips in a sheet that do not keep it from being used, but would make its points unjust.
//!
//! There are three: a block that looks secret but is handed out, a triple that needs no invariants any more, and an
//! assertion that no answer can pass.

use super::complaints::Complaints;
use super::examine::Examination;
use super::excerpt::Excerpt;
use super::exercise::Exercise;
use super::flaw::Flaw;
use super::kind::KINDS;
use super::question::{Question, QuestionParts};
use super::undefined::undefined_names;
use crate::lexer::UndefinedName;
use crate::markdown::Fence;
use crate::session::{Input, Session, StopAt, Unseen};
use crate::source::{Diagnostic, ErrorKind, wording};

/// The assertions are only run to see whether they can be parsed, so their evaluation need not get far.
const MOST_STEPS: u64 = 1_000;

/// Words on a fence that sound as if its block were kept from the students.
const SECRETIVE_WORDS: &[&str] =
    &["hidden", "answer", "answers", "solution", "solutions", "secret", "lösung"];

impl Examination<'_> {
    /// The warnings in the order of their lines. An exercise that has a flaw gets none, since grading reports that.
    pub fn warnings(&self) -> Vec<Flaw> {
        let mut warnings = self.secrets_in_sight();
        for exercise in &self.sheet.exercises {
            if !exercise.is_program() {
                warnings.extend(self.triple_proved_as_it_stands(exercise));
            } else if !exercise.is_answered() {
                // Where there is an answer, grading it tries the assertions for real.
                warnings.extend(self.hopeless_assertions(exercise).unwrap_or_default());
            }
        }
        warnings.sort_by_key(|warning| warning.line);
        warnings
    }

    /// Warns of blocks such as `solution`, which the teacher may believe to be left out of the handout.
    fn secrets_in_sight(&self) -> Vec<Flaw> {
        let mut warnings = Vec::new();
        for (index, line) in self.sheet.lines.iter().enumerate() {
            if let Some(fence) = Fence::on(line.text())
                && !fence.is_of(KINDS)
                && self.sounds_secret(fence.info)
            {
                let kind = wording::shorten(fence.info.trim(), 40);
                let problem = format!(
                    "a `{kind}` block is prose, and is handed out; `answer` and `hidden` blocks are not"
                );
                warnings.push(Flaw::at(index + 1, problem));
            }
        }
        warnings
    }

    fn sounds_secret(&self, info: &str) -> bool {
        let info = info.to_lowercase();
        let has_secretive_word =
            info.split(|sign: char| !sign.is_alphabetic()).any(|word| SECRETIVE_WORDS.contains(&word));
        let names_exercise = info.split_whitespace().skip(1).any(|word| self.sheet.has_exercise(word));
        has_secretive_word || names_exercise
    }

    /// Warns if the teacher has left the invariants in the question.
    fn triple_proved_as_it_stands(&self, exercise: &Exercise) -> Option<Flaw> {
        let QuestionParts { preparation, command } = QuestionParts::of(&exercise.question);
        let mut session = self.session(exercise).ok()?;
        if !matches!(Question::read(&command, &session), Ok(Question::Invariants { .. })) {
            return None;
        }
        let is_proved =
            preparation.run_quietly(&mut session).is_ok() && command.run_quietly(&mut session).is_ok();
        if !is_proved {
            return None;
        }
        let problem = format!(
            "the triple of `{}` is proved as it stands, so a copy of it gets full marks; \
             invariants and variants belong in the `answer` block",
            exercise.name
        );
        Some(Flaw::at(command.first_line, problem))
    }

    /// Warns of the assertions that no answer can pass.
    fn hopeless_assertions(&self, exercise: &Exercise) -> Result<Vec<Flaw>, Flaw> {
        let tests = exercise.tests()?;
        let mut all_phrases: Vec<&Excerpt> = Vec::new();
        for test in &tests {
            all_phrases.extend(&test.before_rerun);
            all_phrases.push(&test.phrases);
        }
        let mut session = self.session(exercise)?;
        session.settings.max_steps = Some(MOST_STEPS);
        let mut warnings = warnings_on_names(exercise, &all_phrases, &mut session);
        warnings.extend(warnings_from_trial(exercise, &all_phrases, &mut session));
        Ok(warnings)
    }
}

fn warnings_on_names(exercise: &Exercise, tests: &[&Excerpt], session: &mut Session) -> Vec<Flaw> {
    if session.dialect().undefined_name == UndefinedName::StateVariable {
        return Vec::new();
    }
    let wanted = wording::listing(&exercise.defines, "and");
    let mut warnings = Vec::new();
    for undefined in undefined_names(exercise, tests, session) {
        let problem = format!("`{}` is not defined, and an answer can define only {wanted}", undefined.name);
        warnings.push(no_answer_can_pass(exercise, undefined.line, &problem));
    }
    warnings
}

/// Runs the tests with a stand-in for each name that an answer has to define. They will fail, but can at least be read.
fn warnings_from_trial(exercise: &Exercise, tests: &[&Excerpt], session: &mut Session) -> Vec<Flaw> {
    let stand_ins = wording::joined(exercise.defines.iter().map(|name| format!("let {name} = 0")), "\n");
    session.define_only(&exercise.defines, Input::typed(&stand_ins), &mut Unseen);
    let mut warnings = Vec::new();
    for phrases in tests {
        let mut complaints = Complaints::default();
        session.feed(Input { stop_at: StopAt::Interruption, ..phrases.input() }, &mut complaints);
        for error in &complaints.errors {
            if happens_with_any_answer(error, exercise, tests, session) {
                let line = phrases.line_of(error, session);
                warnings.push(no_answer_can_pass(exercise, line, &error.message));
            }
        }
    }
    warnings
}

fn no_answer_can_pass(exercise: &Exercise, line: usize, problem: &str) -> Flaw {
    Flaw::at(line, format!("no answer to `{}` can pass this: {problem}", exercise.name))
}

fn happens_with_any_answer(
    error: &Diagnostic,
    exercise: &Exercise,
    tests: &[&Excerpt],
    session: &Session,
) -> bool {
    match error.kind {
        ErrorKind::Syntax | ErrorKind::Command | ErrorKind::NotInLanguage => true,
        // Where variables need no definition, the unbound name is that of a procedure or a function.
        ErrorKind::Unbound if session.dialect().undefined_name == UndefinedName::StateVariable => {
            // The error may point at a whole call, but it quotes the name.
            let name = error.message.split('`').nth(1).unwrap_or_default();
            let is_wanted = exercise.defines.iter().any(|wanted| wanted.is(name));
            // A declaration in the tests may have failed only for want of the answer.
            let mut lines_of_tests = tests.iter().flat_map(|phrases| phrases.text.lines());
            !is_wanted && !lines_of_tests.any(|line| declares(line, name))
        }
        _ => false,
    }
}

/// Whether the line starts a procedure or a function of this name.
fn declares(line: &str, name: &str) -> bool {
    let mut words = line.split([' ', '(', '=']);
    matches!(words.next(), Some("proc" | "fun")) && words.next() == Some(name)
}
