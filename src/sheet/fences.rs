//! Mends the fences of a sheet or a submission, so that Markdown reads the blocks that a person sees.
//!
//! Word processors curl backticks and put in no-break spaces, people write `Answer`, and an answer that is pasted
//! from elsewhere brings fences of its own. Only fence lines change, and each line keeps its number.

use super::parse::KINDS;
use crate::markdown::Fence;
use crate::source::{decode, typography::is_invisible};

/// What a backtick or a tilde turns into on its way through a keyboard, a word processor or a PDF.
const LIKE_TICKS: &str = "`~´‘’‛'′‵ˋˊ｀“”˜∼～";

/// Word's Shift+Enter is a vertical tab, and other programs use Unicode's separators of lines and paragraphs.
pub(super) fn with_plain_line_ends(text: &str) -> String {
    decode::normalize(text).replace(['\u{b}', '\u{2028}', '\u{2029}'], "\n")
}

pub(super) fn mended(text: &str) -> Vec<String> {
    let mut lines =
        Vec::from_iter(text.lines().map(|line| straightened(line).unwrap_or_else(|| line.into())));
    for (opening, written) in text.lines().enumerate() {
        if Fence::on(&lines[opening]).is_some_and(|fence| fence.is_of(KINDS)) {
            mend_closing_fence(&mut lines, opening, Fence::on(written).is_none());
        }
    }
    let fences = Vec::from_iter((0..lines.len()).filter(|&line| Fence::on(&lines[line]).is_some()));
    for position in 0..fences.len() {
        for line in redundant_fence_lines(&lines, &fences[position..]) {
            lines[line].retain(|sign| sign == '>' || sign.is_whitespace());
        }
    }
    lines
}

fn is_margin(sign: char) -> bool {
    sign.is_whitespace() || is_invisible(sign) || sign.is_ascii_digit() || ">-+*.)".contains(sign)
}

/// A line that starts with two or more signs that look like backticks, with plain blanks in it.
struct Lookalike {
    before: String,
    marker: String,
    info: String,
}

impl Lookalike {
    fn on(line: &str) -> Option<Lookalike> {
        let is_tick = |sign: char| LIKE_TICKS.contains(sign);
        if !line.trim_start_matches(is_margin).starts_with(is_tick) {
            return None;
        }
        let plain = |sign: char| if sign.is_whitespace() && sign != '\t' { ' ' } else { sign };
        let line = String::from_iter(line.chars().filter(|sign| !is_invisible(*sign)).map(plain));
        let rest = line.trim_start_matches(is_margin);
        let info = rest.trim_start_matches(is_tick);
        let marker = rest[..rest.len() - info.len()].to_string();
        if marker.chars().count() < 2 {
            return None;
        }
        Some(Lookalike { before: line[..line.len() - rest.len()].into(), marker, info: info.into() })
    }

    fn has_proper_marker(&self) -> bool {
        Fence::on(&self.marker).is_some_and(|fence| fence.is_bare())
    }
}

/// The line as it was meant, if it opens one of our blocks or is a closing fence among odd blanks.
fn straightened(line: &str) -> Option<String> {
    let fence = Lookalike::on(line)?;
    let Lookalike { before, marker, info } = &fence;
    let Some(word) = info.split_whitespace().next() else {
        return if fence.has_proper_marker() { Some(format!("{before}{marker}{info}")) } else { None };
    };
    let kind = word.to_lowercase();
    if !KINDS.contains(&kind.as_str()) || info.contains('`') {
        return None;
    }
    // Prose may quote ``answer'' in this way, and then goes on for longer than a fence does.
    let is_like_a_fence =
        info.split_whitespace().skip(2).all(|option| option.contains('=') || option == "rerun");
    match (fence.has_proper_marker(), is_like_a_fence) {
        (true, _) => Some(format!("{before}{marker}{}", info.replacen(word, &kind, 1))),
        (false, true) => Some(format!("{before}```{}", info.replacen(word, &kind, 1))),
        (false, false) => None,
    }
}

/// Lets a line of lookalikes close a block. After a proper opening fence, a proper closing one takes precedence.
fn mend_closing_fence(lines: &mut [String], opening: usize, was_mended: bool) {
    let marker = Fence::on(&lines[opening]).map_or("```", |fence| fence.marker).to_string();
    let ends_search = |line: &String| Fence::on(line).is_some_and(|fence| !was_mended || fence.is_of(KINDS));
    let end = (opening + 1..lines.len()).find(|&line| ends_search(&lines[line])).unwrap_or(lines.len());
    if lines.get(end).and_then(|line| Fence::on(line)).is_some_and(|fence| fence.is_bare()) {
        return;
    }
    for line in &mut lines[opening + 1..end] {
        if let Some(fence) = Lookalike::on(line)
            && fence.info.trim().is_empty()
            && !fence.has_proper_marker()
        {
            *line = format!("{}{marker}", fence.before);
            return;
        }
    }
}

/// If the first of these fence lines opens an answer, those of the next that only repeat its fences. That happens in
/// two ways:
///
/// 1. A whole block is pasted into the answer. Both of its fences are too many.
/// 2. Only an opening fence is, or the pasted block shares the answer's closing one. That opening is too many.
fn redundant_fence_lines(lines: &[String], fences: &[usize]) -> Vec<usize> {
    let fence = |position: usize| Fence::on(&lines[*fences.get(position)?]);
    let follows_directly = |position: usize| {
        let between = &lines[fences[position - 1] + 1..fences[position]];
        between.iter().all(|line| line.trim_matches([' ', '\t', '>']).is_empty())
    };
    let (Some(outer), Some(inner), Some(inner_end)) = (fence(0), fence(1), fence(2)) else {
        return Vec::new();
    };
    let opens_another_block = inner.is_of(KINDS) && inner.info.trim() != outer.info.trim();
    // A shorter fence disturbs nothing, and is left to whoever marks the answer.
    let is_inside =
        outer.is_of(&["answer"]) && inner.marker.len() >= outer.marker.len() && follows_directly(1);
    if !is_inside || opens_another_block || !inner_end.is_bare() {
        return Vec::new();
    }
    let has_outer_end =
        fence(3).is_some_and(|end| end.is_bare() && end.marker == outer.marker && follows_directly(3));
    if has_outer_end && inner_end.marker == inner.marker && !(inner.is_bare() && follows_directly(2)) {
        vec![fences[1], fences[2]]
    } else if inner.is_bare() {
        // It closes an empty answer.
        Vec::new()
    } else {
        vec![fences[1]]
    }
}

pub(super) fn looks_like_fence(line: &str) -> bool {
    Lookalike::on(line).is_some()
}

pub(super) fn borrowed(lines: &[String]) -> Vec<&str> {
    lines.iter().map(String::as_str).collect()
}
