//! What could stand at the cursor.

use super::Session;
use super::commands::{Action, COMMANDS, Words, find_command};
use super::dialogue::Dialogue;
use super::help::TOPICS;
use super::library::LIBRARIES;
use super::quiz::QUIZ_WORDS;
use crate::settings::{Choice, Engine, Key, Language};
use crate::source::{Layout, Origin, Token, Tokens, lexer, limits};

pub(crate) struct Completion {
    /// Where the text that the candidates replace starts.
    pub start: usize,
    pub candidates: Vec<String>,
    /// File names would do as well.
    pub wants_paths: bool,
}

const SIGNS: [(&str, &str); 6] =
    [("\\lambda", "λ"), ("\\mu", "μ"), ("\\zeta", "ζ"), ("\\to", "→"), ("\\le", "≤"), ("\\ge", "≥")];

fn matching(before: &str, start: usize, words: impl IntoIterator<Item = impl AsRef<str>>) -> Completion {
    let typed = before[start..].to_lowercase();
    let mut candidates: Vec<String> = words.into_iter().map(|word| word.as_ref().to_string()).collect();
    candidates.retain(|word| word.to_lowercase().starts_with(&typed));
    candidates.sort();
    candidates.dedup();
    Completion { start, candidates, wants_paths: false }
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
        let Some(command) = words.first().and_then(|name| find_command(name.trim_matches([':', '!'])).ok())
        else {
            return matching(before, before.len() - line.len(), COMMANDS.iter().map(|command| command.name));
        };
        let libraries = || LIBRARIES.iter().map(|library| library.name);
        let candidates: Vec<&str> = match (command.action, &words[1..]) {
            (Action::Run(Words::Topic, _), []) => {
                let rules = self.family().rule_sets().iter().flat_map(|set| set.rules).map(|rule| rule.name);
                rules
                    .chain(TOPICS.iter().copied())
                    .chain(COMMANDS.iter().map(|command| command.name))
                    .collect()
            }
            (Action::Run(Words::Language, _), []) => Language::names().collect(),
            (Action::Run(Words::Engine, _), []) => Engine::names().collect(),
            (Action::Run(Words::Setting, _), []) => Key::names().collect(),
            (Action::Run(Words::Setting, _), [key]) => Key::named(key).map(Key::words).unwrap_or_default(),
            (Action::Run(Words::Loadable, _), []) => libraries().collect(),
            (Action::Run(Words::Definition, _), []) => libraries().chain(self.defined_names()).collect(),
            (Action::Run(..), _) => Vec::new(),
            (Action::Quiz, []) => vec!["trace", "derive"],
            (Action::Derive, []) | (Action::Quiz, ["derive"]) => {
                let mut completion = self.complete_term(before);
                completion.candidates.extend(matching(before, word, ["type", "sub", "equiv"]).candidates);
                return completion;
            }
            _ => return self.complete_term(before),
        };
        Completion {
            wants_paths: matches!(command.action, Action::Run(Words::Loadable | Words::Path, _)),
            ..matching(before, word, candidates)
        }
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
                wants_paths: false,
            };
        }
        if let Some(receiver) = before[..start].strip_suffix('#') {
            return matching(before, start, self.messages(receiver));
        }
        matching(before, start, self.defined_names().chain(self.keywords().iter().copied()))
    }

    /// The methods of the term at the end of `text`.
    fn messages(&mut self, text: &str) -> Vec<&'static str> {
        let Ok(source) = self.sources.add(Origin::Prompt, text[receiver_start(text)..].into(), 1) else {
            return Vec::new();
        };
        let mut tokens = Tokens::new(source, 0, Layout::Whole);
        let messages =
            limits::supervise(&self.interrupt, || Ok(self.family().messages(&mut tokens, &self.settings)));
        self.sources.discard_last();
        messages.unwrap_or_default().into_iter().map(|message| message.as_str()).collect()
    }
}

/// Where the receiver starts, in a text that a `#` follows: an atom, or `new` and an atom, with its own sends.
fn receiver_start(text: &str) -> usize {
    let tokens: Vec<_> = lexer::tokenize(text).collect();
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
