//! The lines of written work, and what can be told from one line alone.

use crate::lexer::continues_name;
use crate::limits;
use std::ops::Range;

/// A line that is not empty, without the blanks at its ends.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub start: usize,
    pub indent: usize,
}

/// Signs that a judgement has once at most, and a term never.
const JUDGEMENT_SIGNS: [&str; 7] = ["⊢", "▷", "|- ", "⇓", "≲", "∼", "✓"];

/// The width of some indentation, with a tab stop at every fourth column.
pub(crate) fn columns(margin: &str) -> usize {
    margin.chars().fold(0, |column, blank| if blank == '\t' { column / 4 * 4 + 4 } else { column + 1 })
}

pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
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

/// Where the last word `by` stands.
pub(super) fn word_by(text: &str) -> Option<usize> {
    let stands_alone = |at: &usize| {
        !text[..*at].ends_with(|sign| continues_name(sign) || sign == '#')
            && !text[at + 2..].starts_with(continues_name)
    };
    text.rmatch_indices("by").map(|(at, _)| at).find(stands_alone)
}

pub(super) fn has_judgement_sign(text: &str) -> bool {
    JUDGEMENT_SIGNS.iter().any(|sign| has_outside_strings(text, sign))
}

fn has_outside_strings(text: &str, sign: &str) -> bool {
    if !text.contains(sign) {
        return false;
    }
    let mut is_in_string = false;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => is_in_string = !is_in_string,
            '\\' if is_in_string => _ = characters.next(),
            _ if !is_in_string && text[at..].starts_with(sign) => return true,
            _ => {}
        }
    }
    false
}

/// Whether the signs alone show that two lines are judgements of their own.
pub(super) fn are_both_judgements(first: &str, next: &str) -> bool {
    let is_triple = |line: &str| line.starts_with('{') && line.matches('}').count() > 1;
    JUDGEMENT_SIGNS.iter().any(|sign| has_outside_strings(first, sign) && has_outside_strings(next, sign))
        || (is_triple(first) && first.ends_with('}') && is_triple(next))
}

/// What the word `by` may be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum By {
    Keyword,
    /// The work also has a variable `by`, so that only the look of a rule's name tells the two apart.
    KeywordOrName,
}

impl<'a> Line<'a> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Where a tail of the line starts.
    pub fn start_of(&self, tail: &str) -> usize {
        self.end() - tail.len()
    }

    /// Its first `length` bytes.
    pub fn up_to(&self, length: usize) -> Line<'a> {
        Line { text: self.text[..length].trim_end(), ..*self }
    }

    /// The line up to its `by`, and the names of the rules after that.
    pub fn split_at_by(&self, by: By) -> (Line<'a>, Option<Range<usize>>) {
        let Some(at) = word_by(self.text) else { return (*self, None) };
        let names = self.text[at + "by".len()..].trim_start();
        let names = names.strip_suffix('.').unwrap_or(names);
        let is_plain = names.chars().all(|sign| sign.is_alphanumeric() || "-_^',()[]? ".contains(sign));
        let looks_like_rule = names.starts_with(|first: char| first.is_uppercase() || "?β".contains(first));
        if !is_plain || (by == By::KeywordOrName && !looks_like_rule) {
            return (*self, None);
        }
        let start = self.start_of(self.text[at + "by".len()..].trim_start());
        (self.up_to(at), Some(start..start + names.len()))
    }
}
