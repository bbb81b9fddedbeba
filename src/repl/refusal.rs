//! What keeps a command from doing its work, such as a sheet that cannot be read, and how the user is told.

use super::console::{Console, ReplyFormat, print, print_error};
use super::exit::Status;
use crate::session::Session;
use crate::sheet::{Flaw, one_line};
use crate::source::{Diagnostic, ErrorKind, wording};
use serde_json::json;
use std::path::Path;

/// Reports a fault in the options, such as an unknown key after `--set`, as a session would report it.
pub(super) fn refuse_options(error: Diagnostic, format: ReplyFormat) -> Status {
    Session::default().report(error, &mut Console::new(format));
    Status::Unusable
}

/// An error of `check`, `handout` or `grade`, with the file that it is about.
pub(super) struct Refusal {
    kind: ErrorKind,
    message: String,
    file: String,
    line: Option<usize>,
}

impl Refusal {
    pub fn of_file(path: &Path, error: Diagnostic) -> Refusal {
        let file = path.display().to_string();
        Refusal { kind: error.kind, message: error.message.clone(), file, line: None }
    }

    pub fn of_flaw(sheet_name: &str, flaw: Flaw) -> Refusal {
        Refusal { kind: flaw.kind, message: flaw.message, file: sheet_name.into(), line: Some(flaw.line) }
    }

    /// As in ``error[syntax]: week1.md:12: there are two exercises `beta` ``.
    pub fn sentence(&self) -> String {
        let place = match self.line {
            Some(line) => format!("{}:{line}: ", self.file),
            None => String::new(),
        };
        one_line(&format!("error[{}]: {place}{}", self.kind, self.message))
    }

    pub fn report(self, format: ReplyFormat) -> Status {
        match format {
            ReplyFormat::Text => print_error(&self.sentence()),
            ReplyFormat::Json => {
                print_json_error(self.kind, &wording::to_ascii(&self.message), &self.file, self.line)
            }
        }
        if self.kind == ErrorKind::Interrupted { Status::Interrupted } else { Status::Unusable }
    }
}

/// Prints the JSON object for an error that is about a file, and not about a phrase.
pub(super) fn print_json_error(kind: ErrorKind, message: &str, file: &str, line: Option<usize>) {
    let mut record = json!({ "ok": false, "error": kind.to_string(), "message": message, "file": file });
    if let Some(line) = line {
        record["line"] = line.into();
    }
    print(&record.to_string());
}
