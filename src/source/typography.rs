//! What a PDF or a word processor makes of typed text, and the way back.
//!
//! Such programs curl quotation marks, lengthen dashes, set letters in mathematical italics, join `fi` into one
//! character, and add characters that have no width. The source keeps all of these, so that places in it stay true;
//! whoever reads it asks here what they stand for.

use std::borrow::Cow;
use std::fmt::Display;
use unicode_normalization::UnicodeNormalization;

/// The plain characters that a typographic one stands for: none at all for an invisible one. `None` if it is plain.
pub(crate) fn plain_form(character: char) -> Option<Cow<'static, str>> {
    if character.is_ascii() {
        return None;
    }
    if is_invisible(character) {
        return Some("".into());
    }
    if is_styled_letter(character) {
        return Some(character.nfkc().collect::<String>().into());
    }
    if is_curly_quote(character) {
        return Some("\"".into());
    }
    let plain = match character {
        '’' | '‘' | '‛' | 'ʼ' | '´' | '′' => "'",
        '″' => "''",
        '‐' | '‑' | '‒' | '–' | '—' | '―' | '−' | '﹣' => "-",
        // The last is the arrow of the font Wingdings, which Word puts for a typed one.
        '⟶' | '⇒' | '➔' | '➝' | '\u{f0e0}' => "→",
        '⟵' => "←",
        '⟼' => "↦",
        '⇔' | '⟷' => "↔",
        '≔' => ":=",
        '∶' => ":",
        '∷' => "::",
        '⩽' | '≦' => "≤",
        '⩾' | '≧' => "≥",
        '⋅' | '∙' => "·",
        '∕' => "/",
        '∣' => "|",
        _ => return None,
    };
    Some(plain.into())
}

/// As [`plain_form`], for a character outside a string. There a `”` is what TeX has made of the end of `x''`.
pub(crate) fn plain_form_in_code(character: char) -> Option<Cow<'static, str>> {
    if character == '”' { Some("''".into()) } else { plain_form(character) }
}

/// Whether a name starts with a mathematical `𝜆`, `𝜇` or `𝜁`. It has to keep that letter, or it would be a sign.
pub(crate) fn is_named_like_a_sign(name: &str) -> bool {
    plain(name).starts_with(['λ', 'μ', 'ζ'])
}

/// `text` as it was typed. It is meant for words and signs, and not for strings.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    if is_plain(text) {
        return text.into();
    }
    let mut typed = String::new();
    for character in text.chars() {
        match plain_form_in_code(character) {
            Some(form) => typed.push_str(&form),
            None => typed.push(character),
        }
    }
    typed.into()
}

/// If a name is written with styled letters, the name with these letters. Invisible characters make no difference.
pub(crate) fn styled_spelling(written: &str) -> Option<String> {
    written.contains(is_styled_letter).then(|| written.replace(is_invisible, ""))
}

/// For a program that binds both `𝑥` and `x`, and so means two names.
pub(crate) fn warning_of_two_styles(name: impl Display) -> String {
    format!("`{name}` is bound in two styles of letters, and each use keeps to its own style")
}

/// Whether `text` has no typographic character.
pub(crate) fn is_plain(text: &str) -> bool {
    text.is_ascii() || text.chars().all(|character| plain_form(character).is_none())
}

/// If `text` starts with `sign` in any typography, the number of bytes that the sign takes there.
pub(crate) fn length_of(sign: &str, text: &str) -> Option<usize> {
    let mut missing = sign;
    for (offset, character) in text.char_indices() {
        missing = match plain_form(character) {
            Some(form) => missing.strip_prefix(&*form)?,
            None => missing.strip_prefix(character)?,
        };
        if missing.is_empty() {
            return Some(offset + character.len_utf8());
        }
    }
    None
}

/// Soft hyphens, spaces and joiners without width, marks of the writing direction, and selectors of a glyph.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}'
            | '\u{34f}'
            | '\u{180e}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202c}'
            | '\u{2060}'..='\u{2064}'
            | '\u{2066}'..='\u{2069}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
    )
}

pub(crate) fn is_curly_quote(character: char) -> bool {
    matches!(character, '“' | '”' | '„' | '‟')
}

/// Ligatures, and the mathematical letters and digits. Unicode keeps a few of those in an older block.
pub(crate) fn is_styled_letter(character: char) -> bool {
    matches!(character, 'ﬀ'..='ﬆ' | '\u{1d400}'..='\u{1d7ff}') || "ℎℬℰℱℋℐℒℳℛℯℊℴ".contains(character)
}

#[cfg(test)]
mod tests {
    use super::{length_of, plain};

    #[test]
    fn pasted_text_becomes_typed_text() {
        assert_eq!(plain("𝐥𝐞𝐭 ﬁ\u{ad}rst’ ≔ 𝜆ℎ. 𝟕 – 2"), "let first' := λh. 7 - 2");
    }

    #[test]
    fn a_sign_is_found_in_any_typography() {
        assert_eq!(length_of("<-", "<\u{200b}– 1"), Some(7));
        assert_eq!(length_of("<-", "< -1"), None);
    }
}
