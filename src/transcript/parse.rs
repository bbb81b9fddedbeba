//! Reads the inputs of a transcript, each with the output that it expects. Lines count from 0 here.

use super::compare::comparable;
use crate::markdown::{self, Slip};

#[derive(Clone, Copy)]
pub(super) enum FileType {
    /// The whole file is the transcript.
    Plain,
    /// Its blocks marked `oolam` are.
    Markdown,
}

pub(super) struct Transcript<'a> {
    pub file_type: FileType,
    /// All lines of the file, with their line ends.
    pub lines: Vec<&'a str>,
    pub entries: Vec<Entry>,
    /// A fence that looks left open, so that prose may have been taken for output.
    pub open_fence: Option<Slip>,
}

/// One input and its output.
pub(super) struct Entry {
    /// Where the input starts.
    pub line: usize,
    /// The input without its prompts.
    pub input: String,
    pub last_input_line: usize,
    pub expected: Vec<String>,
    /// Where each line of `expected` stands. Comments may stand between them.
    pub output_lines: Vec<usize>,
    /// The margin of the fenced block that it stands in.
    pub margin: String,
}

/// A mistake in a transcript, with a reminder of how one is written.
pub(super) fn slip_with_reminder(line: usize, problem: &str) -> Slip {
    Slip::at(line, format!("{problem}; `> ` starts an input, `. ` continues it, and `# ` starts a comment"))
}

impl<'a> Transcript<'a> {
    pub fn parse(text: &'a str, file_type: FileType) -> Result<Transcript<'a>, Slip> {
        let lines = split_lines(text);
        match file_type {
            FileType::Plain => {
                let entries = read_entries(&lines, 0, "")?;
                Ok(Transcript { file_type, lines, entries, open_fence: None })
            }
            FileType::Markdown => {
                let page = markdown::read(&lines, &["oolam"])?;
                let mut entries = Vec::new();
                for block in &page.blocks {
                    let content: Vec<&str> = block.content.lines().collect();
                    let mut in_block = read_entries(&content, block.opening_line + 1, &block.margin)?;
                    entries.append(&mut in_block);
                }
                Ok(Transcript { file_type, lines, entries, open_fence: page.open_fence })
            }
        }
    }
}

/// Each line keeps its end, which may be LF, CRLF or a CR alone.
fn split_lines(mut text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let end = match text.find(['\n', '\r']) {
            Some(offset) if text[offset..].starts_with("\r\n") => offset + 2,
            Some(offset) => offset + 1,
            None => text.len(),
        };
        lines.push(&text[..end]);
        text = &text[end..];
    }
    lines
}

/// What a line is, going by its start.
enum LineKind<'a> {
    Input(&'a str),
    Continuation(&'a str),
    Comment,
    Output(&'a str),
}

impl LineKind<'_> {
    fn of(line: &str) -> LineKind<'_> {
        if let Some(input) = after_sign('>', line) {
            LineKind::Input(input)
        } else if let Some(more) = after_sign('.', line) {
            LineKind::Continuation(more)
        } else if after_sign('#', line).is_some() {
            LineKind::Comment
        } else {
            LineKind::Output(line)
        }
    }
}

/// The rest of a line that is the sign alone, or starts with the sign and a blank.
fn after_sign(sign: char, line: &str) -> Option<&str> {
    let rest = line.strip_prefix(sign)?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(char::is_whitespace) }
}

fn read_entries(lines: &[&str], first_line: usize, margin: &str) -> Result<Vec<Entry>, Slip> {
    let mut entries: Vec<Entry> = Vec::new();
    for (offset, text) in lines.iter().enumerate() {
        let line = first_line + offset;
        match LineKind::of(text.trim_end()) {
            LineKind::Input(input) => entries.push(Entry::new(line, input, margin)),
            LineKind::Continuation(more) => match entries.last_mut() {
                Some(entry) if entry.expected.is_empty() => entry.continue_input(line, more),
                _ => return Err(slip_with_reminder(line, "this line continues no input")),
            },
            LineKind::Comment => {}
            LineKind::Output(output) => match entries.last_mut() {
                Some(entry) => entry.add_output(line, output),
                None if output.is_empty() => {}
                None => {
                    let problem = "this line is output, but no input comes before it";
                    return Err(slip_with_reminder(line, problem));
                }
            },
        }
    }
    for entry in &mut entries {
        entry.drop_empty_lines_at_end();
    }
    Ok(entries)
}

impl Entry {
    fn new(line: usize, input: &str, margin: &str) -> Entry {
        Entry {
            line,
            input: input.into(),
            last_input_line: line,
            expected: Vec::new(),
            output_lines: Vec::new(),
            margin: margin.into(),
        }
    }

    fn continue_input(&mut self, line: usize, more: &str) {
        self.input.push('\n');
        self.input += more;
        self.last_input_line = line;
    }

    fn add_output(&mut self, line: usize, output: &str) {
        self.expected.push(comparable(output));
        self.output_lines.push(line);
    }

    /// They only set the next input apart, and are no output.
    fn drop_empty_lines_at_end(&mut self) {
        while self.expected.last().is_some_and(String::is_empty) {
            self.expected.pop();
            self.output_lines.pop();
        }
    }
}
