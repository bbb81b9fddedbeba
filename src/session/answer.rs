//! The front end for Rust programs, which gets every form of each answer.

use super::log::add_line;
use super::{FrontEnd, Input, Session, Stream};
use crate::reply::Reply;
use crate::source::{ErrorKind, Result};

/// The result of one phrase or command.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    text: String,
    diagnostics: String,
    json: String,
    error: Option<ErrorKind>,
}

impl Answer {
    /// Why the phrase failed, if it did.
    pub fn error(&self) -> Option<ErrorKind> {
        self.error
    }

    /// What the REPL prints on standard output.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The warnings and the error, as the REPL prints them on standard error.
    pub fn diagnostics(&self) -> &str {
        &self.diagnostics
    }

    /// The line that `--json` prints.
    pub fn json(&self) -> &str {
        &self.json
    }
}

impl Session {
    /// Runs each phrase and command of `text`, going on after one that fails, and returns an answer for each.
    pub fn run(&mut self, text: &str) -> Vec<Answer> {
        let mut collector = Collector::default();
        self.feed(Input::typed(text), &mut collector);
        collector.answers
    }
}

#[derive(Default)]
struct Collector {
    answers: Vec<Answer>,
    current: Answer,
}

impl FrontEnd for Collector {
    fn print(&mut self, stream: Stream, text: &str) {
        match stream {
            Stream::Output => add_line(&mut self.current.text, text),
            Stream::Warning | Stream::Error => add_line(&mut self.current.diagnostics, text),
        }
    }

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        let json = reply.json(&session.settings, &session.sources, None)?;
        let error = reply.error.as_ref().map(|error| error.kind);
        self.answers.push(Answer { json, error, ..std::mem::take(&mut self.current) });
        Ok(())
    }
}
