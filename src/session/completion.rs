//! What could stand at the cursor: a command, its argument, a name, a method, or a sign for its LaTeX name.

use super::Session;
use super::argument;
use super::commands::{Action, ArgumentKind};
use super::dialogue::{Dialogue, QUIZ_WORDS};
use super::help::TOPICS;
use crate::family::{Usage, shared};
use crate::host::{Entry, EntryKind};
use crate::lexer;
use crate::proof::RuleSet;
use crate::settings::{Choice, Engine, Key};
use crate::source::{Origin, decode};
use std::path::is_separator;

pub(crate) struct Completion {
    /// Where the text that the candidates replace starts.
    pub start: usize,
    pub candidates: Vec<String>,
}

/// Names in LaTeX, each with its sign. If several names start with what has been typed, the first is meant.
const SIGNS: [(&str, &str); 14] = [
    ("\\lambda", "λ"),
    ("\\mu", "μ"),
    ("\\zeta", "ζ"),
    ("\\to", "→"),
    ("\\le", "≤"),
    ("\\ge", "≥"),
    ("\\vdash", "⊢"),
    ("\\Downarrow", "⇓"),
    ("\\mapsto", "↦"),
    ("\\lesssim", "≲"),
    ("\\langle", "⟨"),
    ("\\rangle", "⟩"),
    ("\\Gamma", "Γ"),
    ("\\sigma", "σ"),
];

impl Completion {
    /// Those of the `words` that begin as the text from `start` up to the cursor does, whatever their case.
    fn among<'a>(words: impl IntoIterator<Item = &'a str>, before: &str, start: usize) -> Completion {
        let typed = before[start..].to_lowercase();
        let mut candidates: Vec<String> = words.into_iter().map(String::from).collect();
        candidates.retain(|word| word.to_lowercase().starts_with(&typed));
        candidates.sort();
        candidates.dedup();
        Completion { start, candidates }
    }
}

/// Where the run of characters that ends at the cursor starts.
fn start_of_run(before: &str, belongs: impl Fn(char) -> bool) -> usize {
    before.trim_end_matches(belongs).len()
}

fn start_of_word(before: &str) -> usize {
    start_of_run(before, |character| !character.is_whitespace() && character != ',')
}

impl Session {
    /// Completes the text `before` the cursor.
    pub(crate) fn complete(&mut self, before: &str) -> Completion {
        if let Some(Dialogue::Quiz(quiz)) = &self.dialogue
            && !before.starts_with(':')
        {
            return Completion::among(quiz.rule_names().chain(QUIZ_WORDS), before, start_of_word(before));
        }
        match before.trim_start().strip_prefix(':') {
            Some(after_colon) => self.complete_command(before, after_colon),
            None => self.complete_term(before),
        }
    }

    fn complete_command(&mut self, before: &str, after_colon: &str) -> Completion {
        let start = start_of_word(before);
        let mut whole_words = before[..start].split_whitespace();
        let name = whole_words.next().unwrap_or_default().trim_matches([':', '!']);
        let Ok(command) = self.find_command(name) else {
            // No known command comes before the last word, so the name of one is still being typed.
            return Completion::among(self.command_names(), before, before.len() - after_colon.len());
        };
        let arguments: Vec<&str> = whole_words.collect();
        match (command.action, &arguments[..]) {
            (Action::Run(kind @ (ArgumentKind::Loadable | ArgumentKind::Path), _), _) => {
                // A path may hold blanks, so all after the command's name counts, and not just the last word.
                let typed = after_colon.trim_start_matches(|next: char| !next.is_whitespace()).trim_start();
                let libraries = self.words_for(kind, &[]);
                let mut completion = Completion::among(libraries, before, before.len() - typed.len());
                completion.candidates.extend(self.paths(typed));
                completion
            }
            (Action::Run(kind, _), _) => Completion::among(self.words_for(kind, &arguments), before, start),
            (Action::Quiz, []) => Completion::among(["trace", "derive", "steps"], before, start),
            (Action::Quiz, ["derive"]) => self.complete_term_or_variant(before, &shared::DERIVE),
            (Action::Ask, []) => self.complete_term_or_variant(before, command.usage),
            _ => self.complete_term(before),
        }
    }

