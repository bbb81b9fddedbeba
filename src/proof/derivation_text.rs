//! Draws a derivation: with inference bars where it fits, else as an indented tree.

use super::legend::subscript;
use super::{Derivation, Legend, Style};
use crate::limits;
use crate::source::wording;
use std::collections::VecDeque;
use unicode_width::UnicodeWidthStr;

/// The gap between two premises.
const GAP: usize = 3;

/// A rectangle of text whose last line is a conclusion.
struct Picture {
    lines: Vec<String>,
    width: usize,
    /// The columns of the conclusion, which the bar below it must span.
    foot: std::ops::Range<usize>,
}

impl Derivation {
    /// The rule's name, and whether the derivation fails here.
    pub fn caption(&self) -> String {
        match (self.rule, self.failed) {
            (Some(rule), false) => rule.name().into(),
            (Some(rule), true) => format!("{} ✗", rule.name()),
            (None, true) if self.is_side_condition() => "✗ false".into(),
            (None, true) => "✗ no rule".into(),
            (None, false) if self.is_side_condition() => String::new(),
            (None, false) => "?".into(),
        }
    }

    pub fn render(&self, style: Style) -> String {
        self.drawing(style).0
    }

    /// The abbreviations that [`Derivation::render`] uses.
    pub(super) fn legend(&self, style: Style) -> Legend {
        self.drawing(style).1
    }

    fn drawing(&self, style: Style) -> (String, Legend) {
        // Abbreviating is worth it if that makes the bars fit, but only a little of it.
        for room in [usize::MAX, style.width / 2] {
            let mut legend = Legend::default();
            if let Some(picture) = self.picture(&mut legend, room, style, 0) {
                let lines = picture.lines.iter().map(|line| line.trim_end().to_string());
                return (wording::joined(lines.chain(legend.explain(style)), "\n"), legend);
            }
        }
        let mut outline =
            Outline { style, legend: Legend::default(), lines: Vec::new(), parts: VecDeque::new(), named: 0 };
        outline.node(self, "", "");
        while let Some((name, part)) = outline.parts.pop_front() {
            outline.lines.push(format!("{name}:"));
            outline.node(part, "", "");
        }
        outline.lines.extend(outline.legend.explain(style));
        (outline.lines.join("\n"), outline.legend)
    }

    fn picture(&self, legend: &mut Legend, room: usize, style: Style, depth: usize) -> Option<Picture> {
        if depth > style.width.min(200) {
            return None;
        }
        let conclusion = legend.fit(&self.conclusion(), room).flat(style.ascii);
        let caption = style.notation(&self.caption());
        if caption.is_empty() {
            return Some(Picture::of(conclusion));
        }
        let mut above = Picture { lines: Vec::new(), width: 0, foot: 0..0 };
        for premise in &self.premises {
            above = above.beside(premise.picture(legend, room, style, depth + 1)?);
            if above.width > style.width {
                return None;
            }
        }
        if self.cut_off {
            above = above.beside(Picture::of(style.notation("…")));
        }
        Some(above.over(&conclusion, &caption, style)).filter(|picture| picture.width <= style.width)
    }
}

fn blanks(count: usize) -> String {
    " ".repeat(count)
}

impl Picture {
    fn of(text: String) -> Picture {
        let width = text.width();
        Picture { lines: vec![text], width, foot: 0..width }
    }

    fn beside(self, right: Picture) -> Picture {
        if self.lines.is_empty() {
            return right;
        }
        let (height, offset) = (self.lines.len().max(right.lines.len()), self.width + GAP);
        let row = |lines: &[String], row: usize| {
            (row + lines.len()).checked_sub(height).map_or(String::new(), |index| lines[index].clone())
        };
        let joined = |index| {
            let left = row(&self.lines, index);
            format!("{left}{}{}", blanks(offset - left.width()), row(&right.lines, index))
        };
        let lines = (0..height).map(joined).collect();
        Picture { lines, width: offset + right.width, foot: self.foot.start..offset + right.foot.end }
    }

    fn over(self, conclusion: &str, caption: &str, style: Style) -> Picture {
        let bar = self.foot.len().max(conclusion.width());
        let overhang = (bar - self.foot.len()) / 2;
        let (shift, bar_start) =
            (overhang.saturating_sub(self.foot.start), self.foot.start.saturating_sub(overhang));
        let start = bar_start + (bar - conclusion.width()) / 2;
        let mut lines: Vec<String> = self.lines.iter().map(|line| blanks(shift) + line).collect();
        lines.push(format!("{}{} {caption}", blanks(bar_start), style.notation("─").repeat(bar)));
        lines.push(blanks(start) + conclusion);
        let width = (self.width + shift).max(bar_start + bar + 1 + caption.width());
        Picture { lines, width, foot: start..start + conclusion.width() }
    }
}

/// The indented form. A subtree that would be squeezed against the right edge becomes a named part.
struct Outline<'a> {
    style: Style,
    legend: Legend,
    lines: Vec<String>,
    parts: VecDeque<(String, &'a Derivation)>,
    named: usize,
}

impl<'a> Outline<'a> {
    fn node(&mut self, node: &'a Derivation, branch: &str, trunk: &str) {
        let style = self.style;
        if trunk.width() > style.width / 3 && !node.premises.is_empty() {
            self.named += 1;
            let name = style.notation(&format!("D{}", subscript(self.named)));
            self.lines.push(format!("{branch}{name}, below"));
            return self.parts.push_back((name, node));
        }
        let caption = style.notation(&node.caption());
        let caption = if caption.is_empty() { caption } else { format!("[{caption}] ") };
        let inner = style.narrowed(trunk.width() + caption.width());
        let conclusion = self.legend.fit(&node.conclusion(), inner.width).render(inner);
        let stem = style.notation(if node.premises.is_empty() { " " } else { "│" });
        for (index, line) in conclusion.lines().enumerate() {
            self.lines.push(match index {
                0 => format!(
                    "{branch}{}{line}",
                    style.paint(if node.failed { "1;31" } else { "36" }, &caption)
                ),
                _ => format!("{trunk}{stem}{}{line}", blanks(caption.width().max(2) - 1)),
            });
        }
        for (index, premise) in node.premises.iter().enumerate() {
            let last = index + 1 == node.premises.len() && !node.cut_off;
            let [fork, below] =
                if last { ["╰ ", "  "] } else { ["├ ", "│ "] }.map(|sign| style.notation(sign));
            limits::deep(|| self.node(premise, &format!("{trunk}{fork}"), &format!("{trunk}{below}")));
        }
        if node.cut_off {
            self.lines.push(format!("{trunk}{}", style.notation("╰ …")));
        }
    }
}
