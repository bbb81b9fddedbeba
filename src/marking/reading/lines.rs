//! The lines of written work, and the `by RULE` that a line may end in.

use crate::lexer::continues_name;
use crate::limits;
use std::ops::Range;

const COLUMNS_OF_TAB: usize = 4;

/// The signs that the names of rules are written with, beside letters and digits, as in `[if^tt], App-Right'`.
const SIGNS_IN_RULE_NAMES: &str = "-_^',()[]? ";

/// A line that is not empty, without the blanks at its ends.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    /// Where `text` starts in the text of the whole work.
    pub start: usize,
    /// The column in which `text` starts.
    pub indent: usize,
}

/// What the word `by` may be in a work.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum By {
    Keyword,
    /// The work may also have a variable `by`. Then it is the keyword only before what looks like the name of a rule.
    KeywordOrName,
}

/// A line that has been split at its `by`.
pub(super) struct LineParts<'a> {
    /// All of the line, if it names no rule.
    pub before_by: Line<'a>,
    /// Where the names after `by` are in the text of the whole work.
    pub rule: Option<Range<usize>>,
}

/// The lines of `text` that are not empty.
pub(super) fn lines_of(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut start = 0;
    for whole in text.split_inclusive('\n') {
        limits::checkpoint();
        let margin = &whole[..whole.len() - whole.trim_start().len()];
        if margin.len() < whole.len() {
            lines.push(Line { text: whole.trim(), start: start + margin.len(), indent: columns(margin) });
        }
        start += whole.len();
    }
    lines
}

/// The width of some indentation, with a tab stop at every fourth column.
pub(crate) fn columns(margin: &str) -> usize {
    let mut column = 0;
    for blank in margin.chars() {
        column += if blank == '\t' { COLUMNS_OF_TAB - column % COLUMNS_OF_TAB } else { 1 };
    }
    column
}

/// Where the last word `by` stands. It does not count inside a longer name, nor as the method in `o#by`.
pub(crate) fn word_by(text: &str) -> Option<usize> {
    for (position, word) in text.rmatch_indices("by") {
        let before = &text[..position];
        let after = &text[position + word.len()..];
        if !before.ends_with(continues_name) && !before.ends_with('#') && !after.starts_with(continues_name) {
            return Some(position);
        }
    }
    None
}

impl<'a> Line<'a> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_gap(&self) -> bool {
        self.text == "?"
    }

    /// Where `tail`, which is a suffix of this line, starts in the text of the whole work.
    pub fn start_of(&self, tail: &str) -> usize {
        self.end() - tail.len()
    }

    /// The first `length` bytes of the line.
    pub fn up_to(&self, length: usize) -> Line<'a> {
        Line { text: self.text[..length].trim_end(), ..*self }
    }

    pub fn names_rule(&self, by: By) -> bool {
        self.split_at_by(by).rule.is_some()
    }

    /// Splits the line at its last `by`, if what follows can be the names of rules. A full stop after them is
    /// dropped.
    pub fn split_at_by(&self, by: By) -> LineParts<'a> {
        let unsplit = LineParts { before_by: *self, rule: None };
        let Some(position) = word_by(self.text) else { return unsplit };
        let after_by = self.text[position + "by".len()..].trim_start();
        let names = after_by.strip_suffix('.').unwrap_or(after_by);
        if !can_name_rules(names, by) {
            return unsplit;
        }
        let start = self.start_of(after_by);
        LineParts { before_by: self.up_to(position), rule: Some(start..start + names.len()) }
    }
}

fn can_name_rules(text: &str, by: By) -> bool {
    if !text.chars().all(|sign| sign.is_alphanumeric() || SIGNS_IN_RULE_NAMES.contains(sign)) {
        return false;
    }
    match by {
        By::Keyword => true,
        By::KeywordOrName => text.starts_with(char::is_uppercase) || text.starts_with(['?', 'β']),
    }
}
