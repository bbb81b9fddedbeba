//! The signs that judgements are written with, and what they tell about a line before it is parsed.

use crate::lexer::{is_quote, string_length};

/// The spellings of `⊢`, as in `Γ ⊢ e :: τ`.
pub(crate) const TURNSTILES: &[&str] = &["⊢", "|-", "▷", "⊳"];

/// The spellings of `⇓`, as in `e ⇓ v`.
pub(crate) const BIG_STEP_SIGNS: &[&str] = &["⇓", "==>", "⟹"];

/// Signs that a judgement has once at most, and a term never.
const JUDGEMENT_SIGNS: [&str; 7] = ["⊢", "▷", "|- ", "⇓", "≲", "∼", "✓"];

pub(super) fn has_judgement_sign(line: &str) -> bool {
    JUDGEMENT_SIGNS.iter().any(|sign| has_sign_outside_strings(line, sign))
}

/// Whether the signs alone show that two lines are judgements of their own, and not parts of a long one.
pub(crate) fn are_both_judgements(first: &str, second: &str) -> bool {
    let both_have =
        |sign: &&str| has_sign_outside_strings(first, sign) && has_sign_outside_strings(second, sign);
    if JUDGEMENT_SIGNS.iter().any(both_have) {
        return true;
    }
    starts_triple(first) && first.ends_with('}') && starts_triple(second)
}

/// Whether a line looks like `{P} c {Q}`.
fn starts_triple(line: &str) -> bool {
    line.starts_with('{') && line.matches('}').count() > 1
}

/// Whether `line` has `sign` anywhere but inside a string.
fn has_sign_outside_strings(line: &str, sign: &str) -> bool {
    if !line.contains(sign) {
        return false;
    }
    let mut rest = line;
    while let Some(character) = rest.chars().next() {
        if rest.starts_with(sign) {
            return true;
        }
        let skipped = if is_quote(character) { string_length(rest) } else { character.len_utf8() };
        rest = &rest[skipped..];
    }
    false
}
