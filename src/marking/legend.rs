//! The lines `where NAME = text` at the end of written work.

use super::lines::Line;
use crate::lexer::continues_name;
use std::ops::Range;

/// The places of `NAME` and of `text`.
pub(super) struct Definition {
    pub name: Range<usize>,
    pub meaning: Range<usize>,
}

/// Splits the lines into those of the entries and the definitions.
pub(super) fn split<'l, 'a>(lines: &'l [Line<'a>]) -> (&'l [Line<'a>], Vec<Definition>) {
    for (index, line) in lines.iter().enumerate() {
        let Some(rest) = after_word("where", line.text) else { continue };
        if definition(line, rest).is_some() {
            return (&lines[..index], definitions(&lines[index..]));
        }
        let has_definition_below =
            lines.get(index + 1).is_some_and(|next| definition(next, next.text).is_some());
        if rest.is_empty() && has_definition_below {
            return (&lines[..index], definitions(&lines[index + 1..]));
        }
    }
    (lines, Vec::new())
}

/// The rest of a text that starts with this word, in any case, and perhaps with a colon.
fn after_word<'t>(word: &str, text: &'t str) -> Option<&'t str> {
    let (first, rest) = text.split_at_checked(word.len())?;
    let is_word = first.eq_ignore_ascii_case(word) && !rest.starts_with(continues_name);
    is_word.then(|| rest.strip_prefix(':').unwrap_or(rest).trim_start())
}

/// The definition that a tail of the line is, if it is one.
fn definition(line: &Line, tail: &str) -> Option<Definition> {
    let after_name = tail.trim_start_matches(continues_name);
    let meaning = after_name.trim_start().strip_prefix(['=', '≡'])?;
    if after_name.len() == tail.len() || meaning.starts_with('=') {
        return None;
    }
    let name = line.start_of(tail)..line.start_of(after_name);
    Some(Definition { name, meaning: line.start_of(meaning.trim_start())..line.end() })
}

/// A line that is indented well beyond the last name goes on with its meaning, even if it has a `=`.
fn definitions(lines: &[Line]) -> Vec<Definition> {
    let mut all: Vec<Definition> = Vec::new();
    let mut column_of_name = lines[0].indent;
    for line in lines {
        let announced =
            ["where", "and"].iter().find_map(|word| definition(line, after_word(word, line.text)?));
        let bare = definition(line, line.text).filter(|_| line.indent <= column_of_name + 2);
        if let Some(next) = announced.or(bare) {
            column_of_name = line.indent + next.name.start - line.start;
            all.push(next);
        } else if let Some(last) = all.last_mut() {
            last.meaning.end = line.end();
        }
    }
    all
}
