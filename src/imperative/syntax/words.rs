//! Which words are keywords.
//!
//! Only the notes' own, in lower case, are reserved. Capitals and the words of other courses are keywords where
//! no variable could stand, so `end := 1` and `mod := 4` are assignments.

/// The reserved words come first, up to `ff`.
pub(crate) const KEYWORDS: &[&str] = &[
    "skip",
    "if",
    "while",
    "raise",
    "try",
    "call",
    "then",
    "else",
    "do",
    "var",
    "or",
    "catch",
    "proc",
    "not",
    "true",
    "false",
    "tt",
    "ff",
    "od",
    "fi",
    "end",
    "done",
    "begin",
    "repeat",
    "until",
    "for",
    "to",
    "and",
    "div",
    "mod",
    "inv",
    "invariant",
    "forall",
    "exists",
    "fun",
];
pub(super) const RESERVED: &[&str] = KEYWORDS.split_at(18).0;
pub(super) const LOOP_CLOSERS: &[&str] = &["od", "end", "done"];
pub(super) const IF_CLOSERS: &[&str] = &["fi", "end"];
pub(super) const CLOSERS: &[&str] = &["od", "fi", "end", "done"];
/// The words that start a command.
pub(super) const OPENERS: &[&str] =
    &["skip", "if", "while", "raise", "try", "call", "begin", "repeat", "for"];
pub(super) const OPERATORS: &[&str] = &["and", "or", "div", "mod"];

/// Whether `text` is `word`, or `word` in capitals.
pub(super) fn spells(text: &str, word: &str) -> bool {
    text == word || text.bytes().eq(word.bytes().map(|letter| letter.to_ascii_uppercase()))
}

/// `True` and `False` are truth values, except in a program that assigns them.
pub(super) fn truth_in_capitals(text: &str) -> Option<bool> {
    match text {
        "True" | "TRUE" => Some(true),
        "False" | "FALSE" => Some(false),
        _ => None,
    }
}
