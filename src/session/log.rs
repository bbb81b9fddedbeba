//! What has been typed and answered, for `:save`.

use super::Session;
use super::argument::{self, Argument};
use super::choose::{confirmation, equation};
use super::present::add_line;
use crate::reply::Reply;
use crate::settings::{Choice, Key, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Source, wording};
use std::{ops::Range, path::Path, path::PathBuf, rc::Rc};

#[derive(Default)]
pub(super) struct Log {
    entries: Vec<Entry>,
    /// The settings that a replay of the entries would end with.
    replayed: Option<Settings>,
    /// What the phrase in hand has shown, without colour.
    output: String,
    /// The file that the phrase in hand has loaded.
    pub loaded_file: Option<PathBuf>,
    /// The phrase in hand cannot be replayed.
    pub omit: bool,
    /// The line on which the last entry ended. An error quotes whole lines, so entries are whole lines.
    last_line: Option<(Rc<Source>, usize)>,
}

#[derive(Default)]
struct Entry {
    input: String,
    output: String,
    loaded_file: Option<PathBuf>,
    is_omitted: bool,
}

impl Log {
    pub fn add_output(&mut self, text: &str) {
        if !text.is_empty() {
            add_line(&mut self.output, text);
        }
    }

    /// Adds the commands that bring a replay to `settings`, which flags or the terminal may have changed.
    fn catch_up(&mut self, settings: &Settings) {
        let replayed = self.replayed.replace(settings.clone());
        let mut add = |input, output| self.entries.push(Entry { input, output, ..Entry::default() });
        if replayed.as_ref().is_none_or(|replayed| replayed.language != settings.language) {
            add(format!(":lang {}", settings.language), confirmation(settings.language));
        }
        if replayed.as_ref().is_none_or(|replayed| replayed.engine != settings.engine) {
            add(format!(":engine {}", settings.engine), confirmation(settings.engine));
        }
        let replayed = replayed.unwrap_or_default();
        for &key in
            Key::ALL.iter().filter(|&&key| replayed != *settings && replayed.get(key) != settings.get(key))
        {
            add(format!(":set {key} {}", settings.get(key)), equation(key, settings));
        }
    }

    /// Closes the phrase at `text`, which found the settings `before` and left `after`.
    pub fn record(
        &mut self,
        source: &Rc<Source>,
        text: Range<usize>,
        [before, after]: [&Settings; 2],
        was_interrupted: bool,
    ) {
        let (start, end) = (source.line_around(text.start).start, source.line_around(text.end).end);
        let (output, loaded_file) = (std::mem::take(&mut self.output), self.loaded_file.take());
        let is_omitted = std::mem::take(&mut self.omit) || was_interrupted;
        let shared = self
            .last_line
            .replace((source.clone(), end))
            .filter(|(last, last_end)| Rc::ptr_eq(last, source) && start <= *last_end);
        if let (Some((_, last_end)), Some(entry)) = (shared, self.entries.last_mut()) {
            entry.input += &source.text[last_end..end];
            entry.is_omitted |= is_omitted;
            if !output.is_empty() {
                add_line(&mut entry.output, &output);
            }
        } else {
            self.catch_up(before);
            self.entries.push(Entry {
                input: source.text[start..end].into(),
                output,
                loaded_file,
                is_omitted,
            });
        }
        self.replayed = Some(after.clone());
    }

    /// The transcript for a file in `directory`.
    fn transcript(&self, directory: &Path) -> String {
        let mut transcript = String::new();
        for entry in &self.entries {
            let mut input = entry.input.clone();
            // A replay looks for files beside the transcript.
            if let Some(file) = entry.loaded_file.as_ref().filter(|_| !input.contains(";;")) {
                let name = file.strip_prefix(directory).unwrap_or(file).to_string_lossy();
                input = format!(":load {}", argument::spelled(&name));
            }
            for (index, line) in input.split('\n').enumerate() {
                let lead = if entry.is_omitted {
                    "# not replayed:"
                } else if index == 0 {
                    ">"
                } else {
                    "."
                };
                transcript += format!("{lead} {line}").trim_end();
                transcript.push('\n');
            }
            if !entry.is_omitted && !entry.output.is_empty() {
                transcript += &(entry.output.clone() + "\n");
            }
        }
        transcript
    }
}

pub(super) fn would_overwrite(command: &str, name: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("`{name}` exists already"))
        .help(format!("`:{command}! {name}` overwrites it"))
}

impl Session {
    /// Whether `:save` may want the phrase in hand.
    pub(super) fn is_logging(&self) -> bool {
        !self.loads.is_loading() && !self.host.is_sandbox()
    }

    pub(super) fn save(&mut self, Argument { text: name, is_forced }: Argument) -> Result<Reply> {
        self.log.omit = true;
        let path = self.host.resolve(&self.directory, name);
        if !is_forced && self.host.inspect(&path).is_some() {
            return Err(would_overwrite("save", name));
        }
        self.log.catch_up(&self.settings);
        let folder = path.parent().and_then(|folder| self.host.inspect(folder)).map(|entry| entry.path);
        self.host.write_named(&path, name, self.log.transcript(&folder.unwrap_or_default()).as_bytes())?;
        let inputs =
            wording::counted(self.log.entries.iter().filter(|entry| !entry.is_omitted).count(), "input");
        Ok(Reply::notice(format!("saved {inputs}; replay them with `oolam test {name}`")))
    }
}
