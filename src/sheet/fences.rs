//! Mends the fences of a sheet or a submission, so that Markdown reads the blocks that a person sees.
//!
//! Word processors curl backticks and put in no-break spaces, people write `Answer`, and an answer that is pasted
//! from elsewhere brings fences of its own. Only fence lines change, and each line keeps its number.

use super::kind::{KINDS, Kind};
use crate::markdown::Fence;
use crate::source::{decode, typography::is_invisible};

/// What a backtick or a tilde turns into on its way through a keyboard, a word processor or a PDF.
const LIKE_TICKS: &str = "`~´‘’‛'′‵ˋˊ｀“”˜∼～";

/// Word's Shift+Enter is a vertical tab, and other programs use Unicode's separators of lines and paragraphs.
pub(super) fn with_plain_line_ends(text: &str) -> String {
    decode::normalize(text).replace(['\u{b}', '\u{2028}', '\u{2029}'], "\n")
}

/// The lines of the text, with their fences mended.
pub(super) fn mended(text: &str) -> Vec<String> {
    let mut lines: Vec<String> =
        text.lines().map(|line| straightened(line).unwrap_or_else(|| line.into())).collect();
    for (index, as_written) in text.lines().enumerate() {
        if Fence::on(&lines[index]).is_some_and(|fence| fence.is_of(KINDS)) {
            mend_closing_fence(&mut lines, index, as_written);
        }
    }
    blank_out_pasted_fences(&mut lines);
    lines
}

pub(super) fn looks_like_fence(line: &str) -> bool {
    Lookalike::on(line).is_some()
}

/// A line that starts with two or more signs that look like backticks. It has the parts of a [`Fence`], and all its
/// blanks have been made plain.
struct Lookalike {
    before: String,
    marker: String,
    info: String,
}

impl Lookalike {
    fn on(line: &str) -> Option<Lookalike> {
        if !line.trim_start_matches(is_margin).starts_with(is_like_tick) {
            return None;
        }
        let line: String = line.chars().filter(|sign| !is_invisible(*sign)).map(plain_if_blank).collect();
        let from_marker = line.trim_start_matches(is_margin);
        let info = from_marker.trim_start_matches(is_like_tick);
        let marker = &from_marker[..from_marker.len() - info.len()];
        if marker.chars().count() < 2 {
            return None;
        }
        let before = &line[..line.len() - from_marker.len()];
        Some(Lookalike { before: before.into(), marker: marker.into(), info: info.into() })
    }

    /// Whether Markdown accepts the marker as it is.
    fn has_proper_marker(&self) -> bool {
        Fence::on(&self.marker).is_some_and(|fence| fence.is_bare())
    }
}

/// What may stand before a fence: blanks, the `>` of a quotation, and the bullet or number of a list.
fn is_margin(sign: char) -> bool {
    sign.is_whitespace() || is_invisible(sign) || sign.is_ascii_digit() || ">-+*.)".contains(sign)
}

fn is_like_tick(sign: char) -> bool {
    LIKE_TICKS.contains(sign)
}

fn plain_if_blank(sign: char) -> char {
    if sign.is_whitespace() && sign != '\t' { ' ' } else { sign }
}

/// The line as it was meant, if it is a fence: `´´´Answer twice` gets proper backticks and a small `a`. A fence without
/// words only has its blanks made plain here. If its marker is odd too, that is left to [`mend_closing_fence`].
fn straightened(line: &str) -> Option<String> {
    let fence = Lookalike::on(line)?;
    let Lookalike { before, marker, info } = &fence;
    let Some(first_word) = info.split_whitespace().next() else {
        return if fence.has_proper_marker() { Some(format!("{before}{marker}{info}")) } else { None };
    };
    let kind = Kind::of(&first_word.to_lowercase())?;
    if info.contains('`') {
        return None;
    }
    let mended_info = info.replacen(first_word, kind.word(), 1);
    if fence.has_proper_marker() {
        return Some(format!("{before}{marker}{mended_info}"));
    }
    // Prose may quote ``answer'' in this way, but then goes on with other words than a name and options.
    let has_only_options = info.split_whitespace().skip(2).all(|word| word.contains('=') || word == "rerun");
    if has_only_options { Some(format!("{before}```{mended_info}")) } else { None }
}

