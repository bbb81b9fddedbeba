//! Writes a transcript back with the outputs that really came, unless that would lose what its author wrote.
//!
//! Any line that is no input and no comment counts as output. So a mistyped input or a sentence of prose would be
//! replaced along with the wrong outputs, and this file looks out for both.

use super::compare::matches;
use super::parse::{Entry, Transcript, slip_with_reminder};
use crate::markdown::Slip;
use crate::source::decode;
use rustc_hash::FxHashSet;

/// How a line starts that was meant as an input, but has not quite the right prompt.
const WRONG_PROMPTS: [&str; 10] = [">", "＞", "›", "»", "❯", "&gt;", "$ ", "oolam>", "step>", "rule>"];

/// An entry whose output is not the expected one, with the lines that it has really printed.
pub(super) struct Correction<'a> {
    pub entry: &'a Entry,
    pub actual: Vec<String>,
}

/// The new text of the file. `corrections` has to be in the order of the entries.
pub(super) fn corrected(transcript: &Transcript, corrections: &[Correction]) -> Result<String, Slip> {
    let line_end = line_end_of(transcript);
    let mut lines: Vec<String> = transcript.lines.iter().map(|line| line.to_string()).collect();
    for correction in corrections {
        correction.refuse_to_delete_mistyped_line()?;
        correction.refuse_to_delete_prose()?;
        correction.apply(&mut lines, line_end);
    }
    let text = lines.concat();
    if let Some(entry) = first_misread_entry(transcript, corrections, &text) {
        return Err(Slip::at(entry.line, "the output of this input would not be read back as its output"));
    }
    Ok(text)
}

/// New lines end as the first line of the file does.
fn line_end_of<'a>(transcript: &Transcript<'a>) -> &'a str {
    let first_line = transcript.lines.first().copied().unwrap_or_default();
    let line_end = &first_line[first_line.trim_end_matches(['\r', '\n']).len()..];
    if line_end.is_empty() { "\n" } else { line_end }
}

impl Correction<'_> {
    fn refuse_to_delete_mistyped_line(&self) -> Result<(), Slip> {
        let kept: FxHashSet<&String> = self.actual.iter().collect();
        for (text, &line) in self.entry.expected.iter().zip(&self.entry.output_lines) {
            if looks_mistyped(text) && !kept.contains(text) {
                let problem = "this line looks mistyped, and would be deleted as a wrong output";
                return Err(slip_with_reminder(line, problem));
            }
        }
        Ok(())
    }

    /// If the whole output is there, and more text follows it after an empty line, that text is probably prose.
    fn refuse_to_delete_prose(&self) -> Result<(), Slip> {
        if let Some(surplus) = self.entry.expected.strip_prefix(self.actual.as_slice())
            && let Some(empty_lines) = surplus.iter().position(|line| !line.is_empty())
            && empty_lines > 0
        {
            let line = self.entry.output_lines[self.actual.len() + empty_lines];
            return Err(slip_with_reminder(line, "this line looks like prose, and would be deleted"));
        }
        Ok(())
    }

    /// Empties the lines of the old output, and joins the new one to the last line of the input. All other lines thus
    /// keep their places in the list.
    fn apply(&self, lines: &mut [String], line_end: &str) {
        let Entry { output_lines, last_input_line, margin, .. } = self.entry;
        for &line in output_lines {
            lines[line].clear();
        }
        let mut text = lines[*last_input_line].trim_end_matches(['\r', '\n']).to_string() + line_end;
        for output in &self.actual {
            text += format!("{margin}{output}").trim_end();
            text += line_end;
        }
        lines[*last_input_line] = text;
    }
}

/// Whether a line that counts as output was more likely meant as an input, a continuation or a comment.
fn looks_mistyped(line: &str) -> bool {
    let text = line.trim_start_matches([' ', '\u{feff}', '\u{200b}']);
    let is_like_input = WRONG_PROMPTS.iter().any(|prompt| text.starts_with(prompt));
    let is_like_continuation = text.starts_with('.') && !text.starts_with("..");
    // Output that has been wrapped may start with a send such as `#m`, but not in the first column.
    let is_like_comment = line.starts_with('#') || text.starts_with("# ");
    is_like_input || is_like_continuation || is_like_comment
}

/// Reads the new text again, and returns the first entry that does not come out as it was meant to. That happens if an
/// output looks like an input or a fence.
fn first_misread_entry<'a>(
    old: &'a Transcript,
    corrections: &[Correction<'a>],
    new_text: &str,
) -> Option<&'a Entry> {
    let new = match Transcript::parse(new_text, old.file_type) {
        Ok(new) if new.entries.len() == old.entries.len() => new,
        _ => return corrections.first().map(|correction| correction.entry),
    };
    let mut corrections = corrections.iter().peekable();
    for (old_entry, new_entry) in old.entries.iter().zip(&new.entries) {
        let meant_output = match corrections.next_if(|correction| correction.entry.line == old_entry.line) {
            Some(correction) => &correction.actual,
            None => &old_entry.expected,
        };
        if new_entry.input != old_entry.input || !matches(&new_entry.expected, meant_output) {
            return Some(old_entry);
        }
    }
    None
}

/// Keeps UTF-16 and a byte-order mark. Windows-1252 has no `λ`, so it becomes UTF-8.
pub(super) fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let mark = if decode::with_mark(original).starts_with('\u{feff}') { "\u{feff}" } else { "" };
    let text = format!("{mark}{text}");
    match decode::utf16_encoding(original) {
        Some(decode::Utf16::BigEndian) => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Some(decode::Utf16::LittleEndian) => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        None => text.into_bytes(),
    }
}
