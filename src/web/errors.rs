//! Turns a diagnostic into the failure that the page draws. The page does not have the sources, so each label brings
//! the line that it points at.

use super::protocol::{Failure, Label, utf16_length};
use crate::source::{Diagnostic, Origin, Source, SourceMap, Span};
use std::rc::Rc;

/// How much of a long line is quoted: this much of the blamed part, and as much again on each side of it.
const QUOTED_BYTES: usize = 200;

/// A label that points into the `running` text also gets its place there, for the editor to underline.
pub(super) fn failure(error: &Diagnostic, sources: &SourceMap, running: Option<&Rc<Source>>) -> Failure {
    let mut labels = Vec::new();
    for label in &error.labels {
        let Some(source) = sources.source_of(label.span) else { continue };
        let mut quoted = quote(source, label.span, &label.text);
        if running.is_some_and(|running| Rc::ptr_eq(running, source)) {
            quoted.place = Some(place_in(source, label.span));
        }
        labels.push(quoted);
    }
    Failure {
        kind: error.kind.to_string(),
        message: error.message.clone(),
        labels,
        notes: error.notes.clone(),
        helps: error.helps.clone(),
    }
}

/// Quotes the line in which `span` starts.
fn quote(source: &Source, span: Span, message: &str) -> Label {
    let text = &source.text;
    let blamed = source.range(span);
    let line = source.line_around(blamed.start);
    let quote_start = text.ceil_char_boundary(blamed.start.saturating_sub(QUOTED_BYTES).max(line.start));
    let blamed_end = text.floor_char_boundary(blamed.end.min(line.end).min(blamed.start + QUOTED_BYTES));
    let quote_end = text.floor_char_boundary(line.end.min(blamed_end + QUOTED_BYTES));
    let origin = match &source.origin {
        Origin::Prompt => None,
        Origin::Script(name) | Origin::Loaded(name) => {
            Some(format!("line {} of {name}", source.position(blamed.start).line))
        }
    };
    Label {
        message: message.into(),
        origin,
        before: text[quote_start..blamed.start].into(),
        blamed: text[blamed.start..blamed_end].into(),
        after: text[blamed_end..quote_end].into(),
        place: None,
    }
}

fn place_in(source: &Source, span: Span) -> [usize; 2] {
    let range = source.range(span);
    [utf16_length(&source.text[..range.start]), utf16_length(&source.text[..range.end])]
}
