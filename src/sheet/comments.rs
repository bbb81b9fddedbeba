//! Takes the comments out of Markdown. A teacher does not see them in a preview, but a student would in the handout.
//!
//! Markdown ends a comment that starts within a paragraph at the end of that paragraph. Its writer did not mean that,
//! so this file goes by the signs `<!--` and `-->` alone, wherever they are not shown as code.

use super::kind::KINDS;
use crate::markdown::Fence;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use std::ops::Range;

const OPENING: &str = "<!--";
const CLOSING: &str = "-->";

/// A line of a text from which parts are taken out. One that goes altogether keeps its place in the list, so that the
/// others keep their numbers.
#[derive(Clone)]
pub(super) enum Line {
    Kept(String),
    Removed,
}

impl Line {
    /// What is left of it, which may be nothing.
    pub fn text(&self) -> &str {
        match self {
            Line::Kept(text) => text,
            Line::Removed => "",
        }
    }

    pub fn is_removed(&self) -> bool {
        matches!(self, Line::Removed)
    }
}

/// Each line without its comments. One that had nothing else is removed. The lines of `blocks` stay as they are.
pub(super) fn without_comments(lines: &[&str], blocks: &[Range<usize>]) -> Vec<Line> {
    let text = lines.join("\n") + "\n";
    let mut line_starts = vec![0];
    line_starts.extend(text.match_indices('\n').map(|(offset, _)| offset + 1));
    let mut is_in_block = vec![false; text.len()];
    for block in blocks {
        let end = block.end.min(lines.len());
        is_in_block[line_starts[block.start]..line_starts[end]].fill(true);
    }
    let is_comment = Scanner { text: &text, is_in_block: &is_in_block }.comment_bytes();

    let mut visible = Vec::with_capacity(lines.len());
    for (line, &start) in lines.iter().zip(&line_starts) {
        if is_in_block[start] {
            visible.push(Line::Kept(line.to_string()));
        } else {
            visible.push(visible_part(line, &is_comment[start..=start + line.len()]));
        }
    }
    visible
}

/// `is_comment` has an entry for each byte of the line, and one for its line break.
fn visible_part(line: &str, is_comment: &[bool]) -> Line {
    if !is_comment.contains(&true) {
        return if is_link_comment(line) { Line::Removed } else { Line::Kept(line.into()) };
    }
    let rest: String =
        line.char_indices().filter(|(offset, _)| !is_comment[*offset]).map(|(_, sign)| sign).collect();
    match rest.trim_end() {
        "" => Line::Removed,
        rest => Line::Kept(rest.into()),
    }
}

/// Markdown has no comments of its own, so people define a link that leads nowhere.
fn is_link_comment(line: &str) -> bool {
    ["[//]: #", "[//]: <>", "[comment]: #", "[comment]: <>"].iter().any(|start| line.starts_with(start))
}

/// Finds the comments of a text. All its positions are in bytes.
struct Scanner<'a> {
    text: &'a str,
    /// Tells for each byte whether it belongs to a block of the sheet.
    is_in_block: &'a [bool],
}

impl Scanner<'_> {
    /// Tells for each byte whether it belongs to a comment.
    fn comment_bytes(&self) -> Vec<bool> {
        let mut is_comment = vec![false; self.text.len()];
        if !self.text.contains(OPENING) {
            return is_comment;
        }
        let is_code = self.code_bytes();
        let mut end_of_previous = 0;
        for (start, _) in self.text.match_indices(OPENING) {
            if start < end_of_previous || is_code[start] {
                continue;
            }
            let Some(end) = self.end_of_comment(start) else {
                if self.hides_the_rest(start) {
                    is_comment[start..].fill(true);
                }
                break;
            };
            is_comment[start..end].fill(true);
            end_of_previous = end;
        }
        is_comment
    }

    /// Tells for each byte whether it is shown as code, where `<!--` opens nothing.
    fn code_bytes(&self) -> Vec<bool> {
        let mut is_code = self.is_in_block.to_vec();
        for (event, bytes) in Parser::new(self.text).into_offset_iter() {
            if matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_)))) {
                is_code[bytes].fill(true);
            }
        }
        is_code
    }

    /// Where the comment that opens at `start` ends, if it ever does.
    ///
    /// A solution in a comment may have `-->` for its arrows, and then the comment is meant to go on. So if the first
    /// `-->` stands within a line, a later one that ends its line is preferred.
    fn end_of_comment(&self, start: usize) -> Option<usize> {
        let closings = self.text[start..].match_indices(CLOSING);
        let mut possible_ends = closings
            .map(|(offset, _)| start + offset + CLOSING.len())
            .filter(|end| !self.is_in_block[end - 1]);
        let first_end = possible_ends.next()?;
        if self.is_at_end_of_line(first_end) {
            return Some(first_end);
        }
        let latest_end = self.latest_end(start, first_end);
        let later_end =
            possible_ends.take_while(|end| *end <= latest_end).find(|end| self.is_at_end_of_line(*end));
        Some(later_end.unwrap_or(first_end))
    }

    /// How far a comment can be meant to go on past its first `-->`: never into another comment or a block.
    fn latest_end(&self, start: usize, first_end: usize) -> usize {
        let next_comment = match self.text[first_end..].find(OPENING) {
            Some(offset) => first_end + offset,
            None => self.text.len(),
        };
        let limit = (first_end..next_comment).find(|&byte| self.is_in_block[byte]).unwrap_or(next_comment);
        if self.text[start..first_end].contains('\n') {
            return limit;
        }
        // A remark that closes on the line where it opens cannot have meant the next paragraph, or the code below it.
        (first_end..limit).find(|&byte| self.is_at_end_of_paragraph(byte)).unwrap_or(limit)
    }

    fn is_at_end_of_line(&self, byte: usize) -> bool {
        self.text[byte..].trim_start_matches([' ', '\t']).starts_with('\n')
    }

    fn is_at_end_of_paragraph(&self, byte: usize) -> bool {
        let rest = &self.text.as_bytes()[byte..];
        rest.starts_with(b"\n\n") || rest.starts_with(b"\n```") || rest.starts_with(b"\n~~~")
    }

    /// A comment that is never closed hides all that follows, if it starts a line. But it must not hide a block of the
    /// sheet.
    fn hides_the_rest(&self, start: usize) -> bool {
        let (before, rest) = self.text.split_at(start);
        let before_on_line = before.rsplit('\n').next().unwrap_or_default();
        before_on_line.trim().is_empty()
            && !rest.lines().filter_map(Fence::on).any(|fence| fence.is_of(KINDS))
    }
}
