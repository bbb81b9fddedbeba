//! Small helpers for the sentences of messages: lists, plurals, suggestions, and names that are too long to quote.

pub(crate) use super::ascii::{notation_to_ascii, to_ascii};
pub(crate) use super::wrapping::wrap;
use std::fmt::Display;

/// The name in `known` that `typed` is most likely a slip for.
pub(crate) fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 64;
    let length = typed.chars().count();
    if length > LONGEST_COMPARED {
        return None;
    }
    // A slip adds, drops or changes a letter, or swaps two. Case makes no difference.
    let allowed_slips = (length / 3).min(3);
    let lowercase = typed.to_lowercase();
    let mut candidates = Vec::new();
    for name in known {
        if name == typed || name.chars().count().abs_diff(length) > allowed_slips {
            continue;
        }
        let slips = strsim::osa_distance(&lowercase, &name.to_lowercase());
        if slips <= allowed_slips {
            candidates.push((slips, name));
        }
    }
    // Of those with the fewest slips, the first in the alphabet is taken.
    let (_, name) = candidates.into_iter().min()?;
    Some(name)
}

/// "`a`, `b` and `c`", cut off where the list grows long.
pub(crate) fn listing(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    const SHOWN: usize = 16;
    let mut items = items.into_iter();
    let mut quoted: Vec<String> = items.by_ref().take(SHOWN).map(|item| format!("`{item}`")).collect();
    let last = match items.count() {
        0 => quoted.pop().unwrap_or_else(|| "none".into()),
        more => format!("{more} more"),
    };
    if quoted.is_empty() { last } else { format!("{} {conjunction} {last}", quoted.join(", ")) }
}

pub(crate) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// "1 step", "2 steps".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The system's reason, to end a sentence with.
pub(crate) fn cause(error: &std::io::Error) -> String {
    let message = error.to_string();
    let without_number = message.split(" (os error").next().unwrap_or_default();
    without_number.to_lowercase()
}

/// `text`, cut off with `…` after so many characters.
pub(crate) fn shorten(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

/// `text`, or if it is longer than `most` characters, its two ends and how much is missing between them.
pub(crate) fn without_middle(text: &str, most: usize) -> String {
    const KEPT_AT_EACH_END: usize = 20;
    let length = text.chars().count();
    if length <= most {
        return text.into();
    }
    let start: String = text.chars().take(KEPT_AT_EACH_END).collect();
    let end: String = text.chars().skip(length - KEPT_AT_EACH_END).collect();
    format!("{start}…({} more)…{end}", length - 2 * KEPT_AT_EACH_END)
}

/// Keeps a message short even if it quotes a name or number of any length.
pub(crate) fn shorten_words(text: &str) -> String {
    joined(text.split(' ').map(|word| shorten(word, 160)), " ")
}

/// For a word that other programs take as a command, and that nobody has defined.
pub(crate) fn advice_on_command(word: &str) -> Option<&'static str> {
    match word {
        "help" => Some("commands start with a colon: `:help` lists them"),
        "exit" | "quit" => Some("commands start with a colon: `:quit` ends the session"),
        _ => None,
    }
}

/// As [`advice_on_command`], in a language where such a word is a variable like any other.
pub(crate) fn warning_on_command(word: &str) -> Option<String> {
    advice_on_command(word).map(|advice| format!("`{word}` is read as a variable; {advice}"))
}
