//! Finds the words of an entry, and replaces one by another of its kind, so that the entry still parses.

use crate::theorems::dice::Dice;
use std::ops::Range;

/// Words that can stand in each other's place.
pub type WordClass = &'static [&'static str];

pub const TRUTH_VALUES: WordClass = &["true", "false"];
pub const BASE_TYPES: WordClass = &["int", "bool", "unit"];
pub const TYPES_OF_WHILE: WordClass = &["int", "bool"];
const VARIABLES: WordClass = &["x", "y", "z"];
const METHODS: WordClass = &["m", "n", "k"];
const ATTRIBUTES: WordClass = &["a", "b", "c"];
const TYPE_VARIABLES_AND_INT: WordClass = &["'a", "'b", "int"];

/// The classes of words that make a difference to the run of a term.
pub const CLASSES_OF_TERMS: &[WordClass] = &[TRUTH_VALUES, VARIABLES, METHODS, ATTRIBUTES];

pub const ALL_CLASSES: &[WordClass] =
    &[TRUTH_VALUES, BASE_TYPES, VARIABLES, METHODS, ATTRIBUTES, TYPE_VARIABLES_AND_INT];

/// Where the words and numbers of a text are. A location such as `@1` is one word, and so is no number.
pub fn words(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    for (offset, character) in text.char_indices() {
        if !character.is_alphanumeric() && !"@'_".contains(character) {
            continue;
        }
        let end = offset + character.len_utf8();
        match words.last_mut() {
            Some(word) if word.end == offset => word.end = end,
            _ => words.push(offset..end),
        }
    }
    words
}

pub fn is_number(word: &str) -> bool {
    word.parse::<u64>().is_ok()
}

/// The other words of the first class that has this one, if any does.
pub fn others_of_class(word: &str, classes: &[WordClass]) -> Vec<String> {
    let Some(class) = classes.iter().find(|class| class.contains(&word)) else { return Vec::new() };
    class.iter().filter(|other| **other != word).map(|other| other.to_string()).collect()
}

/// Another number for a number, or another word of `class` for one of those.
pub fn other_word(dice: &mut Dice, word: &str, class: WordClass) -> Option<String> {
    if is_number(word) {
        return Some(format!("1{word}"));
    }
    let others = others_of_class(word, &[class]);
    if others.is_empty() { None } else { Some(dice.pick(&others)) }
}

/// Replaces the word `old` wherever it stands directly after `prefix`, which may be empty.
pub fn replace_word(line: &mut String, prefix: &str, old: &str, new: &str) {
    for place in words(line).into_iter().rev() {
        if line[place.clone()] == *old && line[..place.start].ends_with(prefix) {
            line.replace_range(place, new);
        }
    }
}
