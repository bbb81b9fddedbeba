//! Takes the comments out of Markdown. A teacher does not see them in a preview, but a student would in the handout.

use super::parse::KINDS;
use crate::markdown::Fence;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};
use std::ops::Range;

const OPENING: &str = "<!--";
const CLOSING: &str = "-->";

/// Each line without its comments, or `None` if it had nothing else. The lines of `blocks` stay as they are.
pub(super) fn without_comments(lines: &[String], blocks: &[Range<usize>]) -> Vec<Option<String>> {
    let text = lines.join("\n") + "\n";
    let mut starts = vec![0];
    starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
    let mut is_in_block = vec![false; text.len()];
    for block in blocks {
        is_in_block[starts[block.start]..starts[block.end.min(lines.len())]].fill(true);
    }
    let is_comment = comment_bytes(&text, &is_in_block);
    let visible = |(line, &start): (&String, &usize)| {
        if is_in_block[start] {
            return Some(line.clone());
        }
        if !is_comment[start..=start + line.len()].contains(&true) {
            return if is_link_comment(line) { None } else { Some(line.clone()) };
        }
        let kept = line.char_indices().filter(|(at, _)| !is_comment[start + at]).map(|(_, sign)| sign);
        Some(String::from_iter(kept).trim_end().to_string()).filter(|rest| !rest.is_empty())
    };
    lines.iter().zip(&starts).map(visible).collect()
}

/// Markdown has no comments of its own, so people define a link that leads nowhere.
fn is_link_comment(line: &str) -> bool {
    ["[//]: #", "[//]: <>", "[comment]: #", "[comment]: <>"].iter().any(|start| line.starts_with(start))
}

/// Markdown ends a comment that starts within a paragraph at the end of that paragraph. Its writer did not mean
/// that, so this goes by the signs alone, wherever they are not shown as code.
fn comment_bytes(text: &str, is_in_block: &[bool]) -> Vec<bool> {
    let mut is_comment = vec![false; text.len()];
    if !text.contains(OPENING) {
        return is_comment;
    }
    let mut is_code = is_in_block.to_vec();
    for (event, bytes) in Parser::new(text).into_offset_iter() {
        if matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_)))) {
            is_code[bytes].fill(true);
        }
    }
    let mut reached = 0;
    for (start, _) in text.match_indices(OPENING) {
        if start < reached || is_code[start] {
            continue;
        }
        let Some(end) = end_of_comment(text, start, is_in_block) else {
            is_comment[start..].fill(hides_the_rest(text, start));
            break;
        };
        is_comment[start..end].fill(true);
        reached = end;
    }
    is_comment
}

fn end_of_comment(text: &str, start: usize, is_in_block: &[bool]) -> Option<usize> {
    let closings = text[start..].match_indices(CLOSING).map(|(at, _)| start + at + CLOSING.len());
    let mut ends = closings.filter(|end| !is_in_block[end - 1]);
    let first = ends.next()?;
    // A solution in a comment may have `-->` for its arrows. Then the comment is meant to go on.
    let next_comment = text[first..].find(OPENING).map_or(text.len(), |at| first + at);
    let mut limit = (first..next_comment).find(|&at| is_in_block[at]).unwrap_or(next_comment);
    // But a remark that closes on its own line cannot have meant the next paragraph, or the code below it.
    if !text[start..first].contains('\n') {
        let ends_paragraph = |at: &usize| {
            ["\n\n", "\n```", "\n~~~"].iter().any(|end| text.as_bytes()[*at..].starts_with(end.as_bytes()))
        };
        limit = (first..limit).find(ends_paragraph).unwrap_or(limit);
    }
    let ends_line = |end: &usize| text[*end..].trim_start_matches([' ', '\t']).starts_with('\n');
    Some(std::iter::once(first).chain(ends.take_while(|end| *end <= limit)).find(ends_line).unwrap_or(first))
}

/// A comment that is never closed hides all that follows, if it starts a line. It must not hide a block of ours.
fn hides_the_rest(text: &str, start: usize) -> bool {
    let starts_line = text[..start].rsplit('\n').next().is_none_or(|before| before.trim().is_empty());
    starts_line && !text[start..].lines().filter_map(Fence::on).any(|fence| fence.is_of(KINDS))
}
