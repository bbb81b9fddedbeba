//! The requests of the page, and the response to each.

use super::answers::Progress;
use super::editing::{Completion, ShadedText};
use super::sheets::{FilledSheet, Form, Grade, OrFlaw, SheetOrigin, SheetTitle};
use serde::Deserialize;

/// What the page can ask.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AnyRequest"))]
#[serde(tag = "kind", rename_all = "kebab-case", rename_all_fields = "camelCase")]
pub(crate) enum Request {
    /// Takes a text to run. Each `Next` then runs one phrase of it, so that the page can save the state in between.
    Begin {
        text: String,
        /// A file stops at its first error, and what is typed at the prompt does not.
        is_file: bool,
        /// How many characters fit a line of the page.
        width: usize,
    },
    Next {
        /// Adds to each answer what `--json` would print.
        #[serde(default)]
        #[cfg_attr(test, ts(as = "Option<bool>", optional))]
        with_record: bool,
    },
    /// Completes the word at the cursor.
    Complete {
        /// The line up to the cursor.
        before: String,
    },
    /// Asks whether the first phrase of a text needs more lines.
    IsIncomplete {
        language: String,
        text: String,
    },
    /// Asks for the colours of a text.
    Shades {
        language: String,
        text: String,
    },
    /// Reads the bytes of a file as text, in whichever encoding they are.
    Decode {
        bytes: Vec<u8>,
    },
    /// Lists the built-in sheets.
    Sheets,
    OpenSheet {
        sheet: SheetOrigin,
    },
    MarkAnswer {
        sheet: SheetOrigin,
        /// Its position in the sheet.
        exercise: usize,
        answer: String,
    },
    /// Writes the answers into the sheet, for the student to download.
    FillSheet {
        sheet: SheetOrigin,
        /// In the order of the exercises.
        answers: Vec<String>,
    },
}

/// The response to the request of the same kind. Only its body is sent, since the page knows what it has asked.
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(test, ts(rename = "AnyResponse", tag = "kind", content = "body", rename_all = "kebab-case"))]
pub(crate) enum Response {
    Begin(Progress),
    Next(Progress),
    Complete(Completion),
    IsIncomplete(bool),
    Shades(Vec<ShadedText>),
    Decode(String),
    Sheets(Vec<SheetTitle>),
    OpenSheet(OrFlaw<Form>),
    MarkAnswer(OrFlaw<Grade>),
    FillSheet(OrFlaw<FilledSheet>),
}

impl Response {
    pub fn body_as_json(&self) -> serde_json::Result<String> {
        match self {
            Response::Begin(progress) | Response::Next(progress) => serde_json::to_string(progress),
            Response::Complete(completion) => serde_json::to_string(completion),
            Response::IsIncomplete(is_incomplete) => serde_json::to_string(is_incomplete),
            Response::Shades(shades) => serde_json::to_string(shades),
            Response::Decode(text) => serde_json::to_string(text),
            Response::Sheets(titles) => serde_json::to_string(titles),
            Response::OpenSheet(form) => serde_json::to_string(form),
            Response::MarkAnswer(grade) => serde_json::to_string(grade),
            Response::FillSheet(sheet) => serde_json::to_string(sheet),
        }
    }
}
