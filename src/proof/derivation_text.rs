//! A derivation as the terminal shows it: with inference bars if they fit, and else as an outline.
//!
//! ```text
//! ───── Value   ───── Value        [Op] 1 + 2 ⇓ 3
//! 1 ⇓ 1         2 ⇓ 2              ├ [Value] 1 ⇓ 1
//! ─────────────────── Op           ╰ [Value] 2 ⇓ 2
//!      1 + 2 ⇓ 3
//! ```

use super::legend::subscript;
use super::style::{BOLD_RED, CYAN, blanks};
use super::{Derivation, Legend, Style};
use crate::limits;
use std::{collections::VecDeque, ops::Range};
use unicode_width::UnicodeWidthStr;

/// The columns between two premises.
const GAP: usize = 3;
/// A deeper derivation is never drawn with bars, however wide the terminal is.
const DEEPEST_WITH_BARS: usize = 200;

impl Derivation {
    /// What stands beside the bar: the rule's name, and whether the derivation fails here. A side condition that
    /// holds has no bar, and an empty caption.
    pub fn caption(&self) -> String {
        match self.rule {
            Some(rule) if self.failed => format!("{} ✗", rule.name()),
            Some(rule) => rule.name().into(),
            None if self.is_side_condition() && self.failed => "✗ false".into(),
            None if self.is_side_condition() => String::new(),
            None if self.failed => "✗ no rule".into(),
            None => "?".into(),
        }
    }

    pub fn render(&self, style: Style) -> String {
        Drawing::of(self, style).lines.join("\n")
    }

    /// The abbreviations that [`Derivation::render`] uses.
    pub(super) fn legend(&self, style: Style) -> Legend {
        Drawing::of(self, style).legend
    }
}

struct Drawing {
    lines: Vec<String>,
    legend: Legend,
}

impl Drawing {
    fn of(root: &Derivation, style: Style) -> Drawing {
        // Abbreviating is worth it if that makes the bars fit, but only down to half a line for each conclusion.
        let mut drawing = Bars::draw(root, usize::MAX, style)
            .or_else(|| Bars::draw(root, style.width / 2, style))
            .unwrap_or_else(|| Outline::draw(root, style));
        drawing.lines.extend(drawing.legend.explain(style));
        drawing
    }
}

/// Draws the form with inference bars.
struct Bars {
    style: Style,
    legend: Legend,
    /// A conclusion that is wider than this is abbreviated.
    room: usize,
}

impl Bars {
    /// `None` if the tree is too wide.
    fn draw(root: &Derivation, room: usize, style: Style) -> Option<Drawing> {
        let mut bars = Bars { style, legend: Legend::default(), room };
        let picture = bars.picture(root, 0)?;
        let lines = picture.lines.iter().map(|line| line.trim_end().to_string()).collect();
        Some(Drawing { lines, legend: bars.legend })
    }

    fn picture(&mut self, tree: &Derivation, depth: usize) -> Option<Picture> {
        let style = self.style;
        if depth > style.width.min(DEEPEST_WITH_BARS) {
            return None;
        }
        let conclusion = self.legend.fit(&tree.conclusion(), self.room).flat(style.ascii);
        let caption = style.notation(&tree.caption());
        if caption.is_empty() {
            return Some(Picture::of(conclusion));
        }
        let mut premises = Picture::default();
        for premise in &tree.premises {
            let picture = self.picture(premise, depth + 1)?;
            premises = premises.beside(picture);
            if premises.width > style.width {
                return None;
            }
        }
        if tree.cut_off {
            premises = premises.beside(Picture::of(style.notation("…")));
        }
        let picture = premises.over(&conclusion, &caption, style);
        if picture.width <= style.width { Some(picture) } else { None }
    }
}

/// A rectangle of text whose last line holds one or more conclusions.
#[derive(Default)]
struct Picture {
    lines: Vec<String>,
    width: usize,
    /// The columns of those conclusions, which the bar below them must span.
    foot: Range<usize>,
}

impl Picture {
    fn of(text: String) -> Picture {
        let width = text.width();
        Picture { lines: vec![text], width, foot: 0..width }
    }

    /// Puts two pictures side by side, with their last lines level.
    fn beside(self, right: Picture) -> Picture {
        if self.lines.is_empty() {
            return right;
        }
        let height = self.lines.len().max(right.lines.len());
        let offset = self.width + GAP;
        let mut lines = Vec::new();
        for row in (0..height).rev() {
            let left = self.line_from_bottom(row);
            lines.push(format!("{left}{}{}", blanks(offset - left.width()), right.line_from_bottom(row)));
        }
        Picture { lines, width: offset + right.width, foot: self.foot.start..offset + right.foot.end }
    }

