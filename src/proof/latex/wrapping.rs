//! Breaks a formula into lines that fit on paper, and sets these lines.

use super::alphabet::{self, escape};
use crate::proof::layout::{Line, MarkedLine};
use crate::proof::{Formula, Style};
use std::ops::Range;

/// Lines of at most `room` columns.
pub(super) fn wrap(formula: &Formula, room: f32) -> Vec<Line> {
    let layout =
        |share: f32| formula.lines(Style { width: (room * share) as usize, ascii: false, color: false });
    // The layout takes every sign for one column. Some are wider on paper, so it may have to be given less room.
    for share in [1.0, 0.94, 0.85, 0.7] {
        let lines = layout(share);
        if widest(&lines) <= room {
            return lines;
        }
    }
    layout(0.94).iter().flat_map(|line| chop(line, room)).collect()
}

/// Breaks a line wherever `room` ends, for want of a blank.
fn chop(line: &Line, room: f32) -> Vec<Line> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut used = 0.0;
    for (offset, character) in line.text.trim_end().char_indices() {
        used += alphabet::width(character);
        if used > room {
            parts.push(part_of(line, start..offset));
            start = offset;
            used = alphabet::width(character);
        }
    }
    parts.push(part_of(line, start..line.text.len()));
    parts
}

/// These bytes of `line`, with as much of the mark as falls on them.
fn part_of(line: &Line, bytes: Range<usize>) -> Line {
    let within_part = |offset: usize| offset.clamp(bytes.start, bytes.end) - bytes.start;
    let marked = line.marked.as_ref().map(|marked| within_part(marked.start)..within_part(marked.end));
    Line { text: line.text[bytes].into(), marked: marked.filter(|marked| !marked.is_empty()) }
}

pub(super) fn width(line: &Line) -> f32 {
    line.text.trim_end().chars().map(alphabet::width).sum()
}

pub(super) fn widest(lines: &[Line]) -> f32 {
    lines.iter().map(width).fold(0.0, f32::max)
}

/// The line in the typewriter font, with its marked part underlined.
pub(super) fn typewriter(line: &Line) -> String {
    if line.marked.is_none() {
        return format!("\\texttt{{{}}}", escape(line.text.trim_end()));
    }
    let MarkedLine { before, marked, after } = line.around_mark();
    format!("\\texttt{{{}\\underline{{{}}}{}}}", escape(before), escape(marked), escape(after))
}

/// A paragraph for each line, so that pages can break anywhere. `lead` stands in the margin of the first.
pub(super) fn paragraphs(lead: &str, lines: &[Line]) -> Vec<String> {
    let mut paragraphs = Vec::new();
    for line in lines {
        let lead = if paragraphs.is_empty() { lead } else { "" };
        paragraphs.push(format!("\\noindent\\makebox[3em][l]{{{lead}}}{}\\par", typewriter(line)));
    }
    paragraphs
}
