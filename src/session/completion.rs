//! What could stand at the cursor.

use super::Session;
use super::argument;
use super::commands::{Action, Words};
use super::dialogue::Dialogue;
use super::help::TOPICS;
use super::library::LIBRARIES;
use super::quiz::QUIZ_WORDS;
use crate::family::shared;
use crate::host::{Entry, EntryKind};
use crate::lexer::{self, Layout, Token, Tokens};
use crate::settings::{Choice, Engine, Key, Language};
use crate::source::{Origin, decode};
use std::path::is_separator;

pub(crate) struct Completion {
    /// Where the text that the candidates replace starts.
    pub start: usize,
    pub candidates: Vec<String>,
}

/// A prefix means the first that it fits.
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

fn matching(before: &str, start: usize, words: impl IntoIterator<Item = impl AsRef<str>>) -> Completion {
    let typed = before[start..].to_lowercase();
    let mut candidates: Vec<String> = words.into_iter().map(|word| word.as_ref().to_string()).collect();
    candidates.retain(|word| word.to_lowercase().starts_with(&typed));
    candidates.sort();
    candidates.dedup();
    Completion { start, candidates }
}

/// Where the run of characters that ends at the cursor starts.
fn start_of(before: &str, belongs: impl Fn(char) -> bool) -> usize {
    before.trim_end_matches(belongs).len()
}

impl Session {
    /// Completes the text `before` the cursor.
    pub(crate) fn complete(&mut self, before: &str) -> Completion {
        let word = start_of(before, |c| !c.is_whitespace() && c != ',');
        if let (Some(Dialogue::Quiz(quiz)), false) = (&self.dialogue, before.starts_with(':')) {
            return matching(before, word, quiz.rule_names().chain(QUIZ_WORDS));
        }
        let Some(line) = before.trim_start().strip_prefix(':') else { return self.complete_term(before) };
        let words: Vec<&str> = before[..word].split_whitespace().collect();
        let Some(command) =
            words.first().and_then(|name| self.find_command(name.trim_matches([':', '!'])).ok())
        else {
            return matching(before, before.len() - line.len(), self.command_names());
        };
        let libraries = || LIBRARIES.iter().map(|library| library.name);
        let candidates: Vec<&str> = match (command.action, &words[1..]) {
            (Action::Run(Words::Topic, _), []) => {
                let rules = self
                    .family()
                    .rule_sets(self.settings.language)
                    .into_iter()
                    .flat_map(|set| set.rules.iter())
                    .map(|rule| rule.name());
                rules.chain(TOPICS.iter().copied()).chain(self.command_names()).collect()
            }
            (Action::Run(Words::Language, _), []) => Language::names().collect(),
            (Action::Run(Words::Engine, _), []) => Engine::names().collect(),
            (Action::Run(Words::Setting, _), []) => Key::names().collect(),
            (Action::Run(Words::Setting, _), [key]) => Key::named(key).map(Key::words).unwrap_or_default(),
            (Action::Run(words @ (Words::Loadable | Words::Path), _), _) => {
                let typed = line.trim_start_matches(|c: char| !c.is_whitespace()).trim_start();
                let libraries = libraries().filter(|_| words == Words::Loadable);
                let mut completion = matching(before, before.len() - typed.len(), libraries);
                completion.candidates.extend(self.paths(typed));
                return completion;
            }
            (Action::Run(Words::Definition, _), []) => libraries().chain(self.defined_names()).collect(),
            (Action::Run(..), _) => Vec::new(),
            (Action::Quiz, []) => vec!["trace", "derive", "steps"],
            (Action::Ask, []) | (Action::Quiz, ["derive"]) => {
                let usage = if words.len() == 1 { command.usage } else { &shared::DERIVE };
                let variants = matching(before, word, self.variants(usage).map(|(word, _)| word));
                let mut completion = self.complete_term(before);
                completion.candidates.extend(variants.candidates);
                return completion;
            }
            _ => return self.complete_term(before),
        };
        matching(before, word, candidates)
    }

    /// The paths that start as `typed` does, spelled as arguments.
    fn paths(&self, typed: &str) -> Vec<String> {
        let (path, is_quoted) = typed.strip_prefix('"').map_or((typed, false), |path| (path, true));
        let path = if path == "~" { "~/" } else { path };
        let (folder, start) = path.split_at(start_of(path, |c| !is_separator(c)));
        let spell = |entry: Entry| {
            let name = decode::normalize(entry.path.file_name()?.to_str()?);
            let is_hidden = name.starts_with('.') && start.is_empty();
            if is_hidden || name.contains('\n') || !name.starts_with(&decode::normalize(start)) {
                return None;
            }
            let is_folder = matches!(entry.kind, EntryKind::Folder | EntryKind::LinkToFolder);
            let path = format!("{folder}{name}");
            let quote = if is_quoted || argument::needs_quotes(&path) { "\"" } else { "" };
            Some(format!("{quote}{path}{}", if is_folder { "/" } else { quote }))
        };
        let entries = self.host.list(&self.host.resolve(&self.directory, folder)).unwrap_or_default();
        let mut paths: Vec<String> = entries.into_iter().filter_map(spell).collect();
        paths.sort();
        paths
    }

    fn defined_names(&self) -> impl Iterator<Item = &'static str> {
        self.family().definitions().into_iter().map(|defined| defined.name.as_str())
    }

    fn complete_term(&mut self, before: &str) -> Completion {
        let start = start_of(before, lexer::continues_name);
        if let Some(backslash) = before[..start].strip_suffix('\\').map(str::len) {
            let sign = SIGNS.iter().find(|(name, _)| name.starts_with(&before[backslash..]));
            return Completion {
                start: backslash,
                candidates: sign.iter().map(|(_, sign)| sign.to_string()).collect(),
            };
        }
        if let Some(receiver) = before[..start].strip_suffix('#') {
            return matching(before, start, self.messages(receiver));
        }
        matching(before, start, self.defined_names().chain(self.family().keywords().iter().copied()))
    }

    /// The methods of the term at the end of `text`.
    fn messages(&mut self, text: &str) -> Vec<&'static str> {
        let Ok(source) = self.sources.add(Origin::Prompt, text[receiver_start(text)..].into(), 1) else {
            return Vec::new();
        };
        let mut tokens = Tokens::new(source, 0, Layout::Whole, self.dialect());
        let messages = self.watch().supervise(|| Ok(self.family().messages(&mut tokens, &self.settings)));
        self.sources.discard_last();
        messages.unwrap_or_default().into_iter().map(|message| message.as_str()).collect()
    }
}

/// Where the receiver starts, in a text that a `#` follows: an atom, or `new` and an atom, with its own sends.
fn receiver_start(text: &str) -> usize {
    let tokens: Vec<_> = lexer::tokenize(text, crate::objects::DIALECT).collect();
    let mut depth = 0;
    for (index, (token, range)) in tokens.iter().enumerate().rev() {
        let previous = index.checked_sub(1).map(|previous| &text[tokens[previous].1.clone()]);
        match &text[range.clone()] {
            _ if previous == Some("#") => continue,
            ")" | "end" => depth += 1,
            "(" | "object" | "class" => depth -= 1,
            _ => {}
        }
        if depth <= 0 && *token != Token::Hash && previous != Some("new") {
            return range.start;
        }
    }
    0
}
