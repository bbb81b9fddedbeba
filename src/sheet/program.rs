//! Grades definitions by the assertions of their exercise.

use super::examine::Quiet;
use super::grades::{Grade, HiddenPart, Standing};
use super::parse::{Excerpt, Exercise, Flaw, is_assertion};
use crate::marking::{Mark, Reason, Verdict};
use crate::reply::Reply;
use crate::session::{FrontEnd, Input, Session, StopAt, Stream};
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use std::time::Duration;

/// Shows nothing, and keeps the first failure. All phrases together get the time of one.
struct Observer {
    started: Duration,
    failure: Option<Diagnostic>,
    phrases: usize,
}

impl Observer {
    fn new(session: &Session) -> Observer {
        Observer { started: session.host.now(), failure: None, phrases: 0 }
    }
}

fn is_fatal(error: &Diagnostic) -> bool {
    error.is_cutoff() || matches!(error.kind, ErrorKind::Command | ErrorKind::Internal)
}

impl FrontEnd for Observer {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        self.phrases += 1;
        if let Some(error) = reply.error.as_ref().filter(|error| self.failure.is_none() || is_fatal(error)) {
            self.failure = Some(error.clone());
        }
        match session
            .settings
            .allowance
            .time
            .filter(|time| reply.error.is_none() && session.host.now() - self.started > *time)
        {
            Some(time) => Err(Diagnostic::limit(format!(
                "the answer takes more than {} s, the limit that `max-seconds` sets",
                time.as_secs_f64()
            ))),
            None => Ok(()),
        }
    }

    fn wants_more(&self) -> bool {
        !self.failure.as_ref().is_some_and(is_fatal)
    }
}

/// One `:assert`, with the phrases that prepare for it.
struct Test {
    block: Excerpt,
    /// That of the `:assert`, and its text.
    line: usize,
    claim: String,
    is_hidden: bool,
}

fn tests(block: &Excerpt, is_hidden: bool) -> Result<Vec<Test>, Flaw> {
    let (mut tests, mut pending) = (Vec::<Test>::new(), Excerpt { text: String::new(), ..*block });
    for (line, text) in (block.first_line..).zip(block.text.split_inclusive('\n')) {
        match tests.last_mut() {
            Some(last) if pending.text.is_empty() && text.starts_with([' ', '\t']) && !is_assertion(text) => {
                last.block.text += text
            }
            _ => pending.text += text,
        }
        if is_assertion(text) || pending.text.is_empty() {
            let block =
                std::mem::replace(&mut pending, Excerpt { text: String::new(), first_line: line + 1 });
            tests.extend(is_assertion(text).then(|| Test {
                block,
                line,
                claim: text.trim().into(),
                is_hidden,
            }));
        }
    }
    match tests.is_empty() && is_hidden {
        true => Err(Flaw::at(block.first_line - 1, "this block has no `:assert`")),
        false => Ok(tests),
    }
}

struct Outcome {
    mark: Mark,
    is_hidden: bool,
    feedback: String,
}

fn failed(line: usize, error: &Diagnostic) -> Mark {
    let reason = if error.kind == ErrorKind::Syntax { Reason::Syntax } else { Reason::Result };
    Mark::new(line, Verdict::Wrong, Some(reason), Some(error.message.clone()))
}

pub(super) fn grade(
    exercise: &Exercise,
    answer: Option<&Excerpt>,
    session: &mut Session,
) -> Result<Grade, Flaw> {
    let mut all = tests(&exercise.question, false)?;
    for block in &exercise.hidden {
        all.extend(tests(block, true)?);
    }
    if all.is_empty() {
        return Err(Flaw::at(
            exercise.question.first_line - 1,
            "an exercise with `defines=` needs an `:assert`, here or in a `hidden` block",
        ));
    }
    let Some(answer) = answer else { return Ok(Grade::missing(exercise)) };
    let (style, mut observer) = (session.settings.style(), Observer::new(session));
    session.define_only(
        &exercise.defines,
        Input { stop_at: StopAt::Interruption, ..answer.input() },
        &mut observer,
    );
    let (mut outcomes, mut flag) = (Vec::new(), None);
    match observer.failure {
        Some(error) if error.kind == ErrorKind::Interrupted => return Err(answer.flaw(error, session)),
        Some(error) if is_fatal(&error) => {
            return Ok(Grade::abandoned(exercise, answer.line_of(&error, session), error.message.clone()));
        }
        Some(error) => {
            let mark = failed(answer.line_of(&error, session), &error);
            let feedback =
                style.paragraph(0, &format!("line {} of the answer fails: {}", mark.line, error.message));
            outcomes.push(Outcome { mark, is_hidden: false, feedback });
        }
        None if observer.phrases == 0 => return Ok(Grade::missing(exercise)),
        None => {}
    }
    let has_failing_phrase = !outcomes.is_empty();
    for Test { block, line, claim, is_hidden } in all {
        let mark = match session.feed(block.input(), &mut Quiet::default()).failure {
            None => Mark::new(line, Verdict::Right, None, None),
            Some(error) if error.kind == ErrorKind::Interrupted => return Err(block.flaw(error, session)),
            Some(error) => {
                flag = flag.or(error.is_cutoff().then(|| error.message.clone()));
                failed(line, &error)
            }
        };
        let lines = std::iter::once(format!("{} {claim}", mark.verdict.sign(style)))
            .chain(mark.explanation(4, style));
        outcomes.push(Outcome { feedback: wording::joined(lines, "\n"), mark, is_hidden });
    }
    Ok(Grade { flag, ..summed(exercise, outcomes, has_failing_phrase) })
}

/// The assertions share the points. A phrase that fails is a further share only where they all hold.
fn summed(exercise: &Exercise, outcomes: Vec<Outcome>, has_failing_phrase: bool) -> Grade {
    let is_right = |outcome: &&Outcome| outcome.mark.verdict == Verdict::Right;
    let (passed, assertions) =
        (outcomes.iter().filter(is_right).count(), outcomes.len() - usize::from(has_failing_phrase));
    let shares = if passed == assertions { outcomes.len() } else { assertions };
    let worth = |count: usize| exercise.points * count as f64 / shares as f64;
    let (hidden, visible): (Vec<_>, Vec<_>) = outcomes.iter().partition(|outcome| outcome.is_hidden);
    let feedback = |part: &[&Outcome]| wording::joined(part.iter().map(|outcome| &outcome.feedback), "\n");
    let hidden_part = || HiddenPart {
        score: worth(hidden.iter().copied().filter(is_right).count()),
        max: worth(hidden.len()),
        feedback: feedback(&hidden),
    };
    Grade {
        score: worth(passed),
        standing: Standing::Marked(if passed == outcomes.len() { Verdict::Right } else { Verdict::Wrong }),
        feedback: feedback(&visible),
        hidden: (!hidden.is_empty()).then(hidden_part),
        marks: outcomes.iter().map(|outcome| outcome.mark.clone()).collect(),
        ..Grade::missing(exercise)
    }
}
