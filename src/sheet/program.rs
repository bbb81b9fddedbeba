//! Grades definitions by the assertions of their exercise.
//!
//! The answer runs first, and only the names in `defines=` are kept of it. Then each assertion runs. One that
//! reaches a limit has neither held nor failed, so it is undecided and earns nothing.

use super::assertions::Test;
use super::grades::{Grade, HiddenPart, Standing};
use super::parse::{Excerpt, Exercise, Flaw, is_assertion};
use super::running::Quiet;
use crate::marking::{Mark, Reason, Verdict};
use crate::proof::Style;
use crate::reply::Reply;
use crate::session::{FrontEnd, Input, Session, StopAt, Stream};
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use std::time::Duration;

/// Watches an answer run. It shows nothing, and keeps the first failure. All phrases together get the time of one.
struct AnswerWatcher {
    started: Duration,
    failure: Option<Diagnostic>,
    phrases: usize,
}

fn is_fatal(error: &Diagnostic) -> bool {
    error.is_cutoff() || error.kind == ErrorKind::Command
}

/// The text that an error points at.
fn culprit<'a>(error: &Diagnostic, session: &'a Session) -> Option<&'a str> {
    let span = error.span()?;
    let source = session.sources.source_of(span)?;
    source.text.get(source.range(span))
}

impl FrontEnd for AnswerWatcher {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        if let Some(error) = &reply.error {
            // Students test their programs. The session has refused to run the assertion, and that is all.
            if error.kind == ErrorKind::Command && culprit(error, session).is_some_and(is_assertion) {
                return Ok(());
            }
            if self.failure.is_none() || is_fatal(error) {
                self.failure = Some(error.clone());
            }
        }
        self.phrases += 1;
        match session.settings.allowance.time {
            Some(time) if reply.error.is_none() && session.host.now() - self.started > time => {
                let seconds = time.as_secs_f64();
                let problem =
                    format!("the answer takes more than {seconds} s, the limit that `max-seconds` sets");
                Err(Diagnostic::limit(problem))
            }
            _ => Ok(()),
        }
    }

    fn wants_more(&self) -> bool {
        !self.failure.as_ref().is_some_and(is_fatal)
    }
}

struct Outcome {
    mark: Mark,
    is_hidden: bool,
    feedback: String,
    /// Why it is undecided. This tells nothing of a hidden assertion but its line.
    doubt: Option<String>,
}

fn wrong(line: usize, error: &Diagnostic) -> Mark {
    let reason = if error.kind == ErrorKind::Syntax { Reason::Syntax } else { Reason::Result };
    Mark::new(line, Verdict::Wrong, Some(reason), Some(error.message.clone()))
}

fn run_answer(exercise: &Exercise, answer: &Excerpt, session: &mut Session) -> AnswerWatcher {
    let mut watcher = AnswerWatcher { started: session.host.now(), failure: None, phrases: 0 };
    let input = Input { stop_at: StopAt::Interruption, ..answer.input() };
    session.define_only(&exercise.defines, input, &mut watcher);
    watcher
}

pub(super) fn grade(
    exercise: &Exercise,
    answer: Option<&Excerpt>,
    session: &mut Session,
) -> Result<Grade, Flaw> {
    let tests = exercise.tests()?;
    let Some(answer) = answer else { return Ok(Grade::missing(exercise)) };
    let style = session.settings.style();
    let run = run_answer(exercise, answer, session);
    if run.phrases == 0 {
        return Ok(Grade::missing(exercise));
    }
    let mut outcomes = Vec::new();
    if let Some(error) = run.failure {
        let line = answer.line_of(&error, session);
        match error.kind {
            ErrorKind::Interrupted => return Err(answer.flaw(error, session)),
            ErrorKind::Command => return Ok(Grade::refused(exercise, line, error.message.clone())),
            _ if error.is_cutoff() => return Ok(Grade::abandoned(exercise, line, error.message.clone())),
            _ => {}
        }
        let feedback = style.paragraph(0, &format!("line {line} of the answer fails: {}", error.message));
        outcomes.push(Outcome { mark: wrong(line, &error), is_hidden: false, feedback, doubt: None });
    }
    let has_failing_phrase = !outcomes.is_empty();
    for test in &tests {
        match run_test(test, exercise, answer, session) {
            Err(error) if error.kind == ErrorKind::Interrupted => {
                return Err(test.phrases.flaw(error, session));
            }
            result => outcomes.push(outcome(test, result, style)),
        }
    }
    Ok(summed(exercise, &outcomes, has_failing_phrase))
}

