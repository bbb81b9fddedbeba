//! Runs the definitions that a student has written.
//!
//! They may hold no commands, and all of them together get the time of one phrase. Afterwards, the session keeps only
//! the names in the exercise's `defines=`, so an answer cannot redefine what the assertions rely on.

use super::excerpt::{Excerpt, is_assertion};
use super::exercise::Exercise;
use crate::reply::Reply;
use crate::session::{FrontEnd, Input, Session, StopAt, Stream};
use crate::source::{Diagnostic, ErrorKind, Result};
use std::time::Duration;

/// How running an answer went.
pub(super) struct Run {
    /// The error that ended the run, or else the first of all.
    pub failure: Option<Diagnostic>,
    /// How many phrases the answer has, without the student's own assertions.
    pub phrases: usize,
}

pub(super) fn run(exercise: &Exercise, answer: &Excerpt, session: &mut Session) -> Run {
    let mut watcher = Watcher { started: session.host.now(), run: Run { failure: None, phrases: 0 } };
    let input = Input { stop_at: StopAt::Interruption, ..answer.input() };
    session.define_only(&exercise.defines, input, &mut watcher);
    watcher.run
}

/// A front end that shows nothing, and watches for errors and the time.
struct Watcher {
    started: Duration,
    run: Run,
}

impl FrontEnd for Watcher {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        let Some(error) = &reply.error else {
            self.run.phrases += 1;
            return self.check_time(session);
        };
        // Students test their programs. The session has refused to run the assertion, and that is all.
        if is_refused_assertion(error, session) {
            return Ok(());
        }
        self.run.phrases += 1;
        if self.run.failure.is_none() || ends_the_run(error) {
            self.run.failure = Some(error.clone());
        }
        Ok(())
    }

    fn wants_more(&self) -> bool {
        !self.run.failure.as_ref().is_some_and(ends_the_run)
    }
}

impl Watcher {
    fn check_time(&self, session: &Session) -> Result<()> {
        if let Some(allowed) = session.settings.allowance.time
            && session.host.now() - self.started > allowed
        {
            let seconds = allowed.as_secs_f64();
            let problem =
                format!("the answer takes more than {seconds} s, the limit that `max-seconds` sets");
            return Err(Diagnostic::limit(problem));
        }
        Ok(())
    }
}

/// After any other error, the later phrases still run, and may still earn points.
fn ends_the_run(error: &Diagnostic) -> bool {
    error.is_cutoff() || error.kind == ErrorKind::Command
}

fn is_refused_assertion(error: &Diagnostic, session: &Session) -> bool {
    error.kind == ErrorKind::Command && text_at_fault(error, session).is_some_and(is_assertion)
}

/// The text that an error points at.
fn text_at_fault<'a>(error: &Diagnostic, session: &'a Session) -> Option<&'a str> {
    let span = error.span()?;
    let source = session.sources.source_of(span)?;
    source.text.get(source.range(span))
}
