//! What `oolam check` shows a student: a line for each exercise, and the marks of each answer that is not right.

use super::values::{brief_score, number, one_line};
use crate::proof::Style;
use crate::sheet::grades::{Grade, Report};

/// ANSI attributes.
const GREEN: &str = "32";
const BOLD: &str = "1";

impl Report {
    pub fn text(&self, style: Style) -> String {
        let mut lines = Vec::new();
        for grade in &self.grades {
            lines.push(heading(grade, style));
            if grade.falls_short() {
                lines.extend(indented(&grade.whole_feedback()));
            }
            if let Some(flag) = &grade.flag
                && *flag != grade.feedback
            {
                let note = style.paragraph(0, &format!("note: {}", one_line(flag)));
                lines.extend(indented(&note));
            }
        }
        lines.push(format!("{}: {}", one_line(&self.file), out_of(self.score(), self.max())));
        lines.join("\n")
    }
}

/// As in `twice: wrong, 0.5 of 2`.
fn heading(grade: &Grade, style: Style) -> String {
    let text =
        format!("{}: {}, {}", one_line(&grade.name), grade.standing.word(), out_of(grade.score, grade.max));
    style.paint(if grade.is_right() { GREEN } else { BOLD }, &text)
}

fn out_of(score: f64, max: f64) -> String {
    format!("{} of {}", brief_score(score, max), number(max))
}

fn indented(text: &str) -> impl Iterator<Item = String> {
    text.lines().map(|line| format!("  {line}"))
}
