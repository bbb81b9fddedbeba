//! Runs the inputs of a transcript in a new session, and compares what they print.

use super::bless::{self, Correction};
use super::find::has_extension;
use super::parse::{self, Transcript};
use crate::host::Host;
use crate::markdown::Slip;
use crate::reply::Reply;
use crate::session::{FrontEnd, Input, Session, Stream};
use crate::source::{Diagnostic, ErrorKind, Result, decode};
use std::path::Path;

pub(crate) struct Replayer<'a> {
    /// Reads and writes the transcripts. What these may reach is up to the host of their session.
    pub files: &'a (dyn Host + 'static),
    pub new_session: &'a dyn Fn() -> Session,
    /// Rewrite the outputs that differ.
    pub bless: bool,
}

/// What replaying one file showed.
#[derive(Debug)]
pub(crate) struct Replay {
    pub inputs: usize,
    pub mismatches: Vec<Mismatch>,
}

#[derive(Debug, serde::Serialize)]
pub(crate) struct Mismatch {
    pub line: usize,
    pub input: String,
    pub expected: String,
    pub actual: String,
}

/// Why a file was not replayed to its end, or not blessed.
#[derive(Debug)]
pub(crate) struct Trouble {
    pub error: Diagnostic,
    pub line: Option<usize>,
}

impl From<Diagnostic> for Trouble {
    fn from(error: Diagnostic) -> Trouble {
        Trouble { error, line: None }
    }
}

/// Results and diagnostics, in the order in which a terminal shows them.
#[derive(Default)]
struct Screen(Vec<String>);

impl FrontEnd for Screen {
    fn print(&mut self, _: Stream, text: &str) {
        self.0.extend(text.split('\n').map(parse::comparable));
    }

    fn conclude(&mut self, _: &Reply, _: &Session) -> Result<()> {
        Ok(())
    }
}

impl Replayer<'_> {
    pub fn replay(&self, path: &Path) -> Result<Replay, Trouble> {
        let (name, is_markdown) = (path.display().to_string(), has_extension(path, "md"));
        let trouble = |Slip { line, problem }: &Slip| {
            let error = Diagnostic::new(ErrorKind::Syntax, format!("{name}:{}: {problem}", line + 1));
            let error = if self.bless { error.note("the file was left as it is") } else { error };
            Trouble { error, line: Some(line + 1) }
        };
        let bytes = self.files.read_source(path, &name)?;
        let text = decode::characters(&bytes);
        let transcript = Transcript::parse(&text, is_markdown).map_err(|slip| trouble(&slip))?;
        let corrections = self.run(&transcript, path)?;
        if self.bless && !corrections.is_empty() {
            transcript.open_fence.iter().try_for_each(|slip| Err(trouble(slip)))?;
            let text =
                bless::corrected(&transcript, &corrections, is_markdown).map_err(|slip| trouble(&slip))?;
            if self.files.read_source(path, &name)? != bytes {
                let message = format!("`{name}` was changed during its replay, and is left as it is");
                return Err(Diagnostic::new(ErrorKind::Io, message).into());
            }
            self.files.write_named(path, &name, &bless::encode_like(&bytes, &text))?;
        }
        let mismatches = corrections.into_iter().map(|Correction { entry, actual }| Mismatch {
            line: entry.line + 1,
            input: entry.input.clone(),
            expected: entry.expected.join("\n"),
            actual: actual.join("\n"),
        });
        Ok(Replay { inputs: transcript.entries.len(), mismatches: mismatches.collect() })
    }

    fn run<'a>(&self, transcript: &'a Transcript, path: &Path) -> Result<Vec<Correction<'a>>> {
        let (mut session, mut corrections) = ((self.new_session)(), Vec::new());
        session.directory = path.parent().unwrap_or(path).into();
        for entry in &transcript.entries {
            let mut screen = Screen::default();
            let outcome = session.feed(Input::typed(&format!("{}\n", entry.input)), &mut screen);
            if let Some(error) = outcome.failure.filter(|error| error.kind == ErrorKind::Interrupted) {
                return Err(error);
            }
            let mut actual = screen.0;
            while actual.pop_if(|line| line.is_empty()).is_some() {}
            if !parse::matches(&entry.expected, &actual) {
                corrections.push(Correction { entry, actual });
            }
        }
        Ok(corrections)
    }
}