    /// What may follow the `earlier` words of an argument, leaving files aside.
    fn words_for(&self, kind: ArgumentKind, earlier: &[&str]) -> Vec<&'static str> {
        match (kind, earlier) {
            (ArgumentKind::Topic, []) => {
                let sets = self.family().rule_sets(self.language());
                let rule_names = sets.iter().flat_map(RuleSet::names);
                rule_names.chain(TOPICS.iter().copied()).chain(self.command_names()).collect()
            }
            (ArgumentKind::Language, []) => self.language_names(),
            (ArgumentKind::Engine, []) => Engine::names().collect(),
            (ArgumentKind::Setting, []) => Key::names().collect(),
            (ArgumentKind::Setting, [key]) => Key::named(key).map(Key::words).unwrap_or_default(),
            (ArgumentKind::Loadable, []) => self.families.library_names().collect(),
            (ArgumentKind::Definition, []) => {
                self.families.library_names().chain(self.defined_names()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The paths that start as `typed` does, spelled as arguments.
    fn paths(&self, typed: &str) -> Vec<String> {
        let typed = TypedPath::read(typed);
        let entries = self.host.list(&self.host.resolve(&self.directory, typed.folder)).unwrap_or_default();
        let mut paths: Vec<String> = entries.iter().filter_map(|entry| typed.completed_to(entry)).collect();
        paths.sort();
        paths
    }

    fn complete_term_or_variant(&mut self, before: &str, command: &Usage) -> Completion {
        let words = self.variants_of(command).into_iter().map(|variant| variant.word);
        let variants = Completion::among(words, before, start_of_word(before));
        let mut completion = self.complete_term(before);
        completion.candidates.extend(variants.candidates);
        completion
    }

    fn complete_term(&mut self, before: &str) -> Completion {
        let start = start_of_run(before, lexer::continues_name);
        if let Some(before_backslash) = before[..start].strip_suffix('\\') {
            let start = before_backslash.len();
            let found = SIGNS.iter().find(|(name, _)| name.starts_with(&before[start..]));
            return Completion {
                start,
                candidates: found.iter().map(|(_, sign)| sign.to_string()).collect(),
            };
        }
        if let Some(before_hash) = before[..start].strip_suffix('#') {
            return Completion::among(self.messages(before_hash), before, start);
        }
        let keywords = self.family().keywords().iter().copied();
        Completion::among(self.defined_names().into_iter().chain(keywords), before, start)
    }

    /// The methods of the term at the end of the text.
    fn messages(&mut self, before_hash: &str) -> Vec<&'static str> {
        let Ok(source) = self.sources.add(Origin::Prompt, before_hash.into(), 1) else { return Vec::new() };
        let messages = self.watch().supervise(|| Ok(self.family().messages(source, &self.settings)));
        self.sources.discard_last();
        messages.unwrap_or_default().into_iter().map(|message| message.as_str()).collect()
    }
}

/// The start of a path, as far as it has been typed.
struct TypedPath<'a> {
    is_quoted: bool,
    /// With its last slash.
    folder: &'a str,
    start_of_name: &'a str,
}

impl TypedPath<'_> {
    fn read(typed: &str) -> TypedPath<'_> {
        let path = match typed.strip_prefix('"').unwrap_or(typed) {
            "~" => "~/",
            path => path,
        };
        let (folder, start_of_name) = path.split_at(start_of_run(path, |character| !is_separator(character)));
        TypedPath { is_quoted: typed.starts_with('"'), folder, start_of_name }
    }

    /// The argument that names this entry of the folder. `None` if the entry does not fit what has been typed.
    fn completed_to(&self, entry: &Entry) -> Option<String> {
        let name = decode::normalize(entry.path.file_name()?.to_str()?);
        let is_hidden = name.starts_with('.') && self.start_of_name.is_empty();
        if is_hidden || name.contains('\n') || !name.starts_with(&decode::normalize(self.start_of_name)) {
            return None;
        }
        let path = format!("{}{name}", self.folder);
        let quote = if self.is_quoted || argument::needs_quotes(&path) { "\"" } else { "" };
        // After a folder the path goes on, so its quotation stays open.
        let is_folder = matches!(entry.kind, EntryKind::Folder | EntryKind::LinkToFolder);
        let ending = if is_folder { "/" } else { quote };
        Some(format!("{quote}{path}{ending}"))
    }
}
