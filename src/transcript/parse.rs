//! Reads the inputs of a transcript, each with the output that it expects.

use crate::markdown::{self, Slip};
use crate::source::decode;

/// Lines count from 0.
pub(super) struct Transcript<'a> {
    /// With their line ends.
    pub lines: Vec<&'a str>,
    pub entries: Vec<Entry>,
    pub open_fence: Option<Slip>,
}

#[derive(Default)]
pub(super) struct Entry {
    pub line: usize,
    pub input: String,
    pub last_input_line: usize,
    pub expected: Vec<String>,
    /// Where each line of `expected` stands.
    pub output_lines: Vec<usize>,
    /// Of the fenced block that it stands in.
    pub margin: String,
}

pub(super) const LINE_STARTS: &str = "`> ` starts an input, `. ` continues it, and `# ` starts a comment";

/// A line as it is compared: composed, with plain blanks, and none at the end.
pub(super) fn comparable(line: &str) -> String {
    decode::normalize(line).trim_end().replace(char::is_whitespace, " ")
}

fn split_lines(mut text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let end = text
            .find(['\n', '\r'])
            .map_or(text.len(), |at| at + if text[at..].starts_with("\r\n") { 2 } else { 1 });
        lines.push(&text[..end]);
        text = &text[end..];
    }
    lines
}

/// The rest of a line that is `sign` alone, or `sign` and a blank.
fn after(sign: char, line: &str) -> Option<&str> {
    let rest = line.strip_prefix(sign)?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(char::is_whitespace) }
}

impl<'a> Transcript<'a> {
    pub fn parse(text: &'a str, is_markdown: bool) -> Result<Transcript<'a>, Slip> {
        let lines = split_lines(text);
        if !is_markdown {
            let entries = read_entries((0..).zip(lines.iter().copied()), "")?;
            return Ok(Transcript { lines, entries, open_fence: None });
        }
        let (page, mut entries) = (markdown::read(&lines, &["oolam"])?, Vec::new());
        for block in &page.blocks {
            entries
                .extend(read_entries((block.opening_line + 1..).zip(block.content.lines()), &block.margin)?);
        }
        Ok(Transcript { lines, entries, open_fence: page.open_fence })
    }
}

fn read_entries<'a>(lines: impl Iterator<Item = (usize, &'a str)>, margin: &str) -> Result<Vec<Entry>, Slip> {
    let mut entries = Vec::<Entry>::new();
    for (line, text) in lines.map(|(line, text)| (line, text.trim_end())) {
        if let Some(input) = after('>', text) {
            let (input, margin) = (input.into(), margin.into());
            entries.push(Entry { line, input, last_input_line: line, margin, ..Entry::default() });
            continue;
        }
        let stray = |problem| Err(Slip::at(line, format!("{problem}; {LINE_STARTS}")));
        match (entries.last_mut(), after('.', text)) {
            _ if after('#', text).is_some() => {}
            (Some(entry), Some(more)) if entry.expected.is_empty() => {
                entry.input += &format!("\n{more}");
                entry.last_input_line = line;
            }
            (_, Some(_)) => return stray("this line continues no input"),
            (Some(entry), None) => {
                entry.expected.push(comparable(text));
                entry.output_lines.push(line);
            }
            (None, None) if text.is_empty() => {}
            (None, None) => return stray("this line is output, but no input comes before it"),
        }
    }
    for entry in &mut entries {
        while entry.expected.pop_if(|line| line.is_empty()).is_some() {
            entry.output_lines.pop();
        }
    }
    Ok(entries)
}

/// Whether `actual` is `expected`, where a line `...` stands for any lines.
pub(super) fn matches(expected: &[String], actual: &[String]) -> bool {
    let parts: Vec<&[String]> = expected.split(|line| line == "...").collect();
    let [first, middle @ .., last] = &parts[..] else { return expected == actual };
    let Some(mut rest) = actual.strip_prefix(*first).and_then(|rest| rest.strip_suffix(*last)) else {
        return false;
    };
    middle.iter().filter(|part| !part.is_empty()).all(|part| {
        let found = rest.windows(part.len()).position(|window| window == *part);
        found.inspect(|position| rest = &rest[position + part.len()..]).is_some()
    })
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn three_dots_stand_for_any_lines() {
        let lines = |text: &str| text.split_whitespace().map(String::from).collect::<Vec<_>>();
        for (expected, actual, agree) in [
            ("a b", "a b", true),
            ("a", "a b", false),
            ("...", "", true),
            ("a ... c", "a c", true),
            ("a ... a", "a", false),
            ("... b ... d", "a b c b d", true),
            ("... c ... b ...", "a b c", false),
        ] {
            assert_eq!(matches(&lines(expected), &lines(actual)), agree, "{expected} against {actual}");
        }
    }
}