fn run_test(test: &Test, exercise: &Exercise, answer: &Excerpt, session: &mut Session) -> Result<()> {
    if let Some(phrases) = &test.before_rerun {
        if let Some(error) = session.feed(phrases.input(), &mut Quiet::default()).failure {
            return Err(error);
        }
        // Any other failure shows in the assertions, or has been counted after the first run.
        if let Some(error) = run_answer(exercise, answer, session).failure.filter(Diagnostic::is_cutoff) {
            return Err(error);
        }
    }
    session.feed(test.phrases.input(), &mut Quiet::default()).failure.map_or(Ok(()), Err)
}

fn outcome(test: &Test, result: Result<()>, style: Style) -> Outcome {
    let reason = match &result {
        Err(error) if error.is_cutoff() => Some(error.message.clone()),
        Err(error) if error.kind == ErrorKind::Unproved => {
            Some("it could be neither proved nor refuted".into())
        }
        _ => None,
    };
    let mark = match &result {
        Ok(()) => Mark::new(test.line, Verdict::Right, None, None),
        Err(_) if reason.is_some() => Mark::new(test.line, Verdict::Undecided, None, reason.clone()),
        Err(error) => wrong(test.line, error),
    };
    let mut lines = vec![format!("{} {}", mark.verdict.sign(style), test.claim)];
    lines.extend(mark.explanation(4, style));
    let doubt =
        reason.map(|why| format!("the assertion on line {} of the sheet is undecided: {why}", test.line));
    Outcome { mark, is_hidden: test.is_hidden, feedback: lines.join("\n"), doubt }
}

fn count_right<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>) -> usize {
    outcomes.into_iter().filter(|outcome| outcome.mark.verdict == Verdict::Right).count()
}

fn feedback(outcomes: &[Outcome]) -> String {
    wording::joined(outcomes.iter().map(|outcome| &outcome.feedback), "\n")
}

/// The assertions share the points. A phrase that fails is a further share only where they all hold.
fn summed(exercise: &Exercise, outcomes: &[Outcome], has_failing_phrase: bool) -> Grade {
    let passed = count_right(outcomes);
    let assertions = outcomes.len() - usize::from(has_failing_phrase);
    let shares = if passed == assertions { outcomes.len() } else { assertions };
    let worth = |count: usize| exercise.points * count as f64 / shares as f64;
    let (visible, hidden) = outcomes.split_at(outcomes.partition_point(|outcome| !outcome.is_hidden));
    let hidden_part = HiddenPart {
        score: worth(count_right(hidden)),
        max: worth(hidden.len()),
        feedback: feedback(hidden),
        assertions: hidden.len(),
    };
    let verdict = outcomes.iter().map(|outcome| outcome.mark.verdict).fold(Verdict::Right, Verdict::max);
    Grade {
        score: worth(passed),
        standing: Standing::Marked(verdict),
        feedback: feedback(visible),
        hidden: if hidden.is_empty() { None } else { Some(hidden_part) },
        marks: outcomes.iter().map(|outcome| outcome.mark.clone()).collect(),
        flag: outcomes.iter().find_map(|outcome| outcome.doubt.clone()),
        ..Grade::missing(exercise)
    }
}
