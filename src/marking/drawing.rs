//! Draws written work with its marks, and each mistake at its place.

use super::{Mark, Marking, Verdict};
use crate::limits;
use crate::proof::Style;
use crate::source::{printable, wording};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

fn shown(text: &str) -> String {
    text.replace('\t', "    ").chars().map(printable).collect()
}

impl Verdict {
    pub fn sign(self, style: Style) -> String {
        let (sign, color) = match self {
            Verdict::Right => ("✓", "32"),
            Verdict::Wrong => ("✗", "1;31"),
            Verdict::Open => ("?", "33"),
            Verdict::Undecided => ("~", "33"),
        };
        style.paint(color, &format!("{:1$}", style.notation(sign), if style.ascii { 2 } else { 1 }))
    }
}

impl Mark {
    /// The message behind the kind of slip.
    pub fn explanation(&self, indent: usize, style: Style) -> Option<String> {
        let kind = self.reason.map_or(self.verdict.word(), |reason| reason.word());
        let text = style
            .paragraph(indent.min(style.width / 3), &format!("{kind}: {}", shown(self.message.as_ref()?)));
        Some(text.replacen(kind, &style.paint(if self.reason.is_some() { "1;31" } else { "33" }, kind), 1))
    }
}

impl Marking {
    pub fn draw(&self, style: Style) -> String {
        let summary = self.notes().map(|line| style.paragraph(0, &line));
        wording::joined(self.lines_from(0, style).into_iter().chain(summary), "\n")
    }

    /// The last line of the work, with its mark.
    pub fn draw_last(&self, style: Style) -> String {
        self.lines_from(self.text.rfind('\n').map_or(0, |end| end + 1), style).join("\n")
    }

    fn lines_from(&self, mut start: usize, style: Style) -> Vec<String> {
        let margin = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let common = self.text.lines().filter(|line| !line.trim().is_empty()).map(margin).min().unwrap_or(0);
        let gutter = " ".repeat(if style.ascii { 3 } else { 2 });
        let mut marks =
            self.marks[self.marks.partition_point(|mark| mark.extent.start < start)..].iter().peekable();
        let (mut drawn, mut indent) = (Vec::new(), 0);
        for line in self.text[start..].split_inclusive('\n') {
            limits::checkpoint();
            let range = (start + common).min(start + line.len())..start + line.trim_end().len();
            start += line.len();
            if line.trim().is_empty() {
                continue;
            }
            let (mark, text) = (marks.peek().copied(), shown(&self.text[range.clone()]));
            let sign = mark.filter(|mark| (range.start..start).contains(&mark.extent.start)).map(|mark| {
                indent = gutter.len() + margin(&text) + 2;
                mark.verdict.sign(style) + " "
            });
            drawn.push(format!("{}{text}", sign.as_ref().unwrap_or(&gutter)));
            let underline = mark.and_then(|mark| self.underline(mark.place.as_ref()?, &range, style));
            drawn.extend(underline.map(|underline| format!("{gutter}{underline}")));
            let ended = marks.next_if(|mark| mark.extent.end <= start);
            drawn.extend(ended.and_then(|mark| mark.explanation(indent, style)));
        }
        drawn
    }

    /// For the part of `place` that is on `line`. An empty place is where something is missing.
    fn underline(&self, place: &Range<usize>, line: &Range<usize>, style: Style) -> Option<String> {
        let text = self.text.get(place.start.max(line.start)..place.end.min(line.end))?;
        let start = place.end.min(line.end) - text.trim_start().len();
        let [before, width] = [&self.text[line.start..start], text.trim()].map(|part| shown(part).width());
        let bar = style.paint("1;31", &style.notation("‾").repeat(width.max(1)));
        (width > 0 || place.is_empty()).then(|| " ".repeat(before) + &bar)
    }

    /// What stands below the work.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let remarks = if self.verdict() == Verdict::Right { Vec::new() } else { self.remarks.clone() };
        let warnings = self.warnings.iter().map(|warning| format!("warning: {warning}"));
        self.summary().into_iter().chain(remarks).chain(warnings)
    }

    /// That of wrong work is its error.
    fn summary(&self) -> Option<String> {
        let unfinished = self.unfinished.as_ref().map(|why| format!("not finished: {why}"));
        match self.verdict() {
            Verdict::Wrong => unfinished,
            Verdict::Right => Some("right".into()),
            verdict => {
                let share = (self.count(verdict) > 0).then(|| self.share(verdict));
                Some(wording::joined(share.into_iter().chain(unfinished), "; "))
            }
        }
    }
}
