//! Makes sense of the words after a fence, even if they are mistyped.
//!
//! `answer Beta_1` still names the exercise `beta-1`, and `anwser beta-1` was surely meant to be an answer.

use super::document::Sheet;
use super::kind::{KINDS, Kind};
use crate::source::wording;

/// A longer word is no slip for a kind, and would be slow to compare.
const LONGEST_NEAR_MISS: usize = 100;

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
        if wanted.is_empty() {
            return None;
        }
        let is_alike = |position: &usize| letters(&self.exercises[*position].name) == wanted;
        let alike: Vec<usize> = (0..self.exercises.len()).filter(is_alike).collect();
        match alike[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    pub(super) fn has_exercise(&self, name: &str) -> bool {
        self.position_of(name).is_some()
    }

    /// The end for a sentence which says that no exercise has this name. It is empty if no name comes near.
    pub(super) fn advice_on_name(&self, name: &str) -> String {
        let names = self.exercises.iter().map(|exercise| exercise.name.as_str());
        match wording::nearest(name, names) {
            Some(near) => format!("; did you mean `{near}`?"),
            None => String::new(),
        }
    }

    /// The kind of block that the words after a fence nearly say, but not quite.
    pub(super) fn near_miss(&self, info: &str) -> Option<Kind> {
        let mut words = info.split_whitespace();
        let first_word = words.next()?;
        if KINDS.contains(&first_word) || first_word.len() > LONGEST_NEAR_MISS {
            return None;
        }
        let fence = UnknownFence {
            typed: letters(first_word),
            names_exercise: words.next().is_some_and(|name| self.has_exercise(name)),
            has_option: info.contains('='),
        };
        Kind::ALL.into_iter().filter(|kind| fence.may_mean(*kind, self)).min_by_key(|kind| fence.typos(*kind))
    }
}

/// A fence whose first word is not that of a kind.
struct UnknownFence {
    /// The `letters` of that word.
    typed: String,
    /// Whether the second word is the name of an exercise.
    names_exercise: bool,
    has_option: bool,
}

impl UnknownFence {
    fn typos(&self, kind: Kind) -> usize {
        strsim::osa_distance(&self.typed, kind.word())
    }

    fn may_mean(&self, kind: Kind, sheet: &Sheet) -> bool {
        // As in `answer-twice`.
        let is_glued_to_name =
            self.typed.strip_prefix(kind.word()).is_some_and(|rest| sheet.has_exercise(rest));
        if self.typos(kind) <= 1 || is_glued_to_name {
            return true;
        }
        // A sheet may have blocks of any other kind, so a word that is further off needs a second clue.
        let has_second_clue = self.names_exercise || (kind == Kind::Exercise && self.has_option);
        let is_cut_short = self.typed.len() >= 3 && kind.word().starts_with(&self.typed);
        has_second_clue && (self.typos(kind) <= 2 || is_cut_short)
    }
}
