//! The signs that judgements are written with, and what they tell about a line before it is parsed.

/// The spellings of `⊢`, as in `Γ ⊢ e :: τ`.
pub(crate) const TURNSTILES: &[&str] = &["⊢", "|-", "▷", "⊳"];

/// The spellings of `⇓`, as in `e ⇓ v`.
pub(crate) const BIG_STEP_SIGNS: &[&str] = &["⇓", "==>", "⟹"];

/// Signs that a judgement has once at most, and a term never.
const JUDGEMENT_SIGNS: [&str; 7] = ["⊢", "▷", "|- ", "⇓", "≲", "∼", "✓"];

pub(super) fn has_judgement_sign(line: &str) -> bool {
    JUDGEMENT_SIGNS.iter().any(|sign| has_outside_strings(line, sign))
}

/// Whether the signs alone show that two lines are judgements of their own, and not parts of a long one.
pub(crate) fn are_both_judgements(first: &str, second: &str) -> bool {
    let both_have = |sign: &&str| has_outside_strings(first, sign) && has_outside_strings(second, sign);
    if JUDGEMENT_SIGNS.iter().any(both_have) {
        return true;
    }
    starts_triple(first) && first.ends_with('}') && starts_triple(second)
}

/// Whether a line looks like `{P} c {Q}`.
fn starts_triple(line: &str) -> bool {
    line.starts_with('{') && line.matches('}').count() > 1
}

/// Whether `sign` stands in `line` outside straight quotation marks. Unlike the lexer, this takes no notice of curly
/// ones.
fn has_outside_strings(line: &str, sign: &str) -> bool {
    if !line.contains(sign) {
        return false;
    }
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (offset, character) in line.char_indices() {
        if is_escaped {
            is_escaped = false;
        } else if character == '"' {
            is_in_string = !is_in_string;
        } else if is_in_string {
            is_escaped = character == '\\';
        } else if line[offset..].starts_with(sign) {
            return true;
        }
    }
    false
}
