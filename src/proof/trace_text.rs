//! A trace as the terminal shows it, with each redex underlined and the rules of each step on the right:
//!
//! ```text
//!   f ((λx. x) y)
//!     ‾‾‾‾‾‾‾‾‾‾‾
//! → f y              Cong-App-R, Beta
//! ```

use super::layout::{Line, MarkedLine};
use super::style::{BOLD_UNDERLINED, CYAN, blanks};
use super::{Formula, Legend, Rule, Style, rule_names};
use crate::source::wording;
use unicode_width::UnicodeWidthStr;

// The columns between a state and the names of its rules.
const USUAL_GAP: usize = 4;
const SMALLEST_GAP: usize = 2;
/// Names that get a line of their own start no further left than this.
const SMALLEST_INDENT: usize = 6;

/// Writes a trace one moment at a time, so that it can be shown while it is computed.
pub(crate) struct TraceWriter {
    pub legend: Legend,
    style: Style,
    /// Where the names of rules start. It only moves right, so that they line up.
    rule_column: usize,
}

/// The part of a line that a state may take if the names of rules are to fit beside it.
fn share_of_state(width: usize) -> usize {
    width * 5 / 8
}

impl TraceWriter {
    pub fn new(style: Style) -> TraceWriter {
        TraceWriter { legend: Legend::default(), style, rule_column: 0 }
    }

    /// The lines for `state`, which a step by `rules` led to, unless it is the first.
    pub fn write(&mut self, state: &Formula, rules: Option<&[Rule]>) -> Vec<String> {
        let style = self.style;
        let arrow = style.notation("→ ");
        let margin = blanks(arrow.width());
        let lines = self.lines_of(state, rules, style.narrowed(margin.len()));
        let mut unwritten_names = rules.map(rule_names);

        let mut output = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let lead = if index == 0 && rules.is_some() { &arrow } else { &margin };
            let MarkedLine { before, marked: redex, after } = line.around_mark();
            let mut text = format!("{lead}{before}{}{after}", style.paint(BOLD_UNDERLINED, redex));
            if index + 1 == lines.len() {
                let used = margin.len() + line.text.width();
                let column = self.column_after(used);
                if let Some(names) = unwritten_names.take_if(|names| column + names.width() <= style.width) {
                    text += &blanks(column - used);
                    text += &style.paint(CYAN, &names);
                }
            }
            output.push(text);
            // Without colours, the underline takes a line of its own.
            if !style.color && !redex.is_empty() {
                let underline = style.notation("‾").repeat(redex.trim_end().width());
                output.push(format!("{margin}{}{underline}", blanks(before.width())));
            }
        }
        if let Some(names) = unwritten_names {
            output.push(self.names_below(&names));
        }
        output
    }

    /// Abbreviates `state` as far as it has to be, and breaks it into lines.
    fn lines_of(&mut self, state: &Formula, rules: Option<&[Rule]>, style: Style) -> Vec<Line> {
        // Only the parts that rarely change make way for the names of the rules.
        let room = if rules.is_some() { share_of_state(style.width) } else { style.width };
        let state = self.legend.fit_background(state, room);
        self.legend.fit(&state, style.width).lines(style)
    }

    /// Where names can start on a line of which so many columns are `used`. Later names line up with them.
    fn column_after(&mut self, used: usize) -> usize {
        let wanted = (used + USUAL_GAP).min(share_of_state(self.style.width));
        self.rule_column = self.rule_column.max(wanted);
        self.rule_column.max(used + SMALLEST_GAP)
    }

    /// Names that do not fit beside their state stand as near to their column as they can.
    fn names_below(&self, names: &str) -> String {
        let width = self.style.width;
        let indent = width.saturating_sub(names.width()).min(self.rule_column).max(SMALLEST_INDENT);
        self.style.paint(CYAN, &wording::wrap(&blanks(indent), names, indent, width))
    }
}