    fn line_from_bottom(&self, row: usize) -> &str {
        self.lines.iter().nth_back(row).map_or("", String::as_str)
    }

    /// Puts a bar and a conclusion below these premises, both centred.
    fn over(self, conclusion: &str, caption: &str, style: Style) -> Picture {
        let bar_width = self.foot.len().max(conclusion.width());
        let overhang = (bar_width - self.foot.len()) / 2;
        // If the bar would stick out on the left, the premises move to the right.
        let shift = overhang.saturating_sub(self.foot.start);
        let bar_start = self.foot.start.saturating_sub(overhang);
        let conclusion_start = bar_start + (bar_width - conclusion.width()) / 2;

        let mut lines: Vec<String> = self.lines.iter().map(|line| blanks(shift) + line).collect();
        lines.push(format!("{}{} {caption}", blanks(bar_start), style.notation("─").repeat(bar_width)));
        lines.push(blanks(conclusion_start) + conclusion);
        Picture {
            lines,
            width: (self.width + shift).max(bar_start + bar_width + 1 + caption.width()),
            foot: conclusion_start..conclusion_start + conclusion.width(),
        }
    }
}

/// Draws the indented form. A subtree that would be squeezed against the right edge gets a name, and follows below.
struct Outline<'a> {
    style: Style,
    legend: Legend,
    lines: Vec<String>,
    postponed: VecDeque<NamedPart<'a>>,
    names_given: usize,
}

struct NamedPart<'a> {
    name: String,
    tree: &'a Derivation,
}

/// The lines of the tree to the left of a subtree.
#[derive(Default)]
struct Margin {
    /// Before its first line, as in `│ ├ `.
    first: String,
    /// Before all others, as in `│ │ `.
    rest: String,
}

impl<'a> Outline<'a> {
    fn draw(root: &'a Derivation, style: Style) -> Drawing {
        let mut outline = Outline {
            style,
            legend: Legend::default(),
            lines: Vec::new(),
            postponed: VecDeque::new(),
            names_given: 0,
        };
        outline.tree(root, &Margin::default());
        while let Some(part) = outline.postponed.pop_front() {
            outline.lines.push(format!("{}:", part.name));
            outline.tree(part.tree, &Margin::default());
        }
        Drawing { lines: outline.lines, legend: outline.legend }
    }

    fn tree(&mut self, tree: &'a Derivation, margin: &Margin) {
        if margin.rest.width() > self.style.width / 3 && !tree.premises.is_empty() {
            self.postpone(tree, margin);
            return;
        }
        self.conclusion(tree, margin);
        for (index, premise) in tree.premises.iter().enumerate() {
            let is_last = index + 1 == tree.premises.len() && !tree.cut_off;
            let inner = Margin {
                first: margin.rest.clone() + &self.style.notation(if is_last { "╰ " } else { "├ " }),
                rest: margin.rest.clone() + &self.style.notation(if is_last { "  " } else { "│ " }),
            };
            limits::deep(|| self.tree(premise, &inner));
        }
        if tree.cut_off {
            self.lines.push(margin.rest.clone() + &self.style.notation("╰ …"));
        }
    }

    fn postpone(&mut self, tree: &'a Derivation, margin: &Margin) {
        self.names_given += 1;
        let name = self.style.notation(&format!("D{}", subscript(self.names_given)));
        self.lines.push(format!("{}{name}, below", margin.first));
        self.postponed.push_back(NamedPart { name, tree });
    }

    /// `[Rule] judgement`, where further lines of the judgement start below its first.
    fn conclusion(&mut self, tree: &Derivation, margin: &Margin) {
        let style = self.style;
        let caption = style.notation(&tree.caption());
        let caption = if caption.is_empty() { caption } else { format!("[{caption}] ") };
        let narrow = style.narrowed(margin.rest.width() + caption.width());
        let judgement = self.legend.fit(&tree.conclusion(), narrow.width).render(narrow);

        let painted = style.paint(if tree.failed { BOLD_RED } else { CYAN }, &caption);
        let stem = style.notation(if tree.premises.is_empty() { " " } else { "│" });
        let below_caption = stem + &blanks(caption.width().max(2) - 1);
        for (index, line) in judgement.lines().enumerate() {
            if index == 0 {
                self.lines.push(format!("{}{painted}{line}", margin.first));
            } else {
                self.lines.push(format!("{}{below_caption}{line}", margin.rest));
            }
        }
    }
}
