//! Mathematical signs in ASCII, for JSON and for terminals that have nothing else: `λx. x → x` is `lambda x. x -> x`.

/// The Greek letters and the like that our own texts use as metavariables.
const METAVARIABLES: [(char, &str); 8] =
    [('Γ', "G"), ('τ', "T"), ('σ', "s"), ('ω', "w"), ('φ', "phi"), ('ε', "eps"), ('α', "alpha"), ('ℓ', "l")];

/// Spells the mathematical signs in `text` in ASCII. Letters that a name may hold are left alone.
pub(crate) fn to_ascii(text: &str) -> String {
    let mut ascii = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if let Some(spelling) = spelling_of_sign(character) {
            ascii += spelling;
        } else if ('₀'..='₉').contains(&character) {
            let digit = character as u32 - '₀' as u32;
            ascii.push(char::from(b'0' + digit as u8));
        } else {
            ascii.push(character);
        }
        // A binder has become a word, which must not run into its variable. That may also be in the next text.
        let is_binder = matches!(character, 'λ' | 'μ');
        if is_binder && characters.peek().is_none_or(|next| next.is_alphabetic() || *next == '_') {
            ascii.push(' ');
        }
    }
    ascii
}

/// As [`to_ascii`], for text of our own, where Greek letters are metavariables and never part of a name.
pub(crate) fn notation_to_ascii(text: &str) -> String {
    if text.is_ascii() {
        return text.into();
    }
    let mut ascii = to_ascii(text);
    for (letter, name) in METAVARIABLES {
        ascii = ascii.replace(letter, name);
    }
    ascii
}

fn spelling_of_sign(sign: char) -> Option<&'static str> {
    Some(match sign {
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
        _ => return None,
    })
}
