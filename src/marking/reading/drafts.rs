//! A draft is an entry whose parts are still ranges of the plain text, with their abbreviations in them.
//!
//! This file makes the drafts of a tree and of a single result, which is easy. Those of steps are made by
//! `step_drafts`.

use super::arrows::Lead;
use super::lines::{By, Line};
use crate::limits;
use std::ops::Range;

pub(super) struct Draft {
    /// All of it, from its arrow to its rule.
    pub extent: Range<usize>,
    pub indent: usize,
    pub lead: Lead,
    /// The term or judgement.
    pub body: Range<usize>,
    /// What follows `by`.
    pub rule: Option<Range<usize>>,
    /// The less likely ways to read an arrow such as `→1`.
    pub other_readings: Vec<ArrowReading>,
}

/// One way to tell the arrow of an entry from its term.
#[derive(Clone, Copy)]
pub(super) struct ArrowReading {
    pub lead: Lead,
    pub body_start: usize,
}

impl Draft {
    /// The draft of one line, as if it had no arrow.
    pub fn of_line(line: &Line, by: By) -> Draft {
        let parts = line.split_at_by(by);
        Draft {
            extent: line.start..line.end(),
            indent: line.indent,
            lead: Lead::None,
            body: line.start..parts.before_by.end(),
            rule: parts.rule,
            other_readings: Vec::new(),
        }
    }

    /// Makes the next line a part of this entry.
    pub fn add_line(&mut self, line: &Line, by: By) {
        let parts = line.split_at_by(by);
        self.extent.end = line.end();
        self.body.end = parts.before_by.end();
        if parts.rule.is_some() {
            self.rule = parts.rule;
        }
    }
}

/// A type or a triple is one entry, however many lines it has.
pub(super) fn of_result(lines: &[Line]) -> Vec<Draft> {
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else { return Vec::new() };
    let whole = first.start..last.end();
    vec![Draft {
        extent: whole.clone(),
        indent: first.indent,
        lead: Lead::None,
        body: whole,
        rule: None,
        other_readings: Vec::new(),
    }]
}

/// Makes one draft for each line of a tree, since it takes a parser to tell which lines go on with a long judgement.
/// Only a line that holds nothing but `by RULE` is joined to the one above it.
pub(super) fn of_tree(lines: &[Line]) -> Vec<Draft> {
    let mut drafts: Vec<Draft> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        limits::checkpoint();
        if line.text.starts_with("by ")
            && let Some(above) = drafts.last_mut()
            && above.rule.is_none()
            && !lines[index - 1].is_gap()
        {
            above.add_line(line, By::Keyword);
        } else {
            drafts.push(Draft::of_line(line, By::Keyword));
        }
    }
    drafts
}
