//! Writes a transcript back with some outputs replaced, unless that would lose what its author wrote.

use super::parse::{Entry, LINE_STARTS, Transcript, matches};
use crate::markdown::Slip;
use crate::source::decode;
use rustc_hash::FxHashSet;

/// The lines that an entry has really printed.
pub(super) struct Correction<'a> {
    pub entry: &'a Entry,
    pub actual: Vec<String>,
}

/// Whether a line that counts as output was more likely meant as an input, a continuation or a comment.
fn is_mistyped(line: &str) -> bool {
    let text = line.trim_start_matches([' ', '\u{feff}', '\u{200b}']);
    // Output that has been wrapped may start with a send, but not in the first column.
    let is_comment = line.starts_with('#') || text.starts_with("# ");
    let prompts = [">", "＞", "›", "»", "❯", "&gt;", "$ ", "oolam>", "step>", "rule>"];
    is_comment
        || (text.starts_with('.') && !text.starts_with(".."))
        || prompts.iter().any(|prompt| text.starts_with(prompt))
}

impl Correction<'_> {
    fn admit(&self) -> Result<(), Slip> {
        let Entry { expected, output_lines, .. } = self.entry;
        let kept: FxHashSet<&String> = self.actual.iter().collect();
        let slip =
            |index: usize, problem| Err(Slip::at(output_lines[index], format!("{problem}; {LINE_STARTS}")));
        if let Some(index) = expected.iter().position(|line| is_mistyped(line) && !kept.contains(line)) {
            return slip(index, "this line looks mistyped, and would be deleted as a wrong output");
        }
        let surplus = expected.strip_prefix(&self.actual[..]).unwrap_or_default();
        match surplus.iter().position(|line| !line.is_empty()) {
            Some(gap @ 1..) => {
                slip(self.actual.len() + gap, "this line looks like prose, and would be deleted")
            }
            _ => Ok(()),
        }
    }
}

pub(super) fn corrected(
    transcript: &Transcript,
    corrections: &[Correction],
    is_markdown: bool,
) -> Result<String, Slip> {
    let line_end = transcript.lines.first().map(|line| &line[line.trim_end_matches(['\r', '\n']).len()..]);
    let line_end = line_end.filter(|end| !end.is_empty()).unwrap_or("\n");
    let mut lines: Vec<String> = transcript.lines.iter().map(|line| line.to_string()).collect();
    for correction @ Correction { entry, actual } in corrections {
        correction.admit()?;
        entry.output_lines.iter().for_each(|&line| lines[line].clear());
        let anchor = &mut lines[entry.last_input_line];
        *anchor = anchor.trim_end_matches(['\r', '\n']).to_string() + line_end;
        for line in actual {
            *anchor += format!("{}{line}", entry.margin).trim_end();
            *anchor += line_end;
        }
    }
    let text = lines.concat();
    match misread(transcript, corrections, Transcript::parse(&text, is_markdown).ok()) {
        Some(entry) => {
            Err(Slip::at(entry.line, "the output of this input would not be read back as its output"))
        }
        None => Ok(text),
    }
}

/// The first entry that comes out of the new text otherwise than it was meant to.
fn misread<'a>(
    old: &'a Transcript,
    corrections: &[Correction<'a>],
    new: Option<Transcript>,
) -> Option<&'a Entry> {
    let Some(new) = new.filter(|new| new.entries.len() == old.entries.len()) else {
        return corrections.first().map(|correction| correction.entry);
    };
    let mut corrections = corrections.iter().peekable();
    old.entries.iter().zip(&new.entries).find_map(|(old, new)| {
        let correction = corrections.next_if(|correction| correction.entry.line == old.line);
        let output = correction.map_or(&old.expected, |correction| &correction.actual);
        (old.input != new.input || !matches(&new.expected, output)).then_some(old)
    })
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
