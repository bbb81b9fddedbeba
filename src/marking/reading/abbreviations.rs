//! Finds the lines `where NAME = text` at the end of written work.
//!
//! ```text
//! where Γ = p: P        Where:             where I = λx. x
//!       P = <x: int>      I = λx. x        and K = λx y. x
//! ```
//!
//! All three layouts are read. It is `expansion` that puts the texts in place of the names.

use super::lines::Line;
use crate::lexer::continues_name;
use std::ops::Range;

/// How much further than the name above it a name may be indented, if no `where` or `and` stands before it. A line
/// that is indented even more continues the text above, although it may look like `NAME = text`.
const MOST_EXTRA_INDENT: usize = 2;

/// Where the two sides of `NAME = text` are in the plain text.
pub(super) struct Abbreviation {
    pub name: Range<usize>,
    pub meaning: Range<usize>,
}

/// The two parts of a work.
pub(super) struct Sections<'l, 'a> {
    /// The lines above `where`.
    pub entry_lines: &'l [Line<'a>],
    pub abbreviations: Vec<Abbreviation>,
}

/// Splits the lines at the first `where` that an abbreviation follows, on its own line or on the next.
pub(super) fn split_off<'l, 'a>(lines: &'l [Line<'a>]) -> Sections<'l, 'a> {
    for (index, line) in lines.iter().enumerate() {
        let Some(after_where) = after_word("where", line.text) else { continue };
        let entry_lines = &lines[..index];
        if abbreviation_in(line, after_where).is_some() {
            return Sections { entry_lines, abbreviations: read_all(&lines[index..]) };
        }
        if after_where.is_empty()
            && let Some(next) = lines.get(index + 1)
            && abbreviation_in(next, next.text).is_some()
        {
            return Sections { entry_lines, abbreviations: read_all(&lines[index + 1..]) };
        }
    }
    Sections { entry_lines: lines, abbreviations: Vec::new() }
}

/// Reads the abbreviations of these lines, the first of which starts one.
fn read_all(lines: &[Line]) -> Vec<Abbreviation> {
    let mut abbreviations: Vec<Abbreviation> = Vec::new();
    let mut column_of_name = lines[0].indent;
    for line in lines {
        if let Some(abbreviation) = started_by(line, column_of_name) {
            column_of_name = line.indent + abbreviation.name.start - line.start;
            abbreviations.push(abbreviation);
        } else if let Some(last) = abbreviations.last_mut() {
            last.meaning.end = line.end();
        }
    }
    abbreviations
}

/// The abbreviation that this line starts, if any. The name of the one above is in the column `column_of_name`.
fn started_by(line: &Line, column_of_name: usize) -> Option<Abbreviation> {
    for keyword in ["where", "and"] {
        if let Some(tail) = after_word(keyword, line.text)
            && let Some(abbreviation) = abbreviation_in(line, tail)
        {
            return Some(abbreviation);
        }
    }
    if line.indent > column_of_name + MOST_EXTRA_INDENT {
        return None;
    }
    abbreviation_in(line, line.text)
}

/// Reads `tail`, which is a suffix of `line`, as `NAME = text`.
fn abbreviation_in(line: &Line, tail: &str) -> Option<Abbreviation> {
    let after_name = tail.trim_start_matches(continues_name);
    let has_name = after_name.len() < tail.len();
    let meaning = after_name.trim_start().strip_prefix(['=', '≡'])?;
    let is_comparison = meaning.starts_with('=');
    if !has_name || is_comparison {
        return None;
    }
    Some(Abbreviation {
        name: line.start_of(tail)..line.start_of(after_name),
        meaning: line.start_of(meaning.trim_start())..line.end(),
    })
}

/// If `text` starts with this word, the rest of it. The word may have capitals, and a colon after it.
fn after_word<'t>(word: &str, text: &'t str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    if !start.eq_ignore_ascii_case(word) || rest.starts_with(continues_name) {
        return None;
    }
    Some(rest.strip_prefix(':').unwrap_or(rest).trim_start())
}
