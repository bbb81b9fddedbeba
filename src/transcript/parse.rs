//! Reads a transcript, and writes it back with some outputs replaced and everything else as it was.

use crate::source::decode;

pub(super) struct Transcript<'a> {
    /// With their line ends.
    lines: Vec<&'a str>,
    pub entries: Vec<Entry>,
}

/// An input with its expected output. Lines count from 0.
pub(super) struct Entry {
    pub line: usize,
    pub input: String,
    pub expected: Vec<String>,
    last_input_line: usize,
    output_lines: Vec<usize>,
    /// Of the fenced block that it stands in.
    indent: usize,
}

/// A line that belongs to no input.
pub(super) struct Stray {
    pub line: usize,
    pub problem: &'static str,
}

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

/// An open fenced block of Markdown.
struct Fence<'a> {
    marker: &'a str,
    indent: usize,
    is_ours: bool,
}

impl<'a> Fence<'a> {
    fn opened_by(line: &'a str) -> Option<Fence<'a>> {
        let text = line.trim_start_matches(' ');
        let info = text.trim_start_matches(text.chars().next().filter(|sign| "`~".contains(*sign))?);
        let marker = &text[..text.len() - info.len()];
        let is_ours = info.split_whitespace().next() == Some("oolam");
        (marker.len() >= 3 && !info.contains('`')).then_some(Fence {
            marker,
            indent: line.len() - text.len(),
            is_ours,
        })
    }

    fn is_closed_by(&self, line: &str) -> bool {
        line.trim().starts_with(self.marker) && line.trim().chars().all(|sign| self.marker.contains(sign))
    }
}

impl<'a> Transcript<'a> {
    pub fn parse(text: &'a str, is_markdown: bool) -> Result<Transcript<'a>, Stray> {
        let mut transcript = Transcript { lines: split_lines(text), entries: Vec::new() };
        let mut fence = None;
        // The entries before this one belong to earlier blocks.
        let mut first_in_block = 0;
        for index in 0..transcript.lines.len() {
            let line = transcript.lines[index].trim_end();
            match &fence {
                _ if !is_markdown => transcript.read_line(index, line, 0, 0)?,
                None => (fence, first_in_block) = (Fence::opened_by(line), transcript.entries.len()),
                Some(open) if open.is_closed_by(line) => fence = None,
                Some(Fence { is_ours: true, indent, .. }) => {
                    let blanks = line.len() - line.trim_start_matches(' ').len();
                    transcript.read_line(index, &line[blanks.min(*indent)..], *indent, first_in_block)?;
                }
                Some(_) => {}
            }
        }
        for entry in &mut transcript.entries {
            while entry.expected.pop_if(|line| line.is_empty()).is_some() {
                entry.output_lines.pop();
            }
        }
        Ok(transcript)
    }

    fn read_line(
        &mut self,
        line: usize,
        text: &str,
        indent: usize,
        first_in_block: usize,
    ) -> Result<(), Stray> {
        if let Some(input) = after('>', text) {
            let (expected, output_lines) = Default::default();
            self.entries.push(Entry {
                line,
                input: input.into(),
                expected,
                last_input_line: line,
                output_lines,
                indent,
            });
            return Ok(());
        }
        match (self.entries[first_in_block..].last_mut(), after('.', text)) {
            _ if after('#', text).is_some() => {}
            (Some(entry), Some(more)) if entry.expected.is_empty() => {
                entry.input += &format!("\n{more}");
                entry.last_input_line = line;
            }
            (_, Some(_)) => return Err(Stray { line, problem: "this line continues no input" }),
            (Some(entry), None) => {
                entry.expected.push(comparable(text));
                entry.output_lines.push(line);
            }
            (None, None) if text.is_empty() => {}
            (None, None) => {
                return Err(Stray { line, problem: "this line is output, but no input comes before it" });
            }
        }
        Ok(())
    }

    /// The text, with the given outputs in place of the expected ones.
    pub fn corrected(&self, corrections: &[(&Entry, String)]) -> String {
        let line_end = self.lines.first().map(|line| &line[line.trim_end_matches(['\r', '\n']).len()..]);
        let line_end = line_end.filter(|end| !end.is_empty()).unwrap_or("\n");
        let mut lines: Vec<String> = self.lines.iter().map(|line| line.to_string()).collect();
        for (entry, output) in corrections {
            entry.output_lines.iter().for_each(|&line| lines[line].clear());
            let anchor = &mut lines[entry.last_input_line];
            if !anchor.ends_with(['\r', '\n']) {
                *anchor += line_end;
            }
            for line in output.trim_end().lines() {
                *anchor += format!("{}{line}", " ".repeat(entry.indent)).trim_end();
                *anchor += line_end;
            }
        }
        lines.concat()
    }
}
