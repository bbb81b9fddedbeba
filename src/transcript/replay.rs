//! Runs the inputs of a transcript in a new session, and compares what they print with what the transcript expects.

use super::bless::{self, Correction};
use super::compare;
use super::find::has_extension;
use super::parse::{Entry, FileType, Transcript};
use crate::host::Host;
use crate::markdown::Slip;
use crate::reply::Reply;
use crate::session::{FrontEnd, Input, Session, Stream};
use crate::source::{Diagnostic, ErrorKind, Result, decode};
use std::path::Path;

pub(crate) struct Replayer<'a> {
    /// Reads and writes the transcripts. What their inputs may reach is up to the host of their session.
    pub files: &'a (dyn Host + 'static),
    pub new_session: &'a dyn Fn() -> Session,
    /// Whether to rewrite the outputs that differ.
    pub bless: bool,
}

/// What replaying one file showed.
#[derive(Debug)]
pub(crate) struct Replay {
    /// How many inputs the file has.
    pub inputs: usize,
    pub mismatches: Vec<Mismatch>,
}

/// An input whose output was not the expected one.
#[derive(Debug, serde::Serialize)]
pub(crate) struct Mismatch {
    /// Counted from 1.
    pub line: usize,
    pub input: String,
    pub expected: String,
    pub actual: String,
}

/// Why a file was not replayed to its end, or not blessed.
#[derive(Debug)]
pub(crate) struct Trouble {
    pub error: Diagnostic,
    /// Counted from 1.
    pub line: Option<usize>,
}

impl From<Diagnostic> for Trouble {
    fn from(error: Diagnostic) -> Trouble {
        Trouble { error, line: None }
    }
}

impl From<&Correction<'_>> for Mismatch {
    fn from(correction: &Correction) -> Mismatch {
        let Correction { entry, actual } = correction;
        Mismatch {
            line: entry.line + 1,
            input: entry.input.clone(),
            expected: entry.expected.join("\n"),
            actual: actual.join("\n"),
        }
    }
}

impl Replayer<'_> {
    pub fn replay(&self, path: &Path) -> Result<Replay, Trouble> {
        let name = path.display().to_string();
        let file_type = if has_extension(path, "md") { FileType::Markdown } else { FileType::Plain };
        let bytes = self.files.read_source(path, &name)?;
        let text = decode::characters(&bytes);
        let transcript = Transcript::parse(&text, file_type).map_err(|slip| self.trouble(&name, &slip))?;
        let corrections = self.run(&transcript, path)?;
        if self.bless && !corrections.is_empty() {
            if let Some(slip) = &transcript.open_fence {
                return Err(self.trouble(&name, slip));
            }
            let new_text =
                bless::corrected(&transcript, &corrections).map_err(|slip| self.trouble(&name, &slip))?;
            self.write_unless_changed(path, &name, &bytes, &new_text)?;
        }
        let mismatches = corrections.iter().map(Mismatch::from).collect();
        Ok(Replay { inputs: transcript.entries.len(), mismatches })
    }

    /// Returns a correction for each entry whose output differs.
    fn run<'a>(&self, transcript: &'a Transcript, path: &Path) -> Result<Vec<Correction<'a>>> {
        let mut session = (self.new_session)();
        session.directory = path.parent().unwrap_or(path).into();
        let mut corrections = Vec::new();
        for entry in &transcript.entries {
            let actual = output_of(entry, &mut session)?;
            if !compare::matches(&entry.expected, &actual) {
                corrections.push(Correction { entry, actual });
            }
        }
        Ok(corrections)
    }

    /// A replay may take long, and its author may have edited the file meanwhile.
    fn write_unless_changed(&self, path: &Path, name: &str, old_bytes: &[u8], new_text: &str) -> Result<()> {
        let present_bytes = self.files.read_source(path, name)?;
        if present_bytes != old_bytes {
            let message = format!("`{name}` was changed during its replay, and is left as it is");
            return Err(Diagnostic::new(ErrorKind::Io, message));
        }
        self.files.write_named(path, name, &bless::encode_like(old_bytes, new_text))
    }

    fn trouble(&self, file_name: &str, slip: &Slip) -> Trouble {
        let line = slip.line + 1;
        let mut error = Diagnostic::new(ErrorKind::Syntax, format!("{file_name}:{line}: {}", slip.problem));
        if self.bless {
            error = error.note("the file was left as it is");
        }
        Trouble { error, line: Some(line) }
    }
}

/// Runs the input of an entry. Its errors are output like any other, so only Ctrl-C makes this fail.
fn output_of(entry: &Entry, session: &mut Session) -> Result<Vec<String>> {
    let mut screen = Screen::default();
    let outcome = session.feed(Input::typed(&format!("{}\n", entry.input)), &mut screen);
    if let Some(error) = outcome.failure
        && error.kind == ErrorKind::Interrupted
    {
        return Err(error);
    }
    while screen.lines.last().is_some_and(String::is_empty) {
        screen.lines.pop();
    }
    Ok(screen.lines)
}

/// A front end that keeps results and diagnostics in the order in which a terminal would show them.
#[derive(Default)]
struct Screen {
    lines: Vec<String>,
}

impl FrontEnd for Screen {
    fn print(&mut self, _: Stream, text: &str) {
        self.lines.extend(text.split('\n').map(compare::comparable));
    }

    fn conclude(&mut self, _: &Reply, _: &Session) -> Result<()> {
        Ok(())
    }
}
