//! Grades a program by the assertions of its exercise.
//!
//! The answer runs first, and then each assertion. The assertions share the points equally, so an answer that passes
//! three of four gets three quarters. One that reaches a limit has neither held nor failed: it is undecided, earns
//! nothing, and the teacher gets a flag.

use super::assertions::{Test, Visibility};
use super::definitions;
use super::excerpt::Excerpt;
use super::exercise::Exercise;
use super::flaw::Flaw;
use super::grades::{Grade, HiddenPart, Standing};
use crate::marking::{Mark, Reason, Verdict};
use crate::proof::Style;
use crate::session::{Session, Unseen};
use crate::source::{Diagnostic, ErrorKind, Result, wording};

/// What came of one assertion, or of a phrase of the answer that failed.
struct Outcome {
    mark: Mark,
    visibility: Visibility,
    feedback: String,
    /// Why it is undecided. This tells nothing of a hidden assertion but its line.
    flag: Option<String>,
}

pub(super) fn grade(
    exercise: &Exercise,
    answer: Option<&Excerpt>,
    session: &mut Session,
) -> Result<Grade, Flaw> {
    let tests = exercise.tests()?;
    let Some(answer) = answer else { return Ok(Grade::missing(exercise)) };
    let style = session.settings.style();
    let run = definitions::run(exercise, answer, session);
    if run.phrases == 0 {
        return Ok(Grade::missing(exercise));
    }
    let mut outcomes = Vec::new();
    if let Some(error) = run.failure {
        let line = answer.line_of(&error, session);
        if error.kind == ErrorKind::Interrupted {
            return Err(answer.flaw(error, session));
        }
        if error.kind == ErrorKind::Command {
            return Ok(Grade::refused(exercise, line, error.message.clone()));
        }
        if error.is_cutoff() {
            return Ok(Grade::abandoned(exercise, line, error.message.clone()));
        }
        outcomes.push(Outcome::of_failing_phrase(line, &error, style));
    }
    for test in &tests {
        match run_test(test, exercise, answer, session) {
            Err(error) if error.kind == ErrorKind::Interrupted => {
                return Err(test.phrases.flaw(error, session));
            }
            result => outcomes.push(Outcome::of_test(test, result, style)),
        }
    }
    Ok(sum_up(exercise, &outcomes, tests.len()))
}

fn run_test(test: &Test, exercise: &Exercise, answer: &Excerpt, session: &mut Session) -> Result<()> {
    if let Some(phrases) = &test.before_rerun {
        run_phrases(phrases, session)?;
        // Any other failure shows in the assertions, or has been counted after the first run.
        if let Some(error) = definitions::run(exercise, answer, session).failure
            && error.is_cutoff()
        {
            return Err(error);
        }
    }
    run_phrases(&test.phrases, session)
}

fn run_phrases(phrases: &Excerpt, session: &mut Session) -> Result<()> {
    match session.feed(phrases.input(), &mut Unseen).failure {
        Some(error) => Err(error),
        None => Ok(()),
    }
}

impl Outcome {
    fn of_failing_phrase(line: usize, error: &Diagnostic, style: Style) -> Outcome {
        let feedback = style.paragraph(0, &format!("line {line} of the answer fails: {}", error.message));
        Outcome { mark: wrong_mark(line, error), visibility: Visibility::Visible, feedback, flag: None }
    }

    fn of_test(test: &Test, result: Result<()>, style: Style) -> Outcome {
        let line = test.line;
        let mut flag = None;
        let mark = match result {
            Ok(()) => Mark::new(line, Verdict::Right, None, None),
            Err(error) => match why_undecided(&error) {
                Some(why) => {
                    flag = Some(format!("the assertion on line {line} of the sheet is undecided: {why}"));
                    Mark::new(line, Verdict::Undecided, None, Some(why))
                }
                None => wrong_mark(line, &error),
            },
        };
        let mut feedback = vec![format!("{} {}", mark.verdict.sign(style), test.claim)];
        feedback.extend(mark.explanation(4, style));
        Outcome { mark, visibility: test.visibility, feedback: feedback.join("\n"), flag }
    }
}

/// Returns `None` if the error shows that the assertion is false.
fn why_undecided(error: &Diagnostic) -> Option<String> {
    if error.is_cutoff() {
        Some(error.message.clone())
    } else if error.kind == ErrorKind::Unproved {
        Some("it could be neither proved nor refuted".into())
    } else {
        None
    }
}

fn wrong_mark(line: usize, error: &Diagnostic) -> Mark {
    let reason = if error.kind == ErrorKind::Syntax { Reason::Syntax } else { Reason::Result };
    Mark::new(line, Verdict::Wrong, Some(reason), Some(error.message.clone()))
}

/// `outcomes` has one entry for each of the `assertions`, and before them one more if a phrase of the answer failed.
fn sum_up(exercise: &Exercise, outcomes: &[Outcome], assertions: usize) -> Grade {
    let passed = count_right(outcomes);
    // A failing phrase usually makes assertions fail, and is not charged twice. If they all hold even so, it counts
    // as one more share, so that the answer does not get full marks.
    let shares = if passed == assertions { outcomes.len() } else { assertions };
    let points_for = |count: usize| exercise.points * count as f64 / shares as f64;

    let first_hidden = outcomes.partition_point(|outcome| outcome.visibility == Visibility::Visible);
    let (visible, hidden) = outcomes.split_at(first_hidden);
    let hidden_part = HiddenPart {
        score: points_for(count_right(hidden)),
        max: points_for(hidden.len()),
        feedback: feedback_of(hidden),
        assertions: hidden.len(),
    };
    let worst_verdict = outcomes.iter().map(|outcome| outcome.mark.verdict).max().unwrap_or(Verdict::Right);
    Grade {
        score: points_for(passed),
        standing: Standing::Marked(worst_verdict),
        feedback: feedback_of(visible),
        hidden: if hidden.is_empty() { None } else { Some(hidden_part) },
        marks: outcomes.iter().map(|outcome| outcome.mark.clone()).collect(),
        flag: outcomes.iter().find_map(|outcome| outcome.flag.clone()),
        ..Grade::missing(exercise)
    }
}

fn count_right(outcomes: &[Outcome]) -> usize {
    outcomes.iter().filter(|outcome| outcome.mark.verdict == Verdict::Right).count()
}

fn feedback_of(outcomes: &[Outcome]) -> String {
    wording::joined(outcomes.iter().map(|outcome| &outcome.feedback), "\n")
}
