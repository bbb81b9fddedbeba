//! Draws written work with its marks: a sign in the gutter, the part to blame underlined, and the explanation below.
//!
//! ```text
//!   (λx. x * x) (2 + 3)
//! ✗ → (λx. x * x) 6
//!                 ‾
//!     result: a step by Op has `5` here, not `6`
//! ✓ → 6 * 6
//! ```

use crate::limits;
use crate::marking::marks::{Mark, Marking};
use crate::marking::verdict::Verdict;
use crate::proof::Style;
use crate::source::printable;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

// The colours, in a terminal's codes.
const GREEN: &str = "32";
const BOLD_RED: &str = "1;31";
const YELLOW: &str = "33";

/// How many columns further than its entry an explanation is indented.
const INDENT_OF_EXPLANATION: usize = 2;

impl Verdict {
    /// `✓`, `✗`, `?` or `~`, all equally wide.
    pub fn sign(self, style: Style) -> String {
        let (sign, colour) = match self {
            Verdict::Right => ("✓", GREEN),
            Verdict::Wrong => ("✗", BOLD_RED),
            Verdict::Open => ("?", YELLOW),
            Verdict::Undecided => ("~", YELLOW),
        };
        let width = width_of_signs(style);
        style.paint(colour, &format!("{:width$}", style.notation(sign)))
    }
}

/// In ASCII, `✓` is written `ok`.
fn width_of_signs(style: Style) -> usize {
    if style.ascii { 2 } else { 1 }
}

impl Mark {
    /// Its message as a paragraph that starts with the kind of mistake. `None` if it has no message.
    pub fn explanation(&self, indent: usize, style: Style) -> Option<String> {
        let message = for_terminal(self.message.as_ref()?);
        let (label, colour) = match self.reason {
            Some(reason) => (reason.word(), BOLD_RED),
            None => (self.verdict.word(), YELLOW),
        };
        // Deep in a tree, the full indentation would leave no room for the text.
        let indent = indent.min(style.width / 3);
        // The label is painted last, since the codes of its colour would count toward the length of the line.
        let paragraph = style.paragraph(indent, &format!("{label}: {message}"));
        Some(paragraph.replacen(label, &style.paint(colour, label), 1))
    }
}

impl Marking {
    /// The whole work with its marks, and the notes below it.
    pub fn draw(&self, style: Style) -> String {
        let mut lines = self.draw_lines_from(0, style);
        for note in self.notes() {
            lines.push(style.paragraph(0, &note));
        }
        lines.join("\n")
    }

    /// The last line of the work, with its mark.
    pub fn draw_last(&self, style: Style) -> String {
        let start_of_last_line = self.text.rfind('\n').map_or(0, |line_break| line_break + 1);
        self.draw_lines_from(start_of_last_line, style).join("\n")
    }

    /// Draws the work from the line that starts at this offset. Empty lines are left out, and so is the indentation
    /// that all lines share.
    fn draw_lines_from(&self, start: usize, style: Style) -> Vec<String> {
        let common_margin = common_margin(&self.text);
        let first_mark = self.marks.partition_point(|mark| mark.extent.start < start);
        let mut drawing = Drawing {
            text: &self.text,
            style,
            gutter: " ".repeat(width_of_signs(style) + 1),
            marks_left: &self.marks[first_mark..],
            indent_of_explanation: 0,
            lines: Vec::new(),
        };
        let mut line_start = start;
        for line in self.text[start..].split_inclusive('\n') {
            limits::checkpoint();
            let line_end = line_start + line.len();
            if !line.trim().is_empty() {
                let visible = line_start + common_margin..line_start + line.trim_end().len();
                drawing.add_line(visible, line_end);
            }
            line_start = line_end;
        }
        drawing.lines
    }
}

/// A work that is being drawn, line by line.
struct Drawing<'a> {
    text: &'a str,
    style: Style,
    /// The blanks before a line that has no sign.
    gutter: String,
    /// The marks of the entries that have not been drawn to their end.
    marks_left: &'a [Mark],
    indent_of_explanation: usize,
    lines: Vec<String>,
}

impl Drawing<'_> {
    /// Draws the `visible` part of a line that ends at `line_end`. An entry may run over several lines. Its sign is
    /// on the first of them, and its explanation comes after the last.
    fn add_line(&mut self, visible: Range<usize>, line_end: usize) {
        let line = for_terminal(&self.text[visible.clone()]);
        let Some(mark) = self.marks_left.first() else {
            self.lines.push(format!("{}{line}", self.gutter));
            return;
        };
        let starts_entry = (visible.start..line_end).contains(&mark.extent.start);
        if starts_entry {
            self.lines.push(format!("{} {line}", mark.verdict.sign(self.style)));
            self.indent_of_explanation = self.gutter.len() + margin(&line) + INDENT_OF_EXPLANATION;
        } else {
            self.lines.push(format!("{}{line}", self.gutter));
        }
        if let Some(place) = &mark.place {
            self.underline(place, &visible);
        }
        let ends_entry = mark.extent.end <= line_end;
        if ends_entry {
            self.lines.extend(mark.explanation(self.indent_of_explanation, self.style));
            self.marks_left = &self.marks_left[1..];
        }
    }

    /// Underlines the part of `place` that is on `line`. An empty place is where something is missing, and gets one
    /// bar.
    fn underline(&mut self, place: &Range<usize>, line: &Range<usize>) {
        let start = place.start.max(line.start);
        let end = place.end.min(line.end);
        let Some(blamed) = self.text.get(start..end) else { return };
        let width = for_terminal(blamed.trim()).width();
        if width == 0 && !place.is_empty() {
            return;
        }
        let before_blamed = &self.text[line.start..end - blamed.trim_start().len()];
        let blanks = " ".repeat(for_terminal(before_blamed).width());
        let bar = self.style.notation("‾").repeat(width.max(1));
        self.lines.push(format!("{}{blanks}{}", self.gutter, self.style.paint(BOLD_RED, &bar)));
    }
}

/// The text without tabs and control characters, so that its width is known and it cannot steer the terminal.
fn for_terminal(text: &str) -> String {
    text.replace('\t', "    ").chars().map(printable).collect()
}

/// How many blanks a line starts with.
fn margin(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

/// How many blanks all the lines start with, but for empty ones.
fn common_margin(text: &str) -> usize {
    text.lines().filter(|line| !line.trim().is_empty()).map(margin).min().unwrap_or(0)
}
