//! What a session gives back.

use crate::source::ErrorKind;

/// Gets the output of each phrase as it comes, and then its summary. Texts have no final line break.
pub(crate) trait Sink {
    fn output(&mut self, text: &str);
    fn diagnostic(&mut self, text: &str);
    fn answered(&mut self, summary: Summary);
}

pub(crate) struct Summary {
    pub json: String,
    pub error: Option<ErrorKind>,
    pub warnings: Vec<String>,
    pub is_confirmation: bool,
}

/// The result of one phrase or command.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    text: String,
    diagnostics: String,
    json: String,
    error: Option<ErrorKind>,
    pub(super) warnings: Vec<String>,
    pub(super) is_confirmation: bool,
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

/// The sink that keeps everything.
#[derive(Default)]
pub(crate) struct Collector {
    pub answers: Vec<Answer>,
    /// Output and diagnostics, in the order in which a terminal shows them.
    pub screen: String,
    current: Answer,
}

pub(super) fn add_line(lines: &mut String, text: &str) {
    lines.extend((!lines.is_empty()).then_some('\n'));
    *lines += text;
}

impl Sink for Collector {
    fn output(&mut self, text: &str) {
        add_line(&mut self.current.text, text);
        add_line(&mut self.screen, text);
    }

    fn diagnostic(&mut self, text: &str) {
        add_line(&mut self.current.diagnostics, text);
        add_line(&mut self.screen, text);
    }

    fn answered(&mut self, Summary { json, error, warnings, is_confirmation }: Summary) {
        self.answers.push(Answer {
            json,
            error,
            warnings,
            is_confirmation,
            ..std::mem::take(&mut self.current)
        });
    }
}
