//! What the words after a fence mean: which exercise they name, and which kind of block they were meant to say.

use super::parse::{KINDS, Sheet};
use crate::source::wording;

/// The letters and digits of a text in lower case. They survive any editor, unlike its dashes and quotes.
pub(super) fn letters(text: &str) -> String {
    text.chars().filter(|sign| sign.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Sheet {
    /// The position of the exercise of this name, or else of the only one that differs in case or punctuation alone.
    pub(super) fn position_of(&self, name: &str) -> Option<usize> {
        if let Some(position) = self.exercises.iter().position(|exercise| exercise.name == name) {
            return Some(position);
        }
        let wanted = letters(name);
        let mut alike = (0..self.exercises.len()).filter(|&at| letters(&self.exercises[at].name) == wanted);
        match (alike.next(), alike.next()) {
            (Some(position), None) if !wanted.is_empty() => Some(position),
            _ => None,
        }
    }

    /// Goes after a sentence which says that no exercise has this name.
    pub(super) fn advice_on_name(&self, name: &str) -> String {
        let near = wording::nearest(name, self.exercises.iter().map(|exercise| exercise.name.as_str()));
        near.map_or(String::new(), |near| format!("; did you mean `{near}`?"))
    }

    /// The kind of block that the words after a fence nearly say, but not quite. A sheet may have blocks of any
    /// other kind, so a word that is further off only counts if the name of an exercise follows.
    pub(super) fn near_miss(&self, info: &str) -> Option<&'static str> {
        let mut words = info.split_whitespace();
        let word = words.next().filter(|word| !KINDS.contains(word) && word.len() <= 100)?;
        let typed = letters(word);
        let names_exercise = words.next().is_some_and(|name| self.position_of(name).is_some());
        let is_meant = |kind: &&str| {
            let has_name = names_exercise || (*kind == "exercise" && info.contains('='));
            let is_glued_to_name =
                typed.strip_prefix(kind).is_some_and(|rest| self.position_of(rest).is_some());
            let is_cut_short = has_name && typed.len() >= 3 && kind.starts_with(&typed);
            strsim::osa_distance(&typed, kind) <= 1 + usize::from(has_name)
                || is_glued_to_name
                || is_cut_short
        };
        KINDS.iter().copied().filter(is_meant).min_by_key(|kind| strsim::osa_distance(&typed, kind))
    }
}
