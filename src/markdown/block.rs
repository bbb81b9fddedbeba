//! A fenced block, and how its content comes out of the lines between its fences.

use super::fence::Fence;
use std::ops::Range;

pub(crate) struct Block {
    /// Counted from 0.
    pub opening_line: usize,
    /// What follows the marker of the opening fence, such as `answer twice`.
    pub info: String,
    /// The lines between the fences, without the margin.
    pub content: String,
    /// What a new line has to start with, to stand in the same lists and quotations.
    pub margin: String,
    /// Whether it has a closing fence. Only `salvage` returns blocks without one.
    pub is_closed: bool,
}

impl Block {
    pub(super) fn new(opening: &Fence, opening_line: usize, content: String) -> Block {
        Block { opening_line, info: opening.info.into(), content, margin: opening.margin(), is_closed: true }
    }

    /// The second word of the info. The first is the block's kind.
    pub fn name(&self) -> &str {
        self.info.split_whitespace().nth(1).unwrap_or_default()
    }

    /// The words of the info that follow the kind.
    pub fn arguments(&self) -> Vec<&str> {
        self.info.split_whitespace().skip(1).collect()
    }

    /// The number of the opening line as an editor shows it, counted from 1.
    pub fn line_number(&self) -> usize {
        self.opening_line + 1
    }

    pub fn is_empty(&self) -> bool {
        self.content.trim().is_empty()
    }

    /// The lines that it takes up, with those of its fences.
    pub fn lines(&self) -> Range<usize> {
        let fence_lines = if self.is_closed { 2 } else { 1 };
        self.opening_line..self.opening_line + self.content.lines().count() + fence_lines
    }

    /// Markdown takes the margin of a fence from each line that has it. If some lines have less, as the root of a
    /// tree may, that changes how the lines stand to each other. In that case, this takes the content afresh from
    /// `lines`, which are those of the whole file.
    pub fn keep_indentation(&mut self, lines: &[&str]) {
        let first_inside = self.opening_line + 1;
        let inside = &lines[first_inside..first_inside + self.content.lines().count()];
        if !self.margin.contains('>') && !all_have_margin(inside, &self.margin) {
            self.content = content_of(inside, &self.margin);
        }
    }
}

/// The lines without the margin if they all have it, and otherwise only without the signs of its quotations.
pub(super) fn content_of(lines: &[&str], margin: &str) -> String {
    let has_margin = all_have_margin(lines, margin);
    let mut content = String::new();
    for line in lines {
        let rest = if has_margin {
            line.strip_prefix(margin).unwrap_or_default()
        } else {
            without_quotation_signs(line, margin)
        };
        content += &with_plain_blanks(rest);
        content.push('\n');
    }
    content
}

/// The line without blanks at its end, and with an ordinary blank for each no-break space.
pub(super) fn with_plain_blanks(line: &str) -> String {
    line.trim_end().replace('\u{a0}', " ")
}

/// A line that is blank needs no margin.
fn all_have_margin(lines: &[&str], margin: &str) -> bool {
    lines.iter().all(|line| line.starts_with(margin) || line.trim_matches([' ', '\t', '>']).is_empty())
}

/// Takes as many `>` from the start of the line as the margin has.
fn without_quotation_signs<'a>(mut line: &'a str, margin: &str) -> &'a str {
    for _ in margin.matches('>') {
        line = line.trim_start().strip_prefix('>').unwrap_or(line);
    }
    line
}
