//! Small helpers for sentences.

use std::fmt::Display;
use unicode_width::UnicodeWidthStr;

/// The name in `known` that `typed` is most likely a slip for.
pub(crate) fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = typed.chars().count();
    let allowed = (length / 3).min(3);
    let lowercase = typed.to_lowercase();
    known
        .into_iter()
        .filter(|name| *name != typed && length <= 64 && name.chars().count().abs_diff(length) <= allowed)
        .map(|name| (strsim::osa_distance(&lowercase, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, name)| name)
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
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

pub(crate) fn shorten(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

/// `text`, or if it is longer than `most` characters, its two ends and how much is missing between them.
pub(crate) fn without_middle(text: &str, most: usize) -> String {
    const END: usize = 20;
    let length = text.chars().count();
    if length <= most {
        return text.into();
    }
    let [start, end] =
        [0, length - END].map(|skipped| String::from_iter(text.chars().skip(skipped).take(END)));
    format!("{start}…({} more)…{end}", length - 2 * END)
}

/// Keeps a message short even if it quotes a name or number of any length.
pub(crate) fn shorten_words(text: &str) -> String {
    joined(text.split(' ').map(|word| shorten(word, 160)), " ")
}

/// The parts of `text` between blanks. Quoted code of at most `longest` bytes counts as one.
fn words(text: &str, longest: usize) -> impl Iterator<Item = &str> {
    let (mut rest, mut is_in_code) = (Some(text), false);
    std::iter::from_fn(move || {
        let text = rest?;
        let blank_after = |start: usize| text[start..].find(' ').map_or(text.len(), |at| start + at);
        let quotes_are_odd = |word: &str| word.matches('`').count() % 2 == 1;
        let mut end = blank_after(0);
        if !is_in_code && quotes_are_odd(&text[..end]) {
            let closing = text[end..].find('`').map(|at| blank_after(end + at));
            end = closing.filter(|closing| *closing <= longest).unwrap_or(end);
        }
        is_in_code ^= quotes_are_odd(&text[..end]);
        rest = text.get(end + 1..);
        Some(&text[..end])
    })
}

/// Breaks `text` at blanks. The first line starts with `lead`, the others with `indent` blanks.
pub(crate) fn wrap(lead: &str, text: &str, indent: usize, width: usize) -> String {
    let mut wrapped = lead.to_string();
    let mut column = lead.width();
    for (index, word) in words(text, width.saturating_sub(indent).min(width / 2)).enumerate() {
        if index > 0 && column + 1 + word.width() > width {
            wrapped += &format!("\n{:indent$}", "");
            column = indent;
        } else if index > 0 {
            wrapped.push(' ');
            column += 1;
        }
        wrapped += word;
        column += word.width();
    }
    wrapped
}

/// Spells the mathematical signs in `text` in ASCII. Letters that a name may hold are left alone.
pub(crate) fn to_ascii(text: &str) -> String {
    let mut ascii = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let spelling = match character {
            'λ' => "lambda",
            'μ' => "mu",
            'ζ' => "zeta",
            '→' | '↦' => "->",
            '⇓' => "==>",
            '⊢' => "|-",
            '≲' => "<:",
            '∼' => "~",
            '∨' => "v",
            '∅' => "{}",
            '⊥' => "undefined",
            '⟨' => "<",
            '⟩' => ">",
            '…' => "...",
            '≠' => "<>",
            '≤' => "<=",
            '≥' => ">=",
            '∧' => "&&",
            '¬' => "not ",
            '·' => "*",
            '∘' => "o",
            '⟦' => "[[",
            '⟧' => "]]",
            '∀' => "forall ",
            '∃' => "exists ",
            '∈' => "in",
            '✓' => "ok",
            '✗' => "x",
            '─' => "-",
            '‾' => "^",
            '│' | '├' => "|",
            '╰' => "`",
            '₀'..='₉' => {
                ascii.push((b'0' + (character as u32 - '₀' as u32) as u8) as char);
                continue;
            }
            other => {
                ascii.push(other);
                continue;
            }
        };
        ascii += spelling;
        let binds_a_name = characters.peek().is_none_or(|next| next.is_alphabetic() || *next == '_');
        if matches!(character, 'λ' | 'μ') && binds_a_name {
            ascii.push(' ');
        }
    }
    ascii
}

/// As [`to_ascii`], for text of our own, where Greek letters are metavariables and never part of a name.
pub(crate) fn notation_to_ascii(text: &str) -> String {
    let letters = [
        ('Γ', "G"),
        ('τ', "T"),
        ('σ', "s"),
        ('ω', "w"),
        ('φ', "phi"),
        ('ε', "eps"),
        ('α', "alpha"),
        ('ℓ', "l"),
    ];
    let spell = |text: String, (letter, name): (char, &str)| text.replace(letter, name);
    if text.is_ascii() { text.into() } else { letters.into_iter().fold(to_ascii(text), spell) }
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
