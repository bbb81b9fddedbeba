//! Draws a diagnostic: its message, an excerpt of the source for its labels, and then its notes and advice.
//!
//! An error at the prompt carries no file name and no line number, so that it replays the same from a transcript.

use super::excerpt::Excerpt;
use super::{Diagnostic, Origin, ReportStyle, Source, SourceMap, wording};
use std::rc::Rc;

// ANSI colours.
const RED: &str = "31";
const GREEN: &str = "32";
const CYAN: &str = "36";

impl Diagnostic {
    pub fn render(&self, sources: &SourceMap, style: ReportStyle) -> String {
        let mut lines = vec![style.paragraph(0, &format!("error[{}]", self.kind), RED, &self.message)];
        let mut previous_source: Option<&Rc<Source>> = None;
        for excerpt in Excerpt::all_for(&self.labels, sources, style.width) {
            let is_same_source = previous_source.is_some_and(|previous| Rc::ptr_eq(previous, excerpt.source));
            previous_source = Some(excerpt.source);

            let mut gutter = String::from(" ");
            if let Some(name) = file_name(excerpt.source, style) {
                let position = excerpt.position();
                if !is_same_source {
                    lines.push(format!("  at {name}:{}:{}", position.line, position.column));
                }
                gutter = format!("{:>4}", position.line);
            }
            for drawn in excerpt.draw(self.span(), style) {
                lines.push(format!("{gutter} {} {drawn}", style.vertical_bar()));
                // Only the line of the source has a number, and not the underlines below it.
                gutter = " ".repeat(gutter.len());
            }
        }
        lines.extend(self.notes.iter().map(|note| style.paragraph(2, "note", CYAN, note)));
        lines.extend(self.helps.iter().map(|help| style.paragraph(2, "help", GREEN, help)));
        wording::joined(lines.iter().map(|line| line.trim_end()), "\n")
    }
}

/// `None` if the source is drawn as typed text.
fn file_name(source: &Source, style: ReportStyle) -> Option<&str> {
    match &source.origin {
        Origin::Prompt => None,
        Origin::Script(_) if style.as_typed => None,
        Origin::Script(name) | Origin::Loaded(name) => Some(name),
    }
}
