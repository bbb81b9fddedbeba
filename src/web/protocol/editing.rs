//! What a text field is told while the user types.

use crate::lexer::Shade;
use serde::Serialize;

/// The ways to complete the word at the cursor.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Completion {
    /// Where the text that a candidate replaces starts.
    pub start: usize,
    pub candidates: Vec<String>,
}

/// A part of a text that has a colour.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ShadedText {
    pub from: usize,
    pub to: usize,
    /// The page has a CSS class for each, such as `shade-keyword`.
    #[cfg_attr(test, ts(type = "string"))]
    pub shade: Shade,
}