/// If the block that opens on the line `opening` ends in a line such as `´´´`, this puts a proper fence there.
fn mend_closing_fence(lines: &mut [String], opening: usize, opening_as_written: &str) {
    let marker = Fence::on(&lines[opening]).map_or("```", |fence| fence.marker).to_string();
    // Whoever wrote a proper opening fence will have closed it with the next proper one. After an opening of
    // lookalikes, the search goes on until the next block of the sheet.
    let opened_properly = Fence::on(opening_as_written).is_some();
    let mut end_of_search = lines.len();
    for (index, line) in lines.iter().enumerate().skip(opening + 1) {
        let Some(fence) = Fence::on(line) else { continue };
        if opened_properly && fence.is_bare() {
            return;
        }
        if opened_properly || fence.is_of(KINDS) {
            end_of_search = index;
            break;
        }
    }
    for line in &mut lines[opening + 1..end_of_search] {
        if let Some(fence) = Lookalike::on(line)
            && fence.info.trim().is_empty()
            && !fence.has_proper_marker()
        {
            *line = format!("{}{marker}", fence.before);
            return;
        }
    }
}

/// A fence that was pasted into an answer would end the block too early. Its line is emptied, but stays in its
/// quotation.
fn blank_out_pasted_fences(lines: &mut [String]) {
    let fence_lines: Vec<usize> =
        (0..lines.len()).filter(|&line| Fence::on(&lines[line]).is_some()).collect();
    for position in 0..fence_lines.len() {
        for line in pasted_fence_lines(lines, &fence_lines[position..]) {
            lines[line].retain(|sign| sign == '>' || sign.is_whitespace());
        }
    }
}

/// If the first of `fence_lines` opens an answer, this returns those of the next that were pasted into it. That
/// happens in two ways:
///
/// 1. A whole block is pasted into the answer. Both of its fences are too many.
/// 2. Only an opening fence is, or the pasted block shares the answer's closing one. That opening is too many.
fn pasted_fence_lines(lines: &[String], fence_lines: &[usize]) -> Vec<usize> {
    let fence_at = |position| NearbyFence::at(position, fence_lines, lines);
    let Some(outer) = Fence::on(&lines[fence_lines[0]]) else { return Vec::new() };
    let Some(inner) = fence_at(1) else { return Vec::new() };
    let Some(inner_end) = fence_at(2) else { return Vec::new() };

    let starts_the_answer = Kind::of(outer.info) == Some(Kind::Answer) && inner.follows_directly;
    // A shorter fence disturbs nothing, and is left to whoever marks the answer.
    let is_shorter = inner.fence.marker.len() < outer.marker.len();
    let opens_another_block = inner.fence.is_of(KINDS) && inner.fence.info.trim() != outer.info.trim();
    if !starts_the_answer || is_shorter || opens_another_block || !inner_end.fence.is_bare() {
        return Vec::new();
    }

    let has_outer_end = fence_at(3)
        .is_some_and(|end| end.fence.is_bare() && end.fence.marker == outer.marker && end.follows_directly);
    let is_bare_and_empty = inner.fence.is_bare() && inner_end.follows_directly;
    if has_outer_end && inner_end.fence.marker == inner.fence.marker && !is_bare_and_empty {
        vec![inner.line, inner_end.line]
    } else if inner.fence.is_bare() {
        // Nothing was pasted: this fence closes an empty answer.
        Vec::new()
    } else {
        vec![inner.line]
    }
}

/// One of the next few fences below an opening one.
struct NearbyFence<'a> {
    line: usize,
    fence: Fence<'a>,
    /// Only empty lines stand between it and the fence above.
    follows_directly: bool,
}

impl<'a> NearbyFence<'a> {
    fn at(position: usize, fence_lines: &[usize], lines: &'a [String]) -> Option<NearbyFence<'a>> {
        let line = *fence_lines.get(position)?;
        let fence = Fence::on(&lines[line])?;
        let between = &lines[fence_lines[position - 1] + 1..line];
        let follows_directly = between.iter().all(|line| line.trim_matches([' ', '\t', '>']).is_empty());
        Some(NearbyFence { line, fence, follows_directly })
    }
}
