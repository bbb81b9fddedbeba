//! What has been typed and answered, kept so that `:save` can write it as a transcript.

use super::argument;
use crate::settings::{Choice, Key, Settings};
use crate::source::Source;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Log {
    entries: Vec<Entry>,
    /// The entry of the phrase that is running. Its input is filled in when it has ended.
    pub running: Entry,
    /// The settings that a replay of the entries would end with. `None` before the first entry.
    replayed_settings: Option<Settings>,
    /// Where the last entry has ended.
    last_line: Option<LineEnd>,
}

/// An input and its output. An error quotes whole lines, so an input is whole lines, even if these hold several
/// phrases.
#[derive(Default)]
pub(super) struct Entry {
    input: String,
    /// Without colours.
    output: String,
    pub loaded_file: Option<PathBuf>,
    /// It cannot be replayed, so the transcript only has it as a comment.
    pub is_omitted: bool,
}

struct LineEnd {
    source: Rc<Source>,
    offset: usize,
}

/// Adds `text` to `lines`, on a line of its own.
pub(super) fn add_line(lines: &mut String, text: &str) {
    if !lines.is_empty() {
        lines.push('\n');
    }
    lines.push_str(text);
}

impl Entry {
    pub fn add_output(&mut self, text: &str) {
        if !text.is_empty() {
            add_line(&mut self.output, text);
        }
    }

    /// The input as a transcript in `directory` has it. A replay looks for files there, so a `:load` gets the path from
    /// there. But a line with `;;` holds other phrases too, and stays as it was typed.
    fn input_for_transcript_in(&self, directory: &Path) -> String {
        match &self.loaded_file {
            Some(file) if !self.input.contains(";;") => {
                let name = file.strip_prefix(directory).unwrap_or(file).to_string_lossy();
                format!(":load {}", argument::spelled(&name))
            }
            _ => self.input.clone(),
        }
    }

    /// What stands before the line of the input that has this index.
    fn lead(&self, index: usize) -> &'static str {
        if self.is_omitted {
            "# not replayed:"
        } else if index == 0 {
            ">"
        } else {
            "."
        }
    }
}

impl Log {
    /// Ends the entry of the phrase at `text`, which found the settings `before` and left them as `after`.
    pub fn record(&mut self, source: &Rc<Source>, text: Range<usize>, before: &Settings, after: &Settings) {
        let start = source.line_around(text.start).start;
        let end = source.line_around(text.end).end;
        let ended = std::mem::take(&mut self.running);
        let last_line = self.last_line.replace(LineEnd { source: source.clone(), offset: end });
        if let Some(last_line) = last_line
            && Rc::ptr_eq(&last_line.source, source)
            && start <= last_line.offset
            && let Some(entry) = self.entries.last_mut()
        {
            // The phrase starts on the line on which the last one has ended.
            entry.input += &source.text[last_line.offset..end];
            entry.is_omitted |= ended.is_omitted;
            entry.add_output(&ended.output);
        } else {
            self.catch_up(before);
            self.entries.push(Entry { input: source.text[start..end].into(), ..ended });
        }
        self.replayed_settings = Some(after.clone());
    }

    /// Adds the commands that bring a replay to `settings`, which flags or the terminal may have changed.
    pub fn catch_up(&mut self, settings: &Settings) {
        let replayed = self.replayed_settings.replace(settings.clone());
        if replayed.as_ref() == Some(settings) {
            return;
        }
        // A transcript always starts by naming its language and its engine.
        let is_first = replayed.is_none();
        let replayed = replayed.unwrap_or_default();
        if is_first || replayed.language_id() != settings.language_id() {
            self.add_command(format!(":lang {}", settings.language_id()), settings.language_line());
        }
        if is_first || replayed.engine != settings.engine {
            self.add_command(format!(":engine {}", settings.engine), settings.engine_line());
        }
        for &key in Key::ALL {
            if replayed.get(key) != settings.get(key) {
                self.add_command(format!(":set {key} {}", settings.get(key)), settings.line_of(key));
            }
        }
    }

    fn add_command(&mut self, input: String, output: String) {
        self.entries.push(Entry { input, output, ..Entry::default() });
    }

    /// How many inputs a replay runs.
    pub fn inputs(&self) -> usize {
        self.entries.iter().filter(|entry| !entry.is_omitted).count()
    }

    /// The transcript for a file in `directory`.
    pub fn transcript(&self, directory: &Path) -> String {
        let mut transcript = String::new();
        for entry in &self.entries {
            for (index, line) in entry.input_for_transcript_in(directory).split('\n').enumerate() {
                transcript += format!("{} {line}", entry.lead(index)).trim_end();
                transcript.push('\n');
            }
            if !entry.is_omitted && !entry.output.is_empty() {
                transcript += &entry.output;
                transcript.push('\n');
            }
        }
        transcript
    }
}
